// Recombination: simulated annealing for max-k-cover over listed sets. A move puts a set in the
// place of the one that is missed least, so there are always k.
#pragma once

#include "covers/selection.hpp"
#include "covers/sliced_anneal.hpp"
#include "covers/tunables.hpp"

namespace dtk {

// Starts from `start` and cools from `hot` to `cold`, both in mean weights, as the budget runs out.
// Returns the last of the best selections that it met.
inline std::pair<u64, Lists> anneal_cover(const Ragged& sets, const Weights& weights, i32 k,
                                          const Lists& start, double hot, double cold, u64 seed,
                                          Budget& budget) {
  if (SlicedAnneal::suits(sets, weights)) {
    SlicedAnneal anneal(sets, weights, k, start, seed);
    std::pair<u64, Lists> best;
    const auto work = [&] { best = anneal.run(hot, cold, budget); };
    has_wide() ? Wide::run(work) : Portable::run(work);
    return best;
  }
  Selection selection(weights, k);
  for (i32 slot = 0; slot < std::min(k, len(start)); ++slot) selection.replace(slot, start[slot]);
  std::pair<u64, Lists> best{selection.covered(), selection.sets()};
  Random random(seed);
  const double mean = weights.mean();
  budget.spend(i64(weights.size()));
  for (i32 at = 0; sets.size() && budget.left();) {
    const double temperature =
        mean * hot * std::pow(cold / hot, double(budget.used) / double(budget.allowed));
    at = random.below(sets.size());
    for (i32 round = 0; round < cover_tuning::kRun;
         ++round, at = at + 1 == sets.size() ? 0 : at + 1) {
      const auto [slot, gain] = selection.best_exchange(sets[at], random);
      budget.used += cover_ticks::kTriedSet + cover_ticks::kTriedElement * sets[at].size();
      if (!random.accepts(gain, temperature)) continue;
      if (gain < 0 && selection.covered() >= best.first)
        best = {selection.covered(), selection.sets()};
      selection.replace(slot, sets[at]);
      budget.used += k + cover_ticks::kExchangedElement * sets[at].size();
    }
  }
  if (selection.covered() >= best.first) best = {selection.covered(), selection.sets()};
  return best;
}

}  // namespace dtk
