// Two walks that keep the soft clauses in their true proportions, and let hard clauses break at a
// price that rises. Given an expansion, they move all its copies together. Only an assignment that
// breaks no hard clause is ever kept.
#pragma once

#include <utility>

#include "general/clause_state.hpp"
#include "general/tunables.hpp"

namespace dtk {

class ClauseWalk : ClauseState {
 public:
  // Starts from `values`, or if there are none from new ones. `taken` soft clauses do not count.
  ClauseWalk(const ClauseIndex& index, std::optional<std::string_view> values, const Ints& taken,
             u64 seed)
      : ClauseState(index, seed) {
    checks_configuration_ = false;
    for (i32 soft : taken) holders_.at(soft) = 1;
    if (values) {
      require_length(index.formula, *values);
      values_ = *values;
    } else {
      construct();
    }
    recount([](i64) { return kUnit / 3; });
    stuck_ = index.formula.hard.has_empty();
    if (!stuck_ && is_at_best()) keep();
  }

  bool found() const { return found_; }
  const std::string& best() const { return found_values_; }
  u64 best_gain() const { return found_gain_; }

  // Metropolis sweeps. A hard clause that stays broken all the while gains `rise` in weight.
  // Both figures count in soft clauses of mean weight.
  void anneal(double temperature, double rise, Budget& budget) {
    const i64 hopeless = i64(-clause_tuning::kHopeless * temperature * kUnit);
    double owed = 0;
    while (!is_done() && budget.left()) {
      for (i32 var = 1; var <= n_; ++var) {
        const i64 score = var_[var].score;
        if (score < hopeless || !random_.accepts(double(score), temperature * kUnit)) continue;
        flip<false>(var);
        if (is_at_best()) keep();
      }
      const i64 work =
          std::exchange(work_, 0) + clause_ticks::kSweep + clause_ticks::kSweptVariable * i64(n_);
      budget.spend(work);
      owed += rise * kUnit * std::min(1.0, double(work) / double(budget.allowed));
      for (i32 at : broken_.items()) raise<false>(at, i64(owed));
      owed -= std::floor(owed);
    }
  }

  // Greedy flips. At a local optimum the broken clauses get heavier, and so do all soft clauses
  // together, by `growth`, unless more of them hold than in the best solution: the idea of
  // SPB-MaxSAT (Zheng, Chen, Li and He, 2024). With `forces`, a false clause is then satisfied.
  void press(double growth, bool forces, Budget& budget) {
    set_pressure(pressure_);
    while (!is_done() && budget.spend(std::exchange(work_, clause_ticks::kBatch))) {
      for (i32 round = 0; round < clause_tuning::kBatchFlips && !is_done(); ++round) {
        if (gaining_.empty()) {
          for (i32 at : broken_.items()) raise<true>(at, kUnit);
          if (found_) lean(gain_ > found_gain_ ? 1 - growth / 3 : 1 + growth);
          work_ += clause_ticks::kLocalOptimum;
          if (!forces && !broken_.empty() && random_.below(clause_tuning::kNoisePeriod)) continue;
          flip<true>(best_in_false_clause());
        } else {
          flip<true>(best_gaining());
        }
        if (is_at_best()) keep();
      }
    }
  }

 private:
  double wanted_pressure_ = kRest;
  bool stuck_ = false;

  bool is_done() const { return stuck_ || (broken_.empty() && missed_.empty()); }

  // Every score changes with the pressure, so it follows only in steps. Halving all weights now
  // and then lets old lessons fade.
  void lean(double factor) {
    wanted_pressure_ = std::max(wanted_pressure_ * factor, kRest / 4.0);
    if (wanted_pressure_ > clause_tuning::kMostPressure * kRest) {
      pressure_ = i64(wanted_pressure_ /= 2);
      recount([](i64 weight) { return std::max(kUnit, weight / (2 * kUnit) * kUnit); });
    } else if (std::abs(wanted_pressure_ - double(pressure_)) > 1 + 0.01 * double(pressure_)) {
      set_pressure(i64(wanted_pressure_));
    }
  }
};

}  // namespace dtk
