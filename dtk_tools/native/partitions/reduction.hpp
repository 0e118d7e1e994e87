// What is left of a graph that matters for covering it with cliques, and for its independent sets.
// If a vertex's neighbour is adjacent to all its other neighbours, that one can join its clique
// later, and an independent set can do without it. A vertex that is left alone is a clique of the
// cover, and in the set. Vertices that weigh nothing go at once.
#pragma once

#include <deque>

#include "partitions/layers.hpp"
#include "partitions/tunables.hpp"

namespace dtk {

class Reduction {
 public:
  explicit Reduction(const Graph& graph)
      : graph_(graph), degree_(graph.size()), is_gone_(graph.size()), is_due_(graph.size(), true) {
    for (i32 vertex = 0; vertex < graph.size(); ++vertex) degree_[vertex] = graph.degree(vertex);
    for (i32 vertex : ascending(degree_)) due_.push_back(vertex);
    for (i32 vertex = 0; vertex < graph.size(); ++vertex)
      if (!graph.weights[vertex]) remove(vertex);
  }

  Ints loners;

  // True once nothing more can go. It need not be run at all.
  bool run(Budget& budget) {
    for (; !due_.empty(); due_.pop_front()) {
      if (!budget.spend(std::exchange(work_, 0) + partition_ticks::kMove)) return false;
      if (const i32 vertex = due_.front(); !is_gone_[vertex]) reduce(vertex);
    }
    return true;
  }

  Ints vertices() const {
    Ints left = count_up(graph_.size());
    drop_if(left, [&](i32 vertex) { return is_gone_[vertex]; });
    return left;
  }

  // Each vertex that a neighbour went for, with that one.
  Ragged steps() const {
    Ragged pairs;
    for (const auto& [gone, kept] : joins_) pairs.push({kept, gone});
    return pairs;
  }

  // The classes of the whole graph, from a colour for each of the vertices that are left.
  Lists lifted(const Ints& colours) const {
    Ints colour(graph_.size(), -1);
    i32 count = 0, at = 0;
    for (i32 vertex : vertices()) count = std::max(count, 1 + (colour[vertex] = colours[at++]));
    for (i32 vertex : loners) colour[vertex] = count++;
    for (auto join = joins_.rbegin(); join != joins_.rend(); ++join)
      colour[join->first] = colour[join->second];
    Lists classes(count);
    for (i32 vertex = 0; vertex < graph_.size(); ++vertex)
      if (colour[vertex] >= 0) classes[colour[vertex]].push_back(vertex);
    drop_if(classes, [](const Ints& some) { return some.empty(); });
    return classes;
  }

 private:
  const Graph& graph_;
  Ints degree_, around_;
  std::vector<u8> is_gone_, is_due_;
  std::deque<i32> due_;
  std::vector<std::pair<i32, i32>> joins_;  // a vertex that went, and the one whose clique it joins
  i64 work_ = 0;

  void reduce(i32 vertex) {
    is_due_[vertex] = false;
    around_ = graph_.neighbours[vertex].copy();
    drop_if(around_, [&](i32 other) { return is_gone_[other]; });
    work_ += partition_ticks::kNeighbour * graph_.degree(vertex);
    for (i32 other : around_)
      if (degree_[other] >= degree_[vertex] && has_all_around(other)) {
        joins_.emplace_back(other, vertex);
        remove(other);
      }
    if (degree_[vertex]) return;
    is_gone_[vertex] = true;
    loners.push_back(vertex);
  }

  bool has_all_around(i32 neighbour) {
    return std::all_of(around_.begin(), around_.end(), [&](i32 other) {
      work_ += partition_ticks::kLookUp;
      return other == neighbour || is_gone_[other] || graph_.adjacent(other, neighbour);
    });
  }

  void remove(i32 vertex) {
    is_gone_[vertex] = true;
    for (i32 other : graph_.neighbours[vertex]) {
      --degree_[other];
      if (!is_gone_[other] && !std::exchange(is_due_[other], true)) due_.push_back(other);
    }
    work_ += partition_ticks::kLookUp * graph_.degree(vertex);
  }
};

}  // namespace dtk
