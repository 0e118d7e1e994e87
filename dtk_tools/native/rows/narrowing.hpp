// Strikes the tuples that propagation alone shows no row to have: it probes each value once, and
// notes which others that rules out. What it leaves may still be invalid; the packer settles that.
#pragma once

#include "rows/partial_row.hpp"

namespace dtk {

class Narrowing {
 public:
  explicit Narrowing(const RowShape& start)
      : shape(start),
        layout_(*shape.layout),
        row_(layout_),
        words_(words_for(layout_.shown_values())) {}

  RowShape shape;

  // True once `shape` is ready.
  bool run(Budget& budget) {
    const i32 size = layout_.shown_values();
    if (!layout_.rules.size() || (!layout_.lattice.strength && size > row_tuning::kPairedValues))
      return true;
    if (!row_.load(budget)) return false;
    if (shape.allowed.empty()) shape.allowed.assign(size_t(size) * words_, ~u64{0});
    while (value_ < size && budget.spend(row_.take_work())) probe(value_++);
    if (value_ < size) return false;
    if (line_ == 0) {
      row_.clear();
      row_.possible(alive_);
      for (i32 value = 0; value < size; ++value)
        for (i32 word = 0; word < words_; ++word)
          allowed(value)[word] &= has(alive_.data(), value) ? alive_[word] : 0;
      budget.used += i64(shape.allowed.size());
    }
    const Lattice& lattice = layout_.lattice;
    for (; line_ < lattice.num_lines; ++line_) {
      if (line_ && !budget.spend(row_ticks::kLine + lattice.strength * words_)) return false;
      u64* bits = shape.wanted.data() + lattice.start(line_);
      const bool possible = is_allowed(lattice.members(line_));
      for (i32 member : lattice.members(line_))
        for (i32 word = 0; word < words_; ++word)
          bits[word] &= possible ? allowed(member)[word] : 0;
      count_ += count_common(bits, bits, 0, words_);
    }
    shape.lattice_size = count_ / std::max(1, lattice.strength);
    for (i32 at = 0; at < layout_.listed.size(); ++at) {
      if (is_allowed(layout_.listed[at])) continue;
      take(shape.in_play.data(), at);
      shape.weights[at] = 0;
    }
    return true;
  }

 private:
  const RowLayout& layout_;
  PartialRow row_;
  const i32 words_;
  i32 value_ = 0, line_ = 0;
  u64 count_ = 0;
  Bits alive_, possible_;

  u64* allowed(i32 value) { return shape.allowed.data() + size_t(value) * words_; }

  bool is_allowed(Span values) {
    for (i32 value : values)
      for (i32 other : values)
        if (value < layout_.shown_values() && other < layout_.shown_values() &&
            !has(allowed(value), other))
          return false;
    return true;
  }

  void probe(i32 value) {
    if (!layout_.slot_of_value[value] || !row_.clear() || !has(row_.open.data(), value)) return;
    alive_ = row_.open;
    if (!row_.push(std::array{value})) return row_.sat.add(Ints{layout_.slot_of_value[value] ^ 1});
    row_.possible(possible_);
    for (i32 word = 0; word < words_; ++word)
      for_ones(alive_[word] & ~possible_[word], word, [&](i32 other) {
        if (other >= layout_.shown_values() || !has(allowed(value), other)) return;
        take(allowed(value), other);
        take(allowed(other), value);
        row_.sat.work += row_ticks::kToggle;
      });
  }
};

}  // namespace dtk
