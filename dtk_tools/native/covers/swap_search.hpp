// Swaps one of k sets at a time, and raises the penalties of the elements that stay uncovered,
// after Gao, Yao, Weise and Li's row weighting local search.
// Invariant: a chosen set's score is the penalty that it alone covers, and any other's is the
// uncovered penalty that it has.
#pragma once

#include <utility>

#include "base/base.hpp"
#include "covers/tunables.hpp"

namespace dtk {

class SwapSearch {
 public:
  u64 most = 0;  // the weight of the best selection since the last `load`

  SwapSearch(const Ragged& sets, const Ragged& holders, const Weights& weights, u64 seed)
      : sets_(sets), holders_(holders), weights_(weights), random_(seed) {}

  // Starts afresh. After each swap the penalties of up to `raises` uncovered elements rise, by
  // `pace` times what they begin with. They fade after `memory` rises for each element.
  void load(const Ints& start, double pace, i32 raises, double memory, Budget& budget) {
    raises_ = raises;
    memory_ = memory;
    elements_.assign(weights_.size(), {});
    score_.assign(sets_.size(), 0);
    moved_.assign(sets_.size(), 0);
    chosen_ = IndexSet(sets_.size());
    uncovered_ = IndexSet(len(weights_));
    const double unit = cover_tuning::kMeanPenalty / weights_.mean();
    covered_ = 0;
    for (i32 set : start) {
      if (chosen_.has(set)) continue;
      chosen_.insert(set);
      for (i32 element : sets_[set]) {
        covered_ += elements_[element].count++ ? 0 : weights_[element];
        elements_[element].owners ^= set;
      }
    }
    for (i32 at = 0; at < len(weights_); ++at) {
      Element& element = elements_[at];
      if (!weights_[at] || holders_[at].empty()) continue;
      element.penalty = element.least = 1 + i64(unit * double(weights_[at]));
      element.rise = 1 + i64(pace * double(element.penalty));
      if (element.count == 1) score_[element.owners] += element.penalty;
      if (element.count == 0) uncover(at);
    }
    raised_ = 0;
    note_best();
    budget.spend(cover_ticks::kLoadedElement * (sets_.size() + 4 * len(weights_)));
  }

  Ints best() const { return is_at_best_ ? chosen_.items() : best_; }

  // With at most k sets. True as soon as they cover everything.
  bool run(i32 k, Budget& budget) {
    if (len(chosen_.items()) > k) {
      while (len(chosen_.items()) > k) remove(weakest());
      note_best();
    }
    while (!uncovered_.empty() && budget.spend(std::exchange(ticks_, 0))) {
      ++step_;
      if (len(chosen_.items()) == k) remove(weakest());
      if (uncovered_.empty()) break;
      const i32 element = random_.among(uncovered_.items());
      add(strongest(element));
      if (covered_ > most) note_best();
      raise();
    }
    if (uncovered_.empty()) note_best();
    return uncovered_.empty();
  }

  // Seeks ever fewer sets, at most k, that cover everything. Returns the last such, if any.
  Ints shrink(i32 k, Budget& budget) {
    Ints found;
    for (; k > 0 && budget.spend(len(found) / 4) && run(k, budget); k = len(found) - 1)
      found = chosen_.items();
    return found;
  }

 private:
  struct Element {
    i32 count = 0, owners = 0;  // the XOR of the chosen sets that have it
    i64 penalty = 0, least = 0, rise = 0;
  };
  const Ragged &sets_, &holders_;
  const Weights& weights_;
  Random random_;
  std::vector<Element> elements_;
  std::vector<i64> score_, moved_;
  IndexSet chosen_, uncovered_;
  Ints best_, weakened_;    // the latter by the last set that was added
  bool is_at_best_ = true;  // then best_ is copied only on leaving it
  u64 covered_ = 0;
  i64 step_ = 100, ticks_ = 0, raised_ = 0;
  i32 raises_ = 0;
  double memory_ = 0;

  void note_best() {
    most = covered_;
    is_at_best_ = true;
  }

  void spread(i32 element, i64 amount) {
    i64* const score = score_.data();
    for (i32 set : holders_[element]) score[set] += amount;
    ticks_ += cover_ticks::kSpreadElement + holders_[element].size() / 2;
  }

  void uncover(i32 element) {
    uncovered_.insert(element);
    spread(element, elements_[element].penalty);
  }

  void add(i32 set) {
    const i64 score = score_[set];
    weakened_.clear();
    for (i32 at : sets_[set]) {
      Element& element = elements_[at];
      if (element.count == 1) score_[weakened_.emplace_back(element.owners)] -= element.penalty;
      element.owners ^= set;
      if (element.count++ || !element.penalty) continue;
      covered_ += weights_[at];
      uncovered_.erase(at);
      spread(at, -element.penalty);
    }
    chosen_.insert(set);
    finish_move(set, score);
  }

  void remove(i32 set) {
    if (std::exchange(is_at_best_, false)) ticks_ += len(best_ = chosen_.items()) / 8;
    const i64 score = score_[set];
    for (i32 at : sets_[set]) {
      Element& element = elements_[at];
      element.owners ^= set;
      if (--element.count == 1) score_[element.owners] += element.penalty;
      if (element.count || !element.penalty) continue;
      covered_ -= weights_[at];
      uncover(at);
    }
    chosen_.erase(set);
    finish_move(set, score);
  }

  void finish_move(i32 set, i64 score) {
    score_[set] = score;
    moved_[set] = step_;
    ticks_ += cover_ticks::kTriedSet + cover_ticks::kSwappedElement * sets_[set].size();
  }

  // Of equal scores, the one that has not moved for longest. Those that just moved are tabu.
  template <i32 kSign, class Pick>
  i32 choose(i32 count, i64 free_before, Pick pick) {
    i32 best = -1;
    i64 top = INT64_MIN;
    for (i32 at = 0; at < count; ++at) {
      const i32 set = pick(at);
      const i64 score = kSign * score_[set];
      if (score < top || moved_[set] >= free_before) continue;
      if (score > top || moved_[set] < moved_[best]) best = set, top = score;
    }
    ticks_ += count;
    return best < 0 ? pick(random_.below(count)) : best;
  }

  i32 weakest() {
    const Ints& chosen = chosen_.items();
    const i64 free_before = step_ - 1 - random_.below(cover_tuning::kTenure);
    if (len(chosen) <= cover_tuning::kScannedSets)
      return choose<-1>(len(chosen), free_before, [&](i32 at) { return chosen[at]; });
    const auto candidate = [&](i32 at) {
      return at < len(weakened_) && chosen_.has(weakened_[at]) ? weakened_[at]
                                                               : random_.among(chosen);
    };
    return choose<-1>(len(weakened_) + cover_tuning::kSampledSets, free_before, candidate);
  }

  i32 strongest(i32 element) {
    const Span holders = holders_[element];
    return choose<1>(holders.size(), step_ - random_.below(cover_tuning::kTenure),
                     [&](i32 at) { return holders[at]; });
  }

  void raise() {
    const Ints& uncovered = uncovered_.items();
    const i32 count = std::min(raises_, len(uncovered));
    for (i32 at = 0; at < count; ++at) {
      const i32 element = count < len(uncovered) ? random_.among(uncovered) : uncovered[at];
      elements_[element].penalty += elements_[element].rise;
      spread(element, elements_[element].rise);
    }
    if (double(raised_ += count) > memory_ * len(weights_)) forget();
  }

  // Halves what each penalty has risen by.
  void forget() {
    for (i32 at = 0; at < len(elements_); ++at) {
      Element& element = elements_[at];
      const i64 fall = (element.penalty - element.least) / 2;
      element.penalty -= fall;
      if (element.count == 1) score_[element.owners] -= fall;
      if (element.count == 0 && fall) spread(at, -fall);
    }
    ticks_ += cover_ticks::kLoadedElement * len(elements_);
    raised_ = 0;
  }
};

}  // namespace dtk
