// Establishes from the clauses alone that a formula's solutions are rows of a test suite:
// exactly-one groups (columns), and soft variables that imply a few of their values (tuples).
// Any other variable of the hard clauses becomes a two-valued column that no tuple mentions.
#pragma once

#include <map>

#include "base/formula.hpp"

namespace dtk {

// Elements are the values, which weigh nothing and spell out a row, and then the cells of a
// table for each set of columns, one cell for each combination of its values.
struct RowShape {
  struct Use {  // of a column by a table
    i32 table, stride;
  };
  i32 num_vars = 0;
  i32 num_shown = 0;           // the columns before the hidden ones
  Ints first{0};               // each column's first value
  Ints column_of, literal_of;  // for each value
  Ragged tables;               // the columns of each
  Ints first_cell;
  std::vector<std::vector<Use>> uses;
  Weights weights;
  std::vector<u8> is_tuple;                     // for each element
  std::vector<std::pair<i32, i32>> tuple_vars;  // (variable, cell)
  Ragged rules;                                 // clauses over 2 * value, + 1 if negated
  Ragged row_clauses;                           // the hard clauses without tuple variables

  i32 num_columns() const { return len(first) - 1; }
  i32 num_values() const { return first.back(); }
  i32 level(i32 column) const { return first[column + 1] - first[column]; }

  // A row has a value for each column. This gives its cell in each table.
  Ints cells(const Ints& row) const {
    Ints found(first_cell.begin(), first_cell.end() - 1);
    for (i32 column = 0; column < num_columns(); ++column)
      for (const auto& [table, stride] : uses[column])
        found[table] += stride * (row[column] - first[column]);
    return found;
  }

  Ints row(std::string_view solution) const {
    Ints values(first.begin(), first.end() - 1);
    for (i32 value = 0; value < num_values(); ++value) {
      if (size_t(var_of(literal_of[value])) <= solution.size() &&
          holds(solution, literal_of[value])) {
        values[column_of[value]] = value;
      }
    }
    return values;
  }

  Ints point(const Ints& row) const {
    Ints elements = row;
    for (i32 cell : cells(row))
      if (is_tuple[cell]) elements.push_back(cell);
    return elements;
  }

  std::string solution(const Ints& row) const {
    std::string bits(num_vars, '0');
    for (i32 value : row)
      if (literal_of[value] > 0) bits[literal_of[value] - 1] = '1';
    std::vector<bool> in_row(weights.size());
    for (i32 cell : cells(row)) in_row[cell] = true;
    for (const auto& [var, cell] : tuple_vars)
      if (in_row[cell]) bits[var - 1] = '1';
    return bits;
  }

  // Whether the row's tuples fix all its columns that matter, which makes it maximal.
  bool is_pinned(const Ints& row) const {
    const Ints found = cells(row);
    for (i32 column = 0; column < num_shown; ++column) {
      if (level(column) > 1 && !uses[column].empty() &&
          std::none_of(uses[column].begin(), uses[column].end(),
                       [&](Use use) { return is_tuple[found[use.table]]; })) {
        return false;
      }
    }
    return true;
  }

  // A row has one cell of each table, so k rows have its k heaviest at best.
  u64 ceiling(i32 k) const {
    u64 sum = 0;
    for (i32 table = 0; table < tables.size(); ++table) {
      sum += heaviest(std::vector<u64>(weights.begin() + first_cell[table],
                                       weights.begin() + first_cell[table + 1]),
                      k);
    }
    return sum;
  }
};

class RowRecogniser {
 public:
  explicit RowRecogniser(const Formula& formula)
      : formula_(formula),
        value_of_(size_t(formula.num_vars) + 1, -1),
        is_soft_(value_of_.size()) {}

  std::optional<RowShape> recognise() {
    for (i32 at = 0; at < formula_.soft.size(); ++at) {
      if (formula_.soft[at].empty()) continue;
      if (formula_.soft[at].size() > 1 || formula_.soft[at][0] < 0) return std::nullopt;
      is_soft_[formula_.soft[at][0]] = true;
    }
    out_.num_vars = formula_.num_vars;
    find_groups();
    if (out_.num_shown == 0 || !sort_clauses() || !make_tables()) return std::nullopt;
    return std::move(out_);
  }

 private:
  const Formula& formula_;
  RowShape out_;
  Ints value_of_;  // the value that each variable's being true means, or -1
  std::vector<bool> is_soft_;
  Ragged implied_;  // the values that each tuple variable implies

  bool is_tuple_var(i32 var) const { return is_soft_[var] && value_of_[var] < 0; }

  template <class Literals>
  void add_column(const Literals& literals) {
    for (i32 literal : literals) {
      if (literal > 0) value_of_[literal] = len(out_.literal_of);
      out_.column_of.push_back(out_.num_columns());
      out_.literal_of.push_back(literal);
    }
    out_.first.push_back(len(out_.literal_of));
  }

  void find_groups() {
    std::vector<std::pair<i32, i32>> exclusions;
    for (i32 at = 0; at < formula_.hard.size(); ++at)
      if (const Span c = formula_.hard[at]; c.size() == 2 && c[0] < 0 && c[1] < 0 && c[0] != c[1])
        exclusions.emplace_back(std::minmax({-c[0], -c[1]}));
    std::sort(exclusions.begin(), exclusions.end());
    const auto is_group = [&](Span clause) {
      for (i32 i = 0; i < clause.size(); ++i) {
        if (clause[i] < 0 || value_of_[clause[i]] >= 0) return false;
        for (i32 j = 0; j < i; ++j) {
          if (!std::binary_search(exclusions.begin(), exclusions.end(),
                                  std::minmax({clause[i], clause[j]}))) {
            return false;
          }
        }
      }
      return !clause.empty();
    };
    for (i32 at = 0; at < formula_.hard.size(); ++at)
      if (is_group(formula_.hard[at])) add_column(formula_.hard[at]);
    out_.num_shown = out_.num_columns();
  }

  bool sort_clauses() {
    const i32 shown_values = out_.num_values();
    std::vector<std::pair<i32, i32>> implications;
    for (i32 at = 0; at < formula_.hard.size(); ++at) {
      const Span clause = formula_.hard[at];
      if (std::none_of(clause.begin(), clause.end(),
                       [&](i32 literal) { return is_tuple_var(var_of(literal)); })) {
        add_rule(clause);
        continue;
      }
      if (clause.size() != 2) return false;
      const auto [negative, positive] = std::minmax({clause[0], clause[1]});
      if (negative > 0 || positive < 0 || value_of_[positive] < 0 ||
          value_of_[positive] >= shown_values) {
        return false;
      }
      implications.emplace_back(-negative, value_of_[positive]);
    }
    implied_ = bucketed(len(value_of_), [&](auto emit) {
      for (const auto& [var, value] : implications) emit(var, value);
    });
    return !implications.empty();
  }

  // Leaves out the clauses that one value in each column satisfies anyway.
  void add_rule(Span clause) {
    out_.row_clauses.push(clause);
    Ints rule;
    for (i32 literal : clause) {
      if (value_of_[var_of(literal)] < 0) add_column(Ints{-var_of(literal), var_of(literal)});
      rule.push_back(2 * value_of_[var_of(literal)] + (literal < 0));
    }
    sort_unique(rule);
    for (i32 at = 0, had = 0, lacked = 0; at < len(rule); ++at) {
      const i32 column = out_.column_of[rule[at] / 2];
      if (at && column != out_.column_of[rule[at - 1] / 2]) had = lacked = 0;
      ++(rule[at] % 2 ? lacked : had);
      if (lacked == 2 || had == out_.level(column)) return;
    }
    out_.rules.push(rule);
  }

  bool make_tables() {
    const i64 max_cells = std::min<i64>(100 * i64(formula_.soft.size()) + 20'000'000, 200'000'000);
    std::map<Ints, i32> table_of;
    out_.uses.resize(out_.num_columns());
    out_.first_cell.assign(1, out_.num_values());
    std::vector<std::pair<i32, i32>> placed;  // (soft clause, cell)
    Ints values, columns;
    i32 table = -1;
    for (i32 at = 0; at < formula_.soft.size(); ++at) {
      if (formula_.soft[at].empty()) continue;
      const i32 var = formula_.soft[at][0];
      if (is_tuple_var(var))
        values.assign(implied_[var].begin(), implied_[var].end());
      else
        values.assign(1, value_of_[var]);
      sort_unique(values);
      columns.clear();
      for (i32 value : values) columns.push_back(out_.column_of[value]);
      if (std::adjacent_find(columns.begin(), columns.end()) != columns.end())
        continue;  // no row has it
      if (table < 0 || !std::equal(columns.begin(), columns.end(), out_.tables[table].begin(),
                                   out_.tables[table].end())) {
        const auto [entry, fresh] = table_of.try_emplace(columns, out_.tables.size());
        table = entry->second;
        if (fresh && !add_table(columns, max_cells)) return false;
      }
      i32 cell = 0;
      for (i32 place = len(values); place--;)
        cell = cell * out_.level(columns[place]) + values[place] - out_.first[columns[place]];
      placed.emplace_back(at, out_.first_cell[table] + cell);
    }
    out_.weights.assign(out_.first_cell.back(), 0);
    out_.is_tuple.assign(out_.first_cell.back(), 0);
    for (const auto& [at, cell] : placed) {
      out_.weights[cell] += formula_.weights[at];
      out_.is_tuple[cell] = 1;
      if (is_tuple_var(formula_.soft[at][0]))
        out_.tuple_vars.emplace_back(formula_.soft[at][0], cell);
    }
    return true;
  }

  bool add_table(const Ints& columns, i64 max_cells) {
    i64 size = 1;
    for (i32 column : columns) {
      out_.uses[column].push_back({out_.tables.size(), i32(size)});
      size *= out_.level(column);
      if (out_.first_cell.back() + size > max_cells) return false;
    }
    out_.tables.push(columns);
    out_.first_cell.push_back(out_.first_cell.back() + i32(size));
    return true;
  }
};

}  // namespace dtk
