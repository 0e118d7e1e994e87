// All tuples of one strength t as bits. Each set of t - 1 values has a line: a bitset of the values
// that complete it. A tuple is thus in t lines, and "the tuples of this row with that value" are a
// few population counts. Lines go in colexicographic order.
#pragma once

#include "base/bits.hpp"
#include "rows/tunables.hpp"

namespace dtk {

class Lattice {
 public:
  // A line, of which only the values from `from` on are looked at, to meet each tuple once.
  struct Line {
    u32 at;
    i32 from;
  };
  using Lines = std::vector<Line>;

  i32 strength = 0, num_values = 0, words = 0, num_lines = 0;

  static double size_in_words(i32 strength, i32 num_values) {
    double lines = 1;
    for (i32 at = 1; at < strength; ++at) lines = lines * (num_values - at + 1) / at;
    return lines * (words_for(num_values) + strength / 2);
  }

  Lattice() = default;
  // The strength is at least 2.
  Lattice(i32 strength, i32 num_values)
      : strength(strength),
        num_values(num_values),
        words(words_for(num_values)),
        choose_(size_t(strength) * (num_values + 1)) {
    for (i32 value = 0; value <= num_values; ++value)
      for (i32 size = 0; size < strength; ++size)
        choose_[size_t(value) * strength + size] =
            size == 0 ? 1
            : value   ? choose(value - 1, size) + choose(value - 1, size - 1)
                      : 0;
    num_lines = i32(choose(num_values, strength - 1));
    members_.reserve(size_t(num_lines) * (strength - 1));
    Ints set = count_up(strength - 1);
    for (i32 line = 0; line < num_lines; ++line) {
      members_.insert(members_.end(), set.begin(), set.end());
      i32 at = 0;
      for (; at + 1 < len(set) && set[at] + 1 == set[at + 1]; ++at) set[at] = at;
      ++set[at];
    }
  }

  size_t size() const { return size_t(num_lines) * words; }
  size_t start(u32 line) const { return size_t(line) * words; }
  Span members(u32 line) const {
    const i32* first = members_.data() + (size_t(line) * (strength - 1));
    return {first, first + strength - 1};
  }
  // The line of an ascending tuple without the value at `skipped`.
  u32 line_without(const Ints& tuple, i32 skipped) const {
    u32 line = 0;
    for (i32 at = 0; at < strength; ++at)
      if (at != skipped) line += choose(tuple[at], at + (at < skipped));
    return line;
  }
  void complete(u32 line, i32 value, Ints& tuple) const {
    tuple.assign(members(line).begin(), members(line).end());
    tuple.insert(std::upper_bound(tuple.begin(), tuple.end(), value), value);
  }
  bool holds(const Bits& bits, const Ints& tuple) const {
    return has(bits.data() + (start(line_without(tuple, strength - 1))), tuple.back());
  }
  // At strength 2, of any two values of a row.
  bool holds_pair(const Bits& bits, i32 one, i32 other) const {
    return std::max(one, other) < num_values && has(bits.data() + start(one), other);
  }
  void toggle(Bits& bits, const Ints& tuple) const {
    for (i32 at = 0; at < strength; ++at)
      flip(bits.data() + start(line_without(tuple, at)), tuple[at]);
  }

  // The lines that hold each tuple of `value` with others from the set exactly once. The value of
  // a column that does not count has none.
  void lines_with(i32 value, const u64* set, Lines& out) const {
    out.clear();
    if (value >= num_values) return;
    if (strength == 2) {
      out.push_back({u32(value), 0});
    } else if (strength == 3) {
      for_bits(set, 0, num_values, [&](i32 other) {
        const auto [low, high] = std::minmax(value, other);
        if (other != value) out.push_back({u32(low) + u32(u64(high) * (high - 1) / 2), other + 1});
      });
    } else if (strength) {
      extend(set, value, 0, 0, {0, 0}, out);
    }
  }
  // The lines that hold each tuple within the set exactly once.
  void lines_within(const u64* set, Lines& out) const {
    out.clear();
    if (strength) extend(set, -1, 0, 0, {0, 0}, out);
  }

 private:
  std::vector<u32> choose_;
  Ints members_;

  u32 choose(i32 value, i32 size) const { return choose_[size_t(value) * strength + size]; }

  // `taken` values below `first` are chosen. `owed`, unless it is -1, has yet to be.
  __attribute__((noinline)) void extend(const u64* set, i32 owed, i32 taken, i32 first, Line line,
                                        Lines& out) const {
    if (taken == strength - 1) return out.push_back(line);
    if (owed < 0 || taken + 2 < strength)
      for_bits(set, first, owed < 0 ? num_values : owed, [&](i32 value) {
        extend(set, owed, taken + 1, value + 1, {line.at + choose(value, taken + 1), value + 1},
               out);
      });
    if (owed >= 0)
      extend(set, -1, taken + 1, owed + 1, {line.at + choose(owed, taken + 1), line.from}, out);
  }
};

}  // namespace dtk
