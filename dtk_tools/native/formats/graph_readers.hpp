// The loops of the graph readers. Python looks at the first lines and picks one.
#pragma once

#include "base/graph.hpp"
#include "formats/scores.hpp"

namespace dtk {

// Edges as a file lists them, loops and repeats included.
struct EdgeList {
  i32 size = 0;
  Ints ends;
  std::vector<std::pair<i32, u64>> weights;
  i64 declared_edges = -1;
  std::vector<double> scores = {};  // one for each edge, or none

  i64 loops() const {
    i64 count = 0;
    for (size_t at = 0; at < ends.size(); at += 2) count += ends[at] == ends[at + 1];
    return count;
  }
  Graph graph() const {
    Graph out = graph_from_edges(size, ends);
    for (const auto& [vertex, weight] : weights) out.weights[vertex] = weight;
    return out;
  }
};

namespace reading {

inline i32 vertex_count(Cursor& text, i32 max_vertices) {
  const u128 count = text.expect_number("the number of vertices");
  if (count > u128(max_vertices)) {
    text.fail("more vertices than the limit of " + std::to_string(max_vertices) +
              "; check the count, or split the graph");
  }
  return i32(count);
}

inline i64 edge_count(Cursor& text) {
  return i64(std::min(text.expect_number("the number of edges"), u128{1} << 60));
}

inline i32 vertex(Cursor& text, i32 size) {
  const Cursor before = text;
  const u128 id = text.expect_number("a vertex number");
  if (id < 1 || id > u128(size)) {
    text.fail("vertex " + before.found() + " is outside 1.." + std::to_string(size) +
              "; correct the number or the count of vertices");
  }
  return i32(id) - 1;
}

// Whether two numbers follow. One alone is a weight.
inline bool has_coordinates(Cursor text) {
  text.word();
  const std::string_view second = text.word();
  return !second.empty() && second.find_first_not_of("0123456789.eE+-") == second.npos;
}

inline double matrix_value(Cursor& text) {
  if (const std::optional<double> value = score_of(Cursor(text).word())) return *value;
  text.fail("expected a number in the matrix, found " + text.found() + "; correct it");
}

inline bool has_name(Cursor text) { return !text.line_done() && !Cursor::is_digit(text.peek()); }

}  // namespace reading

// ASCII DIMACS and PACE. Without a `p` line the vertices are 1 to the largest that occurs.
inline EdgeList read_dimacs(std::string_view data, i32 max_vertices) {
  Cursor text(data);
  EdgeList out;
  i32 limit = max_vertices;
  bool is_pace = false;  // whose edges follow the `p` line without a letter
  u128 total = 0;
  const auto vertex = [&] {
    const i32 id = reading::vertex(text, limit);
    out.size = std::max(out.size, id + 1);
    return id;
  };
  for (bool ended = false; text.next_word(); text.rest_of_line()) {
    const Cursor start = text;
    const std::string tag = text.lower_word();
    if (tag[0] == 'c' || tag[0] == '%' || tag[0] == '#') continue;
    if (ended) start.fail("text after the END line; remove one or the other");
    if (tag == "e" || tag == "a") {
      out.ends.push_back(vertex());
      out.ends.push_back(vertex());
      is_pace = false;
    } else if (tag == "n" || tag == "v") {
      const i32 id = vertex();
      if (tag == "v" && reading::has_coordinates(text)) continue;
      out.weights.emplace_back(id, checked_weight(text, text.expect_weight(), total));
    } else if (Cursor::is_digit(tag[0]) && is_pace) {
      text.at = start.at;
      out.ends.push_back(vertex());
      out.ends.push_back(vertex());
    } else if (tag == "p") {
      if (out.declared_edges >= 0) text.fail("a second 'p' line; give one graph at a time");
      if (u128 number; !Cursor(text).number(number)) {
        const std::string problem = text.lower_word();
        if (problem == "ocr" || problem == "hs" || problem == "htd")
          text.fail("PACE's format '" + problem + "' is no plain graph; write it as an edge list");
      }
      is_pace = true;
      limit = reading::vertex_count(text, max_vertices);
      if (limit < out.size) text.fail("earlier lines have vertices beyond this count; raise it");
      out.size = limit;
      out.declared_edges = reading::edge_count(text);
    } else if (tag == "d" || (tag == "x" && reading::has_name(text))) {
      continue;  // how a geometric graph was made, and other parameters
    } else if (tag == "end") {
      ended = true;
    } else {
      start.fail("expected a line that starts with c, p, e or n, found " + start.found() +
                 "; if this is not DIMACS, name the format with --from");
    }
  }
  return out;
}

// Adds a binary DIMACS file's lower triangle to its preamble: row i has i / 8 + 1 bytes, high bit
// first.
inline EdgeList read_bit_triangle(std::string_view data, EdgeList out) {
  const i32 size = out.size;
  size_t at = 0;
  for (i32 row = 0; row < size; at += size_t(row++ / 8 + 1)) {
    if (at + size_t(row / 8 + 1) > data.size()) {
      throw ParseError{0,
                       "the adjacency matrix ends early; was the file cut short or saved as text?"};
    }
    for (i32 column = 0; column <= row; ++column)
      if (u8(data[at + size_t(column / 8)]) & (128 >> column % 8))
        out.ends.insert(out.ends.end(), {row, column});
  }
  if (at != data.size())
    throw ParseError{0, "bytes follow the adjacency matrix; was the file saved as text?"};
  return out;
}

// Matrix Market coordinates from the size line on. Values are read only if `scored`.
inline EdgeList read_coordinates(std::string_view data, i32 max_vertices, bool scored) {
  Cursor text(data);
  EdgeList out;
  for (; text.next_word(); text.rest_of_line()) {
    if (text.peek() == '%' || text.peek() == '#') continue;
    if (out.declared_edges >= 0) {
      out.ends.push_back(reading::vertex(text, out.size));
      out.ends.push_back(reading::vertex(text, out.size));
      if (scored) out.scores.push_back(reading::matrix_value(text));
      continue;
    }
    out.size = reading::vertex_count(text, max_vertices);
    if (reading::vertex_count(text, max_vertices) != out.size) {
      text.fail(
          "the matrix is not square, so it is no graph; for a list of edges use --from edges");
    }
    out.declared_edges = reading::edge_count(text);
  }
  if (out.declared_edges < 0) text.fail("no size line 'ROWS COLUMNS ENTRIES'; add it");
  return out;
}

// METIS: a line `n m [fmt [ncon]]`, then a line of neighbours for each vertex.
inline EdgeList read_metis(std::string_view data, i32 max_vertices) {
  Cursor text(data);
  EdgeList out;
  while (text.next_word() && text.peek() == '%') text.rest_of_line();
  out.size = reading::vertex_count(text, max_vertices);
  out.declared_edges = reading::edge_count(text);
  const u128 format = text.line_done() ? 0 : text.expect_number("METIS's fmt field");
  if (format > 111 || format % 10 > 1 || format / 10 % 10 > 1)
    text.fail("METIS's fmt field has up to three digits, each 0 or 1; correct it");
  if (!text.line_done() && text.expect_number("METIS's ncon field") > 1)
    text.fail("several weights per vertex (ncon) are not supported; keep one");
  u128 total = 0;
  for (i32 vertex = 0; vertex < out.size; ++vertex) {
    do {
      text.rest_of_line();
      if (text.done()) {
        text.fail("only " + std::to_string(vertex) + " of " + std::to_string(out.size) +
                  " vertices have a line; was the file cut short?");
      }
      text.next_line();
      text.skip_blanks();
    } while (text.peek() == '%');
    if (format / 100) text.expect_number("a vertex size");
    if (format / 10 % 10)
      out.weights.emplace_back(vertex, checked_weight(text, text.expect_weight(), total));
    while (!text.line_done()) {
      out.ends.insert(out.ends.end(), {vertex, reading::vertex(text, out.size)});
      if (format % 10 && text.word().empty())
        text.fail("a neighbour lacks its edge weight; add it");
    }
  }
  for (; text.next_word(); text.rest_of_line())
    if (text.peek() != '%')
      text.fail("more lines than vertices; correct the count in the first line");
  return out;
}

}  // namespace dtk
