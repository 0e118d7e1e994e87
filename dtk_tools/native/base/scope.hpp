// Which tuples an instance states as wanted. See instances/tuples/wanted.py.
#pragma once

#include "base/bits.hpp"

namespace dtk {

inline bool is_within(const Ints& some, const Ints& ascending) {
  return std::all_of(some.begin(), some.end(), [&](i32 item) {
    return std::binary_search(ascending.begin(), ascending.end(), item);
  });
}

// Each set of `strength` of the columns has a table of tuples, unless it lies within an excluded
// set.
struct Family {
  Ints columns;
  i32 strength;
  Lists excluded;  // each ascends

  bool excludes(const Ints& some) const {
    return std::any_of(excluded.begin(), excluded.end(),
                       [&](const Ints& set) { return is_within(some, set); });
  }
};

struct Scope {
  std::vector<Family> families;
  // A tuple without a negative value counts only in a row with this one, unless that is -1.
  i32 positive;
  Bits negative;
  Ragged existing;  // rows, whole or partial, whose tuples are not wanted

  bool is_negative(i32 value) const {
    return value < 64 * len(negative) && has(negative.data(), value);
  }
  bool lacks_sign(const Ints& tuple) const {
    return positive >= 0 &&
           std::none_of(tuple.begin(), tuple.end(), [&](i32 value) { return is_negative(value); });
  }

  // For each column, its families.
  Ragged by_column(i32 num_columns) const {
    return bucketed(num_columns, [&](auto emit) {
      for (i32 at = 0; at < len(families); ++at)
        for (i32 column : families[at].columns) emit(column, at);
    });
  }
};

// Steps through the sets of places below `size`, in lexicographic order. False after the last.
inline bool next_subset(Ints& places, i32 size) {
  i32 at = len(places) - 1;
  while (at >= 0 && places[at] == size - len(places) + at) --at;
  if (at >= 0) std::iota(places.begin() + at, places.end(), places[at] + 1);
  return at >= 0;
}

}  // namespace dtk
