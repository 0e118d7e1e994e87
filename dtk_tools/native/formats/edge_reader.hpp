// Reads the two ends of an edge from each line of a table, and notes what casts doubt on that.
#pragma once

#include <deque>

#include "formats/number_pairs.hpp"

namespace dtk {

// Where a line has its score: in a column, under a key of networkx's attributes, or nowhere.
struct ScorePlace {
  i32 column = -1;
  std::string_view key;
  bool anywhere() const { return column >= 0 || !key.empty(); }
};

// Two names a line, and perhaps a score. `separator` is ' ' for any run of blanks.
class NamedEdgeReader {
 public:
  EdgeList edges;
  std::vector<std::string_view> names;  // in order of first appearance; they point into the data
  std::vector<std::pair<i64, std::string_view>> doubtful;  // comments that could be edges
  std::pair<i64, std::string_view> ragged;     // the first line of another width than the first
  std::vector<std::string_view> comma_scores;  // the first few; a comma could mark thousands

  // With `as_numbers` there are no names, the ends are the numbers themselves, and it gives up at
  // the first name that is no plain number.
  bool gave_up = false;

  NamedEdgeReader(std::string_view data, i64 first_line, char separator, i32 first_column,
                  i32 second_column, ScorePlace score, bool marks_are_names, i32 max_vertices,
                  bool as_numbers)
      : text_(data, first_line),
        separator_(separator),
        score_(score),
        marks_are_names_(marks_are_names),
        max_vertices_(max_vertices),
        table_(1024),
        as_numbers_(as_numbers) {
    for (i64 runs = 0; !text_.done() && !gave_up;) {
      if (as_numbers && width_ == 2 && first_column == 0 && second_column == 1 &&
          !score.anywhere()) {
        const size_t before = edges.ends.size();
        const auto read = runs++ ? read_number_pairs : read_many_pairs;
        text_.at = read(text_.at, text_.end, separator_, edges.ends);
        text_.line += i64(edges.ends.size() - before) / 2;
      }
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
  const ScorePlace score_;
  const bool marks_are_names_;
  i32 width_ = -1;
  static constexpr i32 kMaxDoubtful = 1000;
  const i32 max_vertices_;
  std::vector<Entry> table_;
  const bool as_numbers_;
  std::deque<std::string> unquoted_;

  // Where fields have a separator, `#tag,other` is an edge and `# text, text` a comment.
  bool is_comment(Cursor line) {
    if (line.peek() != '#' && line.peek() != '%') return false;
    const std::string_view text = line.rest_of_line();
    if (text.size() == 1 || Cursor::is_blank(text[1])) return true;
    if (separator_ != ' ' && text.find(separator_) == text.npos) return true;
    if (marks_are_names_ || (separator_ != ' ' && text[1] != text[0])) return false;
    if (len(doubtful) < kMaxDoubtful) doubtful.emplace_back(line.line, text);
    return true;
  }

  void skip_padding() {
    while (Cursor::is_blank(text_.peek()) && (separator_ == ' ' || text_.peek() != separator_))
      ++text_.at;
  }

  // Past the ends, a line may close with a comment or with networkx's attributes.
  bool has_field(bool past_ends) {
    skip_padding();
    const char next = text_.peek();
    return next != '\n' && !(past_ends && (next == '{' || (next == '#' && separator_ == ' ')));
  }

  void read_line(i32 first_column, i32 second_column) {
    std::string_view first, second, score;
    const Cursor start = text_;
    i32 width = 0;
    for (i32 column = 0; has_field(column > std::max(first_column, second_column)); ++column) {
      const std::string_view value = field();
      if (column == first_column) first = value;
      if (column == second_column) second = value;
      if (column == score_.column) score = value;
      if (!value.empty()) width = column + 1;
    }
    if (width == 0) return;
    if (width_ < 0) width_ = width;
    if (width != width_ && !ragged.first) ragged = {start.line, Cursor(start).rest_of_line()};
    if (first.empty() || second.empty())
      text_.fail(
          "an edge needs two vertices; complete the line, or for an adjacency list use "
          "--from adjlist, or if names hold blanks, put tabs between them");
    edges.ends.push_back(intern(first));
    edges.ends.push_back(intern(second));
    if (!score_.key.empty()) score = attribute(text_.rest_of_line(), score_.key);
    if (score_.anywhere()) add_score(score);
  }

  void add_score(std::string_view score) {
    edges.scores.push_back(expect_score(text_, score));
    if (len(comma_scores) < kMaxDoubtful && score.find(',') != score.npos)
      comma_scores.push_back(score);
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
    if (as_numbers_) {
      const char *at = name.data(), *end = at + name.size();
      const i32 number = plain_number(at, end);
      gave_up |= number < 0 || at != end;
      return number;
    }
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
