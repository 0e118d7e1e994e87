// The tuples that one new column makes with earlier ones, where columns are many and narrow. Once
// some rows have a random value in it, few of them are missed, and only those are listed.
#pragma once

#include "base/partner.hpp"
#include "columns/column_tables.hpp"

namespace dtk {

class ColumnList {
 public:
  // The families exclude nothing.
  ColumnList(const RowLayout& layout, const Scope& scope, const Draft& draft,
             std::vector<Demand> demands, i32 column, Means means)
      : demands(std::move(demands)),
        layout_(layout),
        draft_(draft),
        column_(column),
        level_(layout.level(column)),
        sides_{{scope, holders_, &draft.beside, means}, {scope, holders_, &draft.beside, means}},
        value_(layout.first[column]) {
    const i32 blocks = words_for(draft.size());
    holders_.words = blocks + words_for(scope.existing.size());
    holders_.bits.resize(size_t(draft.num_values) * holders_.words);
    for (i32 at = 0; at < blocks; ++at)
      for (i32 value = 0; value < draft.num_values; ++value)
        holders_.of(value)[at] = draft.block(at)[value];
    for (i32 at = 0; at < scope.existing.size(); ++at)
      for (i32 value : scope.existing[at])
        if (value < draft.num_values) put(holders_.of(value), 64 * blocks + at);
    work += i64(holders_.bits.size()) + len(scope.existing.items);
  }

  const std::vector<Demand> demands;
  Counts counts;
  i64 work = 0;

  i32 size() const { return tuples_.size(); }

  // False after the last.
  bool grow(Partner& partner) {
    for (ThinTuples& side : sides_)
      if (side.is_idle() && demand_ < len(demands)) begin(side);
    partner.both(column_tuning::kSharedTicks,
                 [&](i32 at) { sides_[at].run(column_tuning::kSharedTicks); });
    for (ThinTuples& side : sides_) {
      for (i32 at = 0; at < side.found.size(); ++at) tuples_.push(side.found[at]);
      counts.valid += std::exchange(side.candidates, 0);
      work += std::exchange(side.work, 0);
      side.clear();
    }
    counts.covered = counts.valid - size();
    counts.reach = counts.valid;
    if (demand_ < len(demands) || !sides_[0].is_idle() || !sides_[1].is_idle()) return true;
    left_ = count_up(size());
    for (i32 at : left_) places_.push_back(Draft::Cell(tuples_[at][0] - layout_.first[column_]));
    return false;
  }

  // Adds up how many tuples each value would give the row, and after those the covered ones. Rows
  // come in order.
  void look(i32 row, u32* gains) {
    if (row / 64 != block_) open(row / 64);
    for (i32 at : in_row_[row % 64]) ++gains[places_[at]];
    work += 2 * column_ticks::kTable * len(in_row_[row % 64]);
  }

  // After `look`.
  void cover(i32 row, i32 value) {
    const i32 place = value - layout_.first[column_];
    u64 count = 0;
    for (i32 at : in_row_[row % 64]) {
      const bool is_new = places_[at] == place;
      places_[at] = Draft::Cell(is_new ? level_ : places_[at]);
      count += is_new;
    }
    counts.covered += count;
  }

  // Takes out a tuple that is left, with the values that change least first. False after the last.
  bool next(Ints& tuple) {
    while (next_ < len(left_) && places_[left_[next_]] == level_) ++next_;
    if (next_ == len(left_)) return false;
    const Span own = tuples_[left_[next_++]];
    tuple.assign(own.begin(), own.end());
    return true;
  }

  // The tuple just taken out.
  void refute() {
    --counts.valid;
    --counts.reach;
  }

 private:
  const RowLayout& layout_;
  const Draft& draft_;
  const i32 column_, level_;
  Holders holders_;
  ThinTuples sides_[2];
  Ragged tuples_;                    // with the new column's value first
  std::vector<Draft::Cell> places_;  // of those values, or level_ once a tuple is covered
  Ints values_, left_, in_row_[64];
  i32 value_, demand_ = 0, block_ = -1, next_ = 0;

  void begin(ThinTuples& side) {
    if (value_ == layout_.first[column_]) {
      values_.clear();
      for (i32 column : *demands[demand_].earlier)
        for (i32 value = layout_.first[column]; value < layout_.first[column + 1]; ++value)
          values_.push_back(value);
      sort_by(values_, [&](i32 value) {
        return count_common(holders_.of(value), holders_.of(value), 0, holders_.words);
      });
      work += row_ticks::kSortedValue * len(values_);
    }
    side.add(value_, {values_.data(), values_.data() + values_.size()}, demands[demand_].size,
             true);
    if (++value_ < layout_.first[column_ + 1]) return;
    value_ = layout_.first[column_];
    ++demand_;
  }

  // Gives each of 64 rows the tuples that it lacks only the new value for.
  void open(i32 block) {
    const u64* const holders = draft_.block(block_ = block);
    Bits open(level_);
    for (i32 row = 64 * block; row < std::min(draft_.size(), 64 * block + 64); ++row)
      for (i32 place = 0; place < level_ && draft_.cells(row)[column_] < 0; ++place)
        open[place] |= u64{has(draft_.possible(row), layout_.first[column_] + place)} << row % 64;
    for (Ints& own : in_row_) own.clear();
    drop_if(left_, [&](i32 at) { return places_[at] == level_; });
    for (i32 at : left_) {
      const Span tuple = tuples_[at];
      u64 rows = open[places_[at]];
      for (i32 place = 1; place < tuple.size(); ++place) rows &= holders[tuple[place]];
      for_ones(rows, 0, [&](i32 row) { in_row_[row].push_back(at); });
    }
    work += column_ticks::kTableHit * len(left_);
  }
};

}  // namespace dtk
