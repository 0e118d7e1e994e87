// k independent sets of a sparse graph that hold as much weight as can be, by annealing. A vertex
// without a colour takes the one that its neighbours there lose least by.
#pragma once

#include <queue>

#include "base/graph.hpp"
#include "partitions/tunables.hpp"

namespace dtk {

// Next comes the vertex with most weight for its open neighbours. It takes the first colour that
// fits, and one that none fits is closed. Those get -1.
inline Ints greedy_partial_colouring(const Graph& graph, i32 k) {
  Ints colour(graph.size(), -1), open(graph.size()), seen_by(std::min(k, graph.size()) + 2, -1);
  std::vector<u8> is_closed(graph.size());
  std::priority_queue<std::pair<double, i32>> queue;
  const auto enter = [&](i32 vertex) {
    queue.push({double(graph.weights[vertex]) / (1 + open[vertex]), -vertex});
  };
  for (i32 vertex = 0; vertex < graph.size(); ++vertex)
    open[vertex] = graph.degree(vertex), enter(vertex);
  const auto close = [&](i32 vertex) {
    for (i32 other : graph.neighbours[vertex])
      if (!is_closed[other]) --open[other], enter(other);
  };
  for (Ints shut; !queue.empty(); shut.clear()) {
    const i32 vertex = -queue.top().second;
    queue.pop();
    if (std::exchange(is_closed[vertex], true)) continue;
    for (i32 other : graph.neighbours[vertex]) seen_by[colour[other] + 1] = vertex;
    i32 first = 0;
    while (first < k && seen_by[first + 1] == vertex) ++first;
    colour[vertex] = first < k ? first : -1;
    for (i32 other : graph.neighbours[vertex])
      if (k == 1 && !std::exchange(is_closed[other], true)) shut.push_back(other);
    for (i32 other : shut) close(other);
  }
  return colour;
}

inline Lists classes_of(const Ints& colours) {
  Lists classes;
  for (i32 vertex = 0; vertex < len(colours); ++vertex) {
    classes.resize(std::max(len(classes), colours[vertex] + 1));
    if (colours[vertex] >= 0) classes[colours[vertex]].push_back(vertex);
  }
  drop_if(classes, [](const Ints& some) { return some.empty(); });
  return classes;
}

// Until it is maximal, by the order of the vertices. The result is sorted.
inline Ints grow_independent(const Graph& graph, const Ints& members) {
  std::vector<u8> is_barred(graph.size());
  const auto bar = [&](i32 vertex) {
    for (i32 other : graph.neighbours[vertex]) is_barred[other] = true;
  };
  for (i32 vertex : members) bar(vertex);
  Ints grown;
  for (i32 vertex = 0; vertex < graph.size(); ++vertex)
    if (!is_barred[vertex]) grown.push_back(vertex), bar(vertex);
  return grown;
}

class PartialColouring {
 public:
  PartialColouring(const Graph& graph, const Lists& classes, i32 k, u64 seed)
      : graph_(graph),
        random_(seed),
        colour_(graph.size(), -1),
        open_(graph.size()),
        losses_(k + 1) {
    for (i32 at = 0; at < len(classes); ++at)
      for (i32 vertex : classes[at]) colour_[vertex] = at;
    for (i32 vertex = 0; vertex < graph.size(); ++vertex)
      if (colour_[vertex] >= 0)
        covered += graph.weights[vertex];
      else if (graph.weights[vertex])
        open_.insert(vertex);
    best_ = colour_;
    most = covered;
  }

  u64 covered = 0, most = 0;

  Lists best() const { return classes_of(best_); }

  // The temperature is in weight. Each move is by an open vertex, or by one of its neighbours,
  // which may make room for it.
  void anneal(double temperature, Budget& budget) {
    for (i64 work = 0; !open_.empty() && budget.spend(work);) {
      const i32 k = len(losses_) - 1;
      i32 vertex = random_.among(open_.items());
      if (k > 1 && graph_.degree(vertex) && random_.below(2))
        vertex = random_.among(graph_.neighbours[vertex]);
      work = partition_ticks::kMove + 2 * partition_ticks::kNeighbour * graph_.degree(vertex) + k;
      std::fill(losses_.begin(), losses_.end(), 0);
      for (i32 other : graph_.neighbours[vertex])
        losses_[colour_[other] + 1] += graph_.weights[other];
      const i32 own = colour_[vertex];
      i32 colour = -1;
      for (i32 seen = 0, at = random_.below(k); seen < k; ++seen, at = at + 1 == k ? 0 : at + 1)
        if (at != own && (colour < 0 || losses_[at + 1] < losses_[colour + 1])) colour = at;
      const double gain =
          double(own < 0 ? graph_.weights[vertex] : 0) - double(losses_[colour + 1]);
      if (random_.accepts(gain, temperature)) move(vertex, colour);
    }
  }

 private:
  const Graph& graph_;
  Random random_;
  Ints colour_, best_, changed_;  // since the best, unless those are as many as the vertices
  IndexSet open_;
  std::vector<u64> losses_;  // of no colour and each colour

  void move(i32 vertex, i32 colour) {
    for (i32 other : graph_.neighbours[vertex])
      if (colour_[other] == colour) {
        paint(other, -1);
        covered -= graph_.weights[other];
        if (graph_.weights[other]) open_.insert(other);
      }
    if (colour_[vertex] < 0) covered += graph_.weights[vertex];
    paint(vertex, colour);
    open_.erase(vertex);
    if (covered <= most) return;
    most = covered;
    if (len(changed_) == graph_.size()) best_ = colour_;
    for (i32 at : changed_) best_[at] = colour_[at];
    changed_.clear();
  }

  void paint(i32 vertex, i32 colour) {
    colour_[vertex] = colour;
    if (len(changed_) < graph_.size()) changed_.push_back(vertex);
  }
};

}  // namespace dtk
