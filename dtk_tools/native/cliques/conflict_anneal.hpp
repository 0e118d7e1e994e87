// Simulated annealing for disjoint cliques with unequal weights. A move puts a vertex into a copy
// and evicts whatever conflicts with it. For each copy and vertex a 16-bit lane holds the weight
// that this would evict, so sixteen moves are put to the Metropolis rule at once.
// The lanes are rounded and only steer; cliques and what they cover are exact.
#pragma once

#include <utility>

#include "cliques/conflict_walk.hpp"
#include "cliques/tunables.hpp"

namespace dtk {

template <class Cpu>
class ConflictAnneal {
 public:
  __attribute__((noinline))
  ConflictAnneal(const ConflictMatrix& matrix, const Lists& start, u64 seed)
      : matrix_(matrix),
        weights_(matrix.graph.weights),
        random_(seed),
        groups_((len(weights_) + 15) / 16),
        members_(start.size()),
        owner_(weights_.size(), -1),
        lane_weight_(weights_.size()),
        offered_(groups_),
        evicted_(start.size() * groups_),
        dice_(kDice) {
    const double heaviest = double(*std::max_element(weights_.begin(), weights_.end())) + 1e-9;
    scale_ = std::max(4.0, 30000.0 / (1 << matrix.planes)) / heaviest;
    for (i32 vertex = 0; vertex < 16 * groups_; ++vertex) offer(vertex, kNever);
    for (i32 vertex = 0; vertex < len(weights_); ++vertex)
      offer(vertex, lane_weight_[vertex] = Lane(std::ceil(scale_ * double(weights_[vertex]))));
    for (i32 copy = 0; copy < len(start); ++copy) {
      for (i32 vertex : start[copy])
        if (owner_[vertex] < 0) insert(copy, vertex);
    }
  }

  // The temperature is in mean weights.
  WalkResult run(double temperature, Budget& budget) {
    WalkResult result{covered_, members_, {}};
    const double unit = temperature * scale_ * weights_.mean();
    do {
      // All dice are rolled once, and then a few again in each round.
      for (i32 at = 0; at < 16 * kDice; at += rolled_ ? 1 + random_.below(256) : 1) {
        dice_[at / 16].lanes[at % 16] =
            Lane(std::max(-1000.0, std::ceil(unit * std::log(random_.unit()))));
      }
      rolled_ = true;
      for (i32 round = 0; round < 256; ++round) {
        const i32 copy = random_.below(len(members_)), vertex = propose(copy);
        if (vertex < 0) continue;
        insert(copy, vertex);
        if (covered_ > result.covered) {
          result.covered = covered_;
          result.best = members_;
        }
      }
    } while (budget.spend(clique_ticks::kAnnealingBatch + std::exchange(work_, 0)));
    result.last = members_;
    return result;
  }

 private:
  using Lane = std::int16_t;
  using Signed = Lane __attribute__((vector_size(32)));
  using Unsigned = std::uint16_t __attribute__((vector_size(32)));  // which may wrap around
  struct alignas(32) Group {
    Signed lanes;
  };
  static constexpr i32 kDice = 1024;
  static constexpr Lane kNever = -2000;
  const ConflictMatrix& matrix_;
  const Weights& weights_;
  Random random_;
  const i32 groups_;
  Lists members_;
  Ints owner_;
  std::vector<Lane> lane_weight_;
  std::vector<Group> offered_, evicted_, dice_;  // offered_ is a vertex's weight while uncovered
  double scale_;
  bool rolled_ = false;
  u64 covered_ = 0;
  i64 work_ = 0;

  void offer(i32 vertex, Lane gain) { offered_[vertex / 16].lanes[vertex % 16] = gain; }

  // The first vertex, from a random place on, that the dice accept; or -1.
  i32 propose(i32 copy) {
    const Group* evicted = &evicted_[size_t(copy) * groups_];
    const i32 throw_at = random_.below(kDice);
    for (i32 tried = 0, at = random_.below(groups_); tried < groups_;
         ++tried, at = at + 1 == groups_ ? 0 : at + 1) {
      const Signed gain = Signed(Unsigned(offered_[at].lanes) - Unsigned(evicted[at].lanes));
      const Signed accepted = gain >= dice_[(throw_at + tried) % kDice].lanes;
      work_ += clique_ticks::kLaneGroup;
      if (!Cpu::nonzero_words(Block{Lanes(accepted)})) continue;
      work_ += clique_ticks::kAcceptedGroup;
      for (i32 first = random_.below(16), step = 0; step < 16; ++step) {
        const i32 lane = (first + step) % 16, vertex = 16 * at + lane;
        if (accepted[lane] && vertex < len(owner_) && owner_[vertex] != copy) return vertex;
      }
    }
    return -1;
  }

  void shift(i32 copy, i32 vertex, i32 by) {
    const Unsigned bits = {1,   2,   4,    8,    16,   32,   64,    128,
                           256, 512, 1024, 2048, 4096, 8192, 16384, 32768};
    const Block* row = &matrix_.rows[size_t(vertex) * matrix_.blocks];
    Group* evicted = &evicted_[size_t(copy) * groups_];
    for (i32 at = 0; at < groups_; ++at) {
      const auto sixteen = std::uint16_t(word_at(row, at / 4) >> at % 4 * 16);
      const Unsigned conflicts = Unsigned((bits & sixteen) != 0);
      evicted[at].lanes = Signed(Unsigned(evicted[at].lanes) + (conflicts & std::uint16_t(by)));
    }
    work_ += clique_ticks::kShift + clique_ticks::kLaneGroup * groups_ + len(members_[copy]);
  }

  void remove(i32 vertex) {
    Ints& members = members_[owner_[vertex]];
    *std::find(members.begin(), members.end(), vertex) = members.back();
    members.pop_back();
    shift(owner_[vertex], vertex, -lane_weight_[vertex]);
    owner_[vertex] = -1;
    covered_ -= weights_[vertex];
    offer(vertex, lane_weight_[vertex]);
  }

  void insert(i32 copy, i32 vertex) {
    if (owner_[vertex] >= 0) remove(vertex);
    const Block* row = &matrix_.rows[size_t(vertex) * matrix_.blocks];
    for (i32 at = len(members_[copy]); at--;)
      if (bit_at(row, members_[copy][at])) remove(members_[copy][at]);
    members_[copy].push_back(vertex);
    shift(copy, vertex, lane_weight_[vertex]);
    owner_[vertex] = copy;
    covered_ += weights_[vertex];
    offer(vertex, 0);
  }
};

template <class Cpu>
WalkResult anneal_with(const ConflictMatrix& matrix, const Lists& start, double temperature,
                       u64 seed, Budget& budget) {
  ConflictAnneal<Cpu> anneal(matrix, start, seed);
  WalkResult result;
  Cpu::run([&] { result = anneal.run(temperature, budget); });
  return result;
}

}  // namespace dtk
