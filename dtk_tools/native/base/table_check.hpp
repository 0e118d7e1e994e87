// Counts the tuples that each row adds, as tuple_check.hpp does, where columns are wide and rows
// many, or the tuples are not simply all of one size. For each set of t - 1 columns it goes through
// the rows, and keeps for each of their combinations the values of later columns not yet seen.
#pragma once

#include "base/formula.hpp"
#include "base/partner.hpp"
#include "base/scope.hpp"

namespace dtk {

class TableCheck {
 public:
  // Values are the first variables of each solution.
  TableCheck(const Solutions& solutions, const Scope& scope, const Ints& levels)
      : scope_(scope),
        num_existing_(scope.existing.size()),
        levels_(levels),
        order_(count_up(len(levels))),
        rank_(len(levels)),
        first_{0},
        low_(len(levels)),
        partner_(std::thread::hardware_concurrency() > 1) {
    sort_by(order_, [&](i32 column) { return -levels[column]; });
    for (i32 column = 0; column < len(levels); ++column) {
      first_.push_back(first_.back() + levels[column]);
      column_of_.resize(first_.back(), column);
    }
    for (i32 at = len(levels), bit = 0; at--; bit += levels[order_[at]]) {
      rank_[order_[at]] = at;
      low_[order_[at]] = bit;  // so that later columns share a few words
    }
    words_ = words_for(first_.back());
    negative_.resize(words_);
    for (i32 value = 0; value < first_.back(); ++value)
      if (scope.is_negative(value)) put(negative_.data(), bit_of(value));
    const i32 size = std::max(first_.back(), scope.positive + 1);
    values_ = scope.existing;
    Bits row(words_for(size));
    for (i32 at = 0; at < len(solutions); ++at) {
      solutions.pack(at, size, row.data());
      for_bits(row.data(), 0, size, [&](i32 value) { values_.items.push_back(value); });
      values_.close();
    }
  }

  void begin(const Ints& order) {
    size_ = num_existing_ + order.size();
    stride_ = size_ + kBatch;
    for (Side& side : sides_) side.gains.assign(size_, 0);
    cells_.assign(stride_ * levels_.size(), kOpen);
    bits_.assign(size_ * words_, 0);
    is_positive_.assign(size_, scope_.positive < 0);
    for (size_t at = 0; at < size_; ++at)
      for (i32 value :
           values_[at < num_existing_ ? at : num_existing_ + order[at - num_existing_]]) {
        is_positive_[at] |= value == scope_.positive;
        if (value < 0 || value >= first_.back()) continue;
        cells_[column_of_[value] * stride_ + at] = u16(value - first_[column_of_[value]]);
        bits_[bit_of(value) / 64 * size_ + at] |= u64{1} << (bit_of(value) % 64);
      }
    begin_family(0);
  }

  // True once all is counted. Until then the gains are too low.
  bool run(Budget& budget) {
    while (family_ < len(scope_.families) && budget.left()) {
      for (Side& side : sides_) next_columns(side);
      partner_.both(last_ticks_, [&](i32 at) { count(sides_[at]); });
      budget.used += last_ticks_ = sides_[0].work + sides_[1].work;
    }
    return family_ == len(scope_.families);
  }

  std::vector<u64> gains() const {
    std::vector<u64> sums;
    for (size_t at = num_existing_; at < size_; ++at)
      sums.push_back(sides_[0].gains[at] + sides_[1].gains[at]);
    return sums;
  }

 private:
  using u16 = std::uint16_t;
  static constexpr u16 kOpen = 0x7fff;
  static constexpr size_t kBatch = 128;
  static constexpr i64 kTicksPerRow = 2;
  struct alignas(64) Side {
    Ints columns;
    Bits later, unseen, gains;
    i64 work = 0;
  };
  const Scope& scope_;
  const size_t num_existing_;
  const Ints levels_;
  Ints order_, rank_;  // with the widest columns first
  Ints first_, low_, column_of_;
  Partner partner_;
  Ragged values_;
  size_t size_ = 0, stride_ = 0;
  i32 words_ = 0, family_ = len(scope_.families);
  std::vector<u16> cells_;  // column by column
  std::vector<u8> is_positive_;
  Bits bits_, negative_, own_;
  Ints columns_, subset_;
  Side sides_[2];
  i64 last_ticks_ = 0;

  i32 bit_of(i32 value) const {
    return low_[column_of_[value]] + value - first_[column_of_[value]];
  }

  void mark(Bits& bits, const Ints& columns, bool is_set) const {
    for (i32 column : columns)
      for (i32 bit = low_[column]; bit < low_[column] + levels_[column]; ++bit)
        is_set ? put(bits.data(), bit) : take(bits.data(), bit);
  }

  void begin_family(i32 family) {
    if ((family_ = family) == len(scope_.families)) return;
    columns_ = scope_.families[family].columns;
    sort_by(columns_, [&](i32 column) { return rank_[column]; });
    subset_ = count_up(scope_.families[family].strength - 1);
    own_.assign(words_, 0);
    mark(own_, columns_, true);
  }

  // With the values that may follow them, which are none after the last.
  void next_columns(Side& side) {
    side.later.clear();
    if (family_ == len(scope_.families)) return;
    side.columns.clear();
    for (i32 at : subset_) side.columns.push_back(columns_[at]);
    side.later = own_;
    for (const Ints& set : scope_.families[family_].excluded)
      if (is_within(side.columns, set)) mark(side.later, set, false);
    if (!subset_.empty()) {
      const i32 end = low_[side.columns.back()];
      side.later.resize(end / 64 + 1);
      side.later.back() &= ~from_bit(end);
    }
    if (!next_subset(subset_, len(columns_) - 1)) begin_family(family_ + 1);
  }

  void count(Side& side) const {
    side.work = 20;
    for (i32 word = 0; word < len(side.later); ++word)
      if (side.later[word]) count(side, word);
  }

  void count(Side& side, i32 word) const {
    u32 combinations = 1;
    for (i32 column : side.columns) combinations *= levels_[column];
    side.unseen.assign(combinations, side.later[word]);
    side.unseen.push_back(0);  // for rows with an open cell
    i64 left = i64(combinations) * ones(side.later[word]);
    size_t first = 0;
    for (; first < size_ && left; first += kBatch) {
      const size_t count = std::min(kBatch, size_ - first);
      u32 places[kBatch] = {}, open[kBatch] = {};
      for (i32 column : side.columns) {
        const u16 *const cells = &cells_[column * stride_ + first], level = u16(levels_[column]);
        for (size_t at = 0; at < kBatch; ++at) {
          places[at] = places[at] * level + cells[at];
          open[at] |= cells[at] == kOpen;
        }
      }
      for (size_t at = 0; at < kBatch; ++at) places[at] = open[at] ? combinations : places[at];
      u64 signed_rows[kBatch];
      const u64* rows = &bits_[word * size_ + first];
      if (scope_.positive >= 0) {
        for (size_t at = 0; at < count; ++at)
          signed_rows[at] =
              rows[at] & (has_sign(side.columns, first + at) ? ~u64{0} : negative_[word]);
        rows = signed_rows;
      }
      u64 *const unseen = side.unseen.data(), *const gains = &side.gains[first];
      for (size_t at = 0; at < count; ++at) {
        u64& own = unseen[places[at]];
        if (!(own & rows[at])) continue;
        const i32 gain = ones(own & rows[at]);
        own &= ~rows[at];
        gains[at] += gain;
        left -= gain;
      }
    }
    side.work += kTicksPerRow * i64(first) + combinations / 4;
  }

  // Whether the row's values in these columns count with any further one.
  bool has_sign(const Ints& columns, size_t row) const {
    return is_positive_[row] || std::any_of(columns.begin(), columns.end(), [&](i32 column) {
             return scope_.is_negative(first_[column] + cells_[column * stride_ + row]);
           });
  }
};

}  // namespace dtk
