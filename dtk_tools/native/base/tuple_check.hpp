// Counts the tuples that each row adds, for checking an answer. It shares nothing with the search.
// Each tuple is met from its rarest values, which have few rows, and the commoner ones are soon all
// seen.
#pragma once

#include <utility>

#include "base/formula.hpp"

namespace dtk {

class TupleCheck {
 public:
  // Values are the first variables of each solution. The `existing` rows may be partial.
  TupleCheck(const Solutions& solutions, const Ragged& existing, i32 num_values, i32 strength)
      : size_(num_values),
        words_(words_for(num_values)),
        strength_(strength),
        num_existing_(existing.size()) {
    const i32 count = num_existing_ + len(solutions), row_words = words_for(count);
    rows_.resize(size_t(count) * words_);
    for (i32 at = 0; at < num_existing_; ++at)
      for (i32 value : existing[at])
        if (value < size_) put(row(at), value);
    for (i32 at = 0; at < len(solutions); ++at) solutions.pack(at, size_, row(num_existing_ + at));
    holders_ = columns_of(count, size_, [&](i32 at) { return row(at); });
    std::vector<std::pair<i32, const u64*>> by_frequency;
    for (i32 value = 0; value < size_; ++value) {
      const u64* rows = holders_.data() + size_t(value) * row_words;
      by_frequency.emplace_back(count_common(rows, rows, 0, row_words), rows);
    }
    std::sort(by_frequency.begin(), by_frequency.end());
    rows_ = columns_of(size_, count, [&](i32 at) { return by_frequency[at].second; });
  }

  // Starts to count what each solution adds to the existing rows and to those before it in `order`.
  void begin(const Ints& order) {
    const i32 count = num_existing_ + len(order);
    row_words_ = words_for(count);
    ordered_.clear();
    for (i32 at = 0; at < count; ++at)
      ordered_.push_back(row(at < num_existing_ ? at : num_existing_ + order[at - num_existing_]));
    holders_ = columns_of(count, size_, [&](i32 at) { return ordered_[at]; });
    gains_.assign(count, 0);
    reachable_.assign(words_, 0);
    for (const u64* own : ordered_)
      for (i32 word = 0; word < words_; ++word) reachable_[word] |= own[word];
    shared_.assign(size_t(strength_) * row_words_, 0);
    for (i32 at = 0; strength_ && at < count; ++at) put(shared_.data(), at);
    next_.assign(strength_ > 0, 0);
  }

  // True once all is counted. Until then the gains are too low.
  bool run(Budget& budget) {
    while (!next_.empty() && budget.spend(kTicksPerWord * std::exchange(work_, 0))) extend();
    return next_.empty();
  }

  std::vector<u64> gains() const { return {gains_.begin() + num_existing_, gains_.end()}; }

 private:
  const i32 size_, words_, strength_, num_existing_;
  static constexpr i64 kTicksPerWord = 2;
  i32 row_words_ = 0;
  i64 work_ = 0;  // in words
  Ints next_;     // for each place in a tuple that is reached, the value to try there
  Bits rows_, holders_, shared_, reachable_;
  std::vector<const u64*> ordered_;
  std::vector<u64> gains_;
  std::vector<std::pair<i32, u64>> unseen_;

  u64* row(i32 at) { return rows_.data() + size_t(at) * words_; }

  // Part `taken` of shared_ has the rows with all values taken so far.
  void extend() {
    const i32 taken = len(next_) - 1, value = next_.back()++;
    const u64* rows = shared_.data() + size_t(taken) * row_words_;
    work_ += 4 + row_words_ / 2;
    if (taken + 1 == strength_) count(rows, value);
    if (taken + 1 == strength_ || value == size_) return next_.pop_back();
    u64 *next = shared_.data() + size_t(taken + 1) * row_words_, any = 0;
    for (i32 word = 0; word < row_words_; ++word)
      any |= next[word] = rows[word] & holders_[size_t(value) * row_words_ + word];
    if (any) next_.push_back(value + 1);
  }

  void count(const u64* rows, i32 first) {
    unseen_.clear();
    for (i32 word = first / 64; word < words_; ++word)
      unseen_.emplace_back(word,
                           reachable_[word] & (word == first / 64 ? from_bit(first) : ~u64{0}));
    i64 left = count_common(reachable_.data(), reachable_.data(), first, words_);
    for (i32 word = 0; word < row_words_ && left; ++word) {
      if (word && 2 * left < ones(rows[word]) * (4 + len(unseen_))) return look_up(rows, word);
      for_ones(rows[word], word, [&](i32 at) {
        size_t kept = 0;
        i32 gain = 0;
        for (auto [place, bits] : unseen_) {
          gain += ones(bits & ordered_[at][place]);
          bits &= ~ordered_[at][place];
          unseen_[kept] = {place, bits};
          kept += bits != 0;
        }
        gains_[at] += gain;
        left -= gain;
        work_ += 4 + len(unseen_);
        unseen_.resize(kept);
      });
    }
  }

  // With few values left and many rows, each value's first row is quicker to look up.
  void look_up(const u64* rows, i32 first_word) {
    for (const auto& [place, bits] : unseen_)
      for_ones(bits, place, [&](i32 value) {
        const u64* holders = holders_.data() + size_t(value) * row_words_;
        i32 word = first_word;
        while (word < row_words_ && !(rows[word] & holders[word])) ++word;
        if (word < row_words_) ++gains_[64 * word + __builtin_ctzll(rows[word] & holders[word])];
        work_ += 1 + word - first_word;
      });
  }
};

}  // namespace dtk
