// Finds the columns that may change places, or have their values renamed, without changing which
// suites are legal and complete. Each claim is checked in full, since proofs rest on it.
#pragma once

#include <map>

#include "rows/row_shape.hpp"

namespace dtk {

class Twins {
 public:
  // Only pairs are looked into. For other tuples it claims nothing.
  explicit Twins(const RowShape& shape)
      : eldest(count_up(shape.layout->num_columns())),
        renamable(eldest.size()),
        shape_(shape),
        layout_(*shape.layout),
        lattice_(layout_.lattice) {
    if (lattice_.strength != 2 || layout_.listed.size()) return;
    for (i32 at = 0; at < layout_.rules.size(); ++at) rules_.push_back(layout_.rules[at].copy());
    sort_unique(rules_);
    std::map<u64, Ints> alike;
    for (i32 column = 0; column < layout_.num_shown; ++column) {
      renamable[column] = !layout_.ruled[column] && has_equal_lines(column);
      Ints& others = alike[sketch(column)];
      for (i32 at = std::max(0, len(others) - row_tuning::kTriedTwins); at < len(others); ++at)
        if (eldest[column] == column && can_trade(others[at], column)) eldest[column] = others[at];
      if (eldest[column] == column) others.push_back(column);
    }
  }

  Ints eldest;  // for each column, the first of those with which it may change places
  std::vector<u8> renamable;

 private:
  const RowShape& shape_;
  const RowLayout& layout_;
  const Lattice& lattice_;
  Lists rules_;

  const u64* line(i32 value) const { return shape_.wanted.data() + lattice_.start(value); }

  bool has_equal_lines(i32 column) const {
    const i32 first = layout_.first[column];
    return std::equal(line(first + 1), line(layout_.first[column + 1]), line(first));
  }

  // Equal for twins.
  u64 sketch(i32 column) const {
    u64 sum = 0;
    for (i32 value = layout_.first[column]; value < layout_.first[column + 1]; ++value)
      for (i32 count :
           {count_common(line(value), line(value), 0, lattice_.words),
            layout_.rules_with[2 * value].size(), layout_.rules_with[2 * value + 1].size()})
        sum = mixed(sum + u64(count) + 1);
    return sum;
  }

  bool can_trade(i32 one, i32 other) const {
    if (layout_.level(one) != layout_.level(other)) return false;
    const i32 shift = layout_.first[other] - layout_.first[one];
    const auto image = [&](i32 value) {
      const i32 column = layout_.column_of[value];
      return value + (column == one ? shift : column == other ? -shift : 0);
    };
    const auto keeps_rules = [&](i32 value) {
      for (i32 literal : {2 * value, 2 * value + 1})
        for (i32 at : layout_.rules_with[literal]) {
          Ints rule = layout_.rules[at].copy();
          for (i32& own : rule) own = 2 * image(own / 2) + own % 2;
          sort_unique(rule);
          if (!std::binary_search(rules_.begin(), rules_.end(), rule)) return false;
        }
      return true;
    };
    for (i32 value = layout_.first[one]; value < layout_.first[one + 1]; ++value) {
      Bits moved(line(value), line(value) + lattice_.words);
      for (i32 own = layout_.first[one]; own < layout_.first[one + 1]; ++own)
        if (has(line(value), own) != has(line(value), own + shift))
          for (i32 place : {own, own + shift}) flip(moved.data(), place);
      if (!std::equal(moved.begin(), moved.end(), line(value + shift))) return false;
      if (!keeps_rules(value) || !keeps_rules(value + shift)) return false;
    }
    return true;
  }
};

}  // namespace dtk
