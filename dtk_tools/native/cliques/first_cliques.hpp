// A first answer for about the price of reading the graph: each clique starts at an uncovered
// vertex and takes the best common neighbour, uncovered ones first, until it is maximal.
#pragma once

#include "base/graph.hpp"

namespace dtk {

// Up to k, and until `enough` weight is covered. With `loners_first` the vertices with the fewest
// neighbours start cliques first, which suits covering them all.
inline Lists first_cliques(const Graph& graph, i32 k, u64 enough, bool loners_first) {
  std::vector<u8> covered(graph.size());
  const auto worse = [&](i32 u, i32 v) {
    const i32 sign = loners_first ? -1 : 1;
    return std::tuple{!covered[u], graph.weights[u], sign * graph.degree(u), v} <
           std::tuple{!covered[v], graph.weights[v], sign * graph.degree(v), u};
  };
  const auto later = [&](i32 u, i32 v) {
    if (loners_first) return std::pair{graph.degree(u), u} > std::pair{graph.degree(v), v};
    return std::tuple{graph.weights[u], graph.degree(u), v} <
           std::tuple{graph.weights[v], graph.degree(v), u};
  };
  Ints seeds = count_up(graph.size()), open;
  std::make_heap(seeds.begin(), seeds.end(), later);
  Lists cliques;
  for (u64 sum = 0; !seeds.empty() && (cliques.empty() || (len(cliques) < k && sum < enough));) {
    std::pop_heap(seeds.begin(), seeds.end(), later);
    const i32 seed = seeds.back();
    seeds.pop_back();
    if (covered[seed] || (graph.weights[seed] == 0 && !cliques.empty())) continue;
    Ints clique{seed};
    for (open = graph.neighbours[seed].copy(); !open.empty();) {
      clique.push_back(*std::max_element(open.begin(), open.end(), worse));
      keep_neighbours(graph, clique.back(), open);
    }
    for (i32 vertex : clique) {
      if (!covered[vertex]) sum += graph.weights[vertex];
      covered[vertex] = 1;
    }
    std::sort(clique.begin(), clique.end());
    cliques.push_back(std::move(clique));
  }
  if (cliques.empty()) cliques.emplace_back();
  return cliques;
}

}  // namespace dtk
