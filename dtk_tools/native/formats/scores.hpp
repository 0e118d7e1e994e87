// The score of a pair as people and programs spell it.
#pragma once

#include <cstdlib>
#include <limits>

#include "formats/text.hpp"

namespace dtk {

constexpr double kNoScore = std::numeric_limits<double>::quiet_NaN();

namespace scoring {

inline bool take(std::string_view& text, std::string_view prefix) {
  const bool found = text.substr(0, prefix.size()) == prefix;
  if (found) text.remove_prefix(prefix.size());
  return found;
}

inline std::optional<double> word_value(std::string_view text) {
  std::string word(text.substr(0, 10));
  for (char& c : word) c = c >= 'A' && c <= 'Z' ? char(c + 32) : c;
  if (word == "inf" || word == "infinity") return std::numeric_limits<double>::infinity();
  for (const char* gap : {"", ".", "na", "n/a", "#n/a", "<na>", "nan", "null", "none"})
    if (word == gap) return kNoScore;
  return std::nullopt;
}

// The double nearest to digits * 10^exponent. strtod sees no decimal mark, so no locale matters.
inline double nearest(const std::string& digits, i64 exponent) {
  constexpr double kTens[] = {1e0, 1e1, 1e2,  1e3,  1e4,  1e5,  1e6,  1e7,
                              1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15};
  if (digits.size() > 15 || exponent > 0 || exponent < -15)
    return std::strtod((digits + 'e' + std::to_string(exponent)).c_str(), nullptr);
  u64 whole = 0;
  for (char digit : digits) whole = whole * 10 + u64(digit - '0');
  return double(whole) / kTens[-exponent];  // both are exact, so this rounds once
}

inline std::optional<double> magnitude(std::string_view text) {
  std::string digits;
  const auto take_digits = [&] {
    i64 count = 0;
    for (; !text.empty() && Cursor::is_digit(text[0]); text.remove_prefix(1), ++count)
      digits += text[0];
    return count;
  };
  const std::string_view whole = text;
  take_digits();
  i64 exponent = take(text, ".") || take(text, ",") ? -take_digits() : 0;
  if (digits.empty()) return word_value(whole);
  if (take(text, "e") || take(text, "E")) {
    const bool negative = !take(text, "+") && take(text, "-");
    if (text.empty()) return std::nullopt;
    i64 power = 0;
    for (; !text.empty() && Cursor::is_digit(text[0]); text.remove_prefix(1))
      power = std::min(power * 10 + (text[0] - '0'), i64{1} << 40);
    exponent += negative ? -power : power;
  }
  if (!text.empty()) return std::nullopt;
  return nearest(digits, exponent);
}

}  // namespace scoring

// With a decimal point or comma. kNoScore for NA and its like, and nothing for any other text.
inline std::optional<double> score_of(std::string_view text) {
  constexpr std::string_view kMinusSign = "\xe2\x88\x92";
  const bool negative =
      !scoring::take(text, "+") && (scoring::take(text, "-") || scoring::take(text, kMinusSign));
  const std::optional<double> value = scoring::magnitude(text);
  return value && negative ? -*value : value;
}

inline double expect_score(const Cursor& place, std::string_view text) {
  if (const std::optional<double> score = score_of(text)) return *score;
  place.fail("expected a score, found '" + std::string(text.substr(0, 30)) +
             "'; write a plain number or NA, or name other scores with --score");
}

// The value under `key` in a dictionary as Python prints it, or "" if there is none.
inline std::string_view attribute(std::string_view text, std::string_view key) {
  i32 depth = 0;
  for (size_t at = 0; at < text.size(); ++at) {
    const char mark = text[at];
    depth += (mark == '{') - (mark == '}');
    if (mark != '\'' && mark != '"') continue;
    const size_t start = ++at;
    while (at < text.size() && text[at] != mark) at += 1 + (text[at] == '\\');
    if (at >= text.size()) break;
    std::string_view value = text.substr(at + 1);
    if (depth != 1 || text.substr(start, at - start) != key || !scoring::take(value, ":")) continue;
    value = value.substr(0, value.find_first_of(",})"));
    value.remove_prefix(value.find('(') + 1);  // of np.float64(0.5)
    const size_t first = value.find_first_not_of(" '\""), last = value.find_last_not_of(" '\"");
    return first == value.npos ? "" : value.substr(first, last + 1 - first);
  }
  return "";
}

}  // namespace dtk
