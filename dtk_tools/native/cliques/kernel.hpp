// The part of a graph that can hold cliques of some weight: what is left once each vertex that is
// too light with all its remaining neighbours has gone. For equal weights that is a k-core.
#pragma once

#include "base/bits.hpp"
#include "base/graph.hpp"

namespace dtk {

class Peeling {
 public:
  Peeling(const Graph& graph, u64 least)
      : graph_(graph),
        least_(least),
        unit_(graph.size() && graph.weights.uniform() ? graph.weights[0] : 0),
        alive_(words_for(graph.size())) {
    for (i32 vertex = 0; vertex < graph.size(); ++vertex)
      if (!unit_ || unit_ * u64(graph.degree(vertex) + 1) >= least) {
        put(alive_.data(), vertex);
        vertices.push_back(vertex);
      }
  }

  Ints vertices;  // ascending; each clique of the weight is among them

  // True once a further sweep would remove few. Sweeps read the graph in order, and only the bits
  // at random.
  bool run(Budget& budget) {
    while (true) {
      for (; next_ < len(vertices); ++next_) {
        const i32 vertex = vertices[next_];
        u64 reach = graph_.weights[vertex];
        const i32 *first = graph_.neighbours[vertex].begin(), *other = first;
        for (; other != graph_.neighbours[vertex].end() && reach < least_; ++other)
          reach += has(alive_.data(), *other) * (unit_ ? unit_ : graph_.weights[*other]);
        if (reach < least_) take(alive_.data(), vertex);
        if (!budget.spend(kVertexTicks + kEdgeTicks * (other - first)) && ++next_) return false;
      }
      const i32 before = len(vertices);
      drop_if(vertices, [&](i32 vertex) { return !has(alive_.data(), vertex); });
      next_ = 0;
      if (before - len(vertices) <= before / 200) return true;
    }
  }

  Graph graph() const {
    Ints before;
    for (i32 word = 0, count = 0; word < len(alive_); count += ones(alive_[word++]))
      before.push_back(count);
    Graph out;
    for (i32 vertex : vertices) {
      for (i32 other : graph_.neighbours[vertex])
        if (has(alive_.data(), other))
          out.neighbours.items.push_back(before[other / 64] +
                                         ones(alive_[other / 64] & ~from_bit(other)));
      out.neighbours.close();
      out.weights.push_back(graph_.weights[vertex]);
    }
    return out;
  }

  // Adds to that subgraph `extras` separate cliques, as heavy as any that it may lack.
  void pad(Graph& out, i32 extras) const {
    const i32 size = unit_ ? i32((least_ - 1) / unit_) : 1;
    for (i32 extra = 0; extra < extras; ++extra)
      for (i32 first = out.size(), own = 0; own < size; ++own) {
        for (i32 other = 0; other < size; ++other)
          if (other != own) out.neighbours.items.push_back(first + other);
        out.neighbours.close();
        out.weights.push_back(unit_ ? unit_ : least_ - 1);
      }
  }

 private:
  static constexpr i64 kVertexTicks = 20, kEdgeTicks = 3;
  const Graph& graph_;
  const u64 least_, unit_;  // unit_ is 0 unless all weights are one and the same
  Bits alive_;
  i32 next_ = 0;
};

// No clique weighs more: its vertices each have at least as many neighbours as it has others.
inline u64 heaviest_conceivable(const Graph& graph) {
  Ints with_degree(size_t(graph.size()) + 1);
  for (i32 vertex = 0; vertex < graph.size(); ++vertex) ++with_degree[graph.degree(vertex)];
  i32 size = graph.size();
  for (i32 enough = 0; size > 0 && (enough += with_degree[size - 1]) < size;) --size;
  return heaviest(graph.weights, size);
}

}  // namespace dtk
