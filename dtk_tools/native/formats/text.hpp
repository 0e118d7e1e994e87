// A cursor over UTF-8 text whose lines end in '\n', for the native readers.
#pragma once

#include "base/base.hpp"

namespace dtk {

struct ParseError {
  i64 line;
  std::string message;
};

// Moves past up to eight digits at once and returns their value. Near the end it takes none.
inline u64 first_digits(const char*& at, const char* end) {
#if __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__
  if (end - at < 8) return 0;
  u64 bytes;
  std::memcpy(&bytes, at, 8);
  bytes ^= 0x3030303030303030;
  const u64 others = (bytes | (bytes + 0x7676767676767676)) & 0x8080808080808080;
  const i32 count = others ? __builtin_ctzll(others) / 8 : 8;
  if (count == 0) return 0;
  at += count;
  bytes <<= 64 - 8 * count;
  bytes = (bytes * 10 + (bytes >> 8)) & 0x00ff00ff00ff00ff;
  bytes = (bytes * 100 + (bytes >> 16)) & 0x0000ffff0000ffff;
  return (bytes * 10000 + (bytes >> 32)) & 0xffffffff;
#else
  return static_cast<void>(at == end), 0;
#endif
}

class Cursor {
 public:
  explicit Cursor(std::string_view text, i64 first_line = 1)
      : at(text.data()), end(text.data() + text.size()), line(first_line) {}

  const char* at;
  const char* const end;
  i64 line;

  static bool is_blank(char c) { return c == ' ' || c == '\t' || c == '\f' || c == '\v'; }
  static bool is_digit(char c) { return c >= '0' && c <= '9'; }
  bool done() const { return at == end; }
  char peek() const { return done() ? '\n' : *at; }
  bool at_word_end() const { return peek() == '\n' || is_blank(*at); }

  void skip_blanks() {
    while (!done() && is_blank(*at)) ++at;
  }
  // Whether only blanks remain on this line.
  bool line_done() {
    skip_blanks();
    return peek() == '\n';
  }
  // Moves to the next word on any line; false at the end of the text.
  bool next_word() {
    for (; !done(); ++at)
      if (*at == '\n')
        ++line;
      else if (!is_blank(*at))
        return true;
    return false;
  }
  std::string_view rest_of_line() {
    const char* start = at;
    while (peek() != '\n') ++at;
    return {start, size_t(at - start)};
  }
  void next_line() {
    rest_of_line();
    if (!done()) {
      ++at;
      ++line;
    }
  }
  std::string_view word() {
    skip_blanks();
    const char* start = at;
    while (!at_word_end()) ++at;
    return {start, size_t(at - start)};
  }
  std::string lower_word() {
    std::string lower(word().substr(0, 40));
    for (char& c : lower) c = c >= 'A' && c <= 'Z' ? char(c + 32) : c;
    return lower;
  }
  // Reads a word of digits. Values past 2^100 saturate. Stays put if the word is anything else.
  bool number(u128& value) {
    skip_blanks();
    const char* start = at;
    if (peek() == '+') ++at;
    const char* digits = at;
    u64 small = first_digits(at, end);
    for (; !done() && is_digit(*at) && at - digits < 18; ++at) small = small * 10 + u64(*at - '0');
    value = small;
    for (; !done() && is_digit(*at); ++at)
      if (value >> 100 == 0) value = value * 10 + u64(*at - '0');
    if (at > digits && at_word_end()) return true;
    at = start;
    return false;
  }
  u128 expect_number(const char* what) {
    u128 value;
    if (!number(value)) fail(std::string("expected ") + what + ", found " + found());
    return value;
  }
  // Reads a weight, or says by name why the word is none.
  u128 expect_weight() {
    u128 value;
    if (number(value)) return value;
    const std::string_view text = Cursor(*this).word();
    if (text.size() > 1 && text[0] == '-' && is_digit(text[1]))
      fail("negative weight " + found() + "; weights are whole numbers from 0");
    if (text.size() > 1 && text.find_first_not_of("0123456789.,eE+-") == text.npos)
      fail("fractional weight " + found() + "; scale the weights to whole numbers, in digits");
    fail("expected a weight, found " + found());
  }

  std::string found() const {
    const std::string_view text = Cursor(*this).word();
    if (text.empty()) return "the end of the line";
    return "'" + std::string(text.substr(0, 30)) + (text.size() > 30 ? "...'" : "'");
  }
  [[noreturn]] void fail(std::string message) const { throw ParseError{line, std::move(message)}; }
};

// The MaxSAT Evaluation's limits: a weight below 2^63, their sum below 2^64 - 1.
inline u64 checked_weight(const Cursor& text, u128 weight, u128& total) {
  if (weight >> 63) text.fail("weight is 2^63 or more; scale the weights down");
  total += weight;
  if (total >= ~u64{0}) text.fail("the weights add up to 2^64 - 1 or more; scale them down");
  return static_cast<u64>(weight);
}

}  // namespace dtk
