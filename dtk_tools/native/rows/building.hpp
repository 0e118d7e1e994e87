// Builds a row shape, from a statement of its tuples or from clauses that spell them out.
// Only the clauses establish the columns: exactly-one groups. Any other variable of the hard
// clauses becomes a column of two values that no tuple mentions.
#pragma once

#include "rows/row_shape.hpp"
#include "rows/subsuming.hpp"

namespace dtk {

class RowBuilder {
 public:
  explicit RowBuilder(const Formula& formula)
      : formula_(formula), value_of_(size_t(formula.num_vars) + 1, -1), is_soft_(value_of_.size()) {
    out_.spelling->num_vars = out_.num_vars = formula.num_vars;
    out_.spelling->needs_all = true;
  }

  // Soft clauses must be variables that are values, or that imply some and occur nowhere else.
  std::optional<RowShape> recognise() {
    for (i32 at = 0; at < formula_.soft.size(); ++at) {
      if (formula_.soft[at].empty()) continue;
      if (formula_.soft[at].size() > 1 || formula_.soft[at][0] < 0) return std::nullopt;
      is_soft_[formula_.soft[at][0]] = true;
    }
    Lists groups = find_groups();
    if (groups.empty()) return std::nullopt;
    std::vector<bool> used(value_of_.size());
    const auto implied = find_implications(used);
    if (!implied) return std::nullopt;
    const auto is_shown = [&](const Ints& group) {
      return std::any_of(group.begin(), group.end(),
                         [&](i32 var) { return used[var] || is_soft_[var]; });
    };
    out_.num_shown =
        i32(std::stable_partition(groups.begin(), groups.end(), is_shown) - groups.begin());
    for (const Ints& group : groups) add_column(group);
    add_rules();
    Ragged tuples;
    Weights weights;
    Ints values;
    for (i32 at = 0; at < formula_.soft.size(); ++at) {
      if (formula_.soft[at].empty()) continue;
      const i32 var = formula_.soft[at][0];
      values.assign(!is_tuple_var(var), value_of_[var]);
      for (i32 other : (*implied)[var]) values.push_back(value_of_[other]);
      sort_unique(values);
      if (!is_tuple(values)) continue;
      if (is_tuple_var(var)) {
        out_.spelling->derived.push_back(var);
        for (i32 value : values) out_.spelling->inputs.items.push_back(out_.literal_of[value]);
        out_.spelling->inputs.close();
      }
      tuples.push(values);
      weights.push_back(formula_.weights[at]);
    }
    return finish(tuples, weights);
  }

  // The columns are the first variables, in order. All tuples of `strength` among the first
  // `num_shown` are wanted, except those within a `covered` row, and so are the `listed` ones.
  // At strength 1 there is no lattice, and the listed ones stay listed.
  // Nothing unless the hard clauses give each column exactly one value.
  std::optional<RowShape> state(const Ints& levels, i32 num_shown, i32 strength,
                                const Ragged& covered, const Ragged& listed,
                                const Weights& weights) {
    const Lists groups = find_groups();
    for (i32 level : levels) {
      Ints column = count_up(level);
      for (i32& var : column) var += out_.num_values() + 1;
      if (out_.num_columns() == len(groups) || groups[out_.num_columns()] != column)
        return std::nullopt;
      add_column(column);
    }
    for (i32 at = 0; at < listed.size(); ++at)
      if (!is_tuple(listed[at])) return std::nullopt;
    out_.num_shown = num_shown;
    add_rules();
    if (strength > 1) want_all(strength, covered);
    return finish(listed, weights, strength > 0, 1);  // heavier ones are required rows
  }

  // The same rows, with only those tuples of the lattice wanted that lie within the `columns`,
  // which must ascend. They go first, so that the lattice is as small as they allow.
  RowShape part_of(const RowShape& whole, const Ints& columns) {
    const RowLayout& old = *whole.layout;
    Ints order = columns, place(old.num_values()), origin;
    for (i32 column = 0; column < old.num_columns(); ++column)
      if (!std::binary_search(columns.begin(), columns.end(), column)) order.push_back(column);
    for (i32 column : order) {
      for (i32 value = old.first[column]; value < old.first[column + 1]; ++value) {
        place[value] = len(origin);
        origin.push_back(value);
      }
      add_column(
          {&old.literal_of[old.first[column]], &old.literal_of[old.first[column + 1] - 1] + 1});
    }
    out_.num_shown = len(columns);
    out_.rules = old.rules;
    for (i32& literal : out_.rules.items) literal = 2 * place[literal / 2] + literal % 2;
    add_clauses();
    const Lattice& lattice = out_.lattice = Lattice(old.lattice.strength, out_.shown_values());
    shape_.wanted.assign(lattice.size(), 0);
    Ints tuple, before;
    for (i32 line = 0; line < lattice.num_lines; ++line)
      for (i32 value = lattice.members(line).end()[-1] + 1; value < lattice.num_values; ++value) {
        lattice.complete(line, value, tuple);
        before = tuple;
        for (i32& own : before) own = origin[own];
        if (!old.lattice.holds(whole.wanted, before)) continue;
        lattice.toggle(shape_.wanted, tuple);
        ++shape_.lattice_size;
      }
    return finish({}, {}, true);
  }

 private:
  const Formula& formula_;
  RowLayout out_;
  RowShape shape_;
  Ints value_of_;  // the value that each variable's being true means, or -1
  std::vector<bool> is_soft_, in_group_;

  bool is_tuple_var(i32 var) const { return is_soft_[var] && !in_group_[var]; }

  template <class Values>
  bool is_tuple(const Values& values) const {
    for (i32 at = 1; at < len(values); ++at)
      if (out_.column_of[values[at - 1]] >= out_.column_of[values[at]]) return false;
    return true;
  }

  void add_column(const Ints& literals) {
    for (i32 literal : literals) {
      if (literal > 0) value_of_[literal] = len(out_.literal_of);
      out_.column_of.push_back(out_.num_columns());
      out_.literal_of.push_back(literal);
      out_.spelling->flips.push_back(std::max(literal, 0));
    }
    out_.first.push_back(len(out_.literal_of));
  }

  Lists find_groups() {
    const Ragged& hard = formula_.hard;
    in_group_.resize(value_of_.size());
    Ints candidates, rivals(value_of_.size(), -1);  // a number for each variable of a candidate
    i32 count = 0;
    for (i32 at = 0; at < hard.size(); ++at) {
      if (hard[at].empty() || *std::min_element(hard[at].begin(), hard[at].end()) < 0) continue;
      candidates.push_back(at);
      for (i32 var : hard[at])
        if (rivals[var] < 0) rivals[var] = count++;
    }
    const Ragged excluded = bucketed(count, [&](auto emit) {
      for (i32 at = 0; count && at < hard.size(); ++at) {
        const Span clause = hard[at];
        if (clause.size() != 2 || clause[0] > 0 || clause[1] > 0 || clause[0] == clause[1])
          continue;
        const i32 one = rivals[-clause[0]], other = rivals[-clause[1]];
        if (one < 0 || other < 0) continue;
        emit(one, other);
        emit(other, one);
      }
    });
    Lists groups;
    Ints seen_by(count, -1);
    for (i32 at : candidates) {
      const Span clause = hard[at];
      const auto fits = [&](const i32& var) {
        if (in_group_[var] || excluded[rivals[var]].size() < clause.size() - 1) return false;
        for (i32 other : excluded[rivals[var]]) seen_by[other] = var;
        return std::all_of(clause.begin(), &var,
                           [&](i32 other) { return seen_by[rivals[other]] == var; });
      };
      if (!std::all_of(clause.begin(), clause.end(), fits)) continue;
      groups.push_back(clause.copy());
      for (i32 var : clause) in_group_[var] = true;
    }
    return groups;
  }

  // The variables that each tuple variable implies.
  std::optional<Ragged> find_implications(std::vector<bool>& used) const {
    bool fits = true;
    Ragged implied = bucketed(len(value_of_), [&](auto emit) {
      for (i32 at = 0; fits && at < formula_.hard.size(); ++at) {
        const Span clause = formula_.hard[at];
        if (is_rule(clause)) continue;
        const auto [negative, positive] = std::minmax({clause[0], clause[clause.size() - 1]});
        fits = clause.size() == 2 && negative < 0 && positive > 0 && in_group_[positive];
        if (!fits) return;
        used[positive] = true;
        emit(-negative, positive);
      }
    });
    return fits && !implied.items.empty() ? std::optional(std::move(implied)) : std::nullopt;
  }

  bool is_rule(Span clause) const {
    return std::none_of(clause.begin(), clause.end(),
                        [&](i32 literal) { return is_tuple_var(var_of(literal)); });
  }

  // Leaves out the clauses that one value in each column satisfies anyway.
  void add_rules() {
    Ints rule;
    for (i32 at = 0; at < formula_.hard.size(); ++at) {
      if (!is_rule(formula_.hard[at])) continue;
      rule.clear();
      for (i32 literal : formula_.hard[at]) {
        if (value_of_[var_of(literal)] < 0) add_column({-var_of(literal), var_of(literal)});
        const i32 value = value_of_[var_of(literal)], column = out_.column_of[value];
        const bool other = literal < 0 && out_.level(column) == 2;
        rule.push_back(other ? 2 * (2 * out_.first[column] + 1 - value)
                             : 2 * value + (literal < 0));
      }
      sort_unique(rule);
      if (!is_always_true(rule)) out_.rules.push(rule);
    }
    out_.rules = without_subsumed(out_.rules, 2 * out_.num_values());
    add_clauses();
  }

  bool is_always_true(const Ints& rule) const {
    for (i32 at = 0, had = 0, lacked = 0; at < len(rule); ++at) {
      const i32 column = out_.column_of[rule[at] / 2];
      if (at && column != out_.column_of[rule[at - 1] / 2]) had = lacked = 0;
      ++(rule[at] % 2 ? lacked : had);
      if (lacked == 2 || had == out_.level(column) || (at && rule[at] == (rule[at - 1] ^ 1)))
        return true;
    }
    return false;
  }

  void add_clauses() {
    out_.rules_with = transposed(out_.rules, 2 * out_.num_values());
    out_.ruled.resize(out_.num_columns());
    for (i32 literal : out_.rules.items) out_.ruled[out_.column_of[literal / 2]] = 1;
    out_.slot_of_value.resize(out_.num_values());
    out_.value_of_slot.assign(2, -1);
    Ints clause;
    for (i32 column = 0; column < out_.num_columns(); ++column) {
      if (!out_.ruled[column]) continue;
      clause.clear();
      for (i32 value = out_.first[column]; value < out_.first[column + 1]; ++value) {
        out_.slot_of_value[value] = len(out_.value_of_slot);
        out_.value_of_slot.push_back(value);
        if (out_.level(column) == 2) continue;
        out_.value_of_slot.push_back(-1);
        for (i32 other : clause) out_.clauses.push({-other, -out_.num_sat_vars()});
        clause.push_back(out_.num_sat_vars());
      }
      if (!clause.empty()) out_.clauses.push(clause);
    }
    for (i32 at = 0; at < out_.rules.size(); ++at) {
      for (i32 literal : out_.rules[at]) {
        const i32 slot = out_.slot_of_value[literal / 2] ^ literal % 2;
        out_.clauses.items.push_back(slot % 2 ? -(slot / 2) : slot / 2);
      }
      out_.clauses.close();
    }
  }

  void want_all(i32 strength, const Ragged& covered) {
    const Lattice& lattice = out_.lattice = Lattice(strength, out_.shown_values());
    shape_.wanted.assign(lattice.size(), 0);
    for (i32 line = 0; line < lattice.num_lines; ++line) {
      if (!is_tuple(lattice.members(line))) continue;
      u64* bits = shape_.wanted.data() + lattice.start(line);
      std::fill_n(bits, lattice.words, ~u64{0});
      if (lattice.num_values % 64) bits[lattice.words - 1] = ~from_bit(lattice.num_values);
      for (i32 member : lattice.members(line)) {
        const i32 column = out_.column_of[member];
        for (i32 value = out_.first[column]; value < out_.first[column + 1]; ++value)
          take(bits, value);
      }
    }
    Lattice::Lines lines;
    for (i32 at = 0; at < covered.size(); ++at) {
      Bits row(out_.row_words());
      for (i32 value : covered[at]) put(row.data(), value);
      lattice.lines_within(row.data(), lines);
      for (const auto& line : lines)
        for (i32 word = 0; word < lattice.words; ++word)
          shape_.wanted[lattice.start(line.at) + word] &= ~row[word];
    }
    for (u64 word : shape_.wanted) shape_.lattice_size += ones(word);
    shape_.lattice_size /= strength;
  }

  // Makes a lattice for the size and weight that most tuples have, if it is dense enough.
  void choose_lattice(const Ragged& tuples, const Weights& weights, u64 heaviest) {
    std::pair<i32, u64> usual;
    i64 lead = 0, count = 0;
    for (i32 at = 0; at < tuples.size(); ++at) {
      if (weights[at] > heaviest) continue;
      if (lead == 0) usual = {tuples[at].size(), weights[at]};
      lead += usual == std::pair{tuples[at].size(), weights[at]} ? 1 : -1;
    }
    for (i32 at = 0; at < tuples.size(); ++at)
      count += usual == std::pair{tuples[at].size(), weights[at]};
    const i64 room = row_tuning::kLatticeWordsPerTuple * count +
                     std::min(row_tuning::kFreeLatticeWords, 64 * count);
    if (usual.first < 2 || usual.second == 0 ||
        Lattice::size_in_words(usual.first, out_.shown_values()) > double(room))
      return;
    out_.lattice = Lattice(usual.first, out_.shown_values());
    out_.unit = usual.second;
    shape_.wanted.assign(out_.lattice.size(), 0);
  }

  RowShape finish(const Ragged& tuples, const Weights& weights, bool stated = false,
                  u64 heaviest = ~u64{0}) {
    if (!stated) choose_lattice(tuples, weights, heaviest);
    Ints tuple;
    for (i32 at = 0; at < tuples.size(); ++at) {
      tuple.assign(tuples[at].begin(), tuples[at].end());
      if (tuple.empty()) {
        out_.constant += weights[at];
      } else if (!stated && len(tuple) == out_.lattice.strength && weights[at] == out_.unit &&
                 !out_.lattice.holds(shape_.wanted, tuple)) {
        out_.lattice.toggle(shape_.wanted, tuple);
        ++shape_.lattice_size;
      } else {
        out_.listed.push(tuple);
        shape_.weights.push_back(weights[at]);
      }
    }
    out_.listed_with = transposed(out_.listed, out_.num_values());
    shape_.in_play.assign(words_for(out_.listed.size()), ~u64{0});
    shape_.layout = std::make_shared<const RowLayout>(std::move(out_));
    return std::move(shape_);
  }
};

}  // namespace dtk
