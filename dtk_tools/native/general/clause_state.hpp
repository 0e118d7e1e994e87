// One assignment under local search: weighted clauses, and what flipping each variable would gain.
// Invariant: a score is the weight that the flip would satisfy, less the weight that it would
// break.
#pragma once

#include "base/formula.hpp"
#include "general/tunables.hpp"

namespace dtk {

// Hard clauses and then soft ones, without repeated literals, and where each literal occurs.
// A clause with both signs of a variable is true anyway, and is left with no literal.
struct ClauseIndex {
  const Formula& formula;
  Ragged clauses, occurrences;
  std::vector<u8> always;

  explicit ClauseIndex(const Formula& formula) : formula(formula) {
    Ints slots;
    for (const Ragged* part : {&formula.hard, &formula.soft}) {
      for (i32 at = 0; at < part->size(); ++at) {
        slots.clear();
        for (i32 literal : (*part)[at]) slots.push_back(slot_of(literal));
        sort_unique(slots);
        always.push_back(std::adjacent_find(slots.begin(), slots.end(), [](i32 a, i32 b) {
                           return (a ^ b) == 1;
                         }) != slots.end());
        if (always.back()) slots.clear();
        clauses.push(slots);
      }
    }
    occurrences = transposed(clauses, 2 * formula.num_vars + 2);
  }
};

class ClauseState {
 protected:
  // A soft clause of mean weight weighs kMean, and counts pressure_ times. kUnit is that at rest.
  static constexpr i64 kMean = 1024, kRest = 64, kUnit = kMean * kRest;
  struct Clause {
    i64 weight = 0;
    i32 true_literals = 0, true_vars = 0;  // the XOR of the variables that satisfy it
  };
  struct Variable {
    i64 score = 0, soft = 0;  // what flipping it would gain, and the soft weight in that
    u64 flipped_at = 0;
    bool stirred = true;  // whether one of its clauses changed state since it was flipped
  };

  ClauseState(const ClauseIndex& index, u64 seed)
      : index_(index),
        weights_(index.formula.weights),
        n_(index.formula.num_vars),
        num_hard_(index.formula.hard.size()),
        random_(seed),
        clause_(index.clauses.size()),
        var_(size_t(n_) + 1),
        holders_(weights_.size()),
        step_of_(weights_.size()),
        broken_(num_hard_),
        missed_(len(weights_)),
        gaining_(n_ + 1) {
    const double mean = weights_.mean();
    for (i32 soft = 0; soft < len(weights_); ++soft)
      if (weights_[soft])
        step_of_[soft] = i64(std::max(kMean * double(weights_[soft]) / mean, 1.0));
  }

  const ClauseIndex& index_;
  const Weights& weights_;
  const i32 n_, num_hard_;
  Random random_;
  std::vector<Clause> clause_;
  std::vector<Variable> var_;
  Ints holders_;              // for each soft clause, the other solutions that satisfy it
  std::vector<i64> step_of_;  // its true weight, scaled
  IndexSet broken_, missed_, gaining_;
  i64 pressure_ = kRest, work_ = 0;
  bool checks_configuration_ = true;

  // The assignment and the wanted weight that it satisfies, and the same of the last one kept.
  std::string values_, found_values_;
  u64 gain_ = 0, found_gain_ = 0;
  bool found_ = false;

  bool is_wanted(i32 soft) const { return holders_[soft] == 0 && weights_[soft] > 0; }
  bool is_at_best() const { return broken_.empty() && (!found_ || gain_ >= found_gain_); }

  void keep() {
    if (found_ && len(trail_) < n_)
      for (i32 var : trail_) found_values_[var - 1] = values_[var - 1];
    else
      found_values_ = values_;
    trail_.clear();
    found_ = true;
    found_gain_ = gain_;
  }

  // Decides wanted soft literals and then all variables in random order, with unit propagation.
  void construct() {
    Ints order, open(num_hard_), forced;
    for (i32 soft = 0; soft < len(weights_); ++soft)
      if (is_wanted(soft) && !index_.clauses[num_hard_ + soft].empty())
        order.push_back(random_.among(index_.clauses[num_hard_ + soft]));
    random_.shuffle(order);
    Ints rest = count_up(n_);
    random_.shuffle(rest);
    for (i32 var : rest) order.push_back(2 * var + 2 + random_.below(2));
    for (i32 at = 0; at < num_hard_; ++at)
      if ((open[at] = index_.clauses[at].size()) == 1) forced.push_back(index_.clauses[at][0]);
    values_.assign(n_, '?');
    for (size_t next = 0; next < order.size() || !forced.empty();) {
      const i32 slot = forced.empty() ? order[next++] : forced.back();
      if (!forced.empty()) forced.pop_back();
      if (values_[slot / 2 - 1] != '?') continue;
      values_[slot / 2 - 1] = slot % 2 ? '0' : '1';
      for (i32 at : index_.occurrences[slot ^ 1]) {
        if (at < num_hard_ && --open[at] == 1) {
          for (i32 other : index_.clauses[at])
            if (values_[other / 2 - 1] == '?') forced.push_back(other);
        }
      }
    }
    work_ += clause_ticks::kDecidedVariable * i64(n_) +
             clause_ticks::kCountedLiteral * i64(index_.clauses.items.size());
  }

  // Computes all from values_. Soft clauses get their true weights, and hard ones `reweigh(old)`.
  template <class Reweigh>
  void recount(Reweigh reweigh) {
    broken_.clear();
    missed_.clear();
    for (Variable& variable : var_) {
      variable.score = variable.soft = 0;
      variable.stirred = true;
    }
    gain_ = 0;
    for (i32 at = 0; at < len(clause_); ++at) {
      Clause& clause = clause_[at];
      const i32 soft = at - num_hard_;
      const bool counts = soft < 0 || is_wanted(soft);
      clause = {soft < 0 ? reweigh(clause.weight) : counts ? step_of_[soft] : 0, 0, 0};
      for (i32 slot : index_.clauses[at]) {
        if (is_true(slot)) {
          ++clause.true_literals;
          clause.true_vars ^= slot / 2;
        }
      }
      if (!counts) continue;
      if (soft >= 0 && (clause.true_literals || index_.always[at])) gain_ += weights_[soft];
      if (clause.true_literals == 1) adjust<false>(at, clause.true_vars, -clause.weight);
      if (clause.true_literals || index_.clauses[at].empty()) continue;
      soft < 0 ? broken_.insert(at) : missed_.insert(soft);
      adjust_all<false>(at, clause.weight);
    }
    set_pressure(pressure_);
    work_ += clause_ticks::kCountedLiteral * i64(index_.clauses.items.size());
  }

  // Also brings gaining_ up to date.
  void set_pressure(i64 pressure) {
    for (i32 var = 1; var <= n_; ++var) {
      var_[var].score += (pressure - pressure_) * var_[var].soft;
      track(var);
    }
    pressure_ = pressure;
    work_ += clause_ticks::kRescoredVariable * i64(n_);
  }

  // Makes a false clause heavier. Only with kTracks do this and `flip` maintain gaining_.
  template <bool kTracks>
  void raise(i32 clause, i64 by) {
    clause_[clause].weight += by;
    adjust_all<kTracks>(clause, by);
  }

  template <bool kTracks>
  void flip(i32 var) {
    const i32 now_true = 2 * var + (values_[var - 1] == '1');
    const Variable before = var_[var];
    values_[var - 1] ^= 1;
    if (len(trail_) < n_) trail_.push_back(var);
    for (i32 at : index_.occurrences[now_true]) {
      Clause& clause = clause_[at];
      if (clause.weight && clause.true_literals == 1)
        adjust<kTracks>(at, clause.true_vars, clause.weight);
      clause.true_vars ^= var;
      if (clause.true_literals++ || !clause.weight) continue;
      adjust_all<kTracks>(at, -clause.weight);
      if (at < num_hard_) {
        broken_.erase(at);
      } else {
        missed_.erase(at - num_hard_);
        gain_ += weights_[at - num_hard_];
      }
    }
    for (i32 at : index_.occurrences[now_true ^ 1]) {
      Clause& clause = clause_[at];
      clause.true_vars ^= var;
      if (--clause.true_literals > 1 || !clause.weight) continue;
      if (clause.true_literals == 1) {
        adjust<kTracks>(at, clause.true_vars, -clause.weight);
        continue;
      }
      adjust_all<kTracks>(at, clause.weight);
      if (at < num_hard_) {
        broken_.insert(at);
      } else {
        missed_.insert(at - num_hard_);
        gain_ -= weights_[at - num_hard_];
      }
    }
    var_[var] = {-before.score, -before.soft, ++clock_, !checks_configuration_};
    if (kTracks) track(var);
    work_ += clause_ticks::kFlip +
             clause_ticks::kFlippedClause *
                 (index_.occurrences[now_true].size() + index_.occurrences[now_true ^ 1].size());
  }

  // The best of a sample.
  i32 best_gaining() {
    const Ints& gaining = gaining_.items();
    const bool all = len(gaining) <= clause_tuning::kSample;
    i32 best_var = random_.among(gaining);
    for (i32 at = 0; at < std::min(len(gaining), clause_tuning::kSample); ++at)
      if (const i32 var = all ? gaining[at] : random_.among(gaining); is_better(var, best_var))
        best_var = var;
    work_ += clause_ticks::kSampledVariable * std::min(len(gaining), clause_tuning::kSample);
    return best_var;
  }

  // Of a random broken clause, or if there is none, of a missed one. Rarely any of its variables.
  i32 best_in_false_clause() {
    const Span clause = index_.clauses[broken_.empty() ? num_hard_ + random_.among(missed_.items())
                                                       : random_.among(broken_.items())];
    i32 best_var = random_.among(clause) / 2;
    if (random_.below(clause_tuning::kNoisePeriod)) {
      for (i32 slot : clause)
        if (is_better(slot / 2, best_var)) best_var = slot / 2;
    }
    return best_var;
  }

 private:
  Ints trail_;  // the flips since the last `keep`, unless they are many
  u64 clock_ = 0;

  bool is_true(i32 slot) const { return (values_[slot / 2 - 1] == '1') != (slot % 2 == 1); }

  bool is_better(i32 var, i32 other) const {
    return var_[var].score != var_[other].score ? var_[var].score > var_[other].score
                                                : var_[var].flipped_at < var_[other].flipped_at;
  }

  void track(i32 var) {
    if (var_[var].score > 0 && var_[var].stirred)
      gaining_.insert(var);
    else
      gaining_.erase(var);
  }

  template <bool kTracks>
  void adjust(i32 clause, i32 var, i64 by) {
    if (clause >= num_hard_) {
      var_[var].soft += by;
      by *= pressure_;
    }
    var_[var].score += by;
    if (kTracks) track(var);
  }

  template <bool kTracks>
  void adjust_all(i32 clause, i64 by) {
    for (i32 slot : index_.clauses[clause]) {
      if (kTracks) var_[slot / 2].stirred = true;
      adjust<kTracks>(clause, slot / 2, by);
    }
    work_ += (kTracks ? clause_ticks::kTrackedLiteral : clause_ticks::kAdjustedLiteral) *
             index_.clauses[clause].size();
  }
};

}  // namespace dtk
