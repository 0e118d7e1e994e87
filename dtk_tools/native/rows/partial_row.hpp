// A row in the making. Each value that goes in is propagated through the rules, and SAT completes
// it. Invariant: `have` and `open` are the values that are true and undecided under the
// assumptions.
#pragma once

#include <utility>

#include "rows/row_shape.hpp"
#include "sat/sat.hpp"

namespace dtk {

class PartialRow {
 public:
  explicit PartialRow(const RowLayout& layout)
      : sat(layout.num_sat_vars()),
        have(layout.row_words()),
        open(have),
        layout_(layout),
        all_(have) {
    for (i32 value = 0; value < layout.num_values(); ++value) put(all_.data(), value);
  }

  Sat sat;
  Bits have, open;
  Ints pushed;  // the values that were put in, in order

  bool load(Budget& budget) {
    loaded_ = sat.load(layout_.clauses, loaded_, budget);
    return loaded_ == layout_.clauses.size();
  }
  i64 take_work() { return std::exchange(sat.work, 0); }
  bool is_possible(i32 value) const { return has(have.data(), value) || has(open.data(), value); }
  void possible(Bits& out) const {
    out = have;
    for (i32 at = 0; at < len(out); ++at) out[at] |= open[at];
  }

  // Empties it. False if no row exists.
  bool clear() {
    sat.retract(0);
    pushed.clear();
    const bool exists = sat.propagate_assumptions();
    if (fixed_open_.empty()) {
      fixed_have_.assign(all_.size(), 0);
      fixed_open_ = all_;
    }
    have = fixed_have_;
    open = fixed_open_;
    seen_ = num_fixed_;
    if (catch_up()) {
      fixed_have_ = have;
      fixed_open_ = open;
      num_fixed_ = seen_;
    }
    sat.work += row_ticks::kChange + len(have);
    return exists;
  }

  // All of the values go in, or if propagation forbids that, none.
  template <class Values>
  bool push(const Values& values) {
    if (!probe(values)) return false;
    catch_up();
    for (i32 value : values) {
      pushed.push_back(value);
      const i32 column = layout_.column_of[value];
      if (layout_.ruled[column] || has(have.data(), value)) continue;
      for (i32 other = layout_.first[column]; other < layout_.first[column + 1]; ++other)
        take(open.data(), other);
      put(have.data(), value);
    }
    return true;
  }

  template <class Values>
  bool admits(const Values& values) {
    const i32 before = len(sat.assumptions());
    const bool admitted = probe(values);
    sat.retract(before);
    return admitted;
  }

  // Open columns will take their values from this row, or random ones, where the rules let them.
  void lean_towards(const Bits* row, Random& random) {
    leaning_.assign(have.size(), 0);
    for (i32 column = 0; column < layout_.num_columns(); ++column) {
      const i32 first = layout_.first[column], level = layout_.level(column);
      const i32 value = row ? layout_.value_in(row->data(), column) : first + random.below(level);
      put(leaning_.data(), value);
      if (!layout_.ruled[column]) continue;
      for (i32 other = first; level > 2 && other < first + level; ++other)
        sat.prefer(layout_.slot_of_value[other] ^ 1);
      sat.prefer(layout_.slot_of_value[value]);
    }
    sat.work += row_ticks::kValue * layout_.num_values();
  }

  // After `lean_towards`, and once `sat` has a model.
  Bits completed() const {
    Bits row = leaning_;
    for (i32 at = 0; at < len(row); ++at) row[at] = have[at] | (open[at] & row[at]);
    for (i32 slot : sat.trail()) {
      if (const i32 value = layout_.value_of_slot[slot]; value >= 0) put(row.data(), value);
      if (const i32 value = layout_.value_of_slot[slot ^ 1]; value >= 0) take(row.data(), value);
    }
    return row;
  }

  // A legal row with these values, as near to `near` as comes easily.
  template <class Values>
  Verdict mend(const Values& values, Bits& near, Random& random, Budget& budget, i64 conflicts) {
    if (!clear() || !push(values)) return Verdict::kUnsatisfiable;
    lean_towards(&near, random);
    Budget ample(i64{1} << 40, budget.stop);
    const Verdict verdict = sat.solve(ample, sat.conflicts + conflicts);
    budget.used += ample.used;
    if (verdict == Verdict::kSatisfiable) near = completed();
    return verdict;
  }

 private:
  const RowLayout& layout_;
  Bits all_, fixed_have_, fixed_open_, leaning_;
  i32 loaded_ = 0, seen_ = 0, num_fixed_ = 0;

  template <class Values>
  bool probe(const Values& values) {
    sat.work += row_ticks::kValue;
    for (i32 value : values)
      if (!is_possible(value)) return false;
    const i32 before = len(sat.assumptions());
    for (i32 value : values) {
      if (!layout_.slot_of_value[value] || sat.probe(layout_.slot_of_value[value])) continue;
      sat.retract(before);
      return false;
    }
    return true;
  }

  // Says whether anything was new.
  bool catch_up() {
    const Ints& trail = sat.trail();
    const bool any = seen_ < len(trail);
    for (; seen_ < len(trail); ++seen_) {
      const i32 yes = layout_.value_of_slot[trail[seen_]],
                no = layout_.value_of_slot[trail[seen_] ^ 1];
      if (no >= 0) take(open.data(), no);
      if (yes < 0) continue;
      take(open.data(), yes);
      put(have.data(), yes);
    }
    return any;
  }
};

}  // namespace dtk
