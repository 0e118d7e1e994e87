// Which tuples k rows cover, and what changing one value would gain.
#pragma once

#include "rows/row_shape.hpp"
#include "rows/tunables.hpp"

namespace dtk {

class RowCoverage {
 public:
  static constexpr i32 kUnit = 16;  // the score of a tuple of mean weight

  RowCoverage(const RowShape& shape, i32 k)
      : shape_(shape),
        cells_(k),
        count_(shape.weights.size()),
        base_(count_.size()),
        effect_(count_.size()),
        missed_(len(count_)) {
    const Weights& weights = shape.weights;
    const double wanted =
        double(weights.size() - size_t(std::count(weights.begin(), weights.end(), 0)));
    const double mean = double(weights.total()) / std::max(1.0, wanted);
    bool pairs = shape.num_values() <= kMaxPairValues;
    for (i32 cell = 0; cell < len(weights); ++cell) {
      if (weights[cell])
        base_[cell] = i32(std::clamp(std::round(kUnit * double(weights[cell]) / mean), 1.0, 1e6));
      pairs &= base_[cell] == 0 || base_[cell] == kUnit;
    }
    for (i32 table = 0; table < shape.tables.size(); ++table)
      pairs &= shape.tables[table].size() == 2;
    if (pairs) words_ = (shape.num_values() + 63) / 64;
    values_.resize(size_t(k) * words_);
    partners_.resize(2 * size_t(shape.num_values()) * words_);
    score_ = base_;
  }

  u64 covered = 0;
  i64 work = 0;  // in ticks
  const Ints& missed() const { return missed_.items(); }

  // Starts afresh, with the true weights as scores.
  void load(const Lists& rows) {
    std::fill(count_.begin(), count_.end(), 0);
    std::fill(values_.begin(), values_.end(), 0);
    for (i32 row = 0; row < len(rows); ++row) {
      cells_[row] = shape_.cells(rows[row]);
      for (i32 cell : cells_[row]) ++count_[cell];
      for (i32 value : rows[row]) flip(values_, row, value);
    }
    score_ = base_;
    stressed_ = false;
    covered = 0;
    missed_.clear();
    for (i32 cell = 0; cell < len(count_); ++cell) {
      if (count_[cell])
        covered += shape_.weights[cell];
      else if (base_[cell])
        missed_.insert(cell);
      refresh(cell);
    }
    std::fill(partners_.begin(), partners_.end(), 0);
    for (i32 table = 0; words_ && table < shape_.tables.size(); ++table) {
      for (i32 cell = shape_.first_cell[table]; cell < shape_.first_cell[table + 1]; ++cell) {
        if (base_[cell] && count_[cell] < 2) {
          const Ints pair = values_of(cell);
          toggle(count_[cell], pair[0], pair[1]);
        }
      }
    }
    work += row_ticks::kLoadedCell * i64(count_.size()) +
            row_ticks::kLoadedTable * i64(rows.size()) * shape_.tables.size();
  }

  // The gain of changing `from` to `to` in a row, not counting the tables in which that would
  // make it equal to the row `swapped`, if there is one: that row makes the opposite change.
  i64 gain(i32 row, i32 from, i32 to, i32 swapped = -1) {
    i64 sum = 0;
    if (words_ && !stressed_) {
      const u64 *own = &values_[size_t(row) * words_],
                *other = &values_[size_t(std::max(swapped, 0)) * words_];
      const u64 *open = &partners_[size_t(2 * to) * words_],
                *once = &partners_[size_t(2 * from + 1) * words_];
      for (i32 word = 0; word < words_; ++word) {
        const u64 mask = swapped < 0 ? own[word] : own[word] & ~other[word];
        sum += __builtin_popcountll(open[word] & mask) - __builtin_popcountll(once[word] & mask);
      }
      work += row_ticks::kGain + row_ticks::kGainItem * words_;
      return sum * kUnit;
    }
    const auto& uses = shape_.uses[shape_.column_of[from]];
    const i32 *cells = cells_[row].data(), *others = swapped < 0 ? nullptr : cells_[swapped].data();
    for (const auto& [table, stride] : uses) {
      const i32 before = cells[table], after = before + (to - from) * stride;
      if (!others || others[table] != after) sum += effect_[after].gain - effect_[before].loss;
    }
    work += row_ticks::kGain + row_ticks::kGainItem * len(uses);
    return sum;
  }

  // Makes the change and returns its gain. `values` is the row in its other columns.
  i64 change(i32 row, i32 from, i32 to, const Ints& values) {
    const i32 column = shape_.column_of[from];
    i64 sum = 0;
    for (const auto& [table, stride] : shape_.uses[column]) {
      const i32 before = cells_[row][table], after = cells_[row][table] += (to - from) * stride;
      const i32 left = --count_[before], had = count_[after]++;
      if (left > 1 && had > 1) continue;
      const i32 partner =
          words_ ? values[shape_.tables[table][0] + shape_.tables[table][1] - column] : 0;
      if (left < 2 && base_[before]) {
        if (left == 0) {
          sum -= score_[before];
          covered -= shape_.weights[before];
          missed_.insert(before);
          toggle(0, from, partner);
        }
        refresh(before);
        toggle(1, from, partner);
      }
      if (had < 2 && base_[after]) {
        if (had == 0) {
          sum += score_[after];
          covered += shape_.weights[after];
          missed_.erase(after);
          toggle(0, to, partner);
        }
        refresh(after);
        toggle(1, to, partner);
      }
    }
    flip(values_, row, from);
    flip(values_, row, to);
    work += row_ticks::kChange + row_ticks::kChangedTable * len(shape_.uses[column]);
    return sum;
  }

  // Makes a missed tuple count for more, until the next load.
  void stress(i32 cell) {
    score_[cell] = std::min(score_[cell] + (base_[cell] + 3) / 4, 1 << 28);
    stressed_ = true;
    refresh(cell);
  }

  Ints values_of(i32 cell) const {
    const auto& starts = shape_.first_cell;
    const i32 table =
        i32(std::upper_bound(starts.begin(), starts.end(), cell) - starts.begin()) - 1;
    Ints values;
    cell -= starts[table];
    for (i32 column : shape_.tables[table]) {
      values.push_back(shape_.first[column] + cell % shape_.level(column));
      cell /= shape_.level(column);
    }
    return values;
  }

 private:
  static constexpr i32 kMaxPairValues = 8192;
  struct Effect {
    i32 gain = 0, loss = 0;  // of one more row, and of one fewer, with this tuple
  };
  const RowShape& shape_;
  Lists cells_;
  Ints count_, base_, score_;
  std::vector<Effect> effect_;
  IndexSet missed_;
  bool stressed_ = false;

  // For pairs of equal weight a gain is two population counts. values_ has each row as a bitset
  // of values; partners_ has, for each value, the partners with which it is in no row, and in one.
  i32 words_ = 0;
  std::vector<u64> values_, partners_;

  void refresh(i32 cell) {
    effect_[cell] = {count_[cell] == 0 ? score_[cell] : 0, count_[cell] == 1 ? score_[cell] : 0};
  }
  void flip(std::vector<u64>& bitsets, i32 which, i32 bit) const {
    if (words_) bitsets[size_t(which) * words_ + size_t(bit / 64)] ^= u64{1} << (bit % 64);
  }
  void toggle(i32 rows, i32 one, i32 other) {
    flip(partners_, 2 * one + rows, other);
    flip(partners_, 2 * other + rows, one);
  }
};

}  // namespace dtk
