// A conflict-driven SAT solver that counts its work and can pause at any decision. No library
// offers that, nor the cheap probing that the kernels need. It alternates between a focused mode
// with rapid restarts and a stable one, as Oh and Biere proposed.
// Invariant: level i, up to the number of assumptions, belongs to assumption i. So a change of the
// last assumptions keeps all that the earlier ones propagated.
#pragma once

#include "sat/order.hpp"
#include "sat/propagator.hpp"

namespace dtk {

enum class Verdict { kUnsatisfiable = -1, kOpen = 0, kSatisfiable = 1 };

inline i32 literal_of_slot(i32 slot) { return slot % 2 ? -(slot / 2) : slot / 2; }

class Sat : public Propagator {
 public:
  static constexpr i64 kNoLimit = i64{1} << 60;
  i64 conflicts = 0;
  Ints core;  // after kUnsatisfiable: assumptions that have no model together

  explicit Sat(i32 num_vars);
  i32 new_var();
  // Takes slots. All assumptions are withdrawn.
  void add(Span slots);
  void add(const Ints& slots) { add(Span{slots.data(), slots.data() + slots.size()}); }
  // Adds clauses of DIMACS literals from `first` on, and returns where the budget ended it.
  i32 load(const Ragged& clauses, i32 first, Budget& budget);

  // The next decision on its variable makes the literal true.
  void prefer(i32 slot) { saved_[slot / 2] = target_[slot / 2] = u8(slot % 2); }
  // Every decision does, until `relent`.
  void insist(i32 slot) { insisted_[slot / 2] = u8(slot % 2); }
  void relent(i32 var) { insisted_[var] = kUnset; }
  void decide_early(i32 var);

  const Ints& assumptions() const { return assumptions_; }
  void assume(i32 slot);
  void retract(i32 kept);
  // Propagates the assumptions, and nothing else. False if they conflict.
  bool propagate_assumptions();
  // After that: assumes the literal too if that propagates without conflict.
  bool probe(i32 slot);
  // Literals that are decided next, in this order. A model then has a maximal set of them.
  void wish(Ints slots);

  // It carries on from where the last call paused. A model stays on the trail.
  Verdict solve(Budget& budget, i64 until_conflicts = kNoLimit);
  std::string model(i32 num_vars) const;

 private:
  static constexpr u8 kUnset = 2;
  enum Mark : u8 { kUnmarked, kSeen, kSpare, kNeeded };
  RecentFirst recent_;
  ActiveFirst active_;
  std::vector<u8> saved_{1}, target_{1}, insisted_{kUnset}, mark_{kUnmarked};
  Ints assumptions_, wishes_, wish_at_level_, learnt_, touched_, marked_;
  std::vector<i64> level_seen_at_;
  bool refuted_ = false, stable_ = false;
  i32 next_wish_ = 0, longest_trail_ = 0;
  u32 first_learnt_ = kNoReason;
  double recent_glue_ = 0, usual_glue_ = 0;
  i64 restarted_at_ = 0, stable_restarts_ = 1, reductions_ = 0, modes_ = 0;
  i64 reduce_at_ = sat_tuning::kFirstReduction, switch_at_ = sat_tuning::kModeConflicts;

  void open_level() {
    level_starts_.push_back(len(trail_));
    wish_at_level_.push_back(next_wish_);
  }
  void backtrack(i32 kept, bool saves = true);
  Span reason_of(i32 var, i32& spare) const;
  void learn(Span conflict);
  bool is_spare(i32 var, i32 depth);
  void find_core(i32 failed);
  i32 next_decision();
  void restart_if_due();
  void reduce();
};

}  // namespace dtk
