// Graph to formula, in the paper's encoding and the linear one. Vertex v is variable v + 1.
#pragma once

#include "base/formula.hpp"
#include "base/graph.hpp"

namespace dtk {

inline Formula soft_vertices(const Graph& graph) {
  Formula formula;
  formula.num_vars = graph.size();
  formula.weights = graph.weights;
  formula.soft.items.resize(graph.size());
  formula.soft.starts.resize(size_t(graph.size()) + 1);
  std::iota(formula.soft.items.begin(), formula.soft.items.end(), 1);
  std::iota(formula.soft.starts.begin(), formula.soft.starts.end(), 0);
  return formula;
}

// A clause for each pair of vertices that is no edge.
inline Formula paper_encoding(const Graph& graph) {
  Formula formula = soft_vertices(graph);
  for (i32 vertex = 0; vertex < graph.size(); ++vertex) {
    for_non_neighbours(graph, vertex, vertex + 1, [&](i32 other) {
      formula.hard.push({-vertex - 1, -other - 1});
    });
  }
  return formula;
}

// The paper's encoding of the complement, without building that.
inline Formula independent_sets(const Graph& graph) {
  Formula formula = soft_vertices(graph);
  for (i32 vertex = 0; vertex < graph.size(); ++vertex) {
    for (i32 other : graph.neighbours[vertex])
      if (other > vertex) formula.hard.push({-vertex - 1, -other - 1});
  }
  return formula;
}

// At most one vertex of each colour, by a sequential counter in which variable n + v + 1 means
// "v or an earlier vertex of its colour is chosen". Then, for each vertex and each lower colour:
// if both are in use, one of the vertex's neighbours of that colour is chosen.
inline Formula linear_encoding(const Graph& graph) {
  Formula formula = soft_vertices(graph);
  const i32 n = graph.size();
  formula.num_vars = 2 * n;
  const Ints colour = first_fit(graph, count_up(n));
  const Ragged classes = colour_classes(colour);
  const size_t guards = std::accumulate(colour.begin(), colour.end(), size_t{0});
  formula.hard.items.reserve(6 * size_t(n) + 2 * guards + size_t(graph.num_edges()));
  formula.hard.starts.reserve(3 * size_t(n) + guards + 1);
  Ints in_use;  // the last counter variable of each colour
  for (i32 at = 0; at < classes.size(); ++at) {
    i32 before = 0;
    for (i32 vertex : classes[at]) {
      const i32 counter = n + vertex + 1;
      formula.hard.push({-vertex - 1, counter});
      if (before) {
        formula.hard.push({-before, counter});
        formula.hard.push({-vertex - 1, -before});
      }
      before = counter;
    }
    in_use.push_back(before);
  }
  std::vector<u64> lower;  // colour and vertex
  for (i32 vertex = 0; vertex < n; ++vertex) {
    lower.clear();
    for (i32 other : graph.neighbours[std::min(vertex + 4, n - 1)])
      __builtin_prefetch(&colour[other]);
    if (colour[vertex] == 0) continue;
    for (i32 other : graph.neighbours[vertex])
      if (colour[other] < colour[vertex]) lower.push_back(u64(colour[other]) << 32 | u32(other));
    std::sort(lower.begin(), lower.end());
    auto next = lower.begin();
    for (i32 below = 0; below < colour[vertex]; ++below) {
      formula.hard.items.push_back(-vertex - 1);
      formula.hard.items.push_back(-in_use[below]);
      for (; next != lower.end() && i32(*next >> 32) == below; ++next)
        formula.hard.items.push_back(i32(*next & 0xffffffff) + 1);
      formula.hard.close();
    }
  }
  return formula;
}

}  // namespace dtk
