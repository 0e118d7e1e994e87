// Prices 0 <= u <= w on the elements. Whatever they are,
//     covered <= sum(w - u) + the k dearest solutions under u.
// Three elements may also carry a rebate v, which a solution with two or all of them gets once.
// That adds v to the first sum. The bound holds if no element's rebates exceed its price, and then
// a solution never costs less than a part of it. To leave rebates out of a cost only weakens it.
// They are integers in units of 1 / scale, so a bound is exact however they were found.
#pragma once

#include <array>

#include "base/base.hpp"
#include "covers/tunables.hpp"

namespace dtk {

using Triple = std::array<i32, 3>;

struct Prices {
  const Weights& weights;
  u64 scale = 1;
  Weights scaled;
  u64 slack = 0;  // sum(w - u) + sum(v), scaled
  std::vector<Triple> triples;
  Weights rebates;
  Ragged triples_with;  // for each element, once there are any

  explicit Prices(const Weights& weights) : weights(weights), scaled(weights) {
    for (u64 total = weights.total(); scale < 1 << 24 && total < u64{1} << 60; total *= 2)
      scale *= 2;
    for (u64& price : scaled) price *= scale;
  }

  u64 full(i32 element) const { return weights[element] * scale; }

  static u64 clamped(double price, u64 most) {
    if (!(price > 0)) return 0;
    return price >= double(most) ? most : std::min(most, u64(price));
  }

  // Prices each of `elements` at a fraction of its weight.
  void discount(const Ints& elements, const std::vector<double>& fractions) {
    for (size_t at = 0; at < elements.size(); ++at) {
      u64& price = scaled.at(size_t(elements[at]));
      slack += price;
      price = clamped(fractions.at(at) * double(full(elements[at])), full(elements[at]));
      slack -= price;
    }
  }

  // After `discount`, and once. Each rebate is added to the prices of its three elements, as far as
  // their weights allow.
  void grant(const std::vector<Triple>& wanted, const std::vector<double>& amounts) {
    for (size_t at = 0; at < wanted.size(); ++at) {
      u64 room = ~u64{0};
      for (i32 element : wanted[at]) room = std::min(room, full(element) - scaled[element]);
      const u64 rebate = clamped(amounts[at] * double(scale), room);
      if (rebate == 0) continue;
      for (i32 element : wanted[at]) scaled[element] += rebate;
      slack -= 2 * rebate;
      triples.push_back(wanted[at]);
      rebates.push_back(rebate);
    }
    if (triples.empty()) return;
    triples_with = bucketed(len(weights), [&](auto emit) {
      for (i32 at = 0; at < len(triples); ++at)
        for (i32 element : triples[at]) emit(element, at);
    });
  }

  // `met` is only for its memory.
  template <class Set>
  u64 cost(const Set& set, Ints& met) const {
    u64 sum = scaled.of(set);
    if (triples.empty()) return sum;
    met.resize(triples.size());
    for (i32 element : set)
      for (i32 triple : triples_with[element]) sum -= ++met[triple] == 2 ? rebates[triple] : 0;
    for (i32 element : set)
      for (i32 triple : triples_with[element]) met[triple] = 0;
    return sum;
  }
};

// Keeps the `want` dearest sets that cost more than a floor.
class Dearest {
 public:
  Dearest(u64 floor, i32 want) : floor_(floor), top_(floor), want_(want) {}
  u64 threshold() const { return floor_; }  // what a set has to beat
  u64 top() const { return top_; }          // no set offered so far costs more
  void offer(u64 price, Ints set) {
    top_ = std::max(top_, price);
    heap_.emplace_back(price, std::move(set));
    std::push_heap(heap_.begin(), heap_.end(), std::greater<>());
    if (len(heap_) > want_) {
      std::pop_heap(heap_.begin(), heap_.end(), std::greater<>());
      heap_.pop_back();
    }
    if (len(heap_) == want_) floor_ = heap_.front().first;
  }
  Lists sets() {
    std::sort(heap_.begin(), heap_.end(), std::greater<>());
    Lists out;
    for (auto& entry : heap_) out.push_back(std::move(entry.second));
    return out;
  }

 private:
  u64 floor_, top_;
  i32 want_;
  std::vector<std::pair<u64, Ints>> heap_;
};

struct Pricing {
  Lists sets;  // dearest first
  u64 bound;   // no solution costs more
  bool exact;  // nothing was cut short, so the bound is the dearest price or the floor
};

// Pricing when every maximal solution is on a list.
inline Pricing dearest_listed(const Ragged& sets, const Prices& prices, u64 floor, i32 want,
                              Budget& budget) {
  Dearest dearest(floor, want);
  Ints met;
  for (i32 at = 0; at < sets.size(); ++at)
    if (const u64 price = prices.cost(sets[at], met); price > dearest.threshold())
      dearest.offer(price, sets[at].copy());
  budget.spend(i64(sets.items.size()) + cover_ticks::kPricedSet * i64(sets.size()));
  const u64 bound = dearest.top();
  return {dearest.sets(), bound, true};
}

inline Ragged listed_from(const Ragged& sets, const Prices& prices, u64 threshold) {
  Ragged out;
  Ints met;
  for (i32 at = 0; at < sets.size(); ++at)
    if (prices.cost(sets[at], met) >= threshold) out.push(sets[at]);
  return out;
}

}  // namespace dtk
