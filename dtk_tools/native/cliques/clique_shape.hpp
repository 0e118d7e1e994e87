// Establishes from the clauses alone that a formula's solutions are the cliques of a graph.
#pragma once

#include "base/formula.hpp"
#include "base/graph.hpp"

namespace dtk {

struct CliqueShape {
  Graph graph;
  Ints literal;        // the soft literal that each vertex stands for
  std::string blank;   // the solution in which no vertex is chosen
  Ragged counters;     // linear encoding: the counter variables of each colour, in order
  Ints colour, place;  // linear encoding: where each vertex is in `counters`

  // A counter is true from the place of its colour's chosen vertex on.
  Spelling spelling() const {
    Spelling out;
    out.num_vars = len(blank);
    if (blank.find('1') != blank.npos) out.blank = blank;
    for (i32 own : literal) out.flips.push_back(var_of(own));
    if (literal.empty()) out.flips.push_back(0);
    out.derived = counters.items;
    Ints owner(counters.items.size());
    for (i32 vertex = 0; vertex < len(colour); ++vertex)
      owner[counters.starts[colour[vertex]] + place[vertex]] = vertex;
    for (i32 at = 0; at < len(owner); ++at) {
      if (place[owner[at]]) out.inputs.items.push_back(counters.items[at - 1]);
      out.inputs.push({literal[owner[at]]});
    }
    return out;
  }

  Solutions solutions(const Lists& cliques) {
    if (!spelling_) spelling_ = std::make_shared<const Spelling>(spelling());
    Solutions out(spelling_, false);
    for (const Ints& clique : cliques) out.push_list(clique);
    return out;
  }

  Lists cliques(const Solutions& solutions) const {
    Ints vertex_of(blank.size() + 1, -1);
    for (i32 vertex = 0; vertex < len(literal); ++vertex)
      vertex_of[var_of(literal[vertex])] = vertex;
    const bool all_positive =
        std::all_of(literal.begin(), literal.end(), [](i32 x) { return x > 0; });
    Lists out(solutions.size());
    for (i32 at = 0; at < len(out); ++at) {
      if (!all_positive) {
        out[at] = clique(solutions.spelled(at, len(blank)));
        continue;
      }
      for (i32 var : solutions.true_variables(at, len(blank), false))
        if (vertex_of[var] >= 0) out[at].push_back(vertex_of[var]);
      std::sort(out[at].begin(), out[at].end());
    }
    return out;
  }

 private:
  std::shared_ptr<const Spelling> spelling_;

  Ints clique(std::string_view bits) const {
    Ints chosen;
    for (i32 vertex = 0; vertex < len(literal); ++vertex)
      if (holds(bits, literal[vertex])) chosen.push_back(vertex);
    return chosen;
  }
};

namespace shape {

// Makes a vertex of each distinct soft literal whose variable is not `banned`.
// Returns the vertex of each variable, or -1; nothing unless all soft clauses are units of one
// sign.
inline std::optional<Ints> number_vertices(const Formula& formula, const std::vector<bool>& banned,
                                           CliqueShape& out, Weights& weights) {
  Ints vertex_of(size_t(formula.num_vars) + 1, -1);
  for (i32 at = 0; at < formula.soft.size(); ++at) {
    if (formula.soft[at].empty()) continue;
    if (formula.soft[at].size() > 1) return std::nullopt;
    const i32 literal = formula.soft[at][0];
    if (banned[var_of(literal)]) continue;
    i32& vertex = vertex_of[var_of(literal)];
    if (vertex < 0) {
      vertex = len(out.literal);
      out.literal.push_back(literal);
      weights.push_back(0);
    }
    if (out.literal[vertex] != literal) return std::nullopt;
    weights[vertex] += formula.weights[at];
  }
  return vertex_of;
}

}  // namespace shape

// Unit soft clauses, and hard clauses that each rule out one soft literal or a pair of them.
// The graph has an edge for each such pair, so the solutions are the cliques of its complement.
inline std::optional<CliqueShape> recognise_conflicts(const Formula& formula) {
  // Each variable needs one value that satisfies all its hard clauses and none of its soft ones.
  std::string safe(formula.num_vars, '?');
  const auto agrees = [&](i32 literal) {
    char& value = safe[var_of(literal) - 1];
    if (value == '?') value = literal > 0 ? '1' : '0';
    return holds(safe, literal);
  };
  std::vector<bool> banned(size_t(formula.num_vars) + 1);
  for (i32 at = 0; at < formula.hard.size(); ++at) {
    const Span clause = formula.hard[at];
    if (clause.empty() || clause.size() > 2) return std::nullopt;
    if (!std::all_of(clause.begin(), clause.end(), agrees)) return std::nullopt;
    if (clause[0] == clause[clause.size() - 1]) banned[var_of(clause[0])] = true;
  }
  for (i32 literal : formula.soft.items)
    if (!agrees(-literal)) return std::nullopt;

  CliqueShape out;
  Weights weights;
  const auto vertex_of = shape::number_vertices(formula, banned, out, weights);
  if (!vertex_of) return std::nullopt;
  Ints ends;
  for (i32 at = 0; at < formula.hard.size(); ++at) {
    const Span clause = formula.hard[at];
    const i32 u = (*vertex_of)[var_of(clause[0])],
              v = (*vertex_of)[var_of(clause[clause.size() - 1])];
    if (u >= 0 && v >= 0) ends.insert(ends.end(), {u, v});
  }
  out.graph = graph_from_edges(len(out.literal), ends);
  out.graph.weights = std::move(weights);
  std::replace(safe.begin(), safe.end(), '?', '0');
  out.blank = std::move(safe);
  return out;
}

}  // namespace dtk
