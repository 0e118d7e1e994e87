// A small part of a large graph as a bit matrix, and exact clique search within it.
// At each depth, `open` has exactly the untried vertices that are adjacent to the whole path.
#pragma once

#include <deque>

#include "base/bits.hpp"
#include "base/graph.hpp"
#include "cliques/rebates.hpp"
#include "cliques/tunables.hpp"

namespace dtk {

// Each edge once, pointing along the degeneracy order. Every clique lies among the later
// neighbours of its first vertex, and those are few even for a hub.
struct Orientation {
  const Graph& graph;
  Ints order, place;
  Ragged later;  // last in the order first

  explicit Orientation(const Graph& graph)
      : graph(graph), order(degeneracy_order(graph)), place(order.size()) {
    for (i32 at = 0; at < len(order); ++at) place[order[at]] = at;
    later = bucketed(graph.size(), [&](auto emit) {
      for (i32 at = len(order); at--;) {
        for (i32 other : graph.neighbours[order[at]])
          if (place[other] < at) emit(other, order[at]);
      }
    });
  }
};

class Neighbourhood {
 public:
  explicit Neighbourhood(const Orientation& orientation)
      : orientation_(orientation), local_(orientation.order.size(), -1) {}

  // Takes the subgraph on `inner`, and the edges into it from the earlier vertices `outer`.
  void load(const Ints& inner, const Ints& outer, const Weights& weights, Budget& budget) {
    vertices_ = inner;
    vertices_.insert(vertices_.end(), outer.begin(), outer.end());
    size_ = len(inner);
    words_ = (size_ + 63) / 64;
    rows_.assign(vertices_.size() * size_t(words_), 0);
    weights_.clear();
    for (i32 at = 0; at < size_; ++at) {
      local_[inner[at]] = at;
      weights_.push_back(weights[inner[at]]);
    }
    for (i32 at = 0; at < len(vertices_); ++at) {
      const Span later = orientation_.later[vertices_[at]];
      budget.used += clique_ticks::kLoadedVertex + clique_ticks::kLoadedEdge * later.size();
      for (i32 other : later) {
        if (const i32 to = local_[other]; to >= 0) {
          row(at)[to / 64] |= u64{1} << (to % 64);
          if (at < size_) row(to)[at / 64] |= u64{1} << (at % 64);
        }
      }
    }
    for (i32 vertex : inner) local_[vertex] = -1;
    rebates_.clear();
    residual_.resize(size_);
    path_.clear();
    Bits& all = level(0).open;
    all.assign(words_, ~u64{0});
    if (size_ % 64) all.back() >>= 64 - size_ % 64;
  }

  // The same under prices, for the cliques that start with `first`.
  void load(i32 first, const Ints& inner, const Ints& outer, const Prices& prices, Budget& budget) {
    load(inner, outer, prices.scaled, budget);
    if (prices.triples.empty()) return;
    for (i32 at = 0; at < size_; ++at) local_[inner[at]] = at;
    rebates_.load(prices, first, {inner.data(), inner.data() + size_}, local_);
    for (i32 vertex : inner) local_[vertex] = -1;
    budget.used += clique_ticks::kLoadedVertex * (size_ + 4 * rebates_.size());
  }

  // The heaviest clique, if `base` plus its weight exceeds `floor`. Returns a proven bound on
  // that sum, which is at least `floor`. `finished` tells whether the budget sufficed.
  u64 heaviest(u64 base, u64 floor, Budget& budget, std::optional<std::pair<u64, Ints>>& found,
               bool& finished) {
    floor_ = floor;
    found_ = &found;
    budget_ = &budget;
    const u64 unexplored = branch(0, base);
    finished = unexplored <= floor_;
    return std::max(unexplored, floor_);
  }

  // Bron and Kerbosch with pivots: each clique that no inner or outer vertex extends, if `base`
  // plus its weight reaches `threshold`. False if `visit` or the budget ended it.
  template <class Visit>
  bool maximal_cliques(u64 base, u64 threshold, Budget& budget, Visit visit) {
    floor_ = threshold;
    budget_ = &budget;
    level(0).closed.clear();
    for (i32 at = size_; at < len(vertices_); ++at) level(0).closed.push_back(at);
    return extend(0, base, visit);
  }

  // A clique grown by taking, with some noise, the vertex that keeps the most weight in reach.
  Ints greedy(double noise, Random& random, Budget& budget) {
    Bits& open = level(0).open;
    const double mean = weights_.mean();
    while (true) {
      i32 best = -1;
      double best_score = -1;
      for_bits(open, [&](i32 at) {
        const double score =
            (double(weights_[at]) + clique_tuning::kReach * mean * common(open, at)) *
            (1 + noise * random.unit());
        if (score > best_score) {
          best = at;
          best_score = score;
        }
        budget.used += clique_ticks::kScoredVertex + words_;
      });
      if (best < 0) return path_;
      path_.push_back(vertices_[best]);
      for (i32 word = 0; word < words_; ++word) open[word] &= row(best)[word];
    }
  }

 private:
  struct Level {
    Bits open;
    Ints closed;
    std::vector<std::pair<i32, u64>>
        bounds;  // no clique among these vertices up to here weighs more
  };
  const Orientation& orientation_;
  Ints local_, vertices_, path_, class_;
  i32 size_ = 0, words_ = 0;
  Bits rows_, left_, fitting_;
  Weights weights_, residual_;
  Rebates rebates_;
  std::deque<Level> levels_;
  u64 floor_ = 0;
  std::optional<std::pair<u64, Ints>>* found_ = nullptr;
  Budget* budget_ = nullptr;

  u64* row(i32 at) { return rows_.data() + size_t(at) * words_; }
  Level& level(i32 depth) { return depth < len(levels_) ? levels_[depth] : levels_.emplace_back(); }
  static void reset(Bits& bits, i32 at) { bits[at / 64] &= ~(u64{1} << (at % 64)); }
  template <class Visit>
  void for_bits(const Bits& bits, Visit visit) const {
    for (i32 word = 0; word < words_; ++word)
      for (u64 rest = bits[word]; rest; rest &= rest - 1) visit(64 * word + __builtin_ctzll(rest));
  }
  i32 common(const Bits& bits, i32 at) { return count_common(bits.data(), row(at), 0, words_); }
  Level& descend(i32 depth, i32 at) {
    Level& next = level(depth + 1);
    next.open.resize(words_);
    for (i32 word = 0; word < words_; ++word)
      next.open[word] = levels_[depth].open[word] & row(at)[word];
    path_.push_back(vertices_[at]);
    return next;
  }

  void ascend(i32 at) {
    rebates_.pop(at);
    path_.pop_back();
  }

  // Pays off the weights with independent sets, of which a clique meets each at most once.
  u64 colour(Level& here) {
    left_ = here.open;
    i32 remaining = 0;
    for_bits(left_, [&](i32 at) {
      residual_[at] = weights_[at];
      ++remaining;
    });
    rebates_.lower(left_.data(), residual_);
    budget_->used += clique_ticks::kClassMember * rebates_.size();
    here.bounds.clear();
    u64 bound = 0;
    while (remaining) {
      fitting_ = left_;
      class_.clear();
      u64 least = ~u64{0};
      for (i32 word = 0; word < words_; ++word) {
        while (fitting_[word]) {
          const i32 at = 64 * word + __builtin_ctzll(fitting_[word]);
          reset(fitting_, at);
          for (i32 rest = word; rest < words_; ++rest) fitting_[rest] &= ~row(at)[rest];
          class_.push_back(at);
          least = std::min(least, residual_[at]);
        }
      }
      bound += least;
      for (i32 at : class_) {
        if ((residual_[at] -= least) == 0) {
          reset(left_, at);
          --remaining;
          here.bounds.emplace_back(at, bound);
        }
      }
      budget_->used +=
          clique_ticks::kColourClass + len(class_) * (clique_ticks::kClassMember + words_);
    }
    return bound;
  }

  // Returns a bound on the cliques that were left unexplored for lack of budget, or 0.
  u64 branch(i32 depth, u64 weight) {
    Level& here = levels_[depth];
    colour(here);
    if (here.bounds.empty() && weight > floor_) {
      floor_ = weight;
      *found_ = {weight, path_};
    }
    for (i32 index = len(here.bounds); index--;) {
      const auto [at, bound] = here.bounds[index];
      if (weight + bound <= floor_) break;
      // The first descent is always finished, so that even a tiny budget yields a clique.
      const bool first = index + 1 == len(here.bounds) && !budget_->stopped();
      if (!budget_->spend(clique_ticks::kBranch) && !first) return weight + bound;
      descend(depth, at);
      const u64 unexplored = branch(depth + 1, weight + weights_[at] - rebates_.push(at));
      ascend(at);
      if (unexplored) return weight + bound;
      reset(here.open, at);
    }
    return 0;
  }

  template <class Visit>
  bool extend(i32 depth, u64 weight, Visit& visit) {
    Level& here = levels_[depth];
    i32 pivot = -1, most = -1, count = 0;
    u64 reach = 0;
    for_bits(here.open, [&](i32 at) {
      reach += weights_[at];
      ++count;
    });
    if (weight + reach < floor_) return true;
    if (count == 0) return !here.closed.empty() || visit(path_);
    if (!budget_->spend(clique_ticks::kExtension +
                        i64(count + len(here.closed)) *
                            (clique_ticks::kPivot + clique_ticks::kPivotWord * words_))) {
      return false;
    }
    const auto consider = [&](i32 at) {
      if (const i32 degree = common(here.open, at); degree > most) {
        pivot = at;
        most = degree;
      }
    };
    for (i32 at : here.closed) consider(at);
    if (most == count) return true;
    if (weight < floor_ && weight + colour(here) < floor_) return true;
    for_bits(here.open, [&](i32 at) {
      if (most < count - 1) consider(at);
    });
    for (i32 word = 0; word < words_; ++word) {
      for (u64 rest = here.open[word] & ~row(pivot)[word]; rest; rest &= rest - 1) {
        const i32 at = 64 * word + __builtin_ctzll(rest);
        Level& next = descend(depth, at);
        next.closed.clear();
        for (i32 other : here.closed)
          if (row(other)[at / 64] >> (at % 64) & 1) next.closed.push_back(other);
        if (!extend(depth + 1, weight + weights_[at] - rebates_.push(at), visit)) return false;
        ascend(at);
        reset(here.open, at);
        here.closed.push_back(at);
      }
    }
    return true;
  }
};

}  // namespace dtk
