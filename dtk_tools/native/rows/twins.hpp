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
    for (i32 at = 0; at < layout_.rules.size(); ++at) rules_.push_back(layout_.rules[at].copy());
    if (lattice_.strength != 2 || layout_.listed.size()) return;
    for (i32 column = layout_.num_columns(); column-- > layout_.num_shown;)
      if (layout_.level(column) == 2 && len(rules_) <= row_tuning::kResolvedRules)
        resolve(layout_.first[column]);
    sort_unique(rules_);
    rules_with_ = bucketed(layout_.num_values(), [&](auto emit) {
      for (i32 at = 0; at < len(rules_); ++at)
        for (i32 literal : rules_[at]) emit(literal / 2, at);
    });
    std::map<u64, Ints> alike;
    for (i32 column = 0; column < layout_.num_shown; ++column) {
      renamable[column] = is_free(column) && has_equal_lines(column);
      Ints& others = alike[sketch(column)];
      for (i32 at = std::max(0, len(others) - row_tuning::kTriedTwins); at < len(others); ++at)
        if (eldest[column] == column && can_trade(others[at], column)) eldest[column] = others[at];
      if (eldest[column] == column) others.push_back(column);
    }
  }

  Ints eldest;  // for each column, the first of those with which it may change places
  std::vector<u8> renamable;
  const Lists& rules() const { return rules_; }

 private:
  const RowShape& shape_;
  const RowLayout& layout_;
  const Lattice& lattice_;
  Lists rules_;        // they allow the same values in the shown columns as the layout's
  Ragged rules_with_;  // for each value

  const u64* line(i32 value) const { return shape_.wanted.data() + lattice_.start(value); }

  // Takes a column of two values that no tuple mentions out of the rules, if that makes them no
  // more. Such columns hide most of a feature tree's symmetry.
  void resolve(i32 value) {
    Lists with[2], others;
    for (Ints rule : rules_) {
      const auto own = std::find_if(rule.begin(), rule.end(), [&](i32 literal) {
        return literal == 2 * value || literal == 2 * value + 2;
      });
      Lists& list = own == rule.end() ? others : with[*own / 2 - value];
      if (own != rule.end()) rule.erase(own);
      list.push_back(std::move(rule));
    }
    const auto are_both_values = [&](i32 low, i32 high) {
      const i32 column = layout_.column_of[low / 2];
      return layout_.level(column) == 2 && low == 2 * layout_.first[column] && high == low + 2;
    };
    for (const Ints& one : with[0])
      for (Ints rule : with[1]) {
        rule.insert(rule.end(), one.begin(), one.end());
        sort_unique(rule);
        if (std::adjacent_find(rule.begin(), rule.end(), are_both_values) == rule.end())
          others.push_back(rule);
        if (others.size() > rules_.size()) return;
      }
    rules_ = std::move(others);
  }

  bool is_free(i32 column) const {
    return rules_with_.starts[layout_.first[column]] ==
           rules_with_.starts[layout_.first[column + 1]];
  }

  bool has_equal_lines(i32 column) const {
    const i32 first = layout_.first[column];
    return std::equal(line(first + 1), line(layout_.first[column + 1]), line(first));
  }

  // Equal for twins.
  u64 sketch(i32 column) const {
    u64 sum = 0;
    for (i32 value = layout_.first[column]; value < layout_.first[column + 1]; ++value)
      for (i32 count :
           {count_common(line(value), line(value), 0, lattice_.words), rules_with_[value].size()})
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
      for (i32 at : rules_with_[value]) {
        Ints rule = rules_[at];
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
