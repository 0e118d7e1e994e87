// The body of Sat. Only sat/bind.cpp includes this, so that it is compiled once for all folders.
#pragma once

#include <utility>

#include "sat/sat.hpp"

namespace dtk {

Sat::Sat(i32 num_vars) {
  for (i32 var = 0; var < num_vars; ++var) new_var();
}

i32 Sat::new_var() {
  const i32 var = num_vars() + 1;
  grow(var);
  recent_.add(var);
  active_.add(var);
  if (stable_) active_.free(var);
  saved_.push_back(1);
  target_.push_back(kUnset);
  insisted_.push_back(kUnset);
  mark_.push_back(kUnmarked);
  work += sat_ticks::kAssignment;
  return var;
}

void Sat::add(Span slots) {
  retract(0);
  work += sat_ticks::kAddedLiteral * slots.size();
  learnt_.assign(slots.begin(), slots.end());
  sort_unique(learnt_);
  for (i32 at = 0; at < len(learnt_); ++at)
    if (value(learnt_[at]) > 0 || (at && learnt_[at] == (learnt_[at - 1] ^ 1))) return;
  drop_if(learnt_, [&](i32 slot) { return value(slot) < 0; });
  if (len(learnt_) > 1) {
    attach(learnt_, 0);
    return;
  }
  if (!learnt_.empty()) assign(learnt_[0], kNoReason);
  refuted_ |= learnt_.empty() || !propagate().empty();
}

i32 Sat::load(const Ragged& clauses, i32 first, Budget& budget) {
  Ints slots;
  for (; first < clauses.size() && budget.spend(std::exchange(work, 0)); ++first) {
    slots.clear();
    for (i32 literal : clauses[first]) {
      if (literal == 0 || var_of(literal) > num_vars())
        throw std::invalid_argument("a literal is out of range");
      slots.push_back(slot_of(literal));
    }
    add(slots);
  }
  return first;
}

void Sat::decide_early(i32 var) {
  recent_.bump(var);
  active_.bump(var);
}

void Sat::assume(i32 slot) {
  backtrack(len(assumptions_));
  assumptions_.push_back(slot);
}

void Sat::retract(i32 kept) {
  backtrack(kept);
  assumptions_.resize(kept);
}

void Sat::wish(Ints slots) {
  backtrack(len(assumptions_));
  wishes_ = std::move(slots);
  next_wish_ = 0;
  std::fill(wish_at_level_.begin(), wish_at_level_.end(), 0);
}

bool Sat::propagate_assumptions() {
  backtrack(len(assumptions_));
  while (!refuted_) {
    if (!propagate().empty()) {
      refuted_ = level() == 0;
      backtrack(std::max(0, level() - 1), false);
      return false;
    }
    if (level() == len(assumptions_)) return true;
    const i32 slot = assumptions_[level()];
    if (value(slot) < 0) return false;
    open_level();
    if (value(slot) == 0) assign(slot, kNoReason);
  }
  return false;
}

bool Sat::probe(i32 slot) {
  if (value(slot)) return value(slot) > 0;
  open_level();
  assign(slot, kNoReason);
  if (propagate().empty()) {
    assumptions_.push_back(slot);
    return true;
  }
  backtrack(level() - 1, false);
  return false;
}

void Sat::backtrack(i32 kept, bool saves) {
  if (kept >= level()) return;
  for (i32 at = len(trail_); at-- > level_starts_[kept];) {
    const i32 slot = trail_[at];
    value_[slot] = value_[slot ^ 1] = 0;
    if (saves) saved_[slot / 2] = u8(slot % 2);
    if (stable_)
      active_.free(slot / 2);
    else
      recent_.free(slot / 2);
  }
  propagated_ = std::min(propagated_, level_starts_[kept]);
  trail_.resize(level_starts_[kept]);
  next_wish_ = wish_at_level_[kept];
  level_starts_.resize(kept);
  wish_at_level_.resize(kept);
}

// The other literals of the clause that implied the variable. `spare` holds that of a binary one.
Span Sat::reason_of(i32 var, i32& spare) const {
  const u32 reason = origin_[var].reason;
  if (reason < kBinary) return {literals(reason).first + 1, literals(reason).last};
  spare = i32(reason - kBinary);
  return {&spare, &spare + (reason != kNoReason)};
}

// Resolves back to the first unique implication point, and asserts the clause that results.
void Sat::learn(Span conflict) {
  ++conflicts;
  if (stable_ && level_starts_.back() > longest_trail_) {
    longest_trail_ = level_starts_.back();
    for (i32 at = 0; at < longest_trail_; ++at) target_[trail_[at] / 2] = u8(trail_[at] % 2);
    work += longest_trail_;
  }
  level_seen_at_.resize(std::max(level_seen_at_.size(), size_t(level()) + 1));
  learnt_.assign(1, 0);
  touched_.clear();
  i32 open = 0, at = len(trail_), glue = 1, spare = 0;
  for (Span reason = conflict;; reason = reason_of(trail_[at] / 2, spare)) {
    for (i32 slot : reason) {
      const i32 var = slot / 2, its_level = origin_[var].level;
      if (mark_[var] || its_level == 0) continue;
      mark_[var] = kSeen;
      touched_.push_back(var);
      if (its_level == level()) {
        ++open;
        continue;
      }
      learnt_.push_back(slot);
      // The assumptions count as one level, or no clause would seem worth keeping.
      const bool fresh = std::exchange(level_seen_at_[its_level], conflicts) != conflicts;
      glue += fresh && its_level > len(assumptions_);
    }
    work += sat_ticks::kResolvedLiteral * reason.size();
    while (!mark_[trail_[--at] / 2]) continue;
    if (--open == 0) break;
    if (const u32 used = origin_[trail_[at] / 2].reason; used < kBinary)
      arena_[used + kUse] = u32(arena_[used + kGlue]) <= sat_tuning::kUsefulGlue ? 2 : 1;
  }
  learnt_[0] = trail_[at] ^ 1;
  learnt_.erase(std::remove_if(learnt_.begin() + 1, learnt_.end(),
                               [&](i32 slot) { return is_spare(slot / 2, 0); }),
                learnt_.end());
  for (const Ints* vars : {&touched_, &marked_})
    for (i32 var : *vars) mark_[var] = kUnmarked;
  marked_.clear();

  if (stable_) {
    for (i32 var : touched_) active_.bump(var);
    active_.decay();
  } else {
    std::sort(touched_.begin(), touched_.end(),
              [&](i32 a, i32 b) { return recent_.stamp(a) < recent_.stamp(b); });
    for (i32 var : touched_) recent_.bump(var);
  }
  work += sat_ticks::kConflict + sat_ticks::kHeapMove * len(touched_);
  recent_glue_ += (glue - recent_glue_) / std::min(double(conflicts), sat_tuning::kRecent);
  usual_glue_ += (glue - usual_glue_) / std::min(double(conflicts), sat_tuning::kUsual);

  if (len(learnt_) == 1) {
    backtrack(0);
    assign(learnt_[0], kNoReason);
    return;
  }
  const auto lower = [&](i32 a, i32 b) { return origin_[a / 2].level < origin_[b / 2].level; };
  std::swap(learnt_[1], *std::max_element(learnt_.begin() + 1, learnt_.end(), lower));
  backtrack(origin_[learnt_[1] / 2].level);
  first_learnt_ = std::min(first_learnt_, u32(arena_.size()));
  assign(learnt_[0], attach(learnt_, len(assumptions_) ? glue + 1 : glue));
}

// Whether the other literals of the learnt clause imply this one.
bool Sat::is_spare(i32 var, i32 depth) {
  const Origin origin = origin_[var];
  if (origin.level == 0) return true;
  if (depth && mark_[var]) return mark_[var] != kNeeded;
  if (origin.reason == kNoReason || level_seen_at_[origin.level] != conflicts) return false;
  if (depth > sat_tuning::kMinimiseDepth) return false;
  i32 other = 0;
  const Span reason = reason_of(var, other);
  work += sat_ticks::kResolvedLiteral * reason.size();
  const bool spare = std::all_of(reason.begin(), reason.end(),
                                 [&](i32 slot) { return is_spare(slot / 2, depth + 1); });
  if (depth) {
    mark_[var] = spare ? kSpare : kNeeded;
    marked_.push_back(var);
  }
  return spare;
}

void Sat::find_core(i32 failed) {
  core.assign(1, failed);
  touched_.clear();
  const auto visit = [&](i32 var) {
    if (origin_[var].level && !std::exchange(mark_[var], kSeen)) touched_.push_back(var);
  };
  visit(failed / 2);
  for (i32 at = 0, spare = 0; at < len(touched_); ++at) {
    const i32 var = touched_[at];
    if (origin_[var].reason == kNoReason) core.push_back(2 * var + (value(2 * var) < 0));
    for (i32 slot : reason_of(var, spare)) visit(slot / 2);
  }
  for (i32 var : touched_) mark_[var] = kUnmarked;
  work += sat_ticks::kAssignment * len(touched_);
}

// 0 once every variable has a value.
i32 Sat::next_decision() {
  work += sat_ticks::kDecision;
  for (; next_wish_ < len(wishes_); ++next_wish_, ++work)
    if (value(wishes_[next_wish_]) == 0) return wishes_[next_wish_];
  if (len(trail_) == num_vars()) return 0;
  const auto is_open = [&](i32 var) { return value_[2 * var] == 0; };
  const i32 var = stable_ ? active_.next(is_open, work) : recent_.next(is_open);
  if (insisted_[var] != kUnset) return 2 * var + insisted_[var];
  return 2 * var + (stable_ && target_[var] != kUnset ? target_[var] : saved_[var]);
}

// The levels of assumptions and wishes stay, since they would only be made again.
void Sat::restart_if_due() {
  const i64 since = conflicts - restarted_at_;
  const bool due =
      stable_ ? since >= sat_tuning::kStableRestart * (stable_restarts_ & -stable_restarts_)
              : since >= 2 + len(trail_) / 4096 &&
                    recent_glue_ > sat_tuning::kRestartMargin * usual_glue_;
  if (!due && conflicts < switch_at_) return;
  const auto free_level =
      std::lower_bound(wish_at_level_.begin(), wish_at_level_.end(), len(wishes_));
  backtrack(std::max(len(assumptions_), i32(free_level - wish_at_level_.begin())));
  restarted_at_ = conflicts;
  stable_restarts_ += stable_;
  longest_trail_ = 0;
  if (conflicts < switch_at_) return;
  stable_ = !stable_;
  stable_restarts_ = 1;
  switch_at_ = conflicts + sat_tuning::kModeConflicts * (1 + ++modes_ / 2);
  for (i32 var = 1; var <= num_vars(); ++var) {
    target_[var] = kUnset;
    if (stable_)
      active_.free(var);
    else
      recent_.free(var);
  }
  work += sat_ticks::kSweptWord * num_vars();
}

// Drops the worse learnt clauses of those not in use, and those that are true for good.
void Sat::reduce() {
  reduce_at_ =
      conflicts + sat_tuning::kFirstReduction + sat_tuning::kReductionGrowth * ++reductions_;
  if (first_learnt_ == kNoReason) return;
  std::vector<std::tuple<i32, i32, u32>> idle;
  for (u32 clause = first_learnt_; clause < arena_.size(); clause += kHeader + arena_[clause]) {
    const Span slots = literals(clause);
    if (std::any_of(slots.begin(), slots.end(), [&](i32 slot) { return is_never(slot ^ 1); })) {
      arena_[clause + kUse] = -1;
      continue;
    }
    if (value(slots[0]) > 0 && origin_[slots[0] / 2].reason == clause) continue;
    if (arena_[clause + kUse] > 0)
      --arena_[clause + kUse];
    else if (u32(arena_[clause + kGlue]) > sat_tuning::kCoreGlue)
      idle.emplace_back(arena_[clause + kGlue], slots.size(), clause);
  }
  std::sort(idle.begin(), idle.end());
  for (size_t at = idle.size() / 4; at < idle.size(); ++at)
    arena_[std::get<2>(idle[at]) + kUse] = -1;
  collect(first_learnt_);
}

Verdict Sat::solve(Budget& budget, i64 until_conflicts) {
  core.clear();
  work += sat_ticks::kCall;
  Verdict verdict = Verdict::kOpen;
  while (verdict == Verdict::kOpen && !refuted_) {
    if (const Span conflict = propagate(); !conflict.empty()) {
      refuted_ = level() == 0;
      if (!refuted_) learn(conflict);
      continue;
    }
    if (!budget.spend(std::exchange(work, 0))) return verdict;
    if (conflicts >= reduce_at_) reduce();
    restart_if_due();
    const i32 slot = level() < len(assumptions_) ? assumptions_[level()] : next_decision();
    if (slot == 0) {
      verdict = Verdict::kSatisfiable;
    } else if (value(slot) < 0) {
      find_core(slot);
      verdict = Verdict::kUnsatisfiable;
    } else if (conflicts >= until_conflicts) {
      return verdict;
    } else {
      open_level();
      ++work;
      if (value(slot) == 0) assign(slot, kNoReason);
    }
  }
  budget.spend(std::exchange(work, 0));
  return refuted_ ? Verdict::kUnsatisfiable : verdict;
}

std::string Sat::model(i32 num_vars) const {
  std::string bits(num_vars, '0');
  for (i32 var = 1; var <= num_vars; ++var) bits[var - 1] += value(2 * var) > 0;
  return bits;
}

}  // namespace dtk
