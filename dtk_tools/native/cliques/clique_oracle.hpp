// Prices and lists the cliques of a graph, one neighbourhood at a time. No clique that starts
// with a vertex weighs more than its cap, so most neighbourhoods are never opened.
#pragma once

#include "cliques/colouring.hpp"
#include "cliques/neighbourhood.hpp"
#include "cliques/tunables.hpp"
#include "covers/prices.hpp"

namespace dtk {

class CliqueOracle {
 public:
  CliqueOracle(const Orientation& orientation, i32 k, Budget& budget)
      : orientation_(orientation),
        graph_(orientation.graph),
        local_(orientation),
        colour_(good_colouring(graph_, orientation.order, k, budget)),
        cap_(graph_.size()) {
    classes = colour_classes(colour_);
    colour_bound = heaviest_of_each(classes, graph_.weights, k);
    dearest_of_colour_.assign(classes.size(), 0);
    for (i32 vertex = 0; vertex < graph_.size(); ++vertex)
      cap_[vertex] = coloured(vertex, graph_.weights);
  }

  Ragged classes;
  u64 colour_bound;  // no k cliques cover more

  // Up to `want` maximal cliques that cost more than `floor`, and a bound on all cliques.
  // A neighbourhood gets `effort` steps; where those or the budget end, its colouring counts.
  Pricing dearest(const Prices& prices, u64 floor, i32 want, i64 effort, Budget& budget) {
    Dearest dearest(floor, want);
    u64 unfinished = 0;
    for (i32 at = graph_.size(); at--; budget.used += clique_ticks::kSkippedVertex) {
      const i32 vertex = orientation_.order[at];
      const u64 base = prices.scaled[vertex];
      // A clique that starts with a free vertex costs the same without it, and is met later.
      if (base == 0 || cap_[vertex] * prices.scale <= dearest.threshold()) continue;
      u64 bound = std::min(cap_[vertex] * prices.scale, coloured(vertex, prices.scaled));
      bool finished = bound <= dearest.threshold();
      if (budget.spend(clique_ticks::kColouredVertex +
                       clique_ticks::kColouredNeighbour * orientation_.later[vertex].size()) &&
          !finished) {
        inner_ = orientation_.later[vertex].copy();
        drop_if(inner_, [&](i32 other) { return prices.scaled[other] == 0; });
        local_.load(vertex, inner_, {}, prices, budget);
        std::optional<std::pair<u64, Ints>> found;
        Budget share(effort, budget.stop);
        bound = std::min(bound, local_.heaviest(base, dearest.threshold(), share, found, finished));
        budget.used += share.used;
        if (found) {
          found->second.push_back(vertex);
          dearest.offer(found->first, std::move(found->second));
        }
      }
      if (!finished) unfinished = std::max(unfinished, bound);
      if (prices.slack == 0) cap_[vertex] = bound / prices.scale;
    }
    Pricing out{{}, std::max(dearest.top(), unfinished), unfinished <= dearest.top()};
    for (Ints& clique : dearest.sets()) out.sets.push_back(grow_clique(graph_, std::move(clique)));
    return out;
  }

  // The maximal cliques that cost at least `threshold`, and whether that is all of them.
  // It is not if there are more than `limit`, or the budget ends.
  std::pair<Ragged, bool> maximal_cliques(const Prices& prices, u64 threshold, i32 limit,
                                          Budget& budget) {
    Ragged out;
    if (graph_.size() == 0) out.close();
    Ints outer;
    for (i32 at = graph_.size(); at--;) {
      const i32 vertex = orientation_.order[at];
      if (cap_[vertex] * prices.scale < threshold || coloured(vertex, prices.scaled) < threshold)
        continue;
      outer = graph_.neighbours[vertex].copy();
      drop_if(outer, [&](i32 other) { return orientation_.place[other] > at; });
      local_.load(vertex, orientation_.later[vertex].copy(), outer, prices, budget);
      const bool whole =
          budget.left() &&
          local_.maximal_cliques(prices.scaled[vertex], threshold, budget, [&](const Ints& rest) {
            out.items.push_back(vertex);
            out.push(rest);
            budget.used += clique_ticks::kListedVertex * len(rest);
            return out.size() <= limit && out.items.size() < kMaxItems;
          });
      if (!whole) return {std::move(out), false};
    }
    return {std::move(out), true};
  }

 private:
  static constexpr size_t kMaxItems = 1 << 29;
  const Orientation& orientation_;
  const Graph& graph_;
  Neighbourhood local_;
  Ints colour_, inner_;
  Weights cap_;  // no clique that starts with the vertex weighs more
  Weights dearest_of_colour_;

  u64 coloured(i32 vertex, const Weights& weights) {
    u64 sum = weights[vertex];
    for (i32 other : orientation_.later[vertex]) {
      u64& most = dearest_of_colour_[colour_[other]];
      if (weights[other] > most) {
        sum += weights[other] - most;
        most = weights[other];
      }
    }
    for (i32 other : orientation_.later[vertex]) dearest_of_colour_[colour_[other]] = 0;
    return sum;
  }
};

}  // namespace dtk
