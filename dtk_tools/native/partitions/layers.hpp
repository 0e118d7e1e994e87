// A graph in the order in which it peels. A vertex with fewer than k later neighbours always finds
// one of k colours, so only the k-core needs a search.
#pragma once

#include <queue>

#include "base/bits.hpp"
#include "base/graph.hpp"

namespace dtk {

// The `vertices` ascend. All weigh 1.
inline Graph induced(const Graph& graph, const Ints& vertices) {
  Ints number(graph.size(), -1);
  for (i32 at = 0; at < len(vertices); ++at) number[vertices[at]] = at;
  Graph out;
  out.weights.assign(vertices.size(), 1);
  for (i32 vertex : vertices) {
    for (i32 other : graph.neighbours[vertex])
      if (number[other] >= 0) out.neighbours.items.push_back(number[other]);
    out.neighbours.close();
  }
  return out;
}

class Layers {
 public:
  explicit Layers(const Graph& graph)
      : graph_(graph), order_(degeneracy_order(graph)), depth_(graph.size(), -1) {
    i32 depth = 0;
    for (i32 vertex : order_) {
      i32 later = 0;
      for (i32 other : graph.neighbours[vertex]) later += depth_[other] < 0;
      depth_[vertex] = depth = std::max(depth, later);
    }
  }

  i32 size() const { return graph_.size(); }

  Ints core(i32 k) const {
    Ints vertices = count_up(graph_.size());
    drop_if(vertices, [&](i32 vertex) { return depth_[vertex] < k; });
    return vertices;
  }

  // The colours of a core's vertices, and the first that fits for each other one.
  Ints completed(const Ints& vertices, const Ints& colours) const {
    Ints colour(graph_.size(), -1), seen_by(size_t(graph_.size()) + 2, -1);
    for (i32 at = 0; at < len(vertices); ++at) colour[vertices[at]] = colours[at];
    for (auto vertex = order_.rbegin(); vertex != order_.rend(); ++vertex) {
      if (colour[*vertex] >= 0) continue;
      for (i32 other : graph_.neighbours[*vertex]) seen_by[colour[other] + 1] = *vertex;
      for (colour[*vertex] = 0; seen_by[colour[*vertex] + 1] == *vertex;) ++colour[*vertex];
    }
    return colour;
  }

 private:
  const Graph& graph_;
  const Ints order_;
  Ints depth_;
};

// Brelaz's DSATUR: next comes the vertex that sees most colours. Empty if it needs over `most`.
inline Ints saturation_colouring(const Graph& graph, i32 most) {
  const size_t words = words_for(most + 1);
  Bits seen(graph.size() * words);
  Ints colour(graph.size(), -1), count(graph.size());
  std::priority_queue<std::tuple<i32, i32, i32>> queue;
  for (i32 vertex = 0; vertex < graph.size(); ++vertex)
    queue.push({0, graph.degree(vertex), -vertex});
  while (!queue.empty()) {
    const i32 vertex = -std::get<2>(queue.top());
    queue.pop();
    if (colour[vertex] >= 0) continue;
    i32& own = colour[vertex] = 0;
    while (has(&seen[vertex * words], own)) ++own;
    if (own >= most) return {};
    for (i32 other : graph.neighbours[vertex])
      if (colour[other] < 0 && !has(&seen[other * words], own)) {
        put(&seen[other * words], own);
        queue.push({++count[other], graph.degree(other), -other});
      }
  }
  return colour;
}

// The k largest classes as colours below k. The vertices of the others get -1.
inline Ints with_fewer(Ints colours, i32 k) {
  const Ragged classes = colour_classes(colours);
  Ints order = count_up(classes.size());
  sort_by(order, [&](i32 at) { return -classes[at].size(); });
  for (i32 rank = 0; rank < len(order); ++rank)
    for (i32 vertex : classes[order[rank]]) colours[vertex] = rank < k ? rank : -1;
  return colours;
}

}  // namespace dtk
