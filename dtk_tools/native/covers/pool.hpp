// Good solutions from every search, kept as the sets of elements that they cover.
// No set is there twice, and any thread may add one.
#pragma once

#include <mutex>
#include <unordered_set>

#include "base/base.hpp"
#include "covers/tunables.hpp"

namespace dtk {

class Pool {
 public:
  Pool(const Weights& weights, i32 max_sets, i64 max_items)
      : weights_(weights), max_sets_(max_sets), max_items_(max_items) {}

  // Returns the ticks that it took, with its part in a later thinning.
  __attribute__((noinline)) i64 add(Ints set) {
    std::sort(set.begin(), set.end());
    const std::lock_guard<std::mutex> lock(mutex_);
    if (!known_.insert(hash(set)).second) return cover_ticks::kOfferedElement * (4 + len(set));
    sets_.push(set);
    if (sets_.size() > max_sets_ || i64(sets_.items.size()) > max_items_) thin();
    return cover_ticks::kPooledElement * (20 + len(set));
  }

  Ragged sets() const {
    const std::lock_guard<std::mutex> lock(mutex_);
    return sets_;
  }

  i32 size() const {
    const std::lock_guard<std::mutex> lock(mutex_);
    return sets_.size();
  }

 private:
  const Weights& weights_;
  const i32 max_sets_;
  const i64 max_items_;
  mutable std::mutex mutex_;
  Ragged sets_;
  std::unordered_set<u64> known_;
  Random random_{0};

  template <class Range>
  static u64 hash(const Range& set) {
    u64 sum = 0;
    for (i32 element : set) sum += mixed(u64(element) + 1);
    return sum;
  }

  // Keeps the better two thirds. Near-copies of one good set would crowd out all others, so an
  // element counts for less the more sets have it.
  void thin() {
    std::vector<float> holders(weights_.size());
    for (i32 element : sets_.items) ++holders[element];
    const double most = sets_.items.empty() ? 1 : *std::max_element(holders.begin(), holders.end());
    std::vector<std::pair<double, i32>> ranked;
    for (i32 at = 0; at < sets_.size(); ++at) {
      double worth = 0;
      for (i32 element : sets_[at]) {
        worth +=
            double(weights_[element]) * (1 - cover_tuning::kCrowding * holders[element] / most);
      }
      ranked.emplace_back(-worth * (1 + cover_tuning::kThinningNoise * random_.unit()), at);
    }
    std::sort(ranked.begin(), ranked.end());
    ranked.resize(ranked.size() * 2 / 3);
    Ragged kept;
    known_.clear();
    for (const auto& [worth, at] : ranked) {
      kept.push(sets_[at]);
      known_.insert(hash(sets_[at]));
    }
    sets_ = std::move(kept);
  }
};

}  // namespace dtk
