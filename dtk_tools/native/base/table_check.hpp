// Counts the tuples that each row adds, as tuple_check.hpp does, where columns are wide and rows
// many. For each set of t - 1 columns it goes through the rows, and keeps for each of their
// combinations the values of later columns that have been seen.
#pragma once

#include "base/formula.hpp"

namespace dtk {

class TableCheck {
 public:
  // Values are the first variables of each solution. Any row may be partial.
  TableCheck(const Solutions& solutions, const Ragged& existing, const Ints& levels, i32 strength)
      : num_existing_(existing.size()), first_{0}, columns_(strength - 1) {
    Ints order = count_up(len(levels)), given{0};
    sort_by(order, [&](i32 column) { return -levels[column]; });
    for (i32 level : levels) given.push_back(given.back() + level);
    Ints number(given.back());
    for (i32 column : order) {
      std::iota(&number[given[column]], &number[given[column]] + levels[column], first_.back());
      first_.push_back(first_.back() + levels[column]);
      column_of_.resize(first_.back(), len(first_) - 2);
    }
    for (i32 at = 0; at < existing.size(); ++at) {
      for (i32 value : existing[at])
        if (value >= 0 && value < len(number)) values_.items.push_back(number[value]);
      values_.close();
    }
    Bits row(words_for(len(number)));
    for (i32 at = 0; at < len(solutions); ++at) {
      solutions.pack(at, len(number), row.data());
      for_bits(row.data(), 0, len(number),
               [&](i32 value) { values_.items.push_back(number[value]); });
      values_.close();
    }
  }

  void begin(const Ints& order) {
    size_ = num_existing_ + order.size();
    gains_.assign(size_, 0);
    cells_.assign(size_ * num_columns(), kOpen);
    words_.assign(size_ * words_for(first_.back()), 0);
    for (size_t at = 0; at < size_; ++at)
      for (i32 value :
           values_[at < num_existing_ ? at : num_existing_ + order[at - num_existing_]]) {
        cells_[column_of_[value] * size_ + at] = u16(value - first_[column_of_[value]]);
        const i32 bit = first_.back() - 1 - value;  // so that later columns share a few words
        words_[bit / 64 * size_ + at] |= u64{1} << (bit % 64);
      }
    std::iota(columns_.begin(), columns_.end(), 0);
    is_done_ = false;
  }

  // True once all is counted. Until then the gains are too low.
  bool run(Budget& budget) {
    while (!is_done_ && budget.left()) {
      const i32 later = first_.back() - first_[columns_.back() + 1];
      for (i32 word = 0; 64 * word < later; ++word)
        budget.used += count(word, std::min(64, later - 64 * word));
      i32 at = len(columns_) - 1;
      while (at >= 0 && columns_[at] == num_columns() - 1 - len(columns_) + at) --at;
      is_done_ = at < 0;
      if (!is_done_) std::iota(columns_.begin() + at, columns_.end(), columns_[at] + 1);
    }
    return is_done_;
  }

  std::vector<u64> gains() const { return {gains_.begin() + num_existing_, gains_.end()}; }

 private:
  using u16 = std::uint16_t;
  static constexpr u16 kOpen = 0xffff;
  static constexpr size_t kBatch = 256;
  static constexpr i64 kTicksPerRow = 2;
  const size_t num_existing_;
  Ints first_, column_of_, columns_;  // with the widest columns first
  Ragged values_;
  size_t size_ = 0;
  std::vector<u16> cells_;  // column by column
  Bits words_, unseen_, gains_;
  bool is_done_ = true;

  i32 num_columns() const { return len(first_) - 1; }

  // Of the first `bits` in one word of the rows. Returns the work.
  i64 count(i32 word, i32 bits) {
    u32 combinations = 1;
    for (i32 column : columns_) combinations *= first_[column + 1] - first_[column];
    unseen_.assign(combinations, ~u64{0} >> (64 - bits));
    unseen_.push_back(0);  // for rows with an open cell
    i64 left = i64(combinations) * bits;
    size_t first = 0;
    for (; first < size_ && left; first += kBatch) {
      const size_t count = std::min(kBatch, size_ - first);
      u32 places[kBatch] = {}, open[kBatch] = {};
      u16 cells[kBatch] = {};
      for (i32 column : columns_) {
        std::copy_n(&cells_[column * size_ + first], count, cells);
        const u32 level = first_[column + 1] - first_[column];
        for (size_t at = 0; at < kBatch; ++at) {
          places[at] = places[at] * level + cells[at];
          open[at] |= cells[at] == kOpen;
        }
      }
      const u64* const rows = &words_[word * size_ + first];
      u64 *const unseen = unseen_.data(), *const gains = &gains_[first];
      for (size_t at = 0; at < count; ++at) {
        u64& own = unseen[open[at] ? combinations : places[at]];
        const i32 gain = ones(own & rows[at]);
        own &= ~rows[at];
        gains[at] += gain;
        left -= gain;
      }
    }
    return kTicksPerRow * i64(first) + combinations / 4;
  }
};

}  // namespace dtk
