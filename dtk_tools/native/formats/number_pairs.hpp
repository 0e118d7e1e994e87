// The quick way through an edge list whose vertices are plain numbers.
#pragma once

#include "base/bits.hpp"
#include "base/halves.hpp"
#include "formats/graph_readers.hpp"

namespace dtk {

// The value of a number without sign or leading zeros and below 2^31, which `at` moves past, or -1.
inline i32 plain_number(const char*& at, const char* end) {
  const char* const first = at;
  u64 value = first_digits(at, end);
  for (; at != end && u8(*at - '0') < 10; ++at) value = value * 10 + u8(*at - '0');
  const bool plain = at != first && at - first <= 10 && (*first != '0' || at - first == 1);
  return plain && value >> 31 == 0 ? i32(value) : -1;
}

// Takes lines of just two such numbers with one separator, and returns where it met another.
inline const char* read_number_pairs(const char* at, const char* end, char separator, Ints& ends) {
  while (at != end) {
    const char* next = at;
    const i32 first = plain_number(next, end);
    if (first < 0 || next == end || !(*next == separator || (separator == ' ' && *next == '\t')))
      break;
    const i32 second = plain_number(++next, end);
    if (second < 0 || next == end || *next != '\n') break;
    ends.push_back(first);
    ends.push_back(second);
    at = next + 1;
  }
  return at;
}

// The same on two threads.
inline const char* read_many_pairs(const char* at, const char* end, char separator, Ints& ends) {
  const char* middle = std::find(at + (end - at) / 2, end, '\n');
  const char* cuts[] = {at, middle + (middle != end), end};
  const char* stops[2];
  Ints later;
  ends.reserve(ends.size() + size_t(end - at) / 4);
  later.reserve(size_t(end - at) / 8);
  in_halves(size_t(end - at), [&](i32 half) {
    Ints own = std::move(half ? later : ends);  // apart, so that the two share no cache line
    stops[half] = read_number_pairs(cuts[half], cuts[half + 1], separator, own);
    (half ? later : ends) = std::move(own);
  });
  if (stops[0] != cuts[1]) return stops[0];
  ends.insert(ends.end(), later.begin(), later.end());
  return stops[1];
}

using Ranges = std::vector<std::pair<i32, i32>>;  // each is the first and the last

// Replaces each item by its rank among them, counts the distinct ones in `size`, and returns those.
inline Ranges rank_numbers(Ints& items, i32& size) {
  const i32 top = items.empty() ? -1 : *std::max_element(items.begin(), items.end());
  Ranges ranges;
  const auto append = [&](i32 number) {
    if (ranges.empty() || ranges.back().second != number - 1) ranges.emplace_back(number, number);
    ranges.back().second = number;
    ++size;
  };
  if (size_t(top / 256) > items.size()) {
    Ints numbers = items;
    sort_unique(numbers);
    std::for_each(numbers.begin(), numbers.end(), append);
    for (i32& item : items)
      item = i32(std::lower_bound(numbers.begin(), numbers.end(), item) - numbers.begin());
    return ranges;
  }
  Bits used(top / 64 + 1);
  for (i32 item : items) put(used.data(), item);
  Ints before;
  for (i32 word = 0; word < len(used); ++word) {
    before.push_back(size);
    for_ones(used[word], word, append);
  }
  if (size - 1 != top)
    for (i32& item : items) item = before[item / 64] + ones(used[item / 64] & ~from_bit(item));
  return ranges;
}

}  // namespace dtk
