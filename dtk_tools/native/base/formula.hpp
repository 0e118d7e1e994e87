// A weighted partial MaxSAT formula, and what is true of its solutions.
#pragma once

#include <stdexcept>

#include "base/solutions.hpp"
#include "base/transposing.hpp"

namespace dtk {

struct Formula {
  i32 num_vars = 0;
  Ragged hard, soft;
  Weights weights;
};

inline i32 var_of(i32 literal) { return literal < 0 ? -literal : literal; }
inline i32 slot_of(i32 literal) { return 2 * var_of(literal) + (literal < 0); }
// Of a solution as its `v` line: one character, '0' or '1', for each variable.
inline bool holds(std::string_view solution, i32 literal) {
  return (solution[var_of(literal) - 1] == '1') == (literal > 0);
}

inline void require_length(const Formula& formula, std::string_view solution) {
  if (solution.size() != size_t(formula.num_vars))
    throw std::invalid_argument("a solution needs one value for each variable");
}

// Calls visit(first, values, all) for batches of 64 solutions: bit j of values[x] is variable x in
// solution first + j. `all` has a bit for each solution of the batch.
template <class Visit>
void for_batches(const Formula& formula, const Ragged& clauses, const Solutions& solutions,
                 Visit visit) {
  if (solutions.num_vars() != formula.num_vars)
    throw std::invalid_argument("a solution needs one value for each variable");
  Bits values;
  for (i32 first = 0; first < len(solutions) && clauses.size(); first += 64) {
    const i32 count = std::min(64, len(solutions) - first);
    solutions.load(first, count, values);
    visit(first, values, ~u64{0} >> (64 - count));
  }
}

inline u64 satisfying(i32 literal, const Bits& values) {
  return literal > 0 ? values[literal] : ~values[-literal];
}
inline u64 satisfying(Span clause, const Bits& values) {
  u64 mask = 0;
  for (i32 literal : clause) mask |= satisfying(literal, values);
  return mask;
}

// Many solutions with few true variables are checked in one pass over the clauses, and not in one
// for each 64 of them.
struct FewTrue {
  Ragged variables, holders;  // of each solution, and the solutions of each variable
  std::vector<u8> is_used;

  static std::optional<FewTrue> of(const Formula& formula, const Solutions& solutions) {
    if (len(solutions) <= 64 || solutions.num_vars() != formula.num_vars) return std::nullopt;
    auto lists = solutions.as_lists();
    if (!lists || i64(lists->items.size()) * 256 > i64(len(solutions)) * formula.num_vars)
      return std::nullopt;
    FewTrue out{*lists, transposed(*lists, formula.num_vars + 1),
                std::vector<u8>(formula.num_vars + 1)};
    for (i32 variable : lists->items) out.is_used[variable] = true;
    return out;
  }

  // Only a solution with the variables of all negative literals can break the clause.
  i32 breaker(Span clause) const {
    i32 rarest = 0;
    for (i32 literal : clause) {
      if (literal > 0) continue;
      if (!is_used[-literal]) return -1;
      if (!rarest || holders[-literal].size() < holders[rarest].size()) rarest = -literal;
    }
    for (i32 at = 0; at < (rarest ? holders[rarest].size() : variables.size()); ++at) {
      const i32 solution = rarest ? holders[rarest][at] : at;
      const Span own = variables[solution];
      const auto is_true = [&](i32 literal) {
        return std::binary_search(own.begin(), own.end(), var_of(literal)) == (literal > 0);
      };
      if (std::none_of(clause.begin(), clause.end(), is_true)) return solution;
    }
    return -1;
  }

  // Of clauses without negative literals.
  Ragged satisfied(const Ragged& clauses) const {
    Ragged satisfying;
    Ints met;
    for (i32 clause = 0; clause < clauses.size(); ++clause) {
      met.clear();
      for (i32 variable : clauses[clause])
        if (is_used[variable]) met.push_back(variable);
      for (i32 variable : met)
        for (i32 at : holders[variable]) satisfying.items.push_back(at);
      satisfying.close();
    }
    Ragged out = transposed(satisfying, variables.size());
    drop_repeats(out);
    return out;
  }
};

// (solution, hard clause) of a violation, if there is one. A wide column has long runs of clauses
// with one first literal, which mostly settles the whole run.
inline std::optional<std::pair<i32, i32>> find_violation(const Formula& formula,
                                                         const Solutions& solutions) {
  const Ragged& hard = formula.hard;
  if (const auto few = FewTrue::of(formula, solutions)) {
    for (i32 clause = 0; clause < hard.size(); ++clause)
      if (const i32 solution = few->breaker(hard[clause]); solution >= 0)
        return {{solution, clause}};
    return std::nullopt;
  }
  std::vector<std::pair<i32, i32>> runs;  // the first clause and the end
  for (i32 at = 0, end = 0; len(solutions) > 64 && at < hard.size(); at = end) {
    for (end = at + 1; end < hard.size() && hard[at].size() && hard[end].size(); ++end)
      if (hard[end][0] != hard[at][0]) break;
    if (end - at > 16) runs.emplace_back(at, end);
  }
  runs.emplace_back(hard.size(), hard.size());
  std::optional<std::pair<i32, i32>> found;
  for_batches(formula, hard, solutions, [&](i32 first, const Bits& values, u64 all) {
    i32 clause = 0;
    for (const auto& [start, end] : runs) {
      const bool is_settled = start < end && !(all & ~satisfying(hard[start][0], values));
      for (const i32 last = is_settled ? start : end; clause < last && !found; ++clause)
        if (const u64 broken = all & ~satisfying(hard[clause], values))
          found = {first + __builtin_ctzll(broken), clause};
      clause = end;
    }
  });
  return found;
}

// The soft clauses that each solution satisfies.
inline Ragged covers(const Formula& formula, const Solutions& solutions) {
  const Ints& literals = formula.soft.items;
  const auto few = FewTrue::of(formula, solutions);
  if (few && std::all_of(literals.begin(), literals.end(), [](i32 x) { return x > 0; }))
    return few->satisfied(formula.soft);
  Lists lists(solutions.size());
  for_batches(formula, formula.soft, solutions, [&](i32 first, const Bits& values, u64 all) {
    for (i32 clause = 0; clause < formula.soft.size(); ++clause)
      for (u64 mask = all & satisfying(formula.soft[clause], values); mask; mask &= mask - 1)
        lists[first + __builtin_ctzll(mask)].push_back(clause);
  });
  Ragged out;
  for (const Ints& list : lists) out.push(list);
  return out;
}

// Names a formula whatever the order of its clauses and literals. It guards against mix-ups
// and is no defence against forgery: solutions are always checked as well.
inline u64 fingerprint(const Formula& formula) {
  const auto hash = [](Span clause, u64 sum) {
    for (i32 literal : clause) sum += mixed(u64(slot_of(literal)));
    return mixed(sum);
  };
  u64 sum = mixed(u64(formula.num_vars) + 1);
  for (i32 at = 0; at < formula.hard.size(); ++at) sum += hash(formula.hard[at], 1);
  for (i32 at = 0; at < formula.soft.size(); ++at)
    sum += hash(formula.soft[at], mixed(~formula.weights[at]));
  return sum;
}

}  // namespace dtk
