// Recombination for equal weights, which judges all sets at once for the slot that is emptied.
// Invariant: a set's counter is the number of its elements that the selection lacks. The counters
// are bit-sliced, and each element has a bitset of the sets that hold it, so one vector
// instruction works on 256 sets.
#pragma once

#include <utility>

#include "base/vectors.hpp"
#include "covers/selection.hpp"
#include "covers/tunables.hpp"

namespace dtk {

class SlicedAnneal {
 public:
  static constexpr i32 kPlanes = 8;

  static bool suits(const Ragged& sets, const Weights& weights) {
    for (i32 at = 0; at < sets.size(); ++at)
      if (sets[at].size() >> kPlanes) return false;
    // Otherwise the bitsets are so empty that trying one set at a time is as quick.
    return weights.uniform() && sets.size() &&
           i64(weights.size()) * sets.size() <= cover_tuning::kBitsPerItem * i64(sets.items.size());
  }

  SlicedAnneal(const Ragged& sets, const Weights& weights, i32 k, const Lists& start, u64 seed)
      : sets_(sets),
        none_(i32(weights.size())),
        blocks_((sets.size() + 255) / 256),
        selection_(weights, k),
        random_(seed),
        holders_(size_t(none_ + 1) * blocks_),
        counters_(size_t(blocks_) * kPlanes),
        trial_(counters_.size()),
        passing_(blocks_) {
    for (i32 at = 0; at < sets.size(); ++at)
      for (i32 element : sets[at]) set_bit(&holders_[place(at / 256, element)], at % 256);
    for (i32 slot = 0; slot < std::min(k, len(start)); ++slot)
      selection_.replace(slot, start[slot]);
    for (i32 element = 0; element < none_; ++element)
      if (!selection_.has(element)) freed_.push_back(element);
    count<false>(freed_, counters_, counters_);
  }

  // Cools from `hot` to `cold`, in elements, as the budget runs out.
  std::pair<u64, Lists> run(double hot, double cold, Budget& budget) {
    best_ = {selection_.covered(), selection_.sets()};
    const double heat = std::pow(cover_tuning::kSlicedHeat, random_.unit());
    budget.spend(cover_ticks::kSlicedElement * i64(sets_.items.size()));
    while (budget.spend(cover_ticks::kSlicedBlock * std::exchange(counted_, 0))) {
      const double part = double(budget.used) / double(budget.allowed);
      exchange(random_.below(selection_.size()), heat * hot * std::pow(cold / hot, part));
    }
    return best_;
  }

 private:
  static constexpr i32 kAtOnce = 4;
  const Ragged& sets_;
  const i32 none_, blocks_;  // no set holds the element none_
  Selection selection_;
  Random random_;
  Blocks holders_, counters_, trial_, passing_;
  Ints freed_, taken_, own_;
  std::pair<u64, Lists> best_;
  i64 counted_ = 0;

  size_t place(i32 block, i32 element) const { return size_t(block) * (none_ + 1) + element; }

  // Adds two bits to `sum`, and leaves the carry in the first.
  static void add_two(Lanes& sum, Lanes& first, const Lanes& second) {
    const Lanes odd = first ^ second;
    first = (first & second) | (sum & odd);
    sum ^= odd;
  }

  // Each set's counter goes up, or down, by the number of these elements that it holds.
  template <bool kDown>
  void count(Ints& elements, const Blocks& from, Blocks& to) {
    while (len(elements) % kAtOnce) elements.push_back(none_);
    counted_ += i64(blocks_) * (len(elements) / kAtOnce + 2);
    const u64 turned = kDown ? ~u64{0} : 0;  // a - b is ~(~a + b)
    for (i32 b = 0; b < blocks_; ++b) {
      const Block* holders = &holders_[place(b, 0)];
      Lanes planes[kPlanes];
#pragma GCC unroll 8
      for (i32 p = 0; p < kPlanes; ++p) planes[p] = from[b * kPlanes + p].lanes ^ turned;
      for (i32 at = 0; at < len(elements); at += kAtOnce) {
        Lanes carry = holders[elements[at]].lanes, other = holders[elements[at + 2]].lanes;
        add_two(planes[0], carry, holders[elements[at + 1]].lanes);
        add_two(planes[0], other, holders[elements[at + 3]].lanes);
        add_two(planes[1], carry, other);
#pragma GCC unroll 8
        for (i32 p = 2; p < kPlanes; ++p) {
          planes[p] ^= carry;
          carry &= ~planes[p];
        }
      }
#pragma GCC unroll 8
      for (i32 p = 0; p < kPlanes; ++p) to[b * kPlanes + p].lanes = planes[p] ^ turned;
    }
  }

  // Any set whose trial counter is at least `least`, which is positive, or -1.
  i32 any_from(i32 least) {
    if (least >> kPlanes) return -1;
    counted_ += blocks_;
    i32 total = 0;
    for (i32 b = 0; b < blocks_; ++b) {
      Lanes passes = ~Lanes{};
      for (i32 p = 0; p < kPlanes; ++p) {
        const Lanes& plane = trial_[b * kPlanes + p].lanes;
        passes = least >> p & 1 ? passes & plane : passes | plane;
      }
      passing_[b].lanes = passes;
      for (i32 lane = 0; lane < 4; ++lane) total += __builtin_popcountll(passes[lane]);
    }
    if (!total) return -1;
    for (i32 word = 0, rank = random_.below(total);; ++word) {
      const u64 bits = word_at(passing_.data(), word);
      if (rank < __builtin_popcountll(bits)) return 64 * word + Portable::nth_bit(bits, rank);
      rank -= __builtin_popcountll(bits);
    }
  }

  // Takes a set that gains, or else any of those that lose no more than a random allowance.
  void exchange(i32 slot, double temperature) {
    own_ = selection_.sets()[slot];
    selection_.replace(slot, Ints());
    freed_.clear();
    for (i32 element : own_)
      if (!selection_.has(element)) freed_.push_back(element);
    const i32 alone = len(freed_), allowance = i32(-temperature * std::log(random_.unit()));
    count<false>(freed_, counters_, trial_);
    i32 chosen = any_from(alone + 1);
    if (chosen < 0) chosen = any_from(std::max(1, alone - allowance));
    if (chosen >= 0) own_.assign(sets_[chosen].begin(), sets_[chosen].end());
    taken_.clear();
    for (i32 element : own_)
      if (!selection_.has(element)) taken_.push_back(element);
    selection_.replace(slot, own_);
    if (len(taken_) == alone && std::equal(taken_.begin(), taken_.end(), freed_.begin())) return;
    count<true>(taken_, trial_, counters_);
    if (selection_.covered() >= best_.first) best_ = {selection_.covered(), selection_.sets()};
  }
};

}  // namespace dtk
