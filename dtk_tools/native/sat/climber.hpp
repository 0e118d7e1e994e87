// Takes soft clauses in some order, and keeps each that the hard clauses and those before it allow.
// With the satisfied ones first that makes a solution maximal. With a missed one before them, it is
// a move of a local search that never leaves the hard clauses, as in Nadel's Mrs Beaver.
// Invariant: `solution` satisfies the hard clauses and every soft clause that is assumed.
#pragma once

#include <utility>

#include "sat/sat.hpp"

namespace dtk {

// For each soft clause a slot that implies it, or 0 if it is empty. Goes on from the last call.
inline bool add_selectors(Sat& sat, const Formula& formula, Ints& selectors, Budget& budget) {
  Ints slots;
  while (len(selectors) < formula.soft.size() && budget.spend(std::exchange(sat.work, 0))) {
    slots.clear();
    for (i32 literal : formula.soft[len(selectors)]) slots.push_back(slot_of(literal));
    if (len(slots) > 1) {
      slots.push_back(2 * sat.new_var() + 1);
      sat.add(slots);
    }
    selectors.push_back(slots.empty() ? 0 : slots.back() ^ (len(slots) > 1));
  }
  return len(selectors) == formula.soft.size();
}

class Climber {
 public:
  Climber(const Formula& formula, Sat& sat, u64 seed)
      : formula_(formula), sat_(sat), random_(seed) {}

  Ints selectors;
  std::string solution;
  bool found = false;    // whether there is a solution
  bool maximal = false;  // whether, after a climb, no wanted clause can be added to it

  bool load(Budget& budget) { return add_selectors(sat_, formula_, selectors, budget); }

  // The soft clauses that are not known to be beyond every solution.
  Ints possible() const {
    Ints all = count_up(len(selectors));
    drop_if(all, [&](i32 soft) { return !is_possible(soft); });
    return all;
  }

  // Those whose selector propagation makes false, once that of `soft` is true.
  Ints excluded_by(i32 soft) {
    Ints out;
    sat_.retract(0);
    if (!is_possible(soft)) return out;
    sat_.assume(selectors[soft]);
    if (sat_.propagate_assumptions())
      for (i32 other = 0; other < len(selectors); ++other)
        if (is_possible(other) && sat_.value(selectors[other]) < 0) out.push_back(other);
    sat_.work += 3 * len(selectors);
    return out;
  }

  // All but the `taken` clauses are wanted. `forced` of those that `start` misses go first. Each
  // may cost `conflicts`. Without a start, the climb first looks for any solution.
  void begin(std::optional<std::string_view> start, const Ints& taken, i32 forced, i64 conflicts) {
    sat_.retract(0);
    found = start.has_value();
    maximal = true;
    conflicts_ = conflicts;
    if (start) {
      require_length(formula_, *start);
      solution = *start;
      prefer_solution();
    }
    std::vector<u8> is_taken(selectors.size());
    for (i32 soft : taken) is_taken.at(soft) = 1;
    Ints missed;
    order_.clear();
    for (i32 soft = 0; soft < len(selectors); ++soft) {
      if (selectors[soft]) sat_.relent(selectors[soft] / 2);
      if (is_taken[soft] || !is_possible(soft)) continue;
      (found && is_satisfied(soft) ? order_ : missed).push_back(soft);
    }
    heavy_first(missed);
    if (forced) heavy_first(order_);
    forced = std::min(forced, len(missed));
    for (i32 at = 0; at < forced; ++at)
      std::swap(missed[at], missed[at + random_.below(len(missed) - at)]);
    order_.insert(order_.begin(), missed.begin(), missed.begin() + forced);
    order_.insert(order_.end(), missed.begin() + forced, missed.end());
    for (i32 at = len(order_); at--;) sat_.insist(selectors[order_[at]]);
    sat_.work += sat_ticks::kWish * len(selectors);
    at_ = 0;
    enter(Stage::kAllAtOnce, std::min(conflicts, sat_tuning::kAllAtOnceConflicts));
  }

  // True once the climb has ended.
  bool run(Budget& budget) {
    while (stage_ != Stage::kDone && budget.spend(std::exchange(sat_.work, 0))) {
      if (stage_ == Stage::kChoosing) {
        choose();
        continue;
      }
      const Verdict verdict = sat_.solve(budget, until_);
      if (verdict == Verdict::kOpen && sat_.conflicts < until_) break;
      conclude(verdict);
    }
    return stage_ == Stage::kDone;
  }

 private:
  enum class Stage { kAllAtOnce, kAny, kChoosing, kTrying, kDone };
  const Formula& formula_;
  Sat& sat_;
  Random random_;
  Ints order_;
  Stage stage_ = Stage::kDone;
  i32 at_ = 0;
  i64 conflicts_ = 0, until_ = 0;

  bool is_possible(i32 soft) const { return selectors[soft] && !sat_.is_never(selectors[soft]); }
  bool is_satisfied(i32 soft) const {
    const Span clause = formula_.soft[soft];
    return std::any_of(clause.begin(), clause.end(),
                       [&](i32 literal) { return holds(solution, literal); });
  }

  void prefer_solution() {
    for (i32 var = 1; var <= formula_.num_vars; ++var)
      sat_.prefer(2 * var + (solution[var - 1] == '0'));
    sat_.work += formula_.num_vars;
  }

  // With enough chance that a light clause sometimes goes before a heavy one.
  void heavy_first(Ints& clauses) {
    random_.shuffle(clauses);
    if (formula_.weights.uniform()) return;
    std::vector<std::pair<double, i32>> keyed;
    for (i32 soft : clauses)
      keyed.emplace_back(-double(formula_.weights[soft]) * random_.unit(), soft);
    std::sort(keyed.begin(), keyed.end());
    for (i32 at = 0; at < len(keyed); ++at) clauses[at] = keyed[at].second;
    sat_.work += sat_ticks::kSortedWish * len(keyed);
  }

  void enter(Stage stage, i64 conflicts = 0) {
    stage_ = stage;
    until_ = sat_.conflicts + conflicts;
    if (stage != Stage::kAllAtOnce) return;
    Ints wishes;
    for (i32 soft : order_) wishes.push_back(selectors[soft]);
    sat_.wish(std::move(wishes));
  }

  void conclude(Verdict verdict) {
    if (verdict == Verdict::kSatisfiable) {
      solution = sat_.model(formula_.num_vars);
      sat_.work += formula_.num_vars;
      found = true;
    }
    if (stage_ == Stage::kAllAtOnce) {
      sat_.wish({});
      if (verdict != Verdict::kOpen) return enter(Stage::kDone);
      if (!found) return enter(Stage::kAny, Sat::kNoLimit);
      sat_.retract(0);
      prefer_solution();
    } else if (stage_ == Stage::kTrying && verdict != Verdict::kSatisfiable) {
      sat_.retract(len(sat_.assumptions()) - 1);
      maximal &= verdict == Verdict::kUnsatisfiable;
      prefer_solution();
    }
    enter(found ? Stage::kChoosing : Stage::kDone);
  }

  // Assumes the next clause. If the solution lacks it, SAT is asked for one that has it.
  void choose() {
    if (at_ == len(order_)) return enter(Stage::kDone);
    const i32 soft = order_[at_++];
    sat_.work += sat_ticks::kWish;
    if (is_satisfied(soft)) return sat_.assume(selectors[soft]);
    if (sat_.propagate_assumptions() && sat_.value(selectors[soft]) < 0) return;
    sat_.assume(selectors[soft]);
    enter(Stage::kTrying, conflicts_);
  }
};

}  // namespace dtk
