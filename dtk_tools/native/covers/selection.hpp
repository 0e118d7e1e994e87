// k sets, with what each alone covers, for the searches that exchange whole sets.
// Invariant: alone_[slot] is the weight of the elements that no other slot has.
#pragma once

#include "base/base.hpp"

namespace dtk {

class Selection {
 public:
  Selection(const Weights& weights, i32 k)
      : weights_(weights), held_(weights.size()), sets_(k), alone_(k), shared_(k) {}

  i32 size() const { return len(sets_); }
  u64 covered() const { return covered_; }
  const Lists& sets() const { return sets_; }
  u64 alone(i32 slot) const { return alone_[slot]; }
  bool has(i32 element) const { return held_[element].count > 0; }

  template <class Range>
  void replace(i32 slot, const Range& set) {
    for (i32 element : sets_[slot]) {
      Held& held = held_[element];
      held.slots ^= slot;
      if (--held.count == 0) {
        covered_ -= weights_[element];
        alone_[slot] -= weights_[element];
      } else if (held.count == 1) {
        alone_[held.slots] += weights_[element];
      }
    }
    sets_[slot].assign(set.begin(), set.end());
    for (i32 element : set) {
      Held& held = held_[element];
      if (held.count == 0) {
        covered_ += weights_[element];
        alone_[slot] += weights_[element];
      } else if (held.count == 1) {
        alone_[held.slots] -= weights_[element];
      }
      ++held.count;
      held.slots ^= slot;
    }
    weakest_ = -1;
  }

  i32 weakest() {
    if (weakest_ < 0)
      weakest_ = i32(std::min_element(alone_.begin(), alone_.end()) - alone_.begin());
    return weakest_;
  }

  // The slot that `set` had best replace, and the change in covered weight.
  template <class Range>
  std::pair<i32, double> best_exchange(const Range& set, Random& random) {
    u64 fresh = 0;
    touched_.clear();
    for (i32 element : set) {
      const Held held = held_[element];
      fresh += held.count == 0 ? weights_[element] : 0;
      if (held.count != 1) continue;
      if (!shared_[held.slots]) touched_.push_back(held.slots);
      shared_[held.slots] += weights_[element];
    }
    i32 best = weakest();
    const auto loss = [&](i32 slot) { return alone_[slot] - shared_[slot]; };
    touched_.push_back(random.below(size()));
    for (i32 slot : touched_)
      if (loss(slot) <= loss(best)) best = slot;
    const u64 lost = loss(best);
    for (i32 slot : touched_) shared_[slot] = 0;
    return {best, fresh >= lost ? double(fresh - lost) : -double(lost - fresh)};
  }

 private:
  struct Held {
    i32 count = 0;
    i32 slots = 0;  // the XOR of the slots that have the element: the slot itself if only one does
  };
  const Weights& weights_;
  std::vector<Held> held_;
  Lists sets_;
  std::vector<u64> alone_, shared_;
  Ints touched_;
  u64 covered_ = 0;
  i32 weakest_ = -1;
};

}  // namespace dtk
