// Exact max-k-cover by branch and bound. Each node improves its parent's prices (see prices.hpp)
// by subgradient steps. Floating point only steers: every bound that prunes is an integer.
#pragma once

#include "covers/prices.hpp"
#include "covers/tunables.hpp"

namespace dtk {

class CoverSolver {
 public:
  // It records its tree for as long as that has at most `recorded` numbers.
  CoverSolver(const Ragged& sets, const Prices& prices, i32 k, i64 recorded)
      : k_(k), scale_(prices.scale), recorded_(recorded) {
    Node root;
    Ints local(prices.weights.size(), -1);
    for (i32 at = 0; at < sets.size(); ++at) {
      for (i32 element : sets[at]) {
        if (prices.weights[element] == 0) continue;
        if (local[element] < 0) {
          local[element] = len(full_);
          element_of_.push_back(element);
          full_.push_back(prices.full(element));
          root.prices.push_back(prices.scaled[element]);
        }
        sets_.items.push_back(local[element]);
      }
      sets_.close();
    }
    root.sets = count_up(sets.size());
    holders_.resize(full_.size());
    direction_.resize(full_.size());
    usage_.resize(full_.size());
    pending_ = std::move(root);
  }

  Ints best;        // the sets of the best selection found that beat the floor
  u64 floor = 0;    // only selections that cover more are of interest
  double done = 0;  // a rough share of the tree that has been searched
  // The steps of docs/proofs.md, each as its kind and then lists that start with their lengths.
  std::vector<u64> record;

  // Carries the search on. True once it is proven that no selection covers more than `floor`.
  bool run(u64 known, Budget& budget) {
    floor = std::max(floor, known);
    budget_ = &budget;
    while (pending_ || !stack_.empty()) {
      if (!budget.left() || i64(stack_.size()) * (len(full_) + sets_.size()) > kMaxStack)
        return false;
      if (!pending_) {
        next_child();
        continue;
      }
      Node node = std::move(*pending_);
      pending_.reset();
      if (tighten(node))
        stack_.push_back(std::move(node));
      else
        done += node.share;
    }
    return true;
  }

 private:
  static constexpr i64 kMaxStack = 100'000'000;
  struct Node {
    Ints sets, chosen;  // `sets` ends with the branches, the first of them last
    Weights prices;
    i32 branches = 0;
    u128 bound = 0;
    double share = 1;
  };
  const i32 k_;
  enum Step { kTake, kLeaf, kFix };
  const u64 scale_;
  i64 recorded_;
  Ints element_of_;
  Ragged sets_;
  Weights full_;
  std::optional<Node> pending_;
  std::vector<Node> stack_;
  Budget* budget_ = nullptr;

  // The node in hand: its sets without what is covered already, and the elements left in them.
  Ragged rest_;
  Ints live_, holders_, top_;
  Weights cost_;
  std::vector<double> direction_, usage_, taken_;
  u64 base_ = 0, last_in_ = 0, first_out_ = 0;

  u128 target() const { return (u128{floor} + 1) * scale_; }
  i32 slots(const Node& node) const { return k_ - len(node.chosen); }

  template <class List>
  void note(const List& list) {
    if (recorded_ && i64(record.size() + list.size()) > recorded_) {
      recorded_ = 0;
      record = {};
    }
    if (!recorded_) return;
    record.push_back(list.size());
    record.insert(record.end(), list.begin(), list.end());
  }

  // With the prices of the `elements` that are below their weights.
  void note_prices(Step step, const Weights& prices, const Ints& elements) {
    if (!recorded_) return;
    std::vector<u64> cheaper, amounts;
    for (i32 element : elements)
      if (prices[element] < full_[element]) {
        cheaper.push_back(element_of_[element]);
        amounts.push_back(prices[element]);
      }
    record.push_back(step);
    note(cheaper);
    note(amounts);
  }

  // Child i takes branch i and none of those before it. The last child takes none of them.
  void next_child() {
    Node& parent = stack_.back();
    const double share = parent.share / (parent.branches + 1);
    if (parent.bound < target()) {
      done += parent.share;
      if (recorded_) note_prices(kLeaf, parent.prices, count_up(len(full_)));
    } else if (parent.branches == 0) {
      pending_ = std::move(parent);
    } else {
      const i32 set = parent.sets.back();
      parent.sets.pop_back();
      --parent.branches;
      parent.share -= share;
      pending_ = parent;
      pending_->chosen.push_back(set);
      pending_->share = share;
      if (recorded_) record.push_back(kTake);
      note(Ints{set});
      return;
    }
    stack_.pop_back();
  }

  void load(Node& node) {
    std::fill(holders_.begin(), holders_.end(), 0);
    base_ = 0;
    for (i32 set : node.chosen) {
      for (i32 element : sets_[set]) {
        if (holders_[element] == 0) {
          holders_[element] = -1;
          base_ += full_[element];
        }
      }
    }
    rest_.clear();
    live_.clear();
    drop_if(node.sets, [&](i32 set) {
      for (i32 element : sets_[set]) {
        if (holders_[element] < 0) continue;
        if (holders_[element]++ == 0) live_.push_back(element);
        rest_.items.push_back(element);
      }
      if (rest_.items.size() == rest_.starts.back()) return true;
      rest_.close();
      return false;
    });
    taken_.assign(node.sets.size(), 0);
    budget_->used +=
        cover_ticks::kNode + len(full_) + cover_ticks::kLoadedElement * i64(rest_.items.size());
  }

  // The bound under the node's prices. Leaves the dearest sets in top_, and tries them out.
  u128 evaluate(const Node& node) {
    const i32 wanted = std::min(slots(node), rest_.size());
    const auto dearer = [&](i32 a, i32 b) {
      return cost_[a] != cost_[b] ? cost_[a] > cost_[b] : a < b;
    };
    cost_.resize(rest_.size());
    top_.clear();
    for (i32 at = 0; at < rest_.size(); ++at) {
      cost_[at] = node.prices.of(rest_[at]);
      if (len(top_) > wanted && cost_[at] <= cost_[top_.front()]) continue;
      top_.push_back(at);
      std::push_heap(top_.begin(), top_.end(), dearer);
      if (len(top_) > wanted + 1) {
        std::pop_heap(top_.begin(), top_.end(), dearer);
        top_.pop_back();
      }
    }
    first_out_ = 0;
    if (len(top_) > wanted) {
      first_out_ = cost_[top_.front()];
      std::pop_heap(top_.begin(), top_.end(), dearer);
      top_.pop_back();
    }
    last_in_ = top_.empty() ? 0 : cost_[top_.front()];

    u128 bound = base_;
    u64 covered = base_;
    for (i32 element : live_) {
      bound += full_[element] - node.prices[element];
      usage_[element] = 0;
    }
    for (i32 at : top_) {
      bound += cost_[at];
      for (i32 element : rest_[at])
        if (usage_[element]++ == 0) covered += full_[element];
    }
    if (covered / scale_ > floor) {
      floor = covered / scale_;
      best = node.chosen;
      for (i32 at : top_) best.push_back(node.sets[at]);
    }
    budget_->used += cover_ticks::kNode + i64(rest_.items.size()) +
                     cover_ticks::kPricedSet * rest_.size() +
                     cover_ticks::kLiveElement * len(live_) + cover_ticks::kDearestSet * wanted;
    return bound;
  }

  // Drops the sets too cheap to reach the target and takes those it cannot do without,
  // if that changes more than `least` sets.
  bool fix(Node& node, u128 bound, i32 least) {
    const u128 spare = bound - target();
    const auto useless = [&](i32 at) { return cost_[at] + spare < last_in_; };
    const auto needed = [&](i32 at) {
      return cost_[at] >= last_in_ && first_out_ + spare < cost_[at];
    };
    i32 count = 0;
    for (i32 at = 0; at < rest_.size(); ++at) count += useless(at) || needed(at);
    if (count <= least) return false;
    Ints kept, dropped, taken;
    for (i32 at = 0; at < rest_.size(); ++at)
      (useless(at) ? dropped : needed(at) ? taken : kept).push_back(node.sets[at]);
    note_prices(kFix, node.prices, live_);
    note(dropped);
    note(taken);
    node.chosen.insert(node.chosen.end(), taken.begin(), taken.end());
    node.sets = std::move(kept);
    load(node);
    return true;
  }

  void step(Node& node, double distance) {
    double norm = 0;
    for (i32 element : live_) {
      double& way = direction_[element];
      way = cover_tuning::kMomentum * way + 1 - usage_[element];
      if (way > 0 ? node.prices[element] == full_[element] : node.prices[element] == 0) way = 0;
      norm += way * way;
    }
    if (norm < 1e-9) return;
    for (i32 element : live_) {
      if (direction_[element] != 0) {
        node.prices[element] = Prices::clamped(
            double(node.prices[element]) + distance / norm * direction_[element], full_[element]);
      }
    }
  }

  // False if the node is settled; otherwise it is left ready to branch.
  bool tighten(Node& node) {
    load(node);
    std::fill(direction_.begin(), direction_.end(), 0);
    Weights best_prices = node.prices;
    node.bound = ~u128{0};
    double pace = cover_tuning::kFirstPace;
    const i32 patience = node.chosen.empty() && stack_.empty() ? cover_tuning::kRootPatience
                                                               : cover_tuning::kPatience;
    for (i32 round = 0, stale = 0;; ++round) {
      if (round == 0 && base_ + full_.of(live_) < target()) {
        std::fill(node.prices.begin(), node.prices.end(), 0);
        note_prices(kLeaf, node.prices, live_);
        return false;
      }
      if (slots(node) <= 1 || rest_.size() <= slots(node)) {
        node.prices = full_;  // under which the dearest sets are the best ones
        evaluate(node);
        if (slots(node) > 1) std::fill(node.prices.begin(), node.prices.end(), 0);
        note_prices(kLeaf, node.prices, live_);
        return false;
      }
      const bool last = pace < cover_tuning::kLastPace ||
                        round >= cover_tuning::kMostPatiences * patience || budget_->stopped();
      if (last) node.prices = best_prices;
      const u128 bound = evaluate(node);
      if (bound < target()) {
        note_prices(kLeaf, node.prices, live_);
        return false;
      }
      if (bound < node.bound) {
        node.bound = bound;
        best_prices = node.prices;
        stale = 0;
      } else if (++stale % patience == 0) {
        pace /= 2;
      }
      if (fix(node, bound, last ? 0 : rest_.size() / 5)) continue;
      for (i32 at : top_) taken_[at] += 1;
      if (last) {
        choose_branches(node, bound);
        return true;
      }
      step(node,
           pace * (double(bound - target()) + 0.5 * double(scale_) + 0.002 * double(last_in_)));
    }
  }

  // Branches on which set covers an element. A good one has few sets, is costly to leave
  // uncovered, and lies in sets about which the subgradient steps could not make up their mind.
  void choose_branches(Node& node, u128 bound) {
    const double rounds = std::accumulate(taken_.begin(), taken_.end(), 0.0) / slots(node);
    for (i32 element : live_) usage_[element] = 0;
    for (i32 at = 0; at < rest_.size(); ++at) {
      if (const double doubt = std::min(taken_[at], rounds - taken_[at]) / rounds; doubt > 0)
        for (i32 element : rest_[at]) usage_[element] += doubt;
    }
    const double spare = double(bound - target()) + 1;
    const auto merit = [&](i32 element) {
      const double loss = std::min(1.0, double(full_[element] - node.prices[element]) / spare);
      return (usage_[element] + 0.01) * (loss + 0.1) / holders_[element];
    };
    const i32 pick = *std::max_element(live_.begin(), live_.end(),
                                       [&](i32 a, i32 b) { return merit(a) < merit(b); });
    Ints others, branches;
    for (i32 at = 0; at < rest_.size(); ++at)
      if (std::find(rest_[at].begin(), rest_[at].end(), pick) == rest_[at].end())
        others.push_back(node.sets[at]);
      else
        branches.push_back(at);
    std::stable_sort(branches.begin(), branches.end(), [&](i32 a, i32 b) {
      return std::pair{taken_[a], cost_[a]} < std::pair{taken_[b], cost_[b]};
    });
    for (i32 at : branches) others.push_back(node.sets[at]);
    node.sets = std::move(others);
    node.branches = len(branches);
  }
};

}  // namespace dtk
