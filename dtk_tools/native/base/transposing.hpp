// From lists of items to the lists that hold each item.
#pragma once

#include "base/base.hpp"
#include "base/halves.hpp"

namespace dtk {

// For each item below `size`, the lists that hold it, ascending. The writes are scattered, so their
// places are fetched ahead, and each half of the lists has its own.
inline Ragged transposed(const Ragged& lists, i32 size) {
  constexpr u32 kAhead = 24;
  const u32 total = lists.starts.back();
  const i32* const items = lists.items.data();
  const auto middle = std::lower_bound(lists.starts.begin(), lists.starts.end(), total / 2);
  const i32 bounds[] = {0, i32(middle - lists.starts.begin()), lists.size()};
  std::vector<u32> places[2];
  in_halves(total, [&](i32 half) {
    places[half].resize(size);
    for (u32 at = lists.starts[bounds[half]]; at < lists.starts[bounds[half + 1]]; ++at)
      ++places[half][items[at]];
  });
  Ragged out;
  out.starts.resize(size_t(size) + 1);
  for (i32 item = 0; item < size; ++item) {
    const u32 between = out.starts[item] + places[0][item];
    out.starts[item + 1] = between + places[1][item];
    places[0][item] = out.starts[item];
    places[1][item] = between;
  }
  out.items.resize(total);
  in_halves(total, [&](i32 half) {
    u32* const place = places[half].data();
    for (i32 list = bounds[half]; list < bounds[half + 1]; ++list)
      for (u32 at = lists.starts[list]; at < lists.starts[list + 1]; ++at) {
        if (at + 2 * kAhead < total) {
          __builtin_prefetch(place + items[at + 2 * kAhead]);
          __builtin_prefetch(out.items.data() + place[items[at + kAhead]], 1);
        }
        out.items[place[items[at]]++] = list;
      }
  });
  return out;
}

// Of ascending lists.
inline void drop_repeats(Ragged& lists) {
  u32 kept = 0, from = 0;
  for (i32 at = 0; at < lists.size(); ++at) {
    for (const u32 first = kept; from < lists.starts[at + 1]; ++from)
      if (kept == first || lists.items[kept - 1] != lists.items[from])
        lists.items[kept++] = lists.items[from];
    lists.starts[at + 1] = kept;
  }
  lists.items.resize(kept);
}

}  // namespace dtk
