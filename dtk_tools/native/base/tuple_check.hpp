// Counts the tuples that each row adds, for checking an answer. It shares nothing with the search.
// Each tuple is met from its rarest values, which have few rows, and the commoner ones are soon all
// seen.
#pragma once

#include "base/bits.hpp"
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
    const auto visit_all = [&](auto visit) {
      for (i32 row = 0; row < num_existing_; ++row)
        for (i32 value : existing[row])
          if (value < size_) visit(row, value);
      for (i32 row = 0; row < len(solutions); ++row)
        for_true(solutions[row].substr(0, size_),
                 [&](size_t value) { visit(num_existing_ + row, i32(value)); });
    };
    Ints frequency(size_), order = count_up(size_), place(size_);
    visit_all([&](i32, i32 value) { ++frequency[value]; });
    std::stable_sort(order.begin(), order.end(),
                     [&](i32 a, i32 b) { return frequency[a] < frequency[b]; });
    for (i32 at = 0; at < size_; ++at) place[order[at]] = at;
    rows_.resize(size_t(num_existing_ + len(solutions)) * words_);
    visit_all([&](i32 row, i32 value) { put(rows_.data() + size_t(row) * words_, place[value]); });
  }

  i64 work = 0;  // in words

  // What each solution adds to the existing rows and to those before it in `order`.
  std::vector<u64> gains(const Ints& order) {
    const i32 count = num_existing_ + len(order);
    row_words_ = words_for(count);
    holders_.assign(size_t(size_) * row_words_, 0);
    ordered_.clear();
    for (i32 at = 0; at < count; ++at) {
      ordered_.push_back(
          &rows_[size_t(at < num_existing_ ? at : num_existing_ + order[at - num_existing_]) *
                 words_]);
      for_bits(ordered_.back(), 0, size_,
               [&](i32 value) { put(holders_.data() + size_t(value) * row_words_, at); });
    }
    gains_.assign(count, 0);
    reachable_.assign(words_, 0);
    for (const u64* row : ordered_)
      for (i32 word = 0; word < words_; ++word) reachable_[word] |= row[word];
    shared_.assign(size_t(strength_) * row_words_, 0);
    for (i32 at = 0; strength_ && at < count; ++at) put(shared_.data(), at);
    if (strength_) extend(0, 0);
    return {gains_.begin() + num_existing_, gains_.end()};
  }

 private:
  const i32 size_, words_, strength_, num_existing_;
  i32 row_words_ = 0;
  Bits rows_, holders_, shared_, reachable_;
  std::vector<const u64*> ordered_;
  std::vector<u64> gains_;
  std::vector<std::pair<i32, u64>> unseen_;

  // Part `taken` of shared_ has the rows with all values taken so far, which are below `first`.
  void extend(i32 taken, i32 first) {
    const u64* rows = shared_.data() + size_t(taken) * row_words_;
    if (taken + 1 == strength_) return count(rows, first);
    u64* next = shared_.data() + size_t(taken + 1) * row_words_;
    for (i32 value = first; value < size_; ++value) {
      u64 any = 0;
      for (i32 word = 0; word < row_words_; ++word)
        any |= next[word] = rows[word] & holders_[size_t(value) * row_words_ + word];
      if (any) extend(taken + 1, value + 1);
    }
  }

  void count(const u64* rows, i32 first) {
    unseen_.clear();
    for (i32 word = first / 64; word < words_; ++word)
      unseen_.emplace_back(word,
                           reachable_[word] & (word == first / 64 ? from_bit(first) : ~u64{0}));
    for (i32 word = 0; word < row_words_ && !unseen_.empty(); ++word)
      for_ones(rows[word], word, [&](i32 at) {
        size_t kept = 0;
        u64 gain = 0;
        for (auto [place, bits] : unseen_) {
          gain += ones(bits & ordered_[at][place]);
          bits &= ~ordered_[at][place];
          unseen_[kept] = {place, bits};
          kept += bits != 0;
        }
        gains_[at] += gain;
        work += 4 + len(unseen_);
        unseen_.resize(kept);
      });
  }
};

}  // namespace dtk
