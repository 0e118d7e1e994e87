// Above strength 2 a value's tuples lie in many lines. These two notes spare most passes over them.
#pragma once

#include "rows/lattice.hpp"

namespace dtk {

// For each cell, how many tuples it holds that no other row has, once that has been asked.
class LoneCounts {
 public:
  explicit LoneCounts(i32 columns) : columns_(columns) {}

  bool knows_any() const { return !counts_.empty(); }
  // -1 while it is unknown.
  i32& of(i32 row, i32 column, i32 num_rows) {
    if (counts_.empty()) counts_.assign(size_t(num_rows) * columns_, -1);
    return counts_[size_t(row) * columns_ + column];
  }
  void add(i32 row, i32 column, i32 by) {
    if (i32& count = counts_[size_t(row) * columns_ + column]; count >= 0) count += by;
  }
  void move_last_to(i32 row) {
    if (counts_.empty()) return;
    std::memmove(counts_.data() + size_t(row) * columns_,
                 counts_.data() + (counts_.size() - columns_), columns_ * sizeof(i32));
    counts_.resize(counts_.size() - columns_);
  }

 private:
  const i32 columns_;
  Ints counts_;
};

// The missed tuples, while they are few.
class FewMissed {
 public:
  bool whole = false;
  Ints values;  // of one tuple after another

  // Each missed tuple must be in one of the lines.
  void collect(const Lattice& lattice, const Bits& missed, const Ints& lines) {
    Lists tuples;
    for (i32 line : lines)
      for_bits(missed.data() + lattice.start(line), 0, lattice.num_values,
               [&](i32 value) { lattice.complete(line, value, tuples.emplace_back()); });
    sort_unique(tuples);
    values.clear();
    for (const Ints& tuple : tuples) values.insert(values.end(), tuple.begin(), tuple.end());
    whole = true;
  }

  void note(const Ints& tuple, bool missed) {
    if (!whole) return;
    if (missed) {
      values.insert(values.end(), tuple.begin(), tuple.end());
      whole = len(values) <= 2 * row_tuning::kFewMissed * len(tuple);
      return;
    }
    auto at = values.end() - len(tuple);
    while (*at != tuple[0] || !std::equal(tuple.begin(), tuple.end(), at)) at -= len(tuple);
    std::memmove(&*at, values.data() + (values.size() - tuple.size()), tuple.size() * sizeof(i32));
    values.resize(values.size() - tuple.size());
  }
};

}  // namespace dtk
