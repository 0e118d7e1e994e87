// Keeps the edges whose scores lie in a range.
#pragma once

#include "formats/graph_readers.hpp"

namespace dtk {

// The counts are of pairs of different vertices, however often each is listed.
struct Sifted {
  EdgeList kept;
  i64 outside = 0;   // whose scores all fail
  i64 unscored = 0;  // that have no score at all
  i64 disputed = 0;  // kept for one score, though another fails
  double lowest = kNoScore, highest = kNoScore;
};

// How many edges of `graph` are in none of `others`.
inline i64 edges_apart(const Graph& graph, std::initializer_list<const Graph*> others) {
  i64 count = 0;
  for (i32 vertex = 0; vertex < graph.neighbours.size(); ++vertex)
    for (i32 neighbour : graph.neighbours[vertex]) {
      const auto has = [&](const Graph* other) {
        const auto list = other->neighbours[vertex];
        return std::binary_search(list.begin(), list.end(), neighbour);
      };
      count += vertex < neighbour && std::none_of(others.begin(), others.end(), has);
    }
  return count;
}

// Both bounds are included. Loops stay, to be counted as loops.
inline Sifted sift(const EdgeList& edges, double least, double most) {
  Sifted out;
  out.kept.size = edges.size;
  Ints failing, lacking;
  for (size_t at = 0; at < edges.scores.size(); ++at) {
    const i32 one = edges.ends[2 * at], other = edges.ends[2 * at + 1];
    const double score = edges.scores[at];
    const bool stays = one == other || (least <= score && score <= most);
    Ints& ends = stays ? out.kept.ends : std::isnan(score) ? lacking : failing;
    ends.push_back(one);
    ends.push_back(other);
    if (one == other) continue;
    out.lowest = std::fmin(out.lowest, score);
    out.highest = std::fmax(out.highest, score);
  }
  if (failing.empty() && lacking.empty()) return out;
  const Graph kept = out.kept.graph(), failed = graph_from_edges(edges.size, failing);
  out.outside = edges_apart(failed, {&kept});
  out.disputed = i64(failed.neighbours.items.size() / 2) - out.outside;
  if (!lacking.empty())
    out.unscored = edges_apart(graph_from_edges(edges.size, lacking), {&kept, &failed});
  return out;
}

}  // namespace dtk
