// Makes a complete suite smaller. It drops the row that alone covers least, and chases what that
// uncovers into other rows, stressing the tuples that keep coming back.
// Invariant: every row is legal after every move, so each tuple that a row gains is valid.
#pragma once

#include "columns/table_tally.hpp"
#include "columns/thin_tally.hpp"
#include "rows/partial_row.hpp"
#include "rows/repair.hpp"

namespace dtk {

class Shrinker {
 public:
  // The layout's listed tuples are the required rows. With `cells`, tuples are counted in tables.
  Shrinker(const RowLayout& layout, const Scope& scope, const RowShape* filter, Rows rows,
           size_t cells, i32 frozen, Means means, u64 seed)
      : layout_(layout),
        random_(seed),
        best_((random_.shuffle(rows), std::move(rows))),
        ledger_(layout, scope, filter, best_),
        partner_(means.two_threads),
        repair_(
            layout,
            [this](i32 value, const u64*) { return ledger_.loss(repaired_, column(value)); },
            ledger_.work, random_),
        mender_(layout),
        is_in_best_(best_.size(), true),
        failures_(best_.size()),
        dirty_(len(best_)),
        changed_at_(1 << 16),
        size_(len(best_)),
        best_size_(size_) {
    if (cells)
      tally_ = std::make_unique<TableTally>(ledger_, scope, partner_, frozen, cells);
    else
      tally_ = std::make_unique<ThinTally>(ledger_, scope, partner_, means);
    pin(scope);
  }

  i32 size() const { return best_size_; }
  bool is_loaded() const { return stage_ != kLoad; }

  // Complete.
  Rows rows() const {
    Rows out;
    for (i32 row = 0; row < len(best_); ++row)
      if (is_in_best_[row]) out.push_back(best_[row]);
    return out;
  }

  // True once it has only `fewest` rows, or can go no further.
  bool run(i32 fewest, Budget& budget) {
    while (budget.spend(std::exchange(ledger_.work, 0) + mender_.take_work())) {
      if (stage_ == kLoad) {
        if (mender_.load(budget) && tally_->load(budget)) stage_ = kChase;
      } else if (tally_->is_spent()) {
        return true;
      } else if (stage_ != kChase) {
        if (!tally_->toggle(dropped_, stage_ == kDrop ? -1 : 1, budget)) continue;
        if (stage_ == kDrop) begin_chase();
        stage_ = kChase;
      } else if (!ledger_.num_missed()) {
        keep_best();
        if (size_ <= fewest || !choose_weakest()) return true;
      } else if (size_ < best_size_ && --patience_ < 0) {
        take_back();
      } else {
        chase(budget);
      }
    }
    return false;
  }

 private:
  enum Stage { kLoad, kChase, kDrop, kReturn };
  struct Hope {
    i64 loss;
    u32 youth;
    i32 row;
    bool operator<(const Hope& other) const {
      return std::tie(loss, youth, row) < std::tie(other.loss, other.youth, other.row);
    }
  };
  const RowLayout& layout_;
  Random random_;
  Rows best_;
  Ledger ledger_;
  Partner partner_;
  std::unique_ptr<Tally> tally_;
  Repair repair_;
  PartialRow mender_;
  std::vector<u8> is_in_best_;
  Ints failures_;                // how often each row had to be taken back
  IndexSet dirty_;               // the rows that differ from the best
  std::vector<u32> changed_at_;  // for each cell, by a hash
  Ints weakest_, tuple_, columns_;
  std::vector<Hope> hopes_;
  Hope move_{};
  Bits next_, tried_;
  Stage stage_ = kLoad;
  i32 size_, best_size_, dropped_ = -1, repaired_ = 0;
  i64 patience_ = 0, most_patience_ = column_tuning::kPatience, moves_ = 0, faded_at_ = 0;
  u32 clock_ = 100;

  i32 column(i32 value) const { return layout_.column_of[value]; }
  u32& stamp(i32 row, i32 column) {
    return changed_at_[(u32(row) * u32(layout_.num_columns()) + column) & 0xffff];
  }

  // A row keeps its sign and its negative values, and some row each required one.
  void pin(const Scope& scope) {
    for (i32 row = 0; scope.positive >= 0 && row < size_; ++row)
      for_bits(ledger_.row(row), 0, layout_.num_values(), [&](i32 value) {
        if (scope.is_negative(value) || column(value) == column(scope.positive))
          ledger_.pin(row, column(value));
      });
    for (i32 at = 0; at < layout_.listed.size(); ++at) {
      const i32 row = ledger_.holder(layout_.listed[at], -1, ledger_.work);
      if (row < 0 || row >= size_) throw std::invalid_argument("a required row is missing");
      for (i32 value : layout_.listed[at]) ledger_.pin(row, column(value));
      failures_[row] = -1;
    }
  }

  void keep_best() {
    for (i32 row : dirty_.items())
      std::copy_n(ledger_.row(row), len(best_[row]), best_[row].data());
    dirty_.clear();
    if (size_ < best_size_) is_in_best_[dropped_] = false;
    best_size_ = size_;
    if (moves_ < faded_at_ + column_tuning::kFadingMoves) return;
    faded_at_ = moves_;
    ledger_.fade();
  }

  // Rows are ranked now and then, and the weakest few go in turn.
  bool choose_weakest() {
    if (weakest_.empty()) {
      for_bits(ledger_.movable.data(), 0, ledger_.num_rows, [&](i32 row) {
        if (failures_[row] >= 0) weakest_.push_back(row);
      });
      sort_by(weakest_, [&](i32 row) { return -(ledger_.alone[row] + 1) * (1 + failures_[row]); });
      ledger_.work += row_ticks::kSortedValue * len(weakest_);
      if (weakest_.empty()) return false;
      weakest_.erase(weakest_.begin(), weakest_.end() - 1 - len(weakest_) / column_tuning::kRanked);
    }
    dropped_ = weakest_.back();
    weakest_.pop_back();
    stage_ = kDrop;
    return true;
  }

  void begin_chase() {
    ledger_.toggle_row(dropped_);
    --size_;
    patience_ = most_patience_ + i64{column_tuning::kPatiencePerTuple} * ledger_.num_missed();
  }

  // Some rows cannot be spared at all.
  void take_back() {
    ledger_.toggle_row(dropped_);
    ++size_;
    ++failures_[dropped_];
    most_patience_ += most_patience_ / column_tuning::kPatienceGrowth;
    stage_ = kReturn;
  }

  void chase(Budget& budget) {
    const i32 missed = random_.below(ledger_.num_missed());
    tuple_ = ledger_.missed(missed);
    ledger_.work += row_ticks::kChase;
    ++clock_;
    hope();
    choose(budget);
    if (move_.row < 0 || move_.loss >= 0) {
      const i64 more = move_.row < 0 ? 0 : move_.loss / column_tuning::kStressShare;
      ledger_.stress(missed, 1 + more);
      if (move_.row < 0 || move_.loss > column_tuning::kAcceptedLoss) return;
    }
    columns_.clear();
    const u64* const own = ledger_.row(move_.row);
    for (i32 word = 0; word < len(next_); ++word)
      for_ones(next_[word] & ~own[word], word, [&](i32 to) { columns_.push_back(column(to)); });
    tally_->change(move_.row, next_.data(), columns_);
    for (i32 at : columns_) {
      ledger_.change(move_.row, ledger_.value(move_.row, at), layout_.value_in(next_.data(), at));
      stamp(move_.row, at) = clock_;
    }
    dirty_.insert(move_.row);
    ++moves_;
  }

  // Lists rows that lack just one of the tuple's values, or lose nothing by taking them all.
  void hope() {
    hopes_.clear();
    const i32 words = words_for(ledger_.num_rows);
    for (i32 seen = 0, word = random_.below(words);
         seen < words && len(hopes_) < column_tuning::kHopes;
         ++seen, word = word + 1 == words ? 0 : word + 1) {
      u64 all = ledger_.movable[word], nearly = all, free = all;
      for (i32 value : tuple_) {
        const u64 own = ledger_.holders.of(value)[word];
        nearly = all | (nearly & own);
        all &= own;
        free &= own | ledger_.free.of(column(value))[word];
      }
      for_ones(nearly | free, word, [&](i32 row) { hope_in(row); });
      ledger_.work += 2 * len(tuple_);
    }
    for (i32 tries = hopes_.empty() ? column_tuning::kHopes : 0; tries--;)
      if (const i32 row = random_.below(ledger_.num_rows); has(ledger_.movable.data(), row))
        hope_in(row);
  }

  void hope_in(i32 row) {
    Hope hope{0, 0, row};
    for (i32 value : tuple_)
      if (!has(ledger_.row(row), value)) {
        hope.loss = std::min(Ledger::kPinned, hope.loss + ledger_.loss(row, column(value)));
        hope.youth = std::max(hope.youth, stamp(row, column(value)));
      }
    ledger_.work += column_ticks::kHope;
    if (hope.loss < Ledger::kPinned && hope.youth + column_tuning::kTenure < clock_)
      hopes_.push_back(hope);
  }

  // What the row would lose, less what it gains.
  i64 net_loss(i32 row, const Bits& next) {
    const u64* const own = ledger_.row(row);
    i64 loss = 0;
    ledger_.anew();
    for (i32 word = 0; word < len(next); ++word)
      for_ones(next[word] & ~own[word], word, [&](i32 to) {
        loss = std::min(Ledger::kPinned, loss + ledger_.loss(row, column(to)));
        loss -= ledger_.gain(to, next.data());
      });
    ledger_.work += column_ticks::kHope + len(next);
    return loss;
  }

  // Rows are ranked as if there were no rules, and repaired for as long as they may win.
  void choose(Budget& budget) {
    const i64 least = hopes_.empty() ? 0 : std::min_element(hopes_.begin(), hopes_.end())->loss;
    const bool is_ruled = std::any_of(tuple_.begin(), tuple_.end(),
                                      [&](i32 value) { return layout_.ruled[column(value)]; });
    const i64 most = least + ledger_.missed_weight;
    if (!is_ruled) drop_if(hopes_, [&](const Hope& hope) { return hope.loss > most; });
    for (Hope& hope : hopes_) {
      tried_.assign(ledger_.row(hope.row), ledger_.row(hope.row) + layout_.row_words());
      for (i32 value : tuple_) {
        flip(tried_.data(), layout_.value_in(tried_.data(), column(value)));
        flip(tried_.data(), value);
      }
      hope.loss = net_loss(hope.row, tried_);
    }
    std::sort(hopes_.begin(), hopes_.end());
    move_ = {Ledger::kPinned / 2, 0, -1};
    for (const Hope& hope : hopes_) {
      if (hope.loss >= move_.loss) break;
      if (repair_.impose(ledger_.row(repaired_ = hope.row), tuple_, row_tuning::kMaxChanges))
        consider(hope.row, repair_.row);
    }
    if (move_.row >= 0 || hopes_.empty()) return;
    const i32 row = random_.among(hopes_).row;
    tried_.assign(ledger_.row(row), ledger_.row(row) + layout_.row_words());
    const Verdict verdict =
        mender_.mend(tuple_, tried_, random_, budget, row_tuning::kMendingConflicts);
    if (verdict == Verdict::kSatisfiable) consider(row, tried_);
  }

  void consider(i32 row, const Bits& next) {
    const i64 loss = net_loss(row, next);
    if (loss >= move_.loss) return;
    move_ = {loss, 0, row};
    next_ = next;
  }
};

}  // namespace dtk
