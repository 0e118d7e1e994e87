// Shrinks the hard clauses by units, subsumption and variable elimination, as Eén and Biere do.
// Invariant: the variables of soft clauses stay, and have the same joint values in the solutions of
// both formulas. So covers, optima for any k and maximality all carry over.
#pragma once

#include <utility>

#include "sat/sat.hpp"

namespace dtk {

class Simplifier {
 public:
  explicit Simplifier(const Formula& formula)
      : formula_(formula),
        with_(2 * size_t(formula.num_vars) + 2),
        count_(with_.size()),
        value_(with_.size()),
        mark_(with_.size()),
        state_(size_t(formula.num_vars) + 1, kTouched) {
    for (i32 literal : formula.soft.items) state_[var_of(literal)] = kFrozen;
  }

  // True once it has ended. The results hold at any moment after all clauses are loaded.
  bool run(Budget& budget) {
    while (!refuted_ && budget.spend(std::exchange(work_, 0))) {
      if (loaded_ < formula_.hard.size()) {
        fresh_.clear();
        for (i32 literal : formula_.hard[loaded_++]) fresh_.push_back(slot_of(literal));
        add(fresh_);
      } else if (propagated_ < len(units_)) {
        propagate(units_[propagated_++]);
      } else if (!unchecked_.empty()) {
        const i32 clause = unchecked_.back();
        unchecked_.pop_back();
        subsume_with(clause);
      } else if (!queue_.empty()) {
        const i32 var = queue_.back().second;
        queue_.pop_back();
        eliminate(var);
      } else if (!next_round()) {
        return true;
      }
    }
    return refuted_;
  }

  // Eliminated variables are false in it.
  Formula result() const {
    Formula out{formula_.num_vars, {}, formula_.soft, formula_.weights};
    if (refuted_) out.hard.close();
    for (i32 slot : units_) out.hard.push({literal_of_slot(slot)});
    for (i32 var = 1; var <= formula_.num_vars; ++var)
      if (state_[var] == kGone) out.hard.push({-var});
    for (i32 clause = 0; clause < len(clauses_); ++clause) {
      if (!clauses_[clause].size) continue;
      for (i32 slot : slots(clause)) out.hard.items.push_back(literal_of_slot(slot));
      out.hard.close();
    }
    return out;
  }

  // Gives up all but what `extend` needs.
  Ragged take_witnesses() { return std::move(witnesses_); }

 private:
  enum State : u8 { kIdle, kTouched, kFrozen, kGone };
  struct Clause {
    u32 start;
    i32 size;  // 0 once it is removed
    u64 signature;
  };
  const Formula& formula_;
  std::vector<Clause> clauses_;
  Ints arena_;
  Lists with_;  // for each slot its clauses, some of them removed
  Ints count_;
  std::vector<std::int8_t> value_;
  std::vector<u8> mark_;
  std::vector<State> state_;
  Ints units_, unchecked_, fresh_, sides_[2];
  std::vector<std::pair<i64, i32>> queue_;
  Ragged witnesses_, resolvents_;
  i32 loaded_ = 0, propagated_ = 0, round_ = 0, growth_ = 0, gates_[2] = {};
  i64 work_ = 0;
  bool refuted_ = false;

  Span slots(i32 clause) const {
    const i32* first = arena_.data() + clauses_[clause].start;
    return {first, first + clauses_[clause].size};
  }
  void set_marks(i32 clause, u8 mark) {
    for (i32 slot : slots(clause)) mark_[slot] = mark;
  }
  const Ints& live(i32 slot) {
    work_ += sat_ticks::kVisitedClause * len(with_[slot]);
    drop_if(with_[slot], [&](i32 clause) { return !clauses_[clause].size; });
    return with_[slot];
  }

  void add(Ints& clause) {
    work_ += sat_ticks::kAddedLiteral * len(clause);
    sort_unique(clause);
    for (i32 at = 0; at < len(clause); ++at)
      if (value_[clause[at]] > 0 || (at && clause[at] == (clause[at - 1] ^ 1))) return;
    drop_if(clause, [&](i32 slot) { return value_[slot] < 0; });
    refuted_ |= clause.empty();
    if (len(clause) == 1) {
      value_[clause[0]] = 1;
      value_[clause[0] ^ 1] = -1;
      units_.push_back(clause[0]);
    }
    if (len(clause) < 2) return;
    u64 signature = 0;
    for (i32 slot : clause) {
      signature |= u64{1} << (slot / 2 % 64);
      with_[slot].push_back(len(clauses_));
      ++count_[slot];
    }
    unchecked_.push_back(len(clauses_));
    if ((arena_.size() + clause.size()) >> 32) throw std::bad_alloc();
    clauses_.push_back({u32(arena_.size()), len(clause), signature});
    arena_.insert(arena_.end(), clause.begin(), clause.end());
  }

  void remove(i32 clause) {
    for (i32 slot : slots(clause)) {
      --count_[slot];
      if (state_[slot / 2] == kIdle) state_[slot / 2] = kTouched;
    }
    work_ += sat_ticks::kAssignment * clauses_[clause].size;
    clauses_[clause].size = 0;
  }

  void strengthen(i32 clause, i32 dropped) {
    Ints rest = slots(clause).copy();
    drop_if(rest, [&](i32 slot) { return slot == dropped; });
    remove(clause);
    add(rest);
  }

  void propagate(i32 unit) {
    for (i32 clause : std::exchange(with_[unit], {})) remove(clause);
    for (i32 clause : std::exchange(with_[unit ^ 1], {}))
      if (clauses_[clause].size) strengthen(clause, unit ^ 1);
  }

  // Removes the clauses that have all its literals, and shortens those that have all but one
  // negated.
  void subsume_with(i32 clause) {
    const Clause own = clauses_[clause];
    work_ += sat_ticks::kVisitedClause * (1 + own.size);
    if (!own.size) return;
    const auto occurrences = [&](i32 slot) { return count_[slot] + count_[slot ^ 1]; };
    const i32 rarest =
        *std::min_element(slots(clause).begin(), slots(clause).end(),
                          [&](i32 a, i32 b) { return occurrences(a) < occurrences(b); });
    if (occurrences(rarest) > sat_tuning::kSubsumingOccurrences) return;
    set_marks(clause, 1);
    for (i32 slot : {rarest, rarest ^ 1})
      for (i32 at = len(live(slot)); at--;) {
        const i32 other = with_[slot][at];
        if (other == clause || clauses_[other].size < own.size ||
            own.signature & ~clauses_[other].signature)
          continue;
        i32 same = 0, negated = 0;
        for (i32 its : slots(other)) {
          same += mark_[its];
          negated = mark_[its ^ 1] ? its : negated;
        }
        if (same == own.size)
          remove(other);
        else if (same == own.size - 1 && negated)
          strengthen(other, negated);
      }
    set_marks(clause, 0);
  }

  bool next_round() {
    if (++round_ > sat_tuning::kEliminationRounds) return false;
    const bool grows = round_ % 2 && round_ > 1;
    growth_ += grows ? sat_tuning::kEliminationGrowth : 0;
    for (i32 var = 1; var <= formula_.num_vars; ++var)
      if (state_[var] == kTouched || (grows && state_[var] == kIdle))
        queue_.emplace_back(-i64(count_[2 * var]) * count_[2 * var + 1], var);
    std::sort(queue_.begin(), queue_.end());
    work_ += formula_.num_vars + sat_ticks::kSortedWish * len(queue_);
    return true;
  }

  // Moves to the front of sides_ the clauses that define `slot` as a conjunction, if there are
  // such.
  bool find_gate(i32 slot) {
    Ints &binaries = sides_[(slot ^ 1) % 2], &others = sides_[slot % 2];
    const auto partner = [&](i32 clause) {
      return clauses_[clause].size == 2 ? slots(clause)[0] ^ slots(clause)[1] ^ slot ^ 1 : 0;
    };
    for (i32 clause : binaries) mark_[partner(clause)] = 1;
    const auto base = std::find_if(others.begin(), others.end(), [&](i32 clause) {
      return std::all_of(slots(clause).begin(), slots(clause).end(),
                         [&](i32 its) { return its == slot || mark_[its ^ 1]; });
    });
    for (i32 clause : binaries) mark_[partner(clause)] = 0;
    if (base == others.end()) return false;
    std::iter_swap(others.begin(), base);
    set_marks(others[0], 1);
    const auto end = std::stable_partition(binaries.begin(), binaries.end(),
                                           [&](i32 clause) { return mark_[partner(clause) ^ 1]; });
    set_marks(others[0], 0);
    gates_[slot % 2] = 1;
    gates_[(slot ^ 1) % 2] = i32(end - binaries.begin());
    return true;
  }

  // False if they are too many or too long. With a gate, only its clauses meet the others.
  bool resolve(i32 var) {
    const bool gated = find_gate(2 * var) || find_gate(2 * var + 1);
    const i32 most = len(sides_[0]) + len(sides_[1]) + growth_;
    resolvents_.clear();
    bool fits = true;
    for (i32 at = 0; at < len(sides_[0]) && fits; ++at) {
      const Span own = slots(sides_[0][at]);
      set_marks(sides_[0][at], 1);
      for (i32 other = 0; other < len(sides_[1]) && fits; ++other) {
        if (gated && (at < gates_[0]) == (other < gates_[1])) continue;
        const Span its = slots(sides_[1][other]);
        work_ += sat_ticks::kResolvedLiteral * its.size();
        if (std::any_of(its.begin(), its.end(),
                        [&](i32 slot) { return slot / 2 != var && mark_[slot ^ 1]; }))
          continue;
        for (i32 slot : own)
          if (slot / 2 != var) resolvents_.items.push_back(slot);
        for (i32 slot : its)
          if (slot / 2 != var && !mark_[slot]) resolvents_.items.push_back(slot);
        resolvents_.close();
        fits = resolvents_.size() <= most &&
               resolvents_[resolvents_.size() - 1].size() <= sat_tuning::kLongestResolvent;
      }
      set_marks(sides_[0][at], 0);
    }
    return fits;
  }

  void eliminate(i32 var) {
    state_[var] = kIdle;
    work_ += sat_ticks::kCall;
    if (value_[2 * var] || i64(count_[2 * var]) * count_[2 * var + 1] > sat_tuning::kResolvedPairs)
      return;
    for (i32 sign : {0, 1}) sides_[sign] = live(2 * var + sign);
    if (!resolve(var)) return;
    state_[var] = kGone;
    for (i32 clause : sides_[0]) {
      witnesses_.items.push_back(var);
      for (i32 slot : slots(clause))
        if (slot / 2 != var) witnesses_.items.push_back(literal_of_slot(slot));
      witnesses_.close();
    }
    witnesses_.push({-var});
    for (i32 sign : {0, 1}) {
      for (i32 clause : sides_[sign]) remove(clause);
      with_[2 * var + sign] = Ints();
    }
    for (i32 at = 0; at < resolvents_.size(); ++at) {
      fresh_.assign(resolvents_[at].begin(), resolvents_[at].end());
      add(fresh_);
    }
  }
};

// Makes a solution of the simplified formula one of the original: going backwards, a witness that
// is false gets its first literal.
inline void extend(const Ragged& witnesses, std::string& solution) {
  for (i32 at = witnesses.size(); at--;) {
    const Span clause = witnesses[at];
    if (std::none_of(clause.begin() + 1, clause.end(),
                     [&](i32 literal) { return holds(solution, literal); }))
      solution[var_of(clause[0]) - 1] = clause[0] > 0 ? '1' : '0';
  }
}

}  // namespace dtk
