// Keeps k rows within their constraints: a change is tried, and repaired by further changes.
#pragma once

#include "rows/row_shape.hpp"
#include "rows/tunables.hpp"

namespace dtk {

class RowRules {
 public:
  struct Change {
    i32 from, to;  // values of one column
  };

  RowRules(const RowShape& shape, i32 k)
      : shape_(shape),
        occurrences_(transposed(shape.rules, 2 * shape.num_values())),
        rows_(k),
        true_literals_(k),
        broken_(shape.rules.size()),
        frozen_(shape.num_columns()),
        ruled_(shape.num_columns()) {
    for (i32 literal : shape.rules.items) ruled_[shape.column_of[literal / 2]] = 1;
  }

  const Lists& rows() const { return rows_; }
  bool is_ruled(i32 column) const { return ruled_[column]; }
  const std::vector<Change>& changes() const { return changes_; }
  i64 work = 0;  // in ticks

  void load(i32 row, const Ints& values) {
    rows_[row] = values;
    true_literals_[row].assign(shape_.rules.size(), 0);
    for (i32 rule = 0; rule < shape_.rules.size(); ++rule) {
      for (i32 literal : shape_.rules[rule]) {
        true_literals_[row][rule] +=
            (values[shape_.column_of[literal / 2]] == literal / 2) != (literal % 2 == 1);
      }
    }
  }

  // Puts `values` into the row, and changes other columns, each once, until no rule is broken.
  // If that succeeds, changes() has all that changed. If not, the row is as it was.
  template <class Values>
  bool impose(i32 row, const Values& values, i32 max_changes, Random& random) {
    changes_.clear();
    ++epoch_;
    for (i32 value : values) change(row, value);
    while (!broken_.empty()) {
      const i32 value = len(changes_) < max_changes ? remedy(row, random) : -1;
      if (value < 0) {
        undo(row);
        return false;
      }
      change(row, value);
    }
    return true;
  }

  void undo(i32 row) {
    for (i32 at = len(changes_); at--;) set(row, changes_[at].from);
  }

  // Without a look at the rules' verdict.
  void set(i32 row, i32 value) {
    const i32 column = shape_.column_of[value], old = rows_[row][column];
    rows_[row][column] = value;
    if (!ruled_[column]) return;
    Ints& counts = true_literals_[row];
    for (i32 literal : {2 * value, 2 * old + 1}) {
      for (i32 rule : occurrences_[literal])
        if (counts[rule]++ == 0) broken_.erase(rule);
    }
    for (i32 literal : {2 * old, 2 * value + 1}) {
      work += row_ticks::kLiteral + row_ticks::kCountedRule * occurrences_[literal].size();
      for (i32 rule : occurrences_[literal])
        if (--counts[rule] == 0) broken_.insert(rule);
    }
  }

 private:
  const RowShape& shape_;
  const Ragged occurrences_;
  Lists rows_, true_literals_;
  IndexSet broken_;
  std::vector<u64> frozen_;
  std::vector<u8> ruled_;
  u64 epoch_ = 0;
  std::vector<Change> changes_;

  void change(i32 row, i32 value) {
    const i32 column = shape_.column_of[value];
    frozen_[column] = epoch_;
    if (rows_[row][column] == value) return;
    changes_.push_back({rows_[row][column], value});
    set(row, value);
  }

  // A value that mends a broken rule, or -1. Those that break few others are likelier.
  i32 remedy(i32 row, Random& random) {
    i32 best = -1, least = 0;
    for (i32 literal : shape_.rules[broken_.items().back()]) {
      const i32 column = shape_.column_of[literal / 2], old = rows_[row][column],
                level = shape_.level(column);
      if (frozen_[column] == epoch_ || level == 1) continue;
      const i32 other =
          shape_.first[column] + (old - shape_.first[column] + 1 + random.below(level - 1)) % level;
      const i32 value = literal % 2 ? other : literal / 2;
      i32 harm = random.below(24);
      for (i32 lost : {2 * old, 2 * value + 1}) {
        work += row_ticks::kLiteral + row_ticks::kSeenRule * occurrences_[lost].size();
        for (i32 rule : occurrences_[lost]) harm += 16 * (true_literals_[row][rule] == 1);
      }
      if (best < 0 || harm < least) {
        best = value;
        least = harm;
      }
    }
    return best;
  }
};

}  // namespace dtk
