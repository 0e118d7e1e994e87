// Covering all vertices of a graph of any size with few cliques, and a bound on how few.
#pragma once

#include "base/graph.hpp"
#include "cliques/tunables.hpp"

namespace dtk {

// Culberson's iterated greedy: the vertices are taken clique by clique, in a new order, and each
// joins the first new clique that it can. That never needs more cliques, and often fewer. Then each
// vertex that is still alone walks, as along an augmenting path of a matching.
class CliqueCover {
 public:
  CliqueCover(const Graph& graph, const Lists& start, u64 seed) : graph_(graph), random_(seed) {
    std::vector<u8> seen(graph.size());
    for (const Ints& clique : start) {
      for (i32 vertex : clique)
        if (graph.weights[vertex] && !std::exchange(seen[vertex], 1))
          cliques.items.push_back(vertex);
      cliques.close();
    }
  }

  Ragged cliques;  // disjoint, and without the vertices that weigh nothing

  void run(Budget& budget) {
    do regroup();
    while (budget.spend(clique_ticks::kFittedVertex * 3 * graph_.size() +
                        clique_ticks::kFittedEdge * 4 * graph_.num_edges()));
  }

 private:
  const Graph& graph_;
  Random random_;

  void regroup() {
    Ints turn = count_up(cliques.size()), home(graph_.size(), -1), size, met, touched;
    const i32 way = random_.below(4);
    if (way)
      random_.shuffle(turn);
    else
      std::reverse(turn.begin(), turn.end());
    if (way > 1)
      sort_by(turn, [&](i32 at) { return (way == 2 ? 1 : -1) * i64(cliques[at].size()); });
    for (i32 old : turn)
      for (i32 vertex : cliques[old]) {
        i32 first = len(size);
        touched.clear();
        for (i32 other : graph_.neighbours[vertex]) {
          if (home[other] < 0) continue;
          touched.push_back(home[other]);
          if (++met[home[other]] == size[home[other]]) first = std::min(first, home[other]);
        }
        for (i32 clique : touched) met[clique] = 0;
        size.resize(std::max(len(size), first + 1));
        met.resize(size.size());
        ++size[home[vertex] = first];
      }
    lead_strays(home, size);
    Ints number(size.size());
    i32 count = 0;
    for (i32 at = 0; at < len(size); ++at) number[at] = size[at] ? count++ : -1;
    cliques = bucketed(count, [&](auto emit) {
      for (i32 vertex = 0; vertex < graph_.size(); ++vertex)
        if (home[vertex] >= 0) emit(number[home[vertex]], vertex);
    });
  }

  // A stray joins a clique if it can. Otherwise it takes the place of the one member of some clique
  // that it is not adjacent to. The strays share about as much work as a round takes.
  void lead_strays(Ints& home, Ints& size) {
    Ints strays, members(size.size()), met(size.size()), seen(size.size());  // the last: by XOR
    for (i32 vertex = 0; vertex < graph_.size(); ++vertex) {
      if (home[vertex] < 0) continue;
      members[home[vertex]] ^= vertex;
      if (size[home[vertex]] == 1) strays.push_back(vertex);
    }
    for (i32 stray : strays) {
      const i32 own = home[stray];
      for (i64 left = 2 * graph_.num_edges() / len(strays); left > 0 && size[own] == 1;) {
        stray = members[own];
        left -= 1 + graph_.degree(stray);
        for (i32 other : graph_.neighbours[stray])
          if (home[other] >= 0) ++met[home[other]], seen[home[other]] ^= other;
        i32 chosen = -1, evicted = -1, hopes = 0;
        for (i32 other : graph_.neighbours[stray]) {
          const i32 at = home[other];
          if (at < 0 || !met[at]) continue;
          const i32 lacking = size[at] - std::exchange(met[at], 0);
          const i32 odd = members[at] ^ std::exchange(seen[at], 0);
          if (!lacking) chosen = at, evicted = -1, hopes = -1;
          if (lacking == 1 && hopes >= 0 && !random_.below(++hopes)) chosen = at, evicted = odd;
        }
        if (chosen < 0) break;
        members[home[stray] = chosen] ^= stray;
        if (evicted < 0) {
          ++size[chosen], --size[own];
        } else {
          members[chosen] ^= evicted;
          members[home[evicted] = own] = evicted;
        }
      }
    }
  }
};

// Vertices of positive weight of which no two are adjacent, so that each needs its own clique.
// It starts from those of least degree, and walks by swapping in a vertex with one chosen
// neighbour.
class IndependentSet {
 public:
  IndependentSet(const Graph& graph, u64 seed)
      : graph_(graph),
        random_(seed),
        chosen_(graph.size()),
        blockers_(graph.size()),
        swappable_(graph.size()) {
    Ints degrees(graph.size());
    for (i32 vertex = 0; vertex < graph.size(); ++vertex) degrees[vertex] = graph.degree(vertex);
    for (i32 vertex : ascending(degrees)) take_if_free(vertex);
    best = chosen_.items();
  }

  Ints best;

  void run(Budget& budget) {
    while (graph_.size() && budget.spend(std::exchange(work_, 0) + clique_ticks::kBranch)) {
      const bool forced = swappable_.empty() || random_.below(20 * len(chosen_.items()) + 1) == 0;
      const i32 vertex = forced ? random_.below(graph_.size()) : random_.among(swappable_.items());
      if (chosen_.has(vertex) || !graph_.weights[vertex]) continue;
      if (forced && len(chosen_.items()) > len(best)) best = chosen_.items();
      left_.clear();
      for (i32 other : graph_.neighbours[vertex])
        if (chosen_.has(other)) left_.push_back(other);
      for (i32 other : left_) move(other, -1);
      move(vertex, 1);
      for (i32 other : left_)
        for (i32 freed : graph_.neighbours[other]) take_if_free(freed);
    }
    if (len(chosen_.items()) > len(best)) best = chosen_.items();
  }

 private:
  const Graph& graph_;
  Random random_;
  IndexSet chosen_;
  Ints blockers_, left_;
  IndexSet swappable_;
  i64 work_ = 0;

  void take_if_free(i32 vertex) {
    if (!blockers_[vertex] && !chosen_.has(vertex) && graph_.weights[vertex]) move(vertex, 1);
  }
  void move(i32 vertex, i32 by) {
    by > 0 ? chosen_.insert(vertex) : chosen_.erase(vertex);
    for (i32 other : graph_.neighbours[vertex])
      (blockers_[other] += by) == 1 ? swappable_.insert(other) : swappable_.erase(other);
    work_ += clique_ticks::kGrownNeighbour * graph_.degree(vertex);
  }
};

}  // namespace dtk
