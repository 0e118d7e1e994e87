// Gives cells the values that the user prefers. A tuple that this takes from its only row is chased
// into others, and if it finds no place soon, all is undone.
// Invariant: between attempts every row is legal, and neither coverage nor worth has fallen.
#pragma once

#include "columns/thin_tuples.hpp"
#include "rows/repair.hpp"
#include "rows/tunables.hpp"

namespace dtk {

class Favourer {
 public:
  // The layout's listed tuples are kept, and those of the scope, or if it `filters` the shape's.
  Favourer(const RowLayout& layout, const Scope& scope, const RowShape& shape, bool filters,
           Rows given, Ints worth, u64 seed)
      : rows(std::move(given)),
        layout_(layout),
        scope_(scope),
        shape_(shape),
        filters_(filters),
        worth_(std::move(worth)),
        families_(scope.by_column(layout.num_columns())),
        thin_(scope, holders_, nullptr, {false, false}),
        random_(seed),
        repair_(
            layout, [this](i32 value, const u64*) { return std::min(worth_[value], 1000); }, work_,
            random_) {
    holders_.words = words_for(len(rows) + scope.existing.size());
    holders_.bits.resize(size_t(layout.num_values()) * holders_.words);
    for (i32 row = 0; row < len(rows); ++row)
      for_bits(rows[row].data(), 0, layout.num_values(),
               [&](i32 value) { put(holders_.of(value), row); });
    for (i32 at = 0; at < scope.existing.size(); ++at)
      for (i32 value : scope.existing[at]) put(holders_.of(value), len(rows) + at);
    for (i32 column = 0; column < layout.num_columns(); ++column) {
      Ints values = count_up(layout.level(column));
      for (i32& value : values) value += layout.first[column];
      sort_by(values, [&](i32 value) { return -worth_[value]; });
      if (worth_[values[0]] > worth_[values.back()]) ranked_.push_back(values);
    }
  }

  Rows rows;

  // It sweeps over the cells, at first without chasing. True once further sweeps seem in vain.
  bool run(Budget& budget) {
    const i64 cells = i64{len(rows)} * len(ranked_);
    const i64 patience = column_tuning::kIdleSweeps * cells + column_tuning::kIdleCells;
    for (; cells && visits_ < gained_at_ + patience; ++visits_) {
      if (!budget.spend(std::exchange(work_, 0) + std::exchange(thin_.work, 0))) return false;
      const Ints& values = ranked_[visits_ / len(rows) % len(ranked_)];
      const i32 row = i32(visits_ % len(rows));
      const i32 own = layout_.value_in(rows[row].data(), layout_.column_of[values[0]]);
      i32 better = 0;
      while (worth_[values[better]] > worth_[own]) ++better;
      work_ += column_ticks::kHope + better;
      const bool is_first = visits_ < cells;
      if (better) attempt(row, values[is_first ? 0 : random_.below(better)], !is_first);
    }
    return true;
  }

 private:
  struct Step {
    i32 row, from, to;
  };
  struct Lost {
    Ints tuple;
    u64 weight;
    i32 end;  // of the rows that may have it. An existing row does not do for a listed tuple.
  };
  const RowLayout& layout_;
  const Scope& scope_;
  const RowShape& shape_;
  const bool filters_;
  const Ints worth_;
  const Ragged families_;
  Holders holders_;
  ThinTuples thin_;
  Random random_;
  i64 work_ = 0, visits_ = 0, gained_at_ = 0, gain_ = 0;
  Repair repair_;
  Lists ranked_;  // the values of each column that has a preference, the best first
  std::vector<Lost> lost_;
  std::vector<Step> steps_;
  Ints others_, hopes_;

  void attempt(i32 row, i32 value, bool chases) {
    lost_.clear();
    steps_.clear();
    gain_ = 0;
    bool goes_on = impose(row, {value});
    if (goes_on && len(steps_) == 1 && !lost_.empty() && is_even_trade(row, value)) lost_.clear();
    for (i32 left = chases ? column_tuning::kChain : 0; goes_on && !lost_.empty(); --left)
      goes_on = left && len(lost_) <= column_tuning::kMostLost && chase();
    if (!goes_on || gain_ < 0) undo(0);
    if (gain_ > 0) gained_at_ = visits_;
  }

  // Rows that miss tuples may gain as much by one change as they lose.
  bool is_even_trade(i32 row, i32 value) {
    const i32 before = len(lost_);
    note_lone(row, value);
    u64 weights[2] = {};
    for (i32 at = 0; at < len(lost_); ++at) weights[at >= before] += lost_[at].weight;
    lost_.resize(before);
    return weights[1] >= weights[0];
  }

  // Puts a lost tuple into the best of a few rows that lack just one of its values.
  bool chase() {
    const Ints tuple = random_.among(lost_).tuple;
    hopes_.clear();
    for (i32 word = 0; word < words_for(len(rows)); ++word) {
      u64 all = ~u64{0}, nearly = all;
      for (i32 value : tuple) {
        nearly = all | (nearly & holders_.of(value)[word]);
        all &= holders_.of(value)[word];
      }
      for_ones(nearly, word, [&](i32 row) {
        if (row < len(rows) && row != steps_.back().row) hopes_.push_back(row);
      });
    }
    work_ += len(tuple) * holders_.words + len(hopes_);
    const std::vector<Lost> before = lost_;
    const i32 mark = len(steps_);
    std::tuple<i32, i64, i32> best{1 << 30, 0, -1};
    for (i32 tries = std::min(len(hopes_), column_tuning::kTriedHopes); tries--;) {
      std::swap(hopes_[random_.below(len(hopes_))], hopes_.back());
      if (impose(hopes_.back(), tuple)) best = std::min(best, {len(lost_), -gain_, hopes_.back()});
      hopes_.pop_back();
      undo(mark);
      lost_ = before;
    }
    return std::get<2>(best) >= 0 && impose(std::get<2>(best), tuple);
  }

  // A row keeps its sign and its negative values.
  bool impose(i32 row, const Ints& values) {
    if (!repair_.impose(rows[row].data(), values, row_tuning::kMaxChanges)) return false;
    for (const auto [from, to] : repair_.changes)
      if (scope_.is_negative(from) || scope_.is_negative(to)) return false;
    for (const Repair::Change& change : repair_.changes) note_lone(row, change.from);
    for (const auto [from, to] : repair_.changes)
      exchange(steps_.emplace_back(Step{row, from, to}));
    if (len(lost_) <= column_tuning::kSiftedLost)
      drop_if(lost_, [&](const Lost& lost) { return is_held(lost.tuple, lost.end, -1); });
    return true;
  }

  void exchange(Step step) {
    for (i32 value : {step.from, step.to}) {
      flip(rows[step.row].data(), value);
      flip(holders_.of(value), step.row);
    }
    gain_ += worth_[step.to] - worth_[step.from];
  }

  void undo(i32 kept) {
    for (; len(steps_) > kept; steps_.pop_back())
      exchange({steps_.back().row, steps_.back().to, steps_.back().from});
  }

  template <class Tuple>
  bool is_held(const Tuple& tuple, i32 end, i32 ignored) {
    for (i32 word = 0; word < words_for(end); ++word) {
      u64 all = word == end / 64 ? ~from_bit(end) : ~u64{0};
      if (ignored >= 0 && word == ignored / 64) all &= ~(u64{1} << ignored % 64);
      for (i32 value : tuple) all &= holders_.of(value)[word];
      work_ += len(tuple);
      if (all) return true;
    }
    return false;
  }

  // The tuples with this value that only this row has.
  void note_lone(i32 row, i32 value) {
    const u64* const own = rows[row].data();
    for (i32 at : layout_.listed_with[value])
      if (const Span tuple = layout_.listed[at];
          has_all(own, tuple) && !is_held(tuple, len(rows), row))
        lost_.push_back({tuple.copy(), shape_.weights[at], len(rows)});
    work_ += column_ticks::kMissed * layout_.listed_with[value].size();
    for (i32 at : families_[layout_.column_of[value]]) {
      const Family& family = scope_.families[at];
      others_.clear();
      for (i32 column : family.columns)
        if (column != layout_.column_of[value]) others_.push_back(layout_.value_in(own, column));
      thin_.ignored = row;
      thin_.add(value, {others_.data(), others_.data() + others_.size()}, family.strength - 1,
                scope_.positive < 0 || has(own, scope_.positive));
      thin_.run(i64{1} << 60);
      for (i32 found = 0; found < thin_.found.size(); ++found)
        if (Ints tuple = thin_.found[found].copy(); is_wanted(family, tuple))
          lost_.push_back({std::move(tuple), layout_.unit, 64 * holders_.words});
      work_ += column_ticks::kMissed * len(others_) + column_ticks::kListed * thin_.found.size();
      thin_.clear();
    }
  }

  bool is_wanted(const Family& family, Ints& tuple) const {
    std::sort(tuple.begin(), tuple.end());
    if (filters_) return layout_.lattice.holds(shape_.wanted, tuple);
    Ints columns;
    for (i32 value : tuple)
      if (value != scope_.positive) columns.push_back(layout_.column_of[value]);
    return !family.excludes(columns);
  }
};

}  // namespace dtk
