// A clique has one vertex of a colour at most, so k cliques cover a colour's k heaviest at best.
#pragma once

#include "base/graph.hpp"
#include "cliques/tunables.hpp"

namespace dtk {

inline u64 heaviest_of_each(const Ragged& groups, const Weights& weights, i32 k) {
  u64 sum = 0;
  std::vector<u64> group;
  for (i32 at = 0; at < groups.size(); ++at) {
    group.clear();
    for (i32 element : groups[at]) group.push_back(weights[element]);
    sum += heaviest(group, k);
  }
  return sum;
}

// Lists a dense graph's vertices one large independent set after another. This finds
// at-most-one groups however their vertices are numbered.
inline Ints order_by_groups(const Graph& graph) {
  const Graph conflicts = complement(graph);
  Ints order, open, score(graph.size());
  std::vector<u8> taken(graph.size()), is_open(graph.size());
  for (i32 seed = 0; seed < graph.size(); ++seed) {
    if (taken[seed]) continue;
    open = conflicts.neighbours[seed].copy();
    drop_if(open, [&](i32 vertex) { return taken[vertex]; });
    for (i32 vertex : open) is_open[vertex] = 1;
    for (i32 vertex : open) {
      score[vertex] = 0;
      for (i32 other : conflicts.neighbours[vertex]) score[vertex] += is_open[other];
    }
    for (i32 chosen = seed;;) {
      order.push_back(chosen);
      taken[chosen] = 1;
      drop_if(open, [&](i32 vertex) {
        if (conflicts.adjacent(chosen, vertex)) return false;
        is_open[vertex] = 0;
        for (i32 other : conflicts.neighbours[vertex]) --score[other];
        return true;
      });
      if (open.empty()) break;
      chosen = *std::max_element(open.begin(), open.end(),
                                 [&](i32 u, i32 v) { return score[u] < score[v]; });
    }
  }
  return order;
}

// The colouring with the least bound for k, of several starts. Each is improved by colouring
// again class by class, which never needs more colours (Culberson).
inline Ints good_colouring(const Graph& graph, const Ints& degeneracy, i32 k, Budget& budget) {
  const i64 n = graph.size(),
            pass =
                clique_ticks::kFittedEdge * graph.num_edges() + clique_ticks::kFittedVertex * n + 1,
            conflicts = n * n - 2 * graph.num_edges();
  Lists starts{count_up(graph.size()), Ints(degeneracy.rbegin(), degeneracy.rend())};
  if (n <= clique_tuning::kGroupedVertices && conflicts < n * n / 2 &&
      conflicts < clique_tuning::kGroupedConflicts) {
    starts.push_back(order_by_groups(graph));
  }
  const i64 passes =
      std::clamp<i64>(budget.allowed / pass / len(starts), 1, clique_tuning::kRecolourings);
  Ints best;
  u64 least = ~u64{0};
  for (Ints& order : starts) {
    for (i64 round = 0; round < passes && (best.empty() || budget.spend(pass)); ++round) {
      const Ints colour = first_fit(graph, order);
      const Ragged classes = colour_classes(colour);
      if (const u64 bound = heaviest_of_each(classes, graph.weights, k); bound < least) {
        least = bound;
        best = colour;
      }
      Ints turn = count_up(classes.size());
      std::reverse(turn.begin(), turn.end());
      if (round % 3 != 2) {
        sort_by(turn, [&](i32 at) { return -i64(classes[at].size()); });
      }
      order.clear();
      for (i32 at : turn) order.insert(order.end(), classes[at].begin(), classes[at].end());
    }
  }
  return best;
}

}  // namespace dtk
