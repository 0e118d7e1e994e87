// The body of an implicit instance of a graph. Each vertex has a line: its weight, and its later
// neighbours, each as the distance from the one before.
#pragma once

#include "base/graph.hpp"
#include "formats/text.hpp"
#include "formats/wcnf_writer.hpp"

namespace dtk {

inline void write_vertices(const Graph& graph, WcnfWriter& writer) {
  Ints gaps;
  for (i32 vertex = 0; vertex < graph.size(); ++vertex) {
    gaps.clear();
    i32 last = vertex;
    for (i32 other : graph.neighbours[vertex])
      if (other > vertex) gaps.push_back(other - std::exchange(last, other));
    writer.line(graph.weights[vertex], gaps);
  }
  writer.flush();
}

// Nothing unless the text has just so many vertices and edges.
inline std::optional<Graph> read_vertices(std::string_view data, i64 first_line, i32 size,
                                          i64 edges) {
  if (u64(size) > data.size() || u64(edges) > data.size()) return std::nullopt;
  Cursor text(data, first_line);
  Weights weights;
  Ints ends;
  weights.reserve(size);
  ends.reserve(2 * size_t(edges));
  u128 total = 0, gap;
  for (i32 vertex = 0; vertex < size; ++vertex) {
    if (!text.next_word() || !text.number(gap)) return std::nullopt;
    weights.push_back(checked_weight(text, gap, total));
    for (i32 other = vertex;;) {
      if (!text.number(gap) || gap >= u128(size - other)) return std::nullopt;
      if (gap == 0) break;
      ends.push_back(vertex);
      ends.push_back(other += i32(gap));
    }
  }
  if (text.next_word() || i64(ends.size()) != 2 * edges) return std::nullopt;
  Graph graph = graph_from_edges(size, ends);
  graph.weights = std::move(weights);
  return graph;
}

}  // namespace dtk
