// k colours with as few conflicts as can be: TabuCol (Hertz and de Werra), and the crossing of two
// colourings by their largest classes (Galinier and Hao).
#pragma once

#include "base/graph.hpp"
#include "partitions/tunables.hpp"

namespace dtk {

class TabuColouring {
 public:
  static constexpr i32 kMostDegree = 8'000;

  TabuColouring(const Graph& graph, i32 k, u64 seed)
      : graph_(graph),
        k_(k),
        blocks_((k + kLanes - 1) / kLanes),
        random_(seed),
        table_(size_t(graph.size()) * blocks_),
        troubled_(graph.size()),
        returns_(kRing) {}

  Ints best;
  i64 fewest = 0;  // conflicts, which it has

  i32 size() const { return graph_.size(); }
  i32 k() const { return k_; }

  // A vertex with -1 takes a colour that few of its neighbours have.
  void load(Ints colours, i64 moves) {
    colour_ = std::move(colours);
    left_ = moves;
    conflicts_ = 0;
    troubled_.clear();
    for (auto& some : returns_) some.clear();
    Ints open;
    for (i32 vertex = 0; vertex < graph_.size(); ++vertex) {
      Count* const row = row_of(vertex);
      std::fill(row, row + k_, 0);
      std::fill(row + k_, row + blocks_ * kLanes, kBarred);
      for (i32 other : graph_.neighbours[vertex])
        if (colour_[other] >= 0) ++row[colour_[other]];
      if (colour_[vertex] < 0) open.push_back(vertex);
    }
    random_.shuffle(open);
    for (i32 vertex : open) {
      colour_[vertex] = random_colour(vertex, least(vertex));
      for (i32 other : graph_.neighbours[vertex]) ++row_of(other)[colour_[vertex]];
    }
    for (i32 vertex = 0; vertex < graph_.size(); ++vertex) {
      if (row_of(vertex)[colour_[vertex]]) troubled_.insert(vertex);
      conflicts_ +=
          std::exchange(row_of(vertex)[colour_[vertex]], row_of(vertex)[colour_[vertex]] + kBarred);
    }
    best = colour_;
    fewest = conflicts_ /= 2;
    work_ += 4 * graph_.num_edges() + i64{graph_.size()} * blocks_;
  }

  // True once its moves are made, or no conflict is left.
  bool run(Budget& budget) {
    for (; left_ > 0 && fewest; --left_) {
      if (!budget.spend(std::exchange(work_, 0))) return false;
      auto& due = returns_[++clock_ % kRing];
      for (const auto& [vertex, colour] : due) row_of(vertex)[colour] -= kBarred;
      due.clear();
      choose();
      if (conflicts_ > fewest) continue;
      fewest = conflicts_;
      best = colour_;
      work_ += graph_.size() / 16;
    }
    return true;
  }

 private:
  // For a vertex and a colour, its neighbours with that. kBarred is added for the vertex's own
  // colour and its tabu ones, so that a row's least entry is its best move.
  using Count = std::int16_t;
  typedef Count Lanes __attribute__((vector_size(16), may_alias));
  struct Block {
    Lanes lanes;
  };
  static constexpr i32 kLanes = 8, kRing = 1024;
  static constexpr Count kBarred = 1 << 14;
  const Graph& graph_;
  const i32 k_, blocks_;
  Random random_;
  std::vector<Block> table_;
  Ints colour_, ties_;
  IndexSet troubled_;
  std::vector<std::vector<std::pair<i32, i32>>> returns_;  // by when they are no longer tabu
  i64 conflicts_ = 0, left_ = 0, work_ = 0;
  u32 clock_ = 0;

  Count* row_of(i32 vertex) { return reinterpret_cast<Count*>(&table_[size_t(vertex) * blocks_]); }

  i32 least(i32 vertex) const {
    const Block* const row = &table_[size_t(vertex) * blocks_];
    Lanes low = row[0].lanes;
    for (i32 at = 1; at < blocks_; ++at) low = low < row[at].lanes ? low : row[at].lanes;
    Count counts[kLanes], lowest = low[0];
    std::memcpy(counts, &low, sizeof low);
    for (Count count : counts) lowest = std::min(lowest, count);
    return lowest;
  }

  i32 random_colour(i32 vertex, i32 count) {
    const Count* const row = row_of(vertex);
    i32 colour = random_.below(k_);
    while (row[colour] != count) colour = colour + 1 == k_ ? 0 : colour + 1;
    return colour;
  }

  void choose() {
    i32 change = kMostDegree + 1, tied = 0;
    ties_.resize(troubled_.items().size());
    for (i32 vertex : troubled_.items()) {
      const i32 own = least(vertex) - (row_of(vertex)[colour_[vertex]] - kBarred);
      tied = own < change ? 0 : tied;
      change = std::min(change, own);
      ties_[tied] = vertex;
      tied += own == change;
    }
    work_ += partition_ticks::kMove + len(ties_) * (2 + blocks_ / 4);
    if (change > kMostDegree) return;  // all is tabu
    const i32 vertex = ties_[random_.below(tied)];
    move(vertex, random_colour(vertex, least(vertex)));
    conflicts_ += change;
  }

  void move(i32 vertex, i32 to) {
    const i32 from = std::exchange(colour_[vertex], to);
    Count* const table = row_of(0);
    const size_t stride = size_t(blocks_) * kLanes;
    for (i32 other : graph_.neighbours[vertex]) {
      Count* const row = table + other * stride;
      // Only a barred entry can be that of its own colour.
      if (--row[from] == kBarred && colour_[other] == from) troubled_.erase(other);
      if (row[to]++ == kBarred && colour_[other] == to) troubled_.insert(other);
    }
    if ((row_of(vertex)[to] += kBarred) == kBarred) troubled_.erase(vertex);
    const i32 tenure = 2 + random_.below(partition_tuning::kTenure) +
                       i32(partition_tuning::kTenureShare * len(troubled_.items()));
    returns_[(clock_ + std::min(tenure, kRing - 1)) % kRing].emplace_back(vertex, from);
    work_ += partition_ticks::kNeighbour * graph_.degree(vertex) * 2 / 3;
  }
};

// The parents take turns to give their largest class of what is left. The rest gets -1.
inline Ints crossed(const Ints& one, const Ints& other, i32 k, u64 seed) {
  Random random(seed);
  const Ints* const parents[] = {&one, &other};
  const Ragged classes[] = {colour_classes(one), colour_classes(other)};
  Ints left[2], child(one.size(), -1);
  for (i32 side : {0, 1})
    for (i32 at = 0; at < classes[side].size(); ++at)
      left[side].push_back(classes[side][at].size());
  for (i32 colour = 0; colour < k && !one.empty(); ++colour) {
    const Ints& sizes = left[colour % 2];
    i32 largest = random.below(len(sizes));
    for (i32 seen = 0, at = largest; seen < len(sizes); ++seen, at = (at + 1) % len(sizes))
      largest = sizes[at] > sizes[largest] ? at : largest;
    for (i32 vertex : classes[colour % 2][largest])
      if (child[vertex] < 0) {
        child[vertex] = colour;
        for (i32 side : {0, 1}) --left[side][(*parents[side])[vertex]];
      }
  }
  return child;
}

// The vertices that lie in the part of their class in `one` that the same class of `other` has most
// of.
inline i32 likeness(const Ints& one, const Ints& other) {
  const Ragged classes = colour_classes(one);
  Ints count(other.empty() ? 0 : 1 + *std::max_element(other.begin(), other.end()));
  i32 sum = 0;
  for (i32 at = 0; at < classes.size(); ++at) {
    i32 most = 0;
    for (i32 vertex : classes[at]) most = std::max(most, ++count[other[vertex]]);
    for (i32 vertex : classes[at]) count[other[vertex]] = 0;
    sum += most;
  }
  return sum;
}

}  // namespace dtk
