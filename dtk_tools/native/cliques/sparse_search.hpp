// Local search for k cliques in a graph of any size: build a clique around one vertex from what
// the others leave uncovered, and exchange it for the clique that is missed least.
// Every set in the selection is a clique at all times.
#pragma once

#include <queue>

#include "cliques/neighbourhood.hpp"
#include "cliques/tunables.hpp"
#include "covers/pool.hpp"
#include "covers/selection.hpp"

namespace dtk {

class SparseSearch {
 public:
  SparseSearch(const Orientation& orientation, i32 k, u64 seed)
      : orientation_(orientation),
        graph_(orientation.graph),
        local_(orientation),
        selection_(graph_.weights, k),
        random_(seed),
        freed_(graph_.size()) {
    for (i32 vertex = 0; vertex < graph_.size(); ++vertex) {
      seeds_.emplace_back(graph_.weights[vertex] + graph_.weights.of(orientation.later[vertex]),
                          vertex);
    }
    std::sort(seeds_.begin(), seeds_.end(), std::greater<>());
  }

  // One clique after another, each the heaviest in sight. Past the budget it stops comparing.
  Lists greedy(Budget& budget) {
    std::priority_queue queue(seeds_.begin(), seeds_.end());
    for (i32 slot = 0; slot < selection_.size(); ++slot) selection_.replace(slot, Ints{});
    for (i32 slot = 0; slot < selection_.size() && !queue.empty();) {
      const i32 seed = queue.top().second;
      queue.pop();
      Ints clique = build(seed, orientation_.later[seed], 0, budget);
      u64 gain = 0;
      for (i32 vertex : clique) gain += selection_.has(vertex) ? 0 : graph_.weights[vertex];
      if (gain == 0) continue;
      if (queue.empty() || gain >= queue.top().first || !budget.left())
        selection_.replace(slot++, grow_clique(graph_, std::move(clique)));
      queue.push({gain, seed});
    }
    return selection_.sets();
  }

  // Anneals at one temperature, in mean weights. Returns the last of the best selections.
  std::pair<u64, Lists> exchange(const Lists& start, double temperature, Pool& pool,
                                 Budget& budget) {
    for (i32 slot = 0; slot < selection_.size(); ++slot)
      selection_.replace(slot, slot < len(start) ? start[slot] : Ints{});
    std::pair<u64, Lists> best{selection_.covered(), selection_.sets()};
    const double mean = graph_.weights.mean();
    while (graph_.size() && budget.spend(clique_ticks::kProposal + selection_.size())) {
      const Ints clique = propose(budget);
      const auto [slot, gain] = selection_.best_exchange(clique, random_);
      if (gain >= -clique_tuning::kPooledLoss * mean) budget.used += pool.add(clique);
      if (!random_.accepts(gain, temperature * mean)) continue;
      if (gain < 0 && selection_.covered() >= best.first)
        best = {selection_.covered(), selection_.sets()};
      selection_.replace(slot, clique);
    }
    if (selection_.covered() >= best.first) best = {selection_.covered(), selection_.sets()};
    return best;
  }

 private:
  const Orientation& orientation_;
  const Graph& graph_;
  Neighbourhood local_;
  Selection selection_;
  Random random_;
  std::vector<std::pair<u64, i32>> seeds_;  // by a bound on the cliques that start there
  std::vector<u8> freed_;
  Ints open_;

  Ints build(i32 seed, Span around, double noise, Budget& budget) {
    open_.clear();
    for (i32 vertex : around)
      if (!selection_.has(vertex) || freed_[vertex]) open_.push_back(vertex);
    if (len(open_) > clique_tuning::kMaxCandidates) {
      std::sort(open_.begin(), open_.end(),
                [&](i32 u, i32 v) { return orientation_.place[u] > orientation_.place[v]; });
      open_.resize(clique_tuning::kMaxCandidates);
    }
    budget.used += clique_ticks::kBuild + clique_ticks::kBuiltNeighbour * around.size();
    local_.load(open_, {}, graph_.weights, budget);
    Ints clique = local_.greedy(noise, random_, budget);
    clique.push_back(seed);
    return clique;
  }

  // A clique somewhere new, or one that may take vertices from a present one.
  Ints propose(Budget& budget) {
    const Ints& near = random_.among(selection_.sets());
    const bool elsewhere = near.empty() || random_.below(3) == 0;
    i32 seed;
    if (elsewhere) {
      const std::pair<u64, i32> enough{selection_.alone(selection_.weakest()), 0};
      const auto eligible =
          std::upper_bound(seeds_.begin(), seeds_.end(), enough, std::greater<>()) - seeds_.begin();
      seed = seeds_[size_t(double(eligible) * std::pow(1 - random_.unit(), 2))].second;
    } else {
      seed = random_.among(near);
      if (graph_.degree(seed) && random_.below(2)) seed = random_.among(graph_.neighbours[seed]);
      for (i32 vertex : near) freed_[vertex] = 1;
    }
    const Span around =
        elsewhere && random_.below(2) ? orientation_.later[seed] : graph_.neighbours[seed];
    const Ints clique =
        grow_clique(graph_, build(seed, around, clique_tuning::kNoise * random_.unit(), budget));
    for (i32 vertex : near) freed_[vertex] = 0;
    budget.used += clique_ticks::kGrownPair * i64(len(clique)) * len(clique) +
                   clique_ticks::kGrownNeighbour * around.size();
    return clique;
  }
};

// The part of a graph in which a few cliques can be rearranged: their vertices and the outside
// ones with most neighbours among them, `size` in all, less what the `others` cover.
inline std::pair<Graph, Ints> region(const Graph& graph, const Lists& cliques, const Lists& others,
                                     i32 size) {
  Ints score(graph.size()), vertices;
  for (const Ints& clique : others)
    for (i32 vertex : clique) score[vertex] = -1;
  const auto raise = [&](i32 vertex, i32 by) {
    if (score[vertex] == 0) vertices.push_back(vertex);
    if (score[vertex] >= 0) score[vertex] = std::min(score[vertex] + by, 1 << 30);
  };
  for (const Ints& clique : cliques) {
    for (i32 vertex : clique) {
      raise(vertex, 1 << 29);
      for (i32 other : graph.neighbours[vertex]) raise(other, 1);
    }
  }
  sort_by(vertices, [&](i32 vertex) { return -i64(score[vertex]); });
  while (len(vertices) > size && score[vertices.back()] < 1 << 29) vertices.pop_back();
  std::sort(vertices.begin(), vertices.end());
  std::fill(score.begin(), score.end(), -1);
  for (i32 at = 0; at < len(vertices); ++at) score[vertices[at]] = at;
  Graph part;
  for (i32 vertex : vertices) {
    for (i32 other : graph.neighbours[vertex])
      if (score[other] >= 0) part.neighbours.items.push_back(score[other]);
    part.neighbours.close();
    part.weights.push_back(graph.weights[vertex]);
  }
  return {std::move(part), std::move(vertices)};
}

}  // namespace dtk
