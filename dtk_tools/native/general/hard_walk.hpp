// A random walk to any solution of the hard clauses, after Balint and Schöning's probSAT. It solves
// large formulas without structure, which neither SAT nor clause weighting does.
// Invariant: `broken_` has exactly the clauses without a true literal.
#pragma once

#include "base/formula.hpp"

namespace dtk {

class HardWalk {
 public:
  HardWalk(const Formula& formula, u64 seed)
      : formula_(formula), random_(seed), broken_(formula.hard.size()) {
    Ints slots;
    for (i32 at = 0; at < formula.hard.size(); ++at) {
      slots.clear();
      for (i32 literal : formula.hard[at]) slots.push_back(slot_of(literal));
      sort_unique(slots);
      if (std::adjacent_find(slots.begin(), slots.end(),
                             [](i32 a, i32 b) { return (a ^ 1) == b; }) == slots.end())
        clauses_.push(slots);
    }
    with_ = transposed(clauses_, 2 * formula.num_vars + 2);
    const double length = double(clauses_.items.size()) / std::max(1, clauses_.size());
    for (i32 breaks = 0; breaks < kMostBreaks; ++breaks)
      appeal_[breaks] =
          length < 3.5 ? std::pow(1.0 + breaks, -2.4) : std::pow(0.75 * length, -breaks);
  }

  std::string solution;

  // Starts from random values, changed to satisfy the soft clauses that are not `taken`.
  void begin(const Ints& taken) {
    solution.resize(formula_.num_vars);
    for (char& value : solution) value = char('0' + random_.below(2));
    std::vector<u8> is_taken(formula_.soft.size());
    for (i32 soft : taken) is_taken.at(soft) = 1;
    for (i32 soft = 0; soft < formula_.soft.size(); ++soft) {
      if (is_taken[soft] || formula_.soft[soft].empty()) continue;
      const i32 literal = random_.among(formula_.soft[soft]);
      solution[var_of(literal) - 1] = literal > 0 ? '1' : '0';
    }
    broken_.clear();
    states_.assign(clauses_.size(), {});
    breaks_.assign(size_t(formula_.num_vars) + 1, 0);
    for (i32 at = 0; at < clauses_.size(); ++at) {
      for (i32 slot : clauses_[at])
        if ((solution[slot / 2 - 1] == '0') == slot % 2)
          states_[at] = {states_[at].count + 1, states_[at].vars ^ slot / 2};
      if (states_[at].count == 0) broken_.insert(at);
      if (states_[at].count == 1) ++breaks_[states_[at].vars];
    }
  }

  i32 num_broken() const { return len(broken_.items()); }

  void run(Budget& budget) {
    while (!broken_.empty() && budget.spend(kFlipTicks)) {
      const Span clause = clauses_[random_.among(broken_.items())];
      if (clause.empty()) continue;
      double sum = 0;
      for (i32 slot : clause) sum += appeal(slot);
      const i32* chosen = clause.begin();
      for (sum *= random_.unit(); chosen + 1 != clause.end() && (sum -= appeal(*chosen)) > 0;)
        ++chosen;
      make_true(*chosen);
      budget.used +=
          kOccurrenceTicks * (clause.size() + with_[*chosen].size() + with_[*chosen ^ 1].size());
    }
  }

 private:
  static constexpr i32 kMostBreaks = 64, kFlipTicks = 60, kOccurrenceTicks = 12;
  struct State {
    i32 count = 0, vars = 0;  // the true literals, and the XOR of their variables
  };
  const Formula& formula_;
  Random random_;
  Ragged clauses_, with_;
  IndexSet broken_;
  std::vector<State> states_;
  Ints breaks_;
  double appeal_[kMostBreaks];

  double appeal(i32 slot) const { return appeal_[std::min(breaks_[slot / 2], kMostBreaks - 1)]; }

  void make_true(i32 slot) {
    const i32 var = slot / 2;
    solution[var - 1] ^= 1;
    for (i32 clause : with_[slot]) {
      State& state = states_[clause];
      if (state.count == 0) {
        broken_.erase(clause);
        ++breaks_[var];
      }
      if (state.count++ == 1) --breaks_[state.vars];
      state.vars ^= var;
    }
    for (i32 clause : with_[slot ^ 1]) {
      State& state = states_[clause];
      state.vars ^= var;
      if (--state.count == 1) ++breaks_[state.vars];
      if (state.count) continue;
      broken_.insert(clause);
      --breaks_[var];
    }
  }
};

}  // namespace dtk
