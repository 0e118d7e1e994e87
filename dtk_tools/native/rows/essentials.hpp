// Drops each wanted pair that another one implies: where c implies a, a row with (c, b) has (a, b).
// Rows that cover what is left cover everything. Invariant: c comes before a in one total order, so
// each chain of such steps ends at a pair that stays.
#pragma once

#include "rows/row_shape.hpp"

namespace dtk {

class Essentials {
 public:
  // The shape must be settled, and outlive this.
  explicit Essentials(const RowShape& whole)
      : shape(whole),
        whole_(whole),
        layout_(*whole.layout),
        lattice_(layout_.lattice),
        size_(lattice_.strength == 2 && !whole.allowed.empty() ? lattice_.num_values : 0),
        emptied_(size_) {
    for (i32 value = 0; value < size_; ++value) {
      const u64* beside = whole.allowed_with(value);
      freedom_.emplace_back(count_common(beside, beside, 0, lattice_.words), value);
    }
  }

  RowShape shape;

  // True once it has ended.
  bool run(Budget& budget) {
    for (; next_ < 2 * size_; ++next_) {
      if (!budget.spend(std::exchange(work_, 0))) return false;
      if (next_ < size_)
        drop_implied_by(next_);
      else
        mirror(next_ - size_);
    }
    if (size_) shape.lattice_size = kept_ / 2;
    return true;
  }

 private:
  const RowShape& whole_;
  const RowLayout& layout_;
  const Lattice& lattice_;
  const i32 size_;
  std::vector<u8> emptied_;
  std::vector<std::pair<i32, i32>> freedom_;
  i32 next_ = 0;
  i64 work_ = 0;
  u64 kept_ = 0;

  u64* partners(i32 value) { return shape.wanted.data() + lattice_.start(value); }

  void drop_implied_by(i32 cause) {
    const u64 *beside = whole_.allowed_with(cause),
              *wanted = whole_.wanted.data() + lattice_.start(cause);
    for (i32 column = 0; column < layout_.num_shown; ++column) {
      i32 count = 0, implied = 0;
      for_bits(beside, layout_.first[column], layout_.first[column + 1], [&](i32 value) {
        ++count;
        implied = value;
      });
      if (count != 1 || emptied_[implied] || !(freedom_[cause] < freedom_[implied])) continue;
      u64 *left = partners(implied), any = 0;
      for (i32 word = 0; word < lattice_.words; ++word) any |= left[word] &= ~wanted[word];
      emptied_[implied] = !any;
      work_ += lattice_.words;
    }
    work_ += 2 * size_;
  }

  void mirror(i32 value) {
    u64* left = partners(value);
    for (i32 word = 0; word < lattice_.words; ++word)
      for_ones(left[word], word, [&](i32 other) {
        if (has(partners(other), value))
          ++kept_;
        else
          take(left, other);
        work_ += 3;
      });
    work_ += lattice_.words;
  }
};

}  // namespace dtk
