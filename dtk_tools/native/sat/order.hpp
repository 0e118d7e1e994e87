// Two orders in which to decide variables: the latest in a conflict first, or the most active.
// Invariant: each finds every open variable, provided that it hears of each one that is freed.
#pragma once

#include "sat/tunables.hpp"

namespace dtk {

class RecentFirst {
 public:
  void add(i32 var) {
    links_.emplace_back();
    append(var);
  }
  u64 stamp(i32 var) const { return links_[var].stamp; }
  void bump(i32 var) {
    if (var == last_) return;
    const Link link = links_[var];
    links_[link.before].after = link.after;
    links_[link.after].before = link.before;
    append(var);
  }
  void free(i32 var) {
    if (links_[var].stamp > links_[next_].stamp) next_ = var;
  }
  // 0 if none is open.
  template <class IsOpen>
  i32 next(IsOpen is_open) {
    while (next_ && !is_open(next_)) next_ = links_[next_].before;
    return next_;
  }

 private:
  struct Link {
    i32 before = 0, after = 0;
    u64 stamp = 0;
  };
  std::vector<Link> links_{Link{}};
  i32 last_ = 0, next_ = 0;
  u64 clock_ = 0;

  void append(i32 var) {
    links_[var] = {last_, 0, ++clock_};
    links_[last_].after = var;
    last_ = next_ = var;
  }
};

class ActiveFirst {
 public:
  void add(i32 var) {
    activity_.push_back(1e-20 * var);
    place_.push_back(-1);
  }
  void bump(i32 var) {
    activity_[var] += increment_;
    if (place_[var] >= 0) rise(var, place_[var]);
  }
  void decay() {
    if ((increment_ /= sat_tuning::kDecay) < kLargest) return;
    for (double& activity : activity_) activity /= kLargest;
    increment_ /= kLargest;
  }
  void free(i32 var) {
    if (place_[var] >= 0) return;
    heap_.push_back(var);
    rise(var, len(heap_) - 1);
  }
  template <class IsOpen>
  i32 next(IsOpen is_open, i64& work) {
    for (; !heap_.empty() && !is_open(heap_[0]); work += sat_ticks::kHeapMove) pop();
    return heap_.empty() ? 0 : heap_[0];
  }

 private:
  static constexpr double kLargest = 1e100;
  std::vector<double> activity_{0};
  Ints heap_, place_{-1};
  double increment_ = 1;

  void put(i32 var, i32 at) {
    heap_[at] = var;
    place_[var] = at;
  }
  void rise(i32 var, i32 at) {
    for (; at && activity_[heap_[(at - 1) / 2]] < activity_[var]; at = (at - 1) / 2)
      put(heap_[(at - 1) / 2], at);
    put(var, at);
  }
  void pop() {
    place_[heap_[0]] = -1;
    const i32 var = heap_.back();
    heap_.pop_back();
    if (heap_.empty()) return;
    i32 at = 0;
    for (i32 child; (child = 2 * at + 1) < len(heap_); at = child) {
      child += child + 1 < len(heap_) && activity_[heap_[child + 1]] > activity_[heap_[child]];
      if (activity_[heap_[child]] <= activity_[var]) break;
      put(heap_[child], at);
    }
    put(var, at);
  }
};

}  // namespace dtk
