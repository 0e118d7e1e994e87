// A row has one tuple of each set of columns, so k rows cover its k heaviest at best.
#pragma once

#include <map>

#include "rows/row_shape.hpp"

namespace dtk {

class TableBound {
 public:
  // `rest` is left without the tuples of the tables that have more than k.
  TableBound(const RowShape& shape, i32 k, Budget& budget)
      : rest(shape),
        layout_(*shape.layout),
        lattice_(layout_.lattice),
        k_(k),
        budget_(budget),
        columns_(count_up(layout_.num_shown)) {
    sort_by(columns_, [&](i32 column) { return -layout_.level(column); });
    if (lattice_.strength) choose(0, 1);
    std::map<Ints, std::vector<u64>> tables;
    for (i32 at = 0; at < layout_.listed.size() && budget.spend(4 * row_ticks::kCandidate); ++at) {
      Ints columns = layout_.listed[at].copy();
      for (i32& value : columns) value = layout_.column_of[value];
      // Two listed tuples may be one, and then they are one heavier tuple.
      auto& weights = tables[columns];
      const auto [entry, fresh] = place_.try_emplace(layout_.listed[at].copy(), weights.size());
      if (fresh) weights.push_back(0);
      weights[entry->second] += shape.weights[at];
    }
    for (auto& [columns, weights] : tables)
      loss += std::accumulate(weights.begin(), weights.end(), u64{0}) - heaviest(weights, k);
  }

  RowShape rest;
  u64 loss = 0;    // the weight that any k rows miss, by the tables that the budget reached
  Ragged largest;  // the tuples of the largest table in the lattice, if that has more than k

 private:
  const RowLayout& layout_;
  const Lattice& lattice_;
  const i32 k_;
  Budget& budget_;
  Ints columns_, chosen_, tuple_;
  Ragged table_;
  std::map<Ints, size_t> place_;

  // Columns go by falling level, so a table that is too small ends its loop.
  void choose(i32 first, double cells) {
    const i32 more = lattice_.strength - len(chosen_);
    if (more == 0) return weigh();
    for (i32 at = first; at + more <= len(columns_) && budget_.left(); ++at) {
      const i32 level = layout_.level(columns_[at]);
      if (cells * std::pow(level, more) <= k_) return;
      chosen_.push_back(columns_[at]);
      choose(at + 1, cells * level);
      chosen_.pop_back();
    }
  }

  void weigh() {
    Ints columns = chosen_;
    std::sort(columns.begin(), columns.end());
    table_.clear();
    tuple_.clear();
    for (i32 column : columns) tuple_.push_back(layout_.first[column]);
    for (i32 at = 0; at < len(tuple_); budget_.used += row_ticks::kToggle) {
      if (lattice_.holds(rest.wanted, tuple_)) table_.push(tuple_);
      for (at = 0; at < len(tuple_) && ++tuple_[at] == layout_.first[columns[at] + 1]; ++at)
        tuple_[at] = layout_.first[columns[at]];
    }
    budget_.used += row_ticks::kCandidate;
    if (table_.size() <= k_) return;
    loss += u64(table_.size() - k_) * layout_.unit;
    rest.lattice_size -= table_.size();
    for (i32 at = 0; at < table_.size(); ++at) {
      tuple_.assign(table_[at].begin(), table_[at].end());
      lattice_.toggle(rest.wanted, tuple_);
    }
    if (table_.size() > largest.size()) largest = table_;
  }
};

}  // namespace dtk
