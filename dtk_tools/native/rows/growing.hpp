// Makes a row maximal. A column is pinned if a wanted tuple of the row has its value: any row that
// covers as much agrees there. So only tuples within the pinned values and the other columns can be
// added, and SAT is asked for each. Mostly every column is pinned.
#pragma once

#include "rows/partial_row.hpp"

namespace dtk {

class RowGrower {
 public:
  explicit RowGrower(const RowShape& shape)
      : shape_(shape), layout_(*shape.layout), row_(layout_) {}

  // False if the budget ended first. The row is then no worse.
  bool grow(Bits& row, Budget& budget) {
    Ints pinned, loose;
    Bits room;
    for (bool grown = true; std::exchange(grown, false);) {
      pinned.clear();
      loose.clear();
      room = row;
      for (i32 column = 0; column < layout_.num_shown; ++column) {
        const i32 own = layout_.value_in(row.data(), column);
        if (layout_.level(column) == 1 || any_tuple(own, row, [](const Ints&) { return true; })) {
          pinned.push_back(own);
          continue;
        }
        for (i32 value = layout_.first[column]; value < layout_.first[column + 1]; ++value) {
          put(room.data(), value);
          loose.push_back(value);
        }
      }
      budget.used += row_.take_work();
      if (!loose.empty() && !row_.load(budget)) return false;
      bool sure = true;
      for (i32 at = 0; at < len(loose) && !grown; ++at)
        grown = any_tuple(loose[at], room, [&](Ints values) {
          values.insert(values.end(), pinned.begin(), pinned.end());
          const Verdict verdict = budget.spend(row_.take_work())
                                      ? row_.mend(values, row, random_, budget, kConflicts)
                                      : Verdict::kOpen;
          sure &= verdict != Verdict::kOpen;
          return verdict == Verdict::kSatisfiable || !budget.left();
        });
      if ((!grown && !sure) || (grown && !budget.left())) return false;
    }
    return true;
  }

 private:
  static constexpr i64 kConflicts = 2000;
  const RowShape& shape_;
  const RowLayout& layout_;
  PartialRow row_;
  Random random_{0};
  Lattice::Lines lines_;
  Ints tuple_;

  template <class Test>
  bool any_tuple(i32 value, const Bits& set, Test test) {
    const Lattice& lattice = layout_.lattice;
    lattice.lines_with(value, set.data(), lines_);
    row_.sat.work += row_ticks::kLine * (1 + len(lines_));
    for (const auto& line : lines_)
      for (i32 word = 0; word < lattice.words; ++word)
        for (u64 rest = shape_.wanted[lattice.start(line.at) + word] & set[word]; rest;
             rest &= rest - 1) {
          lattice.complete(line.at, 64 * word + __builtin_ctzll(rest), tuple_);
          if (test(tuple_)) return true;
        }
    for (i32 at : layout_.listed_with[value]) {
      row_.sat.work += row_ticks::kListedTuple;
      if (has(shape_.in_play.data(), at) && has_all(set.data(), layout_.listed[at]) &&
          test(layout_.listed[at].copy()))
        return true;
    }
    return false;
  }
};

}  // namespace dtk
