// A test model as the row kernels see it: columns of values, rules, and the tuples that are wanted.
// A row is a bitset with one value of each column. The columns that tuples mention come first.
// Tuples of one size and weight are bits in a lattice; any others are listed.
#pragma once

#include <memory>

#include "base/formula.hpp"
#include "rows/lattice.hpp"

namespace dtk {

using Rows = std::vector<Bits>;

// What never changes about a model.
struct RowLayout {
  i32 num_vars = 0;            // of the formula
  i32 num_shown = 0;           // the columns that tuples mention
  Ints first{0};               // each column's first value
  Ints column_of, literal_of;  // for each value

  // Rules are clauses over 2 * value, + 1 if negated.
  Ragged rules, rules_with;
  std::vector<u8> ruled;  // for each column
  // The same for SAT, on the ruled columns only, with one variable for a column of two values.
  Ragged clauses;
  Ints slot_of_value, value_of_slot;  // 0 and -1 where there is none

  Lattice lattice;
  u64 unit = 1;  // the weight of a tuple in it
  Ragged listed, listed_with;
  u64 constant = 0;  // the weight that any row covers
  // Its items are the values. In a spelled-out formula the variables of tuples follow from them.
  std::shared_ptr<Spelling> spelling = std::make_shared<Spelling>();

  i32 num_columns() const { return len(first) - 1; }
  i32 num_values() const { return first.back(); }
  i32 shown_values() const { return first[num_shown]; }
  i32 row_words() const { return words_for(num_values()); }
  i32 num_sat_vars() const { return len(value_of_slot) / 2 - 1; }
  i32 level(i32 column) const { return first[column + 1] - first[column]; }

  i32 value_in(const u64* row, i32 column) const {
    for (i32 at = first[column];; at = (at | 63) + 1)
      if (const u64 word = row[at / 64] & from_bit(at)) return (at & ~63) + __builtin_ctzll(word);
  }
  bool is_true(const u64* row, u32 literal) const { return has(row, literal / 2) != literal % 2; }

  Bits row_of(std::string_view solution) const {
    Bits row(row_words());
    for (i32 column = 0; column < num_columns(); ++column) {
      i32 value = first[column + 1] - 1;
      while (value > first[column] && !holds(solution, literal_of[value])) --value;
      put(row.data(), value);
    }
    return row;
  }
};

// A layout, with what is known so far about which tuples a row can have.
struct RowShape {
  std::shared_ptr<const RowLayout> layout;
  Bits wanted;      // the lattice's tuples
  Weights weights;  // of the listed ones
  Bits in_play;     // the listed ones that are wanted, even at weight 0
  // For each shown value, those that a row may have beside it. Empty until that is looked into.
  Bits allowed;
  u64 lattice_size = 0;

  u64 total() const { return lattice_size * layout->unit + weights.total() + layout->constant; }
  const u64* allowed_with(i32 value) const {
    return allowed.data() + size_t(value) * words_for(layout->shown_values());
  }
};

}  // namespace dtk
