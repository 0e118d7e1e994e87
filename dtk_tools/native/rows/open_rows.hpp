// Finds, among some rows with open cells, those that have a tuple or may take it.
#pragma once

#include "rows/draft.hpp"

namespace dtk {

class OpenRows {
 public:
  // Tuples have values of the `columns`. Both must outlive this.
  OpenRows(const RowLayout& layout, const Ints& columns) : layout_(layout), columns_(columns) {}

  Ints rows;
  i64 work = 0;

  void add(const Draft& draft, i32 row) {
    if (rows.size() % 64 == 0) {
      by_value_.resize(layout_.shown_values());
      for (i32 column : columns_)
        for (i32 value = layout_.first[column]; value < layout_.first[column + 1]; ++value)
          by_value_[value].emplace_back();
    }
    rows.push_back(row);
    update(draft, len(rows) - 1, true);
  }

  // A row that does not `stay` is found no more.
  void update(const Draft& draft, i32 at, bool stays) {
    const u64 bit = u64{1} << (at % 64), *possible = draft.possible(rows[at]);
    for (i32 column : columns_) {
      const i32 first = layout_.first[column], cell = draft.cells(rows[at])[column];
      for (i32 value = first; value < layout_.first[column + 1]; ++value) {
        Word& word = by_value_[value][at / 64];
        word.has = (word.has & ~bit) | (stays && value - first == cell ? bit : 0);
        word.may = (word.may & ~bit) | (stays && has(possible, value) ? bit : 0);
      }
      work += row_ticks::kTable * layout_.level(column);
    }
  }

  // True if one has the tuple. Otherwise lists a few that may take it, first those that lack least.
  bool find(const Ints& values, Ints& found) {
    found.clear();
    farther_.clear();
    if (rows.empty()) return false;
    lines_.clear();
    for (i32 value : values) lines_.push_back(by_value_[value].data());
    const i32 words = words_for(len(rows));
    work += row_ticks::kTable * words * len(values) / 2;
    for (i32 at = 0; at < words; ++at) {
      u64 may = ~u64{0};
      for (const Word* line : lines_) may &= line[at].may;
      if (!may) continue;
      u64 all = may, nearly = may;
      for (const Word* line : lines_) {
        nearly = all | (nearly & line[at].has);
        all &= line[at].has;
      }
      if (all) return true;
      if (len(found) < row_tuning::kTriedRows)
        for_ones(nearly, at, [&](i32 row) { found.push_back(row); });
      if (len(farther_) < row_tuning::kTriedRows)
        for_ones(may & ~nearly, at, [&](i32 row) { farther_.push_back(row); });
    }
    found.insert(found.end(), farther_.begin(), farther_.end());
    found.resize(std::min(len(found), row_tuning::kTriedRows));
    return false;
  }

 private:
  struct Word {
    u64 has = 0, may = 0;
  };
  const RowLayout& layout_;
  const Ints& columns_;
  std::vector<std::vector<Word>> by_value_;
  std::vector<const Word*> lines_;
  Ints farther_;
};

}  // namespace dtk
