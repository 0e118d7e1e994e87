// Reads CNF and both dialects of WCNF into flat arrays.
#pragma once

#include "base/formula.hpp"
#include "formats/text.hpp"

namespace dtk {

struct WcnfFile {
  Formula formula;  // num_vars is the largest variable that occurs
  std::vector<std::pair<i64, std::string_view>> comments;  // the `c dtk` lines, numbered
  i64 header_line = 0, declared_vars = 0, declared_clauses = 0;
  i64 line_past_top = 0;  // the first with a weight above top
};

class WcnfReader {
 public:
  WcnfReader(std::string_view text, i32 max_vars) : text_(text), max_vars_(max_vars) {}

  WcnfFile read() {
    while (text_.next_word()) {
      const char first = text_.peek();
      if (Cursor::is_digit(first))
        read_clause();
      else if (first == 'c' || first == 'C' || first == '#')
        read_comment();
      else if (first == 'p' || first == 'P')
        read_header();
      else if (first == 'h' || first == 'H')
        read_marked_hard();
      else if (first == '%')
        return read_satlib_end();
      else
        read_clause();
    }
    return std::move(file_);
  }

 private:
  Cursor text_;
  const i32 max_vars_;
  WcnfFile file_;
  bool weighted_ = true;
  u128 top_ = ~u128{0}, total_ = 0;

  void read_comment() {
    const std::string_view line = text_.rest_of_line();
    Cursor words(line);
    if (words.lower_word() == "c" && words.lower_word() == "dtk")
      file_.comments.emplace_back(text_.line, line);
  }

  void read_header() {
    if (file_.header_line) text_.fail("a second 'p' line; give one formula at a time");
    if (file_.formula.hard.size() + file_.formula.soft.size())
      text_.fail("the 'p' line comes after clauses; move it before them");
    const bool starts_well = text_.lower_word() == "p";
    const std::string format = text_.lower_word();
    if (!starts_well || (format != "wcnf" && format != "cnf"))
      text_.fail("expected 'p wcnf VARIABLES CLAUSES TOP' or 'p cnf VARIABLES CLAUSES'");
    weighted_ = format == "wcnf";
    file_.header_line = text_.line;
    const u128 vars = text_.expect_number("the number of variables");
    if (vars > u128(max_vars_)) too_many_variables();
    file_.declared_vars = i64(vars);
    file_.declared_clauses =
        i64(std::min(text_.expect_number("the number of clauses"), u128{1} << 62));
    // Growing by copies would cost as much as the reading. Pages that stay unused cost nothing.
    const size_t bytes = size_t(text_.end - text_.at);
    file_.formula.hard.items.reserve(bytes / 8);
    file_.formula.hard.starts.reserve(std::min(bytes / 4, size_t(file_.declared_clauses)) + 1);
    if (weighted_ && !text_.line_done()) top_ = text_.expect_weight();
    if (!text_.line_done()) text_.fail("unexpected " + text_.found() + " ends the 'p' line");
  }

  // SATLIB's files end with a line `%` and a line `0`.
  WcnfFile read_satlib_end() {
    for (; text_.next_word(); text_.word())
      if (const auto word = Cursor(text_).word(); word != "%" && word != "0")
        text_.fail("text after the closing '%'; start comments with 'c'");
    return std::move(file_);
  }

  void read_marked_hard() {
    if (Cursor(text_).word().size() != 1) text_.fail("expected a weight, found " + text_.found());
    ++text_.at;
    read_literals(file_.formula.hard);
  }

  void read_clause() {
    const u128 weight = weighted_ ? text_.expect_weight() : 1;
    if (weight > top_ && !file_.line_past_top) file_.line_past_top = text_.line;
    if (weight >= top_) return read_literals(file_.formula.hard);
    file_.formula.weights.push_back(checked_weight(text_, weight, total_));
    read_literals(file_.formula.soft);
  }

  void read_literals(Ragged& clauses) {
    const i64 first_line = text_.line;
    while (true) {
      if (!text_.next_word())
        throw ParseError{first_line, "the last clause has no closing 0; was the input cut short?"};
      const char* at = text_.at;
      const bool negative = *at == '-';
      at += negative || *at == '+';
      const char* const digits = at;
      i64 var = i64(first_digits(at, text_.end));
      for (; at != text_.end && Cursor::is_digit(*at) && var <= max_vars_; ++at)
        var = var * 10 + (*at - '0');
      if (var > max_vars_) too_many_variables();
      if (at == digits || (at != text_.end && *at != '\n' && !Cursor::is_blank(*at))) {
        if (text_.line == first_line || Cursor(text_).lower_word() != "c") {
          text_.fail("expected a literal, found " + text_.found() +
                     "; a clause is whole numbers that end with 0");
        }
        text_.rest_of_line();
        continue;
      }
      text_.at = at;
      if (var == 0) return clauses.close();
      file_.formula.num_vars = std::max(file_.formula.num_vars, i32(var));
      clauses.items.push_back(i32(negative ? -var : var));
    }
  }

  [[noreturn]] void too_many_variables() const {
    text_.fail("more variables than the limit of " + std::to_string(max_vars_) +
               "; number them from 1 without gaps, or split the formula");
  }
};

}  // namespace dtk
