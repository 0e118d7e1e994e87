// Tabu search for disjoint cliques in a dense graph: the largest k-colourable subgraph of the
// conflict graph. For each copy and vertex it counts the members in conflict with the vertex.
// The counters are bit-sliced, so one vector instruction works on 256 vertices, and "no conflict"
// and "one conflict", the candidates for the next move, come out as bitsets.
// The copies are disjoint cliques after every move.
#pragma once

#include <utility>

#include "base/graph.hpp"
#include "base/vectors.hpp"
#include "cliques/tunables.hpp"
#include "covers/pool.hpp"

namespace dtk {

struct ConflictMatrix {
  const Graph& graph;
  i32 blocks, planes = 2;
  bool uniform;
  Blocks rows, units, vertices;  // units[b] has only bit b

  // The graph's edges are the pairs that go together, unless it `has_conflicts`.
  ConflictMatrix(const Graph& graph, bool has_conflicts)
      : graph(graph),
        blocks(std::max(1, (graph.size() + 255) / 256)),
        uniform(graph.weights.uniform()),
        rows(size_t(graph.size() + 1) * blocks),
        units(256),
        vertices(blocks) {
    i32 most = 0;  // conflicts of one vertex
    for (i32 vertex = 0; vertex < graph.size(); ++vertex) {
      const auto note = [&](i32 other) { set_bit(&rows[size_t(vertex) * blocks], other); };
      const Span own = graph.neighbours[vertex];
      if (has_conflicts)
        std::for_each(own.begin(), own.end(), note);
      else
        for_non_neighbours(graph, vertex, 0, note);
      set_bit(vertices.data(), vertex);
      most = std::max(most, has_conflicts ? own.size() : graph.size() - 1 - own.size());
    }
    for (i32 bit = 0; bit < 256; ++bit) set_bit(&units[bit], bit);
    // No counter exceeds the size of a clique, nor that the number of colours.
    if (!has_conflicts)
      most = std::min(most, colour_classes(first_fit(graph, count_up(graph.size()))).size());
    while (most >> planes) ++planes;
  }
};

struct WalkPlan {
  Lists start;      // a clique for each copy; overlaps are dropped
  Ints banned;      // vertices that no copy may use
  i32 kick_period;  // mean number of moves between forced ones
  i32 tenure;       // a vertex that left a copy stays out for up to this many of its moves
  u64 worth;        // cliques of at least this weight go to the pool
  u64 seed;
};

struct WalkResult {
  u64 covered = 0;
  Lists best, last;
};

// kBlocks is the length of a bitset, or 0 if that is known only at run time.
template <class Cpu, i32 kBlocks, bool kUniform>
class ConflictWalk {
 public:
  __attribute__((noinline))
  ConflictWalk(const ConflictMatrix& matrix, const WalkPlan& plan, Pool& pool)
      : matrix_(matrix),
        weights_(matrix.graph.weights),
        plan_(plan),
        pool_(pool),
        random_(plan.seed),
        none_(matrix.graph.size()),
        copies_(plan.start.size()),
        owner_(none_, -1),
        storage_(copies_.size() * size_t(matrix.planes + 4) * blocks()),
        usable_(matrix.vertices),
        scratch_(blocks()),
        best_members_(copies_.size() * blocks()) {
    for (i32 vertex : plan.banned)
      if (bit_at(usable_.data(), vertex)) flip(usable_.data(), vertex);
    uncovered_ = usable_;
    for (i32 j = 0; j < len(copies_); ++j) {
      Copy& copy = copies_[j];
      copy.members = &storage_[size_t(j) * (matrix.planes + 4) * blocks()];
      copy.tabu = copy.members + blocks();
      copy.free = copy.tabu + blocks();
      copy.single = copy.free + blocks();
      copy.counters = copy.single + blocks();
      std::fill_n(copy.release, kRing, -1);
      recount(copy, none_, none_);
      for (i32 vertex : plan.start[j])
        if (bit_at(uncovered_.data(), vertex) && bit_at(copy.free, vertex)) add(copy, vertex);
    }
  }

  WalkResult run(Budget& budget) {
    save_best();
    i64 until_kick = 1 + random_.below(2 * plan_.kick_period);
    const i32 rounds = 1 + 256 / len(copies_);
    do {
      for (i32 round = 0; round < rounds; ++round) {
        for (Copy& copy : copies_) {
          release(copy, copy.release[++copy.clock % kRing]);
          if (--until_kick == 0) {
            until_kick = 1 + random_.below(2 * plan_.kick_period);
            kick(copy);
          } else if (!(kUniform ? random_move(copy) : best_move(copy)) && len(copies_) == 1) {
            kick(copy);
          }
          if (covered_ > best_) save_best();
        }
      }
    } while (
        budget.spend(i64(rounds) * len(copies_) * (kUniform ? 1 : clique_ticks::kWeightedFactor) *
                         (clique_ticks::kMove + clique_ticks::kMovedBlock * blocks()) +
                     std::exchange(extra_candidates_, 0) * (clique_ticks::kCandidate + blocks()) +
                     std::exchange(pooling_, 0)));
    WalkResult result{best_, {}, {}};
    for (i32 j = 0; j < len(copies_); ++j) {
      result.best.push_back(listed(&best_members_[size_t(j) * blocks()]));
      result.last.push_back(listed(copies_[j].members));
    }
    return result;
  }

 private:
  static constexpr i32 kRing = 64, kUsualCandidates = 16;
  struct Copy {
    Block *members, *tabu, *free, *single, *counters;
    u64 weight = 0;
    u32 clock = 0;
    bool fresh = false;  // it has grown since it last went to the pool
    i32 release[kRing];  // the vertex whose tabu ends at each coming tick, or -1
  };
  const ConflictMatrix& matrix_;
  const Weights& weights_;
  const WalkPlan& plan_;
  Pool& pool_;
  Random random_;
  const i32 none_;  // names the matrix's last row, which is empty
  std::vector<Copy> copies_;
  Ints owner_;
  Blocks storage_, usable_, uncovered_, scratch_, best_members_;
  u64 covered_ = 0, best_ = 0;
  i64 pooling_ = 0;           // ticks
  i64 extra_candidates_ = 0;  // beyond the usual few: to a clique of one, every vertex is one

  i32 blocks() const { return kBlocks ? kBlocks : matrix_.blocks; }
  const Block* row(i32 vertex) const { return &matrix_.rows[size_t(vertex) * blocks()]; }
  // A whole-block store, since a vector load stalls on a narrower one.
  void flip(Block* bits, u32 at) const { bits[at / 256].lanes ^= matrix_.units[at % 256].lanes; }

  template <class Visit>
  void for_bits(const Block* bits, Visit visit) const {
    for (i32 word = 0; word < 4 * blocks(); ++word)
      for (u64 rest = word_at(bits, word); rest; rest &= rest - 1)
        visit(64 * word + __builtin_ctzll(rest));
  }
  __attribute__((noinline)) Ints listed(const Block* bits) const {
    Ints list;
    for_bits(bits, [&](i32 vertex) { list.push_back(vertex); });
    return list;
  }
  __attribute__((noinline)) void save_best() {
    best_ = covered_;
    for (i32 j = 0; j < len(copies_); ++j)
      std::copy_n(copies_[j].members, blocks(), &best_members_[size_t(j) * blocks()]);
  }

  // A set bit of the bitset that fill(block, b) produces, or -1: a random one, or else the first.
  template <bool kRandom, class Fill>
  i32 find(Fill fill) {
    const i32 chunks = (blocks() + 15) / 16;
    for (i32 tried = 0, chunk = chunks > 1 ? random_.below(chunks) : 0; tried < chunks;
         ++tried, ++chunk) {
      const i32 first = chunk % chunks * 16;
      Block found[16];
      u64 words = 0;
      for (i32 b = 0; b < std::min(16, blocks() - first); ++b) {
        fill(found[b].lanes, first + b);
        words |= Cpu::nonzero_words(found[b]) << 4 * b;
      }
      if (!words) continue;
      const u64 dice = kRandom ? random_.next() : 0;
      const auto choose = [](u64 bits, u32 die) {
        return kRandom ? Cpu::nth_bit(bits, i32(u64(die) * u64(__builtin_popcountll(bits)) >> 32))
                       : __builtin_ctzll(bits);
      };
      const i32 word = choose(words, u32(dice));
      return 256 * first + 64 * word + choose(word_at(found, word), u32(dice >> 32));
    }
    return -1;
  }
  i32 rival(const Copy& copy, i32 vertex) {
    const Block* conflicts = row(vertex);
    return find<false>(
        [&](Lanes& out, i32 b) { out = conflicts[b].lanes & copy.members[b].lanes; });
  }

  // Adds the conflicts of `in` and subtracts those of `out`, in one ripple through the planes.
  void recount(Copy& copy, i32 in, i32 out) {
    const Block *up = row(in), *down = row(out);
    const i32 planes = matrix_.planes;
    for (i32 b = 0; b < blocks(); ++b) {
      Block* plane = copy.counters + b * planes;
      const Lanes falling = down[b].lanes, before = plane[0].lanes;
      Lanes carry = up[b].lanes ^ falling, high = {};
      const Lanes low = plane[0].lanes = before ^ carry;
      carry &= before ^ falling;
      for (i32 p = 1; p < planes; ++p) {
        const Lanes old = plane[p].lanes;
        high |= plane[p].lanes = old ^ carry;
        carry &= old ^ falling;
      }
      copy.free[b].lanes = ~(high | low) & usable_[b].lanes;
      copy.single[b].lanes = ~high & low;
    }
  }

  void release(Copy& copy, i32& vertex) {
    const u32 at = u32(std::max(vertex, 0));
    copy.tabu[at / 256].lanes &= ~(matrix_.units[at % 256].lanes & (vertex < 0 ? 0 : ~u64{0}));
    vertex = -1;
  }
  void enter(Copy& copy, i32 vertex) {
    flip(copy.members, vertex);
    flip(uncovered_.data(), vertex);
    owner_[vertex] = i32(&copy - copies_.data());
    copy.weight += weights_[vertex];
    covered_ += weights_[vertex];
  }
  void leave(Copy& copy, i32 vertex) {
    flip(copy.members, vertex);
    flip(uncovered_.data(), vertex);
    copy.weight -= weights_[vertex];
    covered_ -= weights_[vertex];
    i32& slot = copy.release[(copy.clock + 2 + u32(random_.below(plan_.tenure))) % kRing];
    release(copy, slot);
    slot = vertex;
    copy.tabu[vertex / 256].lanes |= matrix_.units[vertex % 256].lanes;
  }
  void record(Copy& copy) {
    if (copy.fresh && copy.weight >= plan_.worth) pooling_ += pool_.add(listed(copy.members));
    copy.fresh = false;
  }
  void add(Copy& copy, i32 vertex) {
    enter(copy, vertex);
    recount(copy, vertex, none_);
    copy.fresh = true;
  }
  void drop(Copy& copy, i32 vertex) {
    record(copy);
    leave(copy, vertex);
    recount(copy, none_, vertex);
  }

  // Brings in a vertex that has one conflict and no copy, or no conflict and any copy.
  void bring(Copy& copy, i32 vertex) {
    if (bit_at(copy.single, vertex)) {
      const i32 out = rival(copy, vertex);
      if (!kUniform) {
        record(copy);
        copy.fresh = weights_[vertex] > weights_[out];
      }
      enter(copy, vertex);
      leave(copy, out);
      recount(copy, vertex, out);
      return;
    }
    if (!bit_at(uncovered_.data(), vertex)) drop(copies_[owner_[vertex]], vertex);
    add(copy, vertex);
  }
  void candidates(const Copy& copy, Lanes& out, i32 b) const {
    out = ((copy.single[b].lanes & uncovered_[b].lanes) |
           (copy.free[b].lanes & ~copy.members[b].lanes)) &
          ~copy.tabu[b].lanes;
  }

  // With equal weights a move gains one vertex or none, so any of the best will do.
  bool random_move(Copy& copy) {
    i32 vertex = find<true>([&](Lanes& out, i32 b) {
      out = copy.free[b].lanes & uncovered_[b].lanes & ~copy.tabu[b].lanes;
    });
    if (vertex < 0) vertex = find<true>([&](Lanes& out, i32 b) { candidates(copy, out, b); });
    if (vertex >= 0) bring(copy, vertex);
    return vertex >= 0;
  }

  bool best_move(Copy& copy) {
    for (i32 b = 0; b < blocks(); ++b) candidates(copy, scratch_[b].lanes, b);
    i32 best = -1, ties = 0, seen = 0;
    double best_gain = 0;
    for_bits(scratch_.data(), [&](i32 vertex) {
      ++seen;
      double gain = bit_at(uncovered_.data(), vertex) ? double(weights_[vertex]) : 0;
      if (bit_at(copy.single, vertex)) gain -= double(weights_[rival(copy, vertex)]);
      if (best < 0 || gain > best_gain) {
        best = vertex;
        best_gain = gain;
        ties = 1;
      } else if (gain == best_gain && random_.below(++ties) == 0) {
        best = vertex;
      }
    });
    extra_candidates_ += std::max(0, seen - kUsualCandidates);
    // With several copies, one that takes every losing move would spoil what the others find.
    if (best >= 0 && (best_gain >= 0 || random_.below(len(copies_)) == 0)) bring(copy, best);
    return best >= 0;
  }

  // Forces in an uncovered vertex: mostly one with two conflicts, sometimes any.
  void kick(Copy& copy) {
    i32 vertex =
        random_.below(clique_tuning::kWildKickPeriod) == 0
            ? -1
            : find<true>([&](Lanes& out, i32 b) {
                const Block* plane = copy.counters + b * matrix_.planes;
                out = plane[1].lanes & ~plane[0].lanes & uncovered_[b].lanes & ~copy.tabu[b].lanes;
                for (i32 p = 2; p < matrix_.planes; ++p) out &= ~plane[p].lanes;
              });
    if (vertex < 0) vertex = find<true>([&](Lanes& out, i32 b) { out = uncovered_[b].lanes; });
    if (vertex < 0) return;
    for (i32 out; (out = rival(copy, vertex)) >= 0;) drop(copy, out);
    add(copy, vertex);
  }
};

template <class Cpu, i32 kBlocks, bool kUniform>
WalkResult walk_with(const ConflictMatrix& matrix, const WalkPlan& plan, Pool& pool,
                     Budget& budget) {
  ConflictWalk<Cpu, kBlocks, kUniform> walk(matrix, plan, pool);
  WalkResult result;
  Cpu::run([&] { result = walk.run(budget); });
  return result;
}

inline WalkResult walk_conflicts(const ConflictMatrix& matrix, const WalkPlan& plan, Pool& pool,
                                 Budget& budget, bool portable) {
  const bool wide = has_wide() && !portable;
  auto walk = wide ? walk_with<Wide, 0, false> : walk_with<Portable, 0, false>;
  if (matrix.uniform) {
    constexpr decltype(walk) unrolled[] = {walk_with<Wide, 0, true>, walk_with<Wide, 1, true>,
                                           walk_with<Wide, 2, true>, walk_with<Wide, 3, true>,
                                           walk_with<Wide, 4, true>};
    walk = wide ? unrolled[matrix.blocks <= 4 ? matrix.blocks : 0] : walk_with<Portable, 0, true>;
  }
  return walk(matrix, plan, pool, budget);
}

}  // namespace dtk
