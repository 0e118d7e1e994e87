// The greedy order of sets.
#pragma once

#include <cstring>
#include <queue>

#include "base/transposing.hpp"

namespace dtk {

// Takes up to k sets, each time the one that adds most; the earliest wins a tie. Stops at the first
// that adds nothing, unless none has been taken. Gains only fall, so stale ones are bounds.
class Ranking {
 public:
  Ints order;
  std::vector<u64> gains;
  std::string missed;  // '1' for each element that no chosen set has

  Ranking(const Ragged& sets, const Weights& weights, i32 k)
      : missed(weights.size(), '1'), sets_(sets), weights_(weights), k_(k), stale_(sets.size()) {
    for (u64 weight : weights) small_.push_back(u8(std::min(weight, kLarge)));
    take_large();
    take_small();
    if (order.empty() && k > 0 && sets.size()) take(0, 0);
  }

 private:
  static constexpr u64 kLarge = 255;
  const Ragged& sets_;
  const Weights& weights_;
  const i32 k_;
  std::vector<u8> small_, stale_;  // each missed weight up to kLarge, and each gain below it
  Ragged holders_;
  std::vector<u64> exact_;

  u64 small_gain(i32 set) const {
    if (!exact_.empty()) return exact_[set];
    u64 gain = 0;
    for (i32 element : sets_[set]) gain += small_[element];
    return gain;
  }

  u64 gain(i32 set) const {
    if (!exact_.empty()) return exact_[set];
    u64 gain = 0;
    for (i32 element : sets_[set]) gain += missed[element] == '1' ? weights_[element] : 0;
    return gain;
  }

  void take(i32 set, u64 gain) {
    for (i32 element : sets_[set]) {
      if (!exact_.empty() && missed[element] == '1')
        for (i32 holder : holders_[element]) exact_[holder] -= weights_[element];
      missed[element] = '0';
      small_[element] = 0;
    }
    order.push_back(set);
    gains.push_back(gain);
  }

  void take_large() {
    // Where most of large sets are taken, keeping gains exact is far cheaper than counting again.
    if (k_ >= 32 && sets_.size() / 4 <= k_ && sets_.items.size() / 32 > size_t(sets_.size())) {
      holders_ = transposed(sets_, len(weights_));
      for (i32 set = 0; set < sets_.size(); ++set) exact_.push_back(weights_.of(sets_[set]));
    }
    std::priority_queue<std::pair<u64, i32>> queue;
    const auto file = [&](i32 set, u64 gain) {
      gain < kLarge ? void(stale_[set] = u8(gain)) : queue.push({gain, -set});
    };
    for (i32 set = 0; set < sets_.size(); ++set) {
      const u64 least = small_gain(set);
      file(set, least < kLarge ? least : gain(set));
    }
    while (!queue.empty() && len(order) < k_) {
      const auto [stale, negated] = queue.top();
      queue.pop();
      const u64 fresh = gain(-negated);
      fresh < stale ? file(-negated, fresh) : take(-negated, fresh);
    }
  }

  // A sweep for each gain reads the sets in their order, which a heap does not.
  void take_small() {
    const u8 *const first = stale_.data(), *const end = first + stale_.size();
    for (u8 level = stale_.empty() ? 0 : *std::max_element(first, end); level > 0; --level)
      for (const u8* at = first; len(order) < k_; ++at) {
        if (!(at = static_cast<const u8*>(std::memchr(at, level, size_t(end - at))))) break;
        const i32 set = i32(at - first);
        if ((stale_[set] = u8(small_gain(set))) == level) take(set, level);
      }
  }
};

}  // namespace dtk
