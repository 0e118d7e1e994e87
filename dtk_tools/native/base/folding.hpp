// The Expanding Encoding and its inverse.
#pragma once

#include "base/formula.hpp"

namespace dtk {

inline i32 shifted(i32 literal, i32 offset) {
  return literal > 0 ? literal + offset : literal - offset;
}

inline Formula expand(const Formula& formula, i32 k) {
  Formula out;
  const i32 n = formula.num_vars;
  out.num_vars = k * n;
  out.weights = formula.weights;
  for (i32 clause = 0; clause < formula.hard.size(); ++clause) {
    for (i32 copy = 0; copy < k; ++copy) {
      for (i32 literal : formula.hard[clause]) out.hard.items.push_back(shifted(literal, copy * n));
      out.hard.close();
    }
  }
  for (i32 clause = 0; clause < formula.soft.size(); ++clause) {
    for (i32 copy = 0; copy < k; ++copy)
      for (i32 literal : formula.soft[clause]) out.soft.items.push_back(shifted(literal, copy * n));
    out.soft.close();
  }
  return out;
}

namespace folding {

inline bool same_in_any_order(const Ragged& one, const Ragged& other) {
  if (one.items == other.items && one.starts == other.starts) return true;
  if (one.items.size() != other.items.size() || one.size() != other.size()) return false;
  const auto sorted = [](const Ragged& clauses) {
    Lists lists;
    for (i32 at = 0; at < clauses.size(); ++at) {
      lists.push_back(clauses[at].copy());
      std::sort(lists.back().begin(), lists.back().end());
    }
    std::sort(lists.begin(), lists.end());
    return lists;
  };
  return sorted(one) == sorted(other);
}

inline bool fold_soft(const Formula& expansion, i32 k, Formula& out) {
  const i32 n = out.num_vars;
  std::vector<std::pair<i32, i32>> placed;  // (copy, literal within the copy)
  for (i32 clause = 0; clause < expansion.soft.size(); ++clause) {
    const Span literals = expansion.soft[clause];
    if (literals.size() % k) return false;
    placed.clear();
    for (i32 literal : literals) {
      const i32 copy = (var_of(literal) - 1) / n;
      placed.emplace_back(copy, shifted(literal, -copy * n));
      if (copy == 0) out.soft.items.push_back(literal);
    }
    out.soft.close();
    if (!std::is_sorted(placed.begin(), placed.end())) std::sort(placed.begin(), placed.end());
    const i32 width = literals.size() / k;
    for (i32 at = 0; at < len(placed); ++at)
      if (placed[at] != std::pair{at / width, placed[at % width].second}) return false;
  }
  return true;
}

inline bool fold_hard(const Formula& expansion, i32 k, i32 num_hard, Formula& out) {
  const i32 n = out.num_vars;
  std::vector<Ragged> copies(k);
  i32 empty = 0;
  for (i32 clause = 0; clause < num_hard; ++clause) {
    const Span literals = expansion.hard[clause];
    const i32 copy = literals.empty() ? empty++ % k : (var_of(literals[0]) - 1) / n;
    for (i32 literal : literals) {
      if (var_of(literal) <= copy * n || var_of(literal) > (copy + 1) * n) return false;
      copies[copy].items.push_back(shifted(literal, -copy * n));
    }
    copies[copy].close();
  }
  for (i32 copy = 1; copy < k; ++copy)
    if (!same_in_any_order(copies[0], copies[copy])) return false;
  out.hard = std::move(copies[0]);
  return true;
}

}  // namespace folding

// The formula of which the soft and the first `num_hard` hard clauses are k copies, if any.
inline std::optional<Formula> fold(const Formula& expansion, i32 k, i32 num_hard) {
  if (k < 1 || num_hard < 0 || num_hard > expansion.hard.size()) return std::nullopt;
  if (expansion.num_vars % k || num_hard % k) return std::nullopt;
  Formula out;
  out.num_vars = expansion.num_vars / k;
  if (!folding::fold_soft(expansion, k, out) || !folding::fold_hard(expansion, k, num_hard, out))
    return std::nullopt;
  out.weights = expansion.weights;
  return out;
}

// Every k by which the formula folds divides this number.
inline i32 common_divisor(const Formula& formula) {
  i32 divisor = formula.hard.size();
  for (i32 at = 0; at < formula.soft.size(); ++at)
    divisor = std::gcd(divisor, formula.soft[at].size());
  return divisor;
}

}  // namespace dtk
