// Bitsets as plain words.
#pragma once

#include "base/base.hpp"

namespace dtk {

using Bits = std::vector<u64>;

inline i32 words_for(i32 bits) { return (bits + 63) / 64; }
inline bool has(const u64* bits, u32 at) { return bits[at / 64] >> (at % 64) & 1; }
inline void flip(u64* bits, u32 at) { bits[at / 64] ^= u64{1} << (at % 64); }
inline void put(u64* bits, u32 at) { bits[at / 64] |= u64{1} << (at % 64); }
inline void take(u64* bits, u32 at) { bits[at / 64] &= ~(u64{1} << (at % 64)); }
// Of the word that holds `first`, the bits from that one on.
inline u64 from_bit(u32 first) { return ~u64{0} << (first % 64); }

// Without a build for one machine the builtin is a library call, so x86-64 is asked at run time.
#if defined(__x86_64__) && !defined(__POPCNT__)
inline const bool kHasPopcnt = [] {
  __builtin_cpu_init();
  return __builtin_cpu_supports("popcnt") != 0;
}();
inline i32 ones(u64 word) {
  if (__builtin_expect(!kHasPopcnt, 0)) return __builtin_popcountll(word);
  __asm__ volatile("popcnt %0, %0" : "+r"(word) : : "cc");
  return i32(word);
}
#else
inline i32 ones(u64 word) { return __builtin_popcountll(word); }
#endif

template <class Visit>
void for_ones(u64 word, i32 at, Visit visit) {
  for (; word; word &= word - 1) visit(64 * at + __builtin_ctzll(word));
}

// Calls visit(place) for each set bit from `first` up to, but not including, `last`.
template <class Visit>
void for_bits(const u64* bits, i32 first, i32 last, Visit visit) {
  u64 mask = from_bit(first);
  for (i32 at = first / 64; 64 * at < last; ++at, mask = ~u64{0})
    for_ones(bits[at] & mask & (at == last / 64 ? ~from_bit(last) : mask), at, visit);
}

// How many bits from `first` on are in both.
inline i32 count_common(const u64* one, const u64* other, i32 first, i32 words) {
  i32 at = first / 64;
  if (at >= words) return 0;
  i32 count = ones(one[at] & other[at] & from_bit(first));
  while (++at < words) count += ones(one[at] & other[at]);
  return count;
}

// Some bit that is in both, or -1.
inline i32 any_common(const u64* one, const u64* other, i32 words, Random& random) {
  for (i32 tried = 0, at = random.below(words); tried < words;
       ++tried, at = at + 1 == words ? 0 : at + 1)
    if (u64 word = one[at] & other[at]) {
      if (const u64 later = word & from_bit(u32(random.next()))) word = later;
      return 64 * at + __builtin_ctzll(word);
    }
  return -1;
}

template <class Places>
bool has_all(const u64* bits, const Places& places) {
  for (i32 place : places)
    if (!has(bits, place)) return false;
  return true;
}

}  // namespace dtk
