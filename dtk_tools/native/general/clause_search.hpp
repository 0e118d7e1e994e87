// Clause-weighting local search with configuration checking, for any formula. The k copies take
// turns in one set of counters: each is improved against the soft clauses that the others miss.
// The resting copies always satisfy the hard clauses.
#pragma once

#include <utility>

#include "general/clause_state.hpp"
#include "general/tunables.hpp"

namespace dtk {

class ClauseSearch : ClauseState {
 public:
  ClauseSearch(const ClauseIndex& index, i32 k, u64 seed) : ClauseState(index, seed), k_(k) {}

  u64 best_covered = 0;
  std::vector<std::string> best;  // empty until a solution is known

  // Continues from these solutions, which must satisfy the hard clauses.
  void load(const std::vector<std::string_view>& solutions) {
    copies_.assign(solutions.begin(), solutions.end());
    std::fill(holders_.begin(), holders_.end(), 0);
    covered_ = 0;
    for (const std::string& copy : copies_) count(copy, 1);
    if (best.empty() || covered_ >= best_covered) {
      best_covered = covered_;
      best = copies_;
    }
    visiting_ = false;
  }

  void run(Budget& budget) {
    if (index_.formula.hard.has_empty()) return;
    while (budget.spend(std::exchange(work_, clause_ticks::kBatch))) {
      if (!visiting_) begin_visit();
      for (i32 round = 0; round < clause_tuning::kBatchFlips && visiting_; ++round) {
        if (is_at_best()) note_solution();
        if (--flips_left_ < 0 || (broken_.empty() && missed_.empty()))
          end_visit();
        else
          flip<true>(drifting_ && !found_ ? pick_by_breaks() : pick());
      }
    }
    if (visiting_ && found_ && (best.empty() || covered_ + found_gain_ > best_covered)) end_visit();
  }

 private:
  const i32 k_;
  std::vector<std::string> copies_;  // at rest, so without the one being visited
  u64 covered_ = 0;                  // by the resting copies
  i64 flips_left_ = 0, visit_flips_ = 0, visits_ = 0, visits_below_best_ = 0;

  bool visiting_ = false, wandering_ = false, drifting_ = false;

  void count(const std::string& copy, i32 by) {
    const Ragged& soft = index_.formula.soft;
    for (i32 at = 0; at < soft.size(); ++at) {
      if (std::none_of(soft[at].begin(), soft[at].end(),
                       [&](i32 literal) { return holds(copy, literal); })) {
        continue;
      }
      if (holders_[at] == 0) covered_ += weights_[at];
      if ((holders_[at] += by) == 0) covered_ -= weights_[at];
    }
    work_ += clause_ticks::kCountedLiteral * i64(soft.items.size());
  }

  void begin_visit() {
    if (visits_below_best_ > clause_tuning::kVisitsBelowBest * k_) {
      load({best.begin(), best.end()});
      visits_below_best_ = 0;
    }
    if (len(copies_) == k_) {
      std::swap(copies_[random_.below(k_)], copies_.back());
      values_ = std::move(copies_.back());
      copies_.pop_back();
      count(values_, -1);
    } else {
      values_ = copies_.empty() ? std::string() : copies_.back();
    }
    // Now and then a copy must take the best that it finds elsewhere, even if that is worse.
    const bool known = !values_.empty() || n_ == 0;
    wandering_ = known && len(best) == k_ && random_.below(clause_tuning::kWanderPeriod * k_) == 0;
    drifting_ = !known && random_.below(2);
    found_values_ = values_;
    if (!known || (wandering_ && random_.below(2))) construct();
    found_ = false;
    visiting_ = true;
    // Hard clauses keep half of what was learnt about them in earlier visits.
    recount([](i64 weight) { return kUnit + weight / 2; });
    // Visits last 1, 2, 1, 4, 1, 2, 1, 8, ... units, as no one length suits all formulas.
    ++visits_;
    flips_left_ = visit_flips_ =
        (clause_tuning::kLeastFlips + n_ + clause_.size() / clause_tuning::kClausesPerFlip) *
        std::min<i64>(visits_ & -visits_, clause_tuning::kLongestVisit) *
        (known ? 1 : clause_tuning::kFirstVisit);
  }

  void note_solution() {
    if (wandering_ && flips_left_ > visit_flips_ / 2) return;
    if (found_ && gain_ > found_gain_) flips_left_ = std::max(flips_left_, visit_flips_ / 2);
    keep();
  }

  void end_visit() {
    visiting_ = false;
    if (!found_ && found_values_.empty()) return;
    count(found_values_, 1);
    copies_.push_back(std::move(found_values_));
    visits_below_best_ = covered_ < best_covered ? visits_below_best_ + 1 : 0;
    if (best.empty() || covered_ >= best_covered) {
      best_covered = covered_;
      best = copies_;
      work_ += i64(k_) * n_ / clause_ticks::kValuesCopiedInOne;
    }
  }

  // The best of a sample of gaining variables. At a local optimum, the broken clauses get
  // heavier, or if there are none the missed soft ones, and one of them is satisfied.
  i32 pick() {
    if (!gaining_.empty()) return best_gaining();
    for (i32 at : broken_.items()) raise<true>(at, kUnit);
    if (broken_.empty()) {
      for (i32 at = 0; at < std::min(len(missed_.items()), clause_tuning::kRaised); ++at) {
        const i32 soft = len(missed_.items()) <= clause_tuning::kRaised
                             ? missed_.items()[at]
                             : random_.among(missed_.items());
        if (clause_[num_hard_ + soft].weight < clause_tuning::kMostRaises * step_of_[soft])
          raise<true>(num_hard_ + soft, step_of_[soft]);
      }
    }
    return best_in_false_clause();
  }

  // While no solution is known, half the visits ignore the weights and walk as probSAT does,
  // which is far better on clauses without structure.
  i32 pick_by_breaks() {
    i32 chosen = 0;
    double sum = 0;
    for (i32 slot : index_.clauses[random_.among(broken_.items())]) {
      double breaks = 0.9;
      for (i32 at : index_.occurrences[slot ^ 1])
        breaks += at < num_hard_ && clause_[at].true_literals == 1;
      const double odds = 1 / (breaks * breaks * std::sqrt(std::sqrt(breaks)));
      if (random_.unit() * (sum += odds) <= odds) chosen = slot / 2;
      work_ += clause_ticks::kBreakCount +
               clause_ticks::kBreakClause * index_.occurrences[slot ^ 1].size();
    }
    return chosen;
  }
};

}  // namespace dtk
