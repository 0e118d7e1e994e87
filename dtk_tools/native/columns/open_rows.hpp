// Finds, among some rows with open cells, those that have a tuple or may take it.
#pragma once

#include "base/bit_matrix.hpp"
#include "columns/draft.hpp"

namespace dtk {

class OpenRows {
 public:
  OpenRows(const Draft& draft, Ints first_rows) : rows(std::move(first_rows)), draft_(draft) {
    members_.resize(words_for(len(rows)));
    for (i32 at = 0; at < len(rows); ++at) put(members_.data(), at);
    lay_out();
  }

  Ints rows;
  i64 work = 0;

  void add(i32 row) {
    rows.push_back(row);
    members_.resize(words_for(len(rows)));
    put(members_.data(), len(rows) - 1);
    len(members_) > has_.words ? lay_out() : update(len(rows) - 1);
  }

  void remove(i32 at) { take(members_.data(), at); }

  void update(i32 at) {
    const i32 words = draft_.beside.words;
    u64* known = &known_[size_t(2 * at) * words];
    for (Holders* own : {&has_, &may_}) {
      const u64* const now = own == &has_ ? draft_.fixed(rows[at]) : draft_.possible(rows[at]);
      for (i32 word = 0; word < words; ++word, ++known)
        for_ones(now[word] ^ std::exchange(*known, now[word]), word, [&](i32 value) {
          flip(own->of(value), at);
          work += column_ticks::kTable;
        });
    }
    work += column_ticks::kTable * words;
  }

  // True if one has the values, and that `is_enough`. Otherwise lists a few that may take them,
  // first those that lack least.
  bool find(const Ints& values, Ints& found, bool is_enough) {
    found.clear();
    farther_.clear();
    lines_.clear();
    for (i32 value : values) lines_.push_back(may_.of(value));
    for (i32 at = 0; at < len(members_); ++at) {
      u64 may = members_[at];
      for (const u64* line : lines_) may &= line[at];
      work += len(values);
      if (!may) continue;
      u64 all = may, nearly = may;
      for (i32 value : values) {
        nearly = all | (nearly & has_.of(value)[at]);
        all &= has_.of(value)[at];
      }
      if (all && is_enough) return true;
      if (len(found) < column_tuning::kTriedRows)
        for_ones(nearly, at, [&](i32 row) { found.push_back(row); });
      if (len(farther_) < column_tuning::kTriedRows)
        for_ones(may & ~nearly, at, [&](i32 row) { farther_.push_back(row); });
    }
    found.insert(found.end(), farther_.begin(), farther_.end());
    found.resize(std::min(len(found), column_tuning::kTriedRows));
    return false;
  }

 private:
  const Draft& draft_;
  Holders has_, may_;
  Bits known_;  // for each row, what those two were last told
  Bits members_;
  std::vector<const u64*> lines_;
  Ints farther_;

  // With room for as many rows again.
  void lay_out() {
    const i32 words = draft_.beside.words,
              room = 64 * (has_.words = may_.words = 2 * len(members_));
    known_.assign(size_t(2 * room) * words, 0);
    for (i32 at = 0; at < len(rows); ++at) {
      std::copy_n(draft_.fixed(rows[at]), words, &known_[size_t(2 * at) * words]);
      std::copy_n(draft_.possible(rows[at]), words, &known_[size_t(2 * at + 1) * words]);
    }
    for (Holders* own : {&has_, &may_})
      own->bits = columns_of(room, 64 * words, [&, side = own == &may_](i32 at) {
        return &known_[size_t(2 * at + side) * words];
      });
    work += column_ticks::kTable * i64(known_.size());
  }
};

}  // namespace dtk
