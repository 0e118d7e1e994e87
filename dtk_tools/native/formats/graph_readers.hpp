// The loops of the graph readers. Python looks at the first lines and picks one.
#pragma once

#include <deque>

#include "base/graph.hpp"
#include "formats/text.hpp"

namespace dtk {

// Edges as a file lists them, loops and repeats included.
struct EdgeList {
  i32 size = 0;
  Ints ends;
  std::vector<std::pair<i32, u64>> weights;
  i64 declared_edges = -1;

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

}  // namespace reading

// ASCII DIMACS. Without a `p` line the vertices are 1 to the largest that occurs.
inline EdgeList read_dimacs(std::string_view data, i32 max_vertices) {
  Cursor text(data);
  EdgeList out;
  i32 limit = max_vertices;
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
    } else if (tag == "n" || tag == "v") {
      const i32 id = vertex();
      out.weights.emplace_back(id, checked_weight(text, text.expect_weight(), total));
    } else if (tag == "p") {
      if (out.declared_edges >= 0) text.fail("a second 'p' line; give one graph at a time");
      if (u128 number; !Cursor(text).number(number)) text.word();
      limit = reading::vertex_count(text, max_vertices);
      if (limit < out.size) text.fail("earlier lines have vertices beyond this count; raise it");
      out.size = limit;
      out.declared_edges = reading::edge_count(text);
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

// Matrix Market coordinates from the size line on. Values are not read.
inline EdgeList read_coordinates(std::string_view data, i32 max_vertices) {
  Cursor text(data);
  EdgeList out;
  for (; text.next_word(); text.rest_of_line()) {
    if (text.peek() == '%' || text.peek() == '#') continue;
    if (out.declared_edges >= 0) {
      out.ends.push_back(reading::vertex(text, out.size));
      out.ends.push_back(reading::vertex(text, out.size));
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

// Two names a line. `separator` is ' ' for any run of blanks. Further fields are not read.
class NamedEdgeReader {
 public:
  EdgeList edges;
  std::vector<std::string_view> names;  // in order of first appearance; they point into the data

  NamedEdgeReader(std::string_view data, i64 first_line, char separator, i32 first_column,
                  i32 second_column, i32 max_vertices)
      : text_(data, first_line), separator_(separator), max_vertices_(max_vertices), table_(1024) {
    while (!text_.done()) {
      Cursor ahead = text_;
      if (!ahead.line_done() && !is_comment(ahead)) read_line(first_column, second_column);
      text_.next_line();
    }
    edges.size = len(names);
  }

 private:
  struct Entry {
    u64 key = 0;
    i32 vertex = -1;
  };
  Cursor text_;
  const char separator_;
  const i32 max_vertices_;
  std::vector<Entry> table_;
  std::deque<std::string> unquoted_;

  // Where fields have a separator, `#tag,other` is an edge and `# text, text` a comment.
  bool is_comment(Cursor line) const {
    if (line.peek() != '#' && line.peek() != '%') return false;
    const std::string_view text = line.rest_of_line();
    return separator_ == ' ' || text.find(separator_) == text.npos || Cursor::is_blank(text[1]) ||
           text[1] == text[0];
  }

  void skip_padding() {
    while (Cursor::is_blank(text_.peek()) && (separator_ == ' ' || text_.peek() != separator_))
      ++text_.at;
  }

  void read_line(i32 first_column, i32 second_column) {
    std::string_view first, second;
    bool blank = true;
    for (i32 column = 0; skip_padding(), text_.peek() != '\n'; ++column) {
      const std::string_view value = field();
      if (column == first_column) first = value;
      if (column == second_column) second = value;
      blank &= value.empty();
    }
    if (blank) return;
    if (first.empty() || second.empty())
      text_.fail("an edge needs two vertices; complete the line, or name the format with --from");
    edges.ends.push_back(intern(first));
    edges.ends.push_back(intern(second));
  }

  std::string_view field() {
    std::string_view value;
    if (text_.peek() == '"') {
      value = quoted();
    } else if (separator_ == ' ') {
      return text_.word();
    } else {
      const char* start = text_.at;
      while (text_.peek() != '\n' && text_.peek() != separator_) ++text_.at;
      value = {start, size_t(text_.at - start)};
      while (!value.empty() && Cursor::is_blank(value.back())) value.remove_suffix(1);
    }
    if (text_.peek() == separator_) ++text_.at;
    return value;
  }

  std::string_view quoted() {
    const Cursor opening = text_;
    const char* start = ++text_.at;
    bool doubled = false;
    for (;; ++text_.at) {
      if (text_.done()) opening.fail("a quotation mark is never closed; close it");
      text_.line += *text_.at == '\n';
      if (*text_.at != '"') continue;
      if (++text_.at, text_.peek() != '"') break;
      doubled = true;
    }
    const std::string_view value(start, size_t(text_.at - 1 - start));
    while (text_.peek() == ' ' && separator_ != ' ') ++text_.at;
    if (!text_.at_word_end() && text_.peek() != separator_)
      text_.fail("text follows a closing quotation mark; double the marks inside a name");
    if (!doubled) return value;
    std::string& plain = unquoted_.emplace_back();
    for (size_t at = 0; at < value.size(); at += 1 + (value[at] == '"')) plain += value[at];
    return plain;
  }

  // A name of up to seven bytes is its own key, which spares a look at the text.
  i32 intern(std::string_view name) {
    u64 key = 0;
    const bool small = name.size() < 8;
    if (small) {
      std::memcpy(&key, name.data(), name.size());
      key ^= u64(name.size()) << 56;
    } else {
      key = std::hash<std::string_view>()(name) | u64{1} << 63;
    }
    Entry& entry =
        probe(key, [&](const Entry& other) { return small || names[other.vertex] == name; });
    if (entry.vertex >= 0) return entry.vertex;
    if (len(names) == max_vertices_) {
      text_.fail("more vertices than the limit of " + std::to_string(max_vertices_) +
                 "; split the graph");
    }
    entry = {key, len(names)};
    names.push_back(name);
    if (2 * names.size() > table_.size()) {
      std::vector<Entry> old(2 * table_.size());
      old.swap(table_);
      for (const Entry& moved : old)
        if (moved.vertex >= 0) probe(moved.key, [](const Entry&) { return false; }) = moved;
    }
    return len(names) - 1;
  }

  template <class Same>
  Entry& probe(u64 key, Same same) {
    for (u64 at = mixed(key);; ++at) {
      Entry& entry = table_[at & (table_.size() - 1)];
      if (entry.vertex < 0 || (entry.key == key && same(entry))) return entry;
    }
  }
};

}  // namespace dtk
