// A simple undirected graph with vertex weights, as sorted adjacency lists.
#pragma once

#include <utility>

#include "base/halves.hpp"

namespace dtk {

struct Graph {
  Ragged neighbours;
  Weights weights;

  i32 size() const { return neighbours.size(); }
  i64 num_edges() const { return i64(neighbours.items.size() / 2); }
  i32 degree(i32 vertex) const { return neighbours[vertex].size(); }
  bool adjacent(i32 u, i32 v) const {
    return std::binary_search(neighbours[u].begin(), neighbours[u].end(), v);
  }
};

// `ends` holds two vertices for each edge. Loops and repeats are dropped; weights are 1.
inline Graph graph_from_edges(i32 size, const Ints& ends) {
  Graph graph;
  graph.weights.assign(size, 1);
  Ragged& lists = graph.neighbours;
  std::vector<u32>& starts = lists.starts;
  starts.assign(size_t(size) + 2, 0);
  // Each thread looks at all edges, and keeps the ends of its own vertices.
  i32 cuts[] = {0, size / 2, size};
  const auto for_own_ends = [&](i32 half, auto visit) {
    const u32 first = cuts[half], count = cuts[half + 1] - first;
    constexpr size_t kBatch = 512;
    size_t own[kBatch];
    for (size_t at = 0; at < ends.size();) {
      size_t found = 0;
      for (const size_t stop = std::min(at + kBatch, ends.size()); at < stop; ++at) {
        own[found] = at;
        found += (u32(ends[at]) - first < count) & (ends[at] != ends[at ^ 1]);
      }
      for (size_t next = 0; next < found; ++next)
        __builtin_prefetch(&starts[ends[own[next]] + 1], 1);
      visit(own, found);
    }
  };
  in_halves(ends.size(), [&](i32 half) {
    for_own_ends(half, [&](size_t* own, size_t count) {
      for (size_t at = 0; at < count; ++at) ++starts[ends[own[at]] + 2];
    });
  });
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  lists.items.resize(starts.back());
  cuts[1] =
      std::min(size, i32(std::lower_bound(starts.begin() + 1, starts.end(), starts.back() / 2) -
                         starts.begin() - 1));
  const u32 firsts[] = {0, starts[cuts[1] + 1]};
  in_halves(ends.size(), [&](i32 half) {
    for_own_ends(half, [&](size_t* own, size_t count) {
      for (size_t at = 0; at < count; ++at)
        __builtin_prefetch(lists.items.data() + starts[ends[own[at]] + 1], 1);
      for (size_t at = 0; at < count; ++at)
        lists.items[starts[ends[own[at]] + 1]++] = ends[own[at] ^ 1];
    });
    i32* first = lists.items.data() + firsts[half];
    for (i32 vertex = cuts[half]; vertex < cuts[half + 1]; ++vertex) {
      i32* const last = lists.items.data() + starts[vertex + 1];
      if (!std::is_sorted(first, last)) std::sort(first, last);
      first = last;
    }
  });
  starts.pop_back();
  u32 kept = 0;
  for (i32 vertex = 0; vertex < size; ++vertex) {
    i32 before = -1;
    for (u32 at = std::exchange(starts[vertex], kept); at < starts[vertex + 1]; ++at) {
      const i32 other = lists.items[kept] = lists.items[at];
      kept += std::exchange(before, other) != other;
    }
  }
  starts[size] = kept;
  lists.items.resize(kept);
  return graph;
}

// Calls visit(other) for each vertex from `first` on that is not `vertex` nor adjacent to it.
template <class Visit>
void for_non_neighbours(const Graph& graph, i32 vertex, i32 first, Visit visit) {
  const Span list = graph.neighbours[vertex];
  const i32* next = std::lower_bound(list.begin(), list.end(), first);
  for (i32 other = first; other < graph.size(); ++other)
    if (next != list.end() && *next == other)
      ++next;
    else if (other != vertex)
      visit(other);
}

inline Graph complement(const Graph& graph) {
  Graph out;
  out.weights = graph.weights;
  out.neighbours.items.reserve(size_t(graph.size()) * size_t(graph.size()) -
                               graph.neighbours.items.size());
  for (i32 vertex = 0; vertex < graph.size(); ++vertex) {
    for_non_neighbours(graph, vertex, 0, [&](i32 other) { out.neighbours.items.push_back(other); });
    out.neighbours.close();
  }
  return out;
}

// Removes a vertex of least degree again and again (Matula and Beck), in linear time.
// Every vertex has few neighbours after it in this order, and the densest part comes last.
inline Ints degeneracy_order(const Graph& graph) {
  const i32 n = graph.size();
  Ints degree(n), place(n);
  for (i32 vertex = 0; vertex < n; ++vertex) degree[vertex] = graph.degree(vertex);
  Ragged by_degree = bucketed(n, [&](auto emit) {
    for (i32 vertex = 0; vertex < n; ++vertex) emit(degree[vertex], vertex);
  });
  Ints& order = by_degree.items;
  for (i32 at = 0; at < n; ++at) place[order[at]] = at;
  for (i32 at = 0; at < n; ++at) {
    for (i32 other : graph.neighbours[order[at]]) {
      if (place[other] <= at) continue;
      u32& start = by_degree.starts[degree[other]--];
      start = std::max(start, u32(at + 1));
      const i32 front = i32(start++), displaced = order[front];
      std::swap(order[front], order[place[other]]);
      place[displaced] = place[other];
      place[other] = front;
    }
  }
  return std::move(order);
}

// Gives each vertex, in `order`, the least colour that none of its neighbours has.
inline Ints first_fit(const Graph& graph, const Ints& order) {
  Ints colour(graph.size(), -1), seen_by(size_t(graph.size()) + 2, -1);
  for (i32 vertex : order) {
    for (i32 other : graph.neighbours[vertex]) seen_by[colour[other] + 1] = vertex;
    i32 least = 0;
    while (seen_by[least + 1] == vertex) ++least;
    colour[vertex] = least;
  }
  return colour;
}

inline Ragged colour_classes(const Ints& colour) {
  const i32 count = colour.empty() ? 0 : *std::max_element(colour.begin(), colour.end()) + 1;
  return bucketed(count, [&](auto emit) {
    for (i32 vertex = 0; vertex < len(colour); ++vertex) emit(colour[vertex], vertex);
  });
}

// Leaves of the ascending `vertices` those that are adjacent to `vertex`.
inline void keep_neighbours(const Graph& graph, i32 vertex, Ints& vertices) {
  constexpr i32 kSkippingFrom = 16;  // times as many neighbours as there are vertices to look up
  const Span list = graph.neighbours[vertex];
  const bool skips = list.size() / kSkippingFrom > len(vertices);
  const i32* next = list.begin();
  drop_if(vertices, [&](i32 other) {
    if (skips) next = std::lower_bound(next, list.end(), other);
    while (next != list.end() && *next < other) ++next;
    return next == list.end() || *next != other;
  });
}

// Extends a clique until it is maximal, heaviest vertex first. The result is sorted.
inline Ints grow_clique(const Graph& graph, Ints clique) {
  if (graph.size() == 0) return clique;
  const auto lighter = [&](i32 u, i32 v) { return graph.weights[u] < graph.weights[v]; };
  const auto sparser = [&](i32 u, i32 v) { return graph.degree(u) < graph.degree(v); };
  Ints open =
      clique.empty()
          ? count_up(graph.size())
          : graph.neighbours[*std::min_element(clique.begin(), clique.end(), sparser)].copy();
  for (i32 at = 0; !open.empty(); ++at) {
    if (at == len(clique)) clique.push_back(*std::max_element(open.begin(), open.end(), lighter));
    keep_neighbours(graph, clique[at], open);
  }
  std::sort(clique.begin(), clique.end());
  return clique;
}

}  // namespace dtk
