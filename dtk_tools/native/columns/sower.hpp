// Whole rows that cover most tuples between them, for models in which rules make many values rare.
// Columns that are built one by one would leave those no room. Each value that goes into a row
// asks, together with a few rare ones there, which further values no earlier row has beside them.
// The value that is asked for most goes in next.
#pragma once

#include "columns/thin_tuples.hpp"
#include "rows/partial_row.hpp"

namespace dtk {

class Sower {
 public:
  // The strength is at least 3.
  Sower(const RowLayout& layout, i32 strength, const Ragged& existing, u64 seed)
      : layout_(layout),
        strength_(strength),
        words_(words_for(layout.shown_values())),
        row_(layout),
        random_(seed),
        holders_(layout.shown_values()),
        counts_(layout.shown_values()) {
    for (i32 at = 0; at < existing.size(); ++at) {
      Bits row(layout.row_words());
      for (i32 value : existing[at]) put(row.data(), value);
      remember(row);
    }
  }

  Rows rows;

  // True once it has so many rows, or further ones gain too little.
  bool run(i32 most, Budget& budget) {
    if (!row_.load(budget)) return false;
    while (len(rows) < most && weak_rows_ < column_tuning::kWeakRows) {
      if (!budget.spend(std::exchange(work_, 0) + row_.take_work())) return false;
      if (!row_.clear()) return true;
      const i64 gain = fill();
      const bool is_weak = gain < column_tuning::kWeakGain * layout_.num_shown;
      weak_rows_ += !complete(budget) || is_weak;
    }
    return true;
  }

 private:
  const RowLayout& layout_;
  const i32 strength_, words_;
  PartialRow row_;
  Random random_;
  std::vector<Bits> holders_;
  Bits known_, asked_, open_, missed_, shared_;
  Ints counts_, votes_, rarest_, partners_, subset_;
  i32 num_known_ = 0, weak_rows_ = 0;
  i64 work_ = 0;

  void remember(const Bits& row) {
    known_.insert(known_.end(), row.begin(), row.begin() + words_);
    for (Bits& own : holders_) own.resize(words_for(num_known_ + 1));
    for_bits(row.data(), 0, layout_.shown_values(), [&](i32 value) {
      put(holders_[value].data(), num_known_);
      ++counts_[value];
    });
    ++num_known_;
  }

  // Returns the votes that it has met.
  i64 fill() {
    rarest_ = count_up(layout_.shown_values());
    sort_by(rarest_, [&](i32 value) { return i64(1000 * (counts_[value] + 1) / random_.unit()); });
    work_ += row_ticks::kSortedValue * len(rarest_);
    votes_.assign(64 * words_, 0);
    partners_.clear();
    asked_ = row_.have;
    open_.assign(words_, ~u64{0});
    for (i64 gain = 0;;) {
      for (i32 word = 0; word < words_; ++word) open_[word] &= row_.open[word];
      for_bits(row_.have.data(), 0, layout_.shown_values(), [&](i32 value) {
        if (!has(asked_.data(), value)) gain += votes_[value], ask(value);
      });
      asked_ = row_.have;
      drop_if(rarest_, [&](i32 value) { return !has(open_.data(), value); });
      work_ += 2 * len(rarest_) + layout_.num_shown;
      if (rarest_.empty()) return gain;
      const auto has_fewer = [&](i32 a, i32 b) { return votes_[a] < votes_[b]; };
      const i32 best = *std::max_element(rarest_.begin(), rarest_.end(), has_fewer);
      if (!row_.push(std::array{best})) take(open_.data(), best);
    }
  }

  void ask(i32 value) {
    i32 cast = 0, tries = column_tuning::kAskedSets;
    for (i32 end = strength_ - 2; end <= len(partners_) && tries > 0; ++end) {
      // The sets whose commonest partner is the one before `end`.
      subset_ = count_up(std::max(0, strength_ - 3));
      do cast += vote(value, partners_[end - 1]);
      while (--tries > 0 && next_subset(subset_, end - 1));
      if (cast > column_tuning::kVotes) break;
    }
    const auto is_rarer = [&](i32 a, i32 b) { return counts_[a] < counts_[b]; };
    partners_.insert(std::upper_bound(partners_.begin(), partners_.end(), value, is_rarer), value);
    partners_.resize(std::min(len(partners_), column_tuning::kAskedSets));
  }

  // For the open values that no row has beside these and the subset's. Returns how many they are.
  i32 vote(i32 value, i32 partner) {
    shared_.resize(words_for(num_known_));
    i32 count = 0;
    for (i32 word = 0; word < len(shared_); ++word) {
      u64 rows = holders_[value][word] & holders_[partner][word];
      for (i32 at : subset_) rows &= holders_[partners_[at]][word];
      count += ones(shared_[word] = rows);
    }
    work_ += column_ticks::kNode + strength_ * len(shared_);
    if (count > column_tuning::kAskedRows) return 0;
    work_ += (count + 2) * words_;
    missed_ = open_;
    u64* __restrict const missed = missed_.data();
    for_bits(shared_.data(), 0, num_known_, [&, words = words_](i32 at) {
      const u64* __restrict const row = &known_[size_t(at) * words];
      for (i32 word = 0; word < words; ++word) missed[word] &= ~row[word];
    });
    i32 cast = 0;
    for_bits(missed, 0, layout_.shown_values(), [&](i32 other) { ++votes_[other], ++cast; });
    work_ += 2 * cast;
    return cast;
  }

  // Propagation may have missed a conflict, and then the later values give way.
  bool complete(Budget& budget) {
    Bits near = row_.have;
    for (i32 column = 0; column < layout_.num_columns(); ++column) {
      i32 count = 0;
      for_bits(near.data(), layout_.first[column], layout_.first[column + 1],
               [&](i32) { ++count; });
      if (!count) put(near.data(), layout_.first[column] + random_.below(layout_.level(column)));
    }
    for (Ints values = row_.pushed;; values.resize(values.size() / 2)) {
      const Verdict verdict =
          row_.mend(values, near, random_, budget, row_tuning::kMendingConflicts);
      if (verdict == Verdict::kSatisfiable) break;
      if (values.empty()) return false;
    }
    remember(rows.emplace_back(near));
    return true;
  }
};

}  // namespace dtk
