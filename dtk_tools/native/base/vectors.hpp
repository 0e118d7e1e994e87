// Bitsets in blocks of 256, and the choice of instructions for them at run time.
#pragma once

#include "base/base.hpp"

namespace dtk {

using Lanes = u64 __attribute__((vector_size(32)));

// The wrapper fixes the alignment, which for a bare vector depends on the instruction set.
struct alignas(32) Block {
  Lanes lanes;
};
using Blocks = std::vector<Block>;

inline u64 word_at(const Block* bits, u32 word) {
  u64 value;
  std::memcpy(&value, reinterpret_cast<const char*>(bits) + 8 * size_t(word), 8);
  return value;
}
inline bool bit_at(const Block* bits, u32 at) { return word_at(bits, at / 64) >> (at % 64) & 1; }
inline void set_bit(Block* bits, u32 at) {
  bits[at / 256].lanes[at / 64 % 4] |= u64{1} << (at % 64);
}

// The two instruction sets give the same results, so a seed means the same on every machine.
struct Portable {
  static u64 nonzero_words(const Block& block) {
    const Lanes& lanes = block.lanes;
    return u64(lanes[0] != 0) | u64(lanes[1] != 0) << 1 | u64(lanes[2] != 0) << 2 |
           u64(lanes[3] != 0) << 3;
  }
  static i32 nth_bit(u64 word, i32 n) {
    while (n--) word &= word - 1;
    return __builtin_ctzll(word);
  }
  // Moves the bits that a mask picks to the low end, by 1, 2, 4 and so on places in turn.
  struct Extractor {
    u64 mask, moved[6] = {};
    explicit Extractor(u64 mask) : mask(mask) {
      for (i32 rank = 0; mask; mask &= mask - 1, ++rank) {
        const i32 place = __builtin_ctzll(mask), gap = place - rank;
        for (i32 step = 0; step < 6; ++step)
          moved[step] |= u64(gap >> step & 1) << (place - gap % (1 << step));
      }
    }
    u64 operator()(u64 word) const {
      word &= mask;
      for (i32 step = 0; step < 6; ++step)
        word = (word & ~moved[step]) | (word & moved[step]) >> (1 << step);
      return word;
    }
  };
  template <class Work>
  static void run(Work work) {
    work();
  }
};

#if defined(__x86_64__)
// Builtins, since <immintrin.h> takes a second to parse in each translation unit.
#define DTK_WIDE __attribute__((target("avx2,bmi,bmi2,popcnt")))
struct Wide {
  DTK_WIDE static u64 nonzero_words(const Block& block) {
    using Doubles = double __attribute__((vector_size(32)));
    return u64(__builtin_ia32_movmskpd256(Doubles(block.lanes == 0))) ^ 15;
  }
  DTK_WIDE static i32 nth_bit(u64 word, i32 n) {
    return __builtin_ctzll(__builtin_ia32_pdep_di(u64{1} << n, word));
  }
  struct Extractor {
    u64 mask;
    explicit Extractor(u64 mask) : mask(mask) {}
    DTK_WIDE u64 operator()(u64 word) const { return __builtin_ia32_pext_di(word, mask); }
  };
  // Everything that `work` calls is inlined here, and so compiled for these instructions.
  template <class Work>
  DTK_WIDE __attribute__((flatten)) static void run(Work work) {
    work();
  }
};
inline bool has_wide() { return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi2"); }
#else
using Wide = Portable;
inline bool has_wide() { return false; }
#endif

}  // namespace dtk
