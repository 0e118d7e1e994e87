// The linear relaxation over listed sets, by restarted primal-dual steps (Chambolle and Pock's,
// with Halpern's anchor). It seeks the prices of prices.hpp with the least bound for k sets, or
// without k, those that call for the most sets. They only steer: bounds are computed in integers.
#pragma once

#include "covers/prices.hpp"

namespace dtk {

class Relaxation {
 public:
  // Without a k (0) all weights must be 1, and every element in a set.
  Relaxation(const Ragged& sets, const Weights& weights, i32 k)
      : sets_(sets), weights_(weights), k_(std::min(k, sets.size())), unit_(weights.mean()) {
    const size_t size = weights.size();
    holders_.resize(size);
    for (i32 element : sets.items) ++holders_[element];
    for (size_t at = 0; at < size; ++at)
      caps_.push_back(holders_[at] > 0 ? double(weights[at]) / unit_ : 0);
    now_ = {Reals(sets.size()), k ? caps_ : Reals(size)};
    anchor_ = next_ = now_;
    best_ = now_.prices;
    usage_.resize(size);
    costs_.resize(sets.size());
  }

  // The relaxation's optimum lies between these: a weight, or without k a number of sets.
  double low = 0, high = 1e300;

  void run(Budget& budget) {
    do {
      const double moved = step();
      if (++age_ == 1) first_moved_ = moved;
      ++steps_;
      if (moved < cover_tuning::kRestartFall * first_moved_ || 3 * age_ > steps_ + 30)
        restart();
      else
        reflect();
    } while (budget.spend(cover_ticks::kRelaxedItem * i64(sets_.items.size()) +
                          cover_ticks::kRelaxedLine * (sets_.size() + len(caps_))));
  }

  Prices prices() const {
    Prices out(weights_);
    Reals fractions(best_.size());
    for (size_t at = 0; at < best_.size(); ++at)
      fractions[at] = caps_[at] > 0 ? best_[at] / caps_[at] : 0;
    out.discount(count_up(len(best_)), fractions);
    return out;
  }

  // Up to so many sets, those that it uses most first, and then those that come nearest to that.
  Ints favourites(i32 count) const {
    Ints order = count_up(sets_.size());
    sort_by(order, [&](i32 at) {
      const double amount = next_.amounts[at];
      return -i64(1e9 * (amount > 0 ? amount : std::min(0.0, costs_[at] - level_) / (1 + level_)));
    });
    order.resize(std::min(count, len(order)));
    return order;
  }

 private:
  using Reals = std::vector<double>;
  struct State {
    Reals amounts, prices;
  };
  const Ragged& sets_;
  const Weights& weights_;
  const i32 k_;
  const double unit_;
  Reals caps_, holders_, usage_, costs_, best_;
  State now_, next_, anchor_;
  double level_ = 1;    // what a set must cost for its amount to grow
  double balance_ = 1;  // of the steps in amounts against those in prices
  double first_moved_ = 0;
  i64 age_ = 0, steps_ = 0;

  double pace(i32 set) const { return balance_ / std::max(1, sets_[set].size()); }
  double amount(i32 set) const { return now_.amounts[set] + pace(set) * (costs_[set] - level_); }

  // The level at which the amounts add up to k, by Newton's method on a convex function.
  void find_level(double dearest) {
    for (i32 round = 0; round < 30; ++round) {
      double sum = 0, slope = 0;
      for (i32 set = 0; set < sets_.size(); ++set)
        if (const double own = amount(set); own > 0) sum += own, slope += pace(set);
      if (std::abs(sum - k_) < 1e-9 * k_) return;
      level_ = slope > 0 ? level_ + (sum - k_) / slope
                         : std::min(level_, dearest) - 1e-3 * (1 + dearest);
    }
  }

  void judge_prices(double dearest) {
    double sum = 0, slack = 0;
    for (size_t at = 0; at < caps_.size(); ++at) {
      const double price = now_.prices[at];
      if (price < 0 || price > caps_[at]) return;
      sum += price;
      slack += caps_[at] - price;
    }
    const double bound = k_ ? unit_ * (slack + k_ * dearest) : sum / std::max(dearest, 1e-9);
    if (k_ ? bound >= high : bound <= low) return;
    (k_ ? high : low) = bound;
    best_ = now_.prices;
  }

  void judge_amounts() {
    std::fill(usage_.begin(), usage_.end(), 0);
    double sum = 0, covered = 0, lacking = 0;
    for (i32 set = 0; set < sets_.size(); ++set)
      if (const double own = next_.amounts[set]; own > 0) {
        sum += own;
        for (i32 element : sets_[set]) usage_[element] += own;
      }
    for (size_t at = 0; at < caps_.size(); ++at) {
      covered += caps_[at] * std::min(1.0, usage_[at]);
      lacking += std::max(0.0, 1 - usage_[at]);
    }
    if (k_) low = std::max(low, unit_ * covered * std::min(1.0, k_ / std::max(sum, 1e-9)));
    if (!k_) high = std::min(high, sum + lacking);
  }

  // From now_ to next_. Returns how far that is.
  double step() {
    double dearest = 0, moved = 0;
    for (i32 set = 0; set < sets_.size(); ++set) {
      double cost = 0;
      for (i32 element : sets_[set]) cost += now_.prices[element];
      dearest = std::max(dearest, costs_[set] = cost);
    }
    if (age_ == 0) judge_prices(dearest);
    if (k_) find_level(dearest);
    std::fill(usage_.begin(), usage_.end(), 0);
    for (i32 set = 0; set < sets_.size(); ++set) {
      const double before = now_.amounts[set], after = std::max(0.0, amount(set));
      next_.amounts[set] = after;
      if (after == 0 && before == 0) continue;
      moved += (after - before) * (after - before) / pace(set);
      for (i32 element : sets_[set]) usage_[element] += 2 * after - before;
    }
    for (size_t at = 0; at < caps_.size(); ++at) {
      const double before = now_.prices[at], inertia = balance_ * std::max(1.0, holders_[at]);
      const double after = std::clamp(before + (1 - usage_[at]) / inertia, 0.0, caps_[at]);
      next_.prices[at] = after;
      moved += (after - before) * (after - before) * inertia;
    }
    return std::sqrt(moved);
  }

  void reflect() {
    const double pull = 1 / double(age_ + 1);
    for (Reals State::*part : {&State::amounts, &State::prices})
      for (size_t at = 0; at < (now_.*part).size(); ++at) {
        double& value = (now_.*part)[at];
        value = (1 - pull) * (2 * (next_.*part)[at] - value) + pull * (anchor_.*part)[at];
        if (std::abs(value) < 1e-30) value = 0;
      }
  }

  // The side that has had farther to go gets longer steps.
  void restart() {
    judge_amounts();
    double amounts = 0, prices = 0;
    for (i32 set = 0; set < sets_.size(); ++set)
      amounts += std::pow(next_.amounts[set] - anchor_.amounts[set], 2) * sets_[set].size();
    for (size_t at = 0; at < caps_.size(); ++at)
      prices += std::pow(next_.prices[at] - anchor_.prices[at], 2) * holders_[at];
    if (amounts > 1e-18 && prices > 1e-18)
      balance_ = std::clamp(std::sqrt(balance_ * std::sqrt(amounts / prices)), 1e-6, 1e6);
    anchor_ = now_ = next_;
    age_ = 0;
  }
};

}  // namespace dtk
