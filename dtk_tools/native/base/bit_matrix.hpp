// Turns strings of digits into bits, and rows of bits into columns, 64 by 64 at a time.
#pragma once

#include "base/bits.hpp"

namespace dtk {

// A bit for each '1' among the 64 characters from `first` on, or as many as there are.
inline u64 packed_digits(std::string_view digits, size_t first) {
  constexpr u64 kEach = 0x0101010101010101, kLow = 0x7f * kEach, kGather = 0x0002040810204081;
  u64 eights[8] = {}, bits = 0;
  if (first + 64 <= digits.size())
    std::memcpy(eights, digits.data() + first, 64);
  else
    std::memcpy(eights, digits.data() + first, digits.size() - first);
  for (i32 at = 0; at < 8; ++at) {
    const u64 apart = eights[at] ^ ('1' * kEach), equal = ~(((apart & kLow) + kLow) | apart | kLow);
    bits |= (equal * kGather >> 56) << (8 * at);
  }
  return bits;
}

// Calls visit(place) for each '1'.
template <class Visit>
void for_true(std::string_view digits, Visit visit) {
  for (size_t first = 0; first < digits.size(); first += 64)
    for_ones(packed_digits(digits, first), 0, [&](i32 at) { visit(first + at); });
}

// The reverse, for eight bits.
inline void spell_digits(u8 bits, char* digits) {
  constexpr u64 kEach = 0x0101010101010101, kOwnBit = 0x8040201008040201;
  const u64 eight = ((((bits * kEach & kOwnBit) + 0x7f * kEach) >> 7) & kEach) + '0' * kEach;
  std::memcpy(digits, &eight, 8);
}

struct BitSquare {
  u64 lines[64] = {};

  bool any() const { return std::accumulate(lines, lines + 64, u64{0}, std::bit_or<>()) != 0; }
  void transpose() {
    if (!any()) return;
    trade<32>(0x00000000ffffffff);
    trade<16>(0x0000ffff0000ffff);
    trade<8>(0x00ff00ff00ff00ff);
    trade<4>(0x0f0f0f0f0f0f0f0f);
    trade<2>(0x3333333333333333);
    trade<1>(0x5555555555555555);
  }

 private:
  // In each square of twice this size, the two corners off the diagonal change places.
  template <i32 kSize>
  void trade(u64 low) {
    for (i32 first = 0; first < 64; first += 2 * kSize)
      for (i32 at = first; at < first + kSize; ++at) {
        const u64 apart = ((lines[at] >> kSize) ^ lines[at + kSize]) & low;
        lines[at + kSize] ^= apart;
        lines[at] ^= apart << kSize;
      }
  }
};

// Of the rows that row(at) points to: for each of `size` places, the bitset of those that have it.
template <class Row>
__attribute__((noinline)) Bits columns_of(i32 num_rows, i32 size, Row row) {
  const i32 words = words_for(num_rows);
  constexpr i32 kCacheLine = 8;  // words
  Bits columns(size_t(size) * words);
  for (i32 band = 0; band < words; band += kCacheLine)
    for (i32 word = 0; word < words_for(size); ++word)
      for (i32 block = band; block < std::min(words, band + kCacheLine); ++block) {
        BitSquare square;
        for (i32 at = 0; at < std::min(64, num_rows - 64 * block); ++at)
          square.lines[at] = row(64 * block + at)[word];
        square.transpose();
        for (i32 at = 0; at < std::min(64, size - 64 * word); ++at)
          columns[size_t(64 * word + at) * words + block] = square.lines[at];
      }
  return columns;
}

}  // namespace dtk
