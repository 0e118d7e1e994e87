// Reads the two ends of an edge from each line of a table, and notes what casts doubt on that.
#pragma once

#include "formats/fields.hpp"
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
  Interner vertices;
  std::vector<std::pair<i64, std::string_view>> doubtful;  // comments that could be edges
  std::pair<i64, std::string_view> ragged;     // the first line of another width than the first
  std::vector<std::string_view> comma_scores;  // the first few; a comma could mark thousands

  // With `as_numbers` there are no names, the ends are the numbers themselves, and it gives up at
  // the first name that is no plain number.
  bool gave_up = false;

  NamedEdgeReader(std::string_view data, i64 first_line, char separator, i32 first_column,
                  i32 second_column, ScorePlace score, bool marks_are_names, i32 max_vertices,
                  bool as_numbers)
      : text_(data, first_line, separator),
        score_(score),
        marks_are_names_(marks_are_names),
        max_vertices_(max_vertices),
        as_numbers_(as_numbers) {
    for (i64 runs = 0; !text_.done() && !gave_up;) {
      if (as_numbers && width_ == 2 && first_column == 0 && second_column == 1 &&
          !score.anywhere()) {
        const size_t before = edges.ends.size();
        const auto read = runs++ ? read_number_pairs : read_many_pairs;
        text_.at = read(text_.at, text_.end, text_.separator, edges.ends);
        text_.line += i64(edges.ends.size() - before) / 2;
      }
      Cursor ahead = text_;
      if (!ahead.line_done() && !is_comment(ahead)) read_line(first_column, second_column);
      text_.next_line();
    }
    edges.size = len(vertices.names);
  }

 private:
  Fields text_;
  const ScorePlace score_;
  const bool marks_are_names_;
  i32 width_ = -1;
  static constexpr i32 kMaxDoubtful = 1000;
  const i32 max_vertices_;
  const bool as_numbers_;

  // Where fields have a separator, `#tag,other` is an edge and `# text, text` a comment.
  bool is_comment(Cursor line) {
    if (line.peek() != '#' && line.peek() != '%') return false;
    const std::string_view text = line.rest_of_line();
    if (text.size() == 1 || Cursor::is_blank(text[1])) return true;
    if (text_.separator != ' ' && text.find(text_.separator) == text.npos) return true;
    if (marks_are_names_ || (text_.separator != ' ' && text[1] != text[0])) return false;
    if (len(doubtful) < kMaxDoubtful) doubtful.emplace_back(line.line, text);
    return true;
  }

  // Past the ends, a line may close with a comment or with networkx's attributes.
  bool has_field(bool past_ends) {
    text_.skip_padding();
    const char next = text_.peek();
    return next != '\n' && !(past_ends && (next == '{' || (next == '#' && text_.separator == ' ')));
  }

  void read_line(i32 first_column, i32 second_column) {
    std::string_view first, second, score;
    const Cursor start = text_;
    i32 width = 0;
    for (i32 column = 0; has_field(column > std::max(first_column, second_column)); ++column) {
      const std::string_view value = text_.field();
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

  i32 intern(std::string_view name) {
    if (as_numbers_) {
      const char *at = name.data(), *end = at + name.size();
      const i32 number = plain_number(at, end);
      gave_up |= number < 0 || at != end;
      return number;
    }
    const i32 vertex = vertices.number(name);
    if (vertex == max_vertices_) {
      text_.fail("more vertices than the limit of " + std::to_string(max_vertices_) +
                 "; split the graph");
    }
    return vertex;
  }
};

}  // namespace dtk
