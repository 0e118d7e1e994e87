// k colours without a conflict. A vertex that has none takes the colour whose holders among its
// neighbours weigh least, and evicts those. Each eviction makes a vertex heavier. This is the
// conflict optimiser of Crombez and others (SoCG 2022). It keeps no table, so it suits any size.
#pragma once

#include <deque>

#include "base/graph.hpp"
#include "partitions/tunables.hpp"

namespace dtk {

class Eviction {
 public:
  // A vertex without a colour has -1.
  Eviction(const Graph& graph, Ints given, i32 k, u64 seed)
      : colours(std::move(given)),
        graph_(graph),
        random_(seed),
        evictions_(graph.size()),
        weights_(graph.size(), 1),
        costs_(k + 1) {
    for (i32 vertex = 0; vertex < graph.size(); ++vertex)
      if (colours[vertex] < 0) waiting_.push_back(vertex);
  }

  Ints colours;

  // True once each vertex has a colour.
  bool run(Budget& budget) {
    while (!waiting_.empty()) {
      const i32 vertex = waiting_.front();
      const i64 work = 2 * (partition_ticks::kNeighbour * graph_.degree(vertex) + len(costs_));
      if (!budget.spend(partition_ticks::kMove + work)) return false;
      waiting_.pop_front();
      const i32 colour = colours[vertex] = cheapest(vertex);
      for (i32 other : graph_.neighbours[vertex])
        if (colours[other] == colour) evict(other);
    }
    return true;
  }

 private:
  const Graph& graph_;
  Random random_;
  Ints evictions_;
  std::vector<float> weights_, costs_;  // of each vertex, and of no colour and each colour
  std::deque<i32> waiting_;

  i32 cheapest(i32 vertex) {
    std::fill(costs_.begin(), costs_.end(), 0.01f);
    for (i32 other : graph_.neighbours[vertex]) costs_[colours[other] + 1] += weights_[other];
    i32 best = 0;
    double least = HUGE_VAL;
    for (i32 at = 1; at < len(costs_); ++at) {
      if (costs_[at] >= least) continue;
      const double cost = costs_[at] * (1 + partition_tuning::kNoise * random_.unit());
      if (cost < least) least = cost, best = at - 1;
    }
    return best;
  }

  void evict(i32 vertex) {
    colours[vertex] = -1;
    // The power 1.25, by roots, which are the same on every machine.
    const double count = ++evictions_[vertex];
    weights_[vertex] = float(1 + count * std::sqrt(std::sqrt(count)));
    waiting_.push_back(vertex);
  }
};

}  // namespace dtk
