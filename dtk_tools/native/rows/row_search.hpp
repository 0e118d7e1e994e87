// Local search over rows. Annealing suits when many tuples must stay uncovered; the focused search,
// which chases single tuples and stresses the stubborn ones, when few are left.
// Invariant: every row is legal after every move.
#pragma once

#include "rows/coverage.hpp"
#include "rows/partial_row.hpp"
#include "rows/repair.hpp"

namespace dtk {

class RowSearch {
 public:
  RowSearch(Census& census, u64 seed)
      : coverage(census),
        random(seed),
        best_covered(coverage.covered),
        shape_(census.shape),
        layout_(*shape_.layout),
        repair_(
            layout_,
            [this](i32 value, const u64* others) {
              return layout_.lattice.strength < 3 ? coverage.worth(kOnce, value, others) : 0;
            },
            coverage.work, random),
        sat_row_(layout_),
        dirty_(census.num_rows),
        changed_at_(1 << 16),
        alone_(census.num_rows) {
    for (i32 row = 0; row < census.num_rows; ++row) best.push_back(coverage.copy_of(row));
    for (i32 column = 0; column < layout_.num_shown; ++column)
      movable_.insert(movable_.end(), layout_.level(column) - 1, column);
  }

  Coverage coverage;
  Random random;
  u64 best_covered;  // since a row was last dropped
  Rows best;

  // The one that covers least alone, as far as the budget lets it compare them.
  void drop_weakest(Budget& budget) {
    Ints order = count_up(coverage.num_rows());
    std::reverse(order.begin(), order.end());
    sort_by(order, [&](i32 row) { return i64(alone_[row] ^ u64{1} << 63); });
    i32 weakest = order[0];
    for (i32 row : order) {
      alone_[row] = coverage.alone(row);
      if (alone_[row] < alone_[weakest]) weakest = row;
      if (alone_[row] == 0 || !budget.spend(std::exchange(coverage.work, 0))) break;
    }
    save_rows();
    coverage.erase(weakest);
    std::swap(best[weakest], best.back());
    alone_[weakest] = alone_.back();
    best.pop_back();
    alone_.pop_back();
    forget_best();
    budget.spend(std::exchange(coverage.work, 0) + row_ticks::kSortedValue * len(order));
  }

  // Goes back to the best rows.
  void restore() {
    const Ints rows = dirty_.items();
    for (i32 row : rows) {
      repair_.row = best[row];
      repair_.compare(coverage.row(row));
      for (const auto& [from, to] : repair_.changes) coverage.change(row, from, to);
    }
    dirty_.clear();
  }

  // Steers the temperature so that a share `rate` of the losing moves is accepted, which needs
  // no knowledge of the size of a typical loss.
  void anneal(double rate, Budget& budget) {
    coverage.relax();
    rate_ = rate;
    while (goes_on(budget)) {
      const i32 k = coverage.num_rows(), row = random.below(k), column = random.among(movable_);
      const i32 from = layout_.value_in(coverage.row(row), column), partner = random.below(2 * k);
      coverage.work += row_ticks::kMove;
      if (partner < k && !has(coverage.row(partner), from)) {
        swap(row, partner, from, layout_.value_in(coverage.row(partner), column));
        continue;
      }
      i32 to = from + 1 + random.below(layout_.level(column) - 1);
      if (to >= layout_.first[column + 1]) to -= layout_.level(column);
      if (!layout_.ruled[column]) {
        if (accepts(gain(row, from, to))) commit(row, from, to);
      } else if (repair_.impose(coverage.row(row), std::array{to}, row_tuning::kMaxChanges) &&
                 accepts(repair_gain(row))) {
        commit_repair(row);
      }
    }
    keep_best();
  }

  void focus(Budget& budget) {
    if (!sat_row_.load(budget)) return;
    while (goes_on(budget)) {
      const i32 number = coverage.pick_missed(random, tuple_);
      choose_row();
      // A long repair loses so many tuples that small steps of stress would never pay for it.
      const i64 loss = move_.row < 0 ? 0 : -move_.gain;
      const bool heavy = loss > 0 && len(move_.changes) > row_tuning::kLightChanges;
      const i64 times = heavy ? std::min<i64>(4000, 1 + loss * 5 / 4 / row_tuning::kStress) : 1;
      if (loss >= 0) coverage.stress(tuple_, number, i32(times));
      if (heavy ? random.below(row_tuning::kHeavyPeriod) : move_.row < 0 && !force(budget))
        continue;
      repair_.changes = move_.changes;
      commit_repair(move_.row);
    }
    keep_best();
  }

 private:
  struct Move {
    i32 row = -1;
    i64 gain = 0;
    u32 age = 0;
    std::vector<Repair::Change> changes;
  };
  const RowShape& shape_;
  const RowLayout& layout_;
  Repair repair_;
  PartialRow sat_row_;
  IndexSet dirty_;               // the rows that differ from `best`
  std::vector<u32> changed_at_;  // for each cell, by a hash
  std::vector<u64> alone_;       // as last seen
  Ints movable_, tuple_;         // columns, each as often as it has other values
  Bits set_, allowed_;
  std::vector<std::pair<i64, i32>> doubtful_;
  std::vector<std::tuple<i64, i32, i32>> hopes_;  // the least loss, the row and its new value
  Move move_;
  u32 clock_ = 100;
  double temperature_ = row_tuning::kUnit / 2, rate_ = 0;

  bool goes_on(Budget& budget) {
    return budget.spend(std::exchange(coverage.work, 0) + sat_row_.take_work()) &&
           coverage.num_missed() && !movable_.empty() && coverage.num_rows();
  }

  void save_rows() {
    for (i32 row : dirty_.items())
      std::copy_n(coverage.row(row), best[row].size(), best[row].begin());
    dirty_.clear();
  }
  void forget_best() {
    save_rows();
    best_covered = coverage.covered;
  }
  // Called before a move that may lose, and so once for each run of gains.
  void keep_best() {
    if (coverage.covered > best_covered) forget_best();
  }

  u32& stamp(i32 row, i32 value) {
    return changed_at_[(u32(row) * u32(layout_.num_columns()) + layout_.column_of[value]) & 0xffff];
  }
  void commit(i32 row, i32 from, i32 to) {
    keep_best();
    apply(row, from, to);
    ++clock_;
  }
  void apply(i32 row, i32 from, i32 to) {
    dirty_.insert(row);
    coverage.change(row, from, to);
    stamp(row, to) = clock_ + 1;
  }
  void commit_repair(i32 row) {
    keep_best();
    for (const auto& [from, to] : repair_.changes) apply(row, from, to);
    ++clock_;
  }

  i64 gain(i32 row, i32 from, i32 to) {
    return coverage.worth(kNever, to, coverage.row(row)) -
           coverage.worth(kOnce, from, coverage.row(row));
  }

  // Exact: each tuple is counted with the last of its values to leave, or to come.
  i64 repair_gain(i32 row) {
    set_.assign(coverage.row(row), coverage.row(row) + layout_.row_words());
    i64 sum = 0;
    for (const auto& change : repair_.changes) {
      take(set_.data(), change.from);
      sum -= coverage.worth(kOnce, change.from, set_.data());
    }
    for (const auto& change : repair_.changes) {
      sum += coverage.worth(kNever, change.to, set_.data());
      put(set_.data(), change.to);
    }
    return sum;
  }

  bool accepts(i64 gain) {
    const bool accepted = random.accepts(double(gain), temperature_);
    if (gain < 0)
      temperature_ =
          std::clamp(temperature_ * (accepted ? 0.99 + 0.01 * rate_ : 1 + 0.01 * rate_), 0.05, 1e9);
    return accepted;
  }

  // Two rows trade their values of a column, which keeps how often each value occurs.
  void swap(i32 row, i32 other, i32 a, i32 b) {
    set_.resize(layout_.row_words());
    for (i32 word = 0; word < len(set_); ++word)
      set_[word] = coverage.row(row)[word] & coverage.row(other)[word];
    const i64 kept = coverage.worth(kOnce, a, set_.data()) + coverage.worth(kOnce, b, set_.data());
    if (!accepts(gain(row, a, b) + gain(other, b, a) + kept)) return;
    if (layout_.ruled[layout_.column_of[a]] &&
        !(repair_.impose(coverage.row(row), std::array{b}, 1) &&
          repair_.impose(coverage.row(other), std::array{a}, 1)))
      return;
    commit(row, a, b);
    apply(other, b, a);
  }

  // Among the rows that lack few of the tuple's values, in cells that have not only just changed.
  // Those whose other values conflict with it are first ranked by what those values alone cover.
  void choose_row() {
    const i32 k = coverage.num_rows(), words = words_for(layout_.shown_values());
    const bool ruled = std::any_of(tuple_.begin(), tuple_.end(), [&](i32 value) {
      return layout_.ruled[layout_.column_of[value]];
    });
    const bool filters = ruled && !shape_.allowed.empty() && tuple_.back() < layout_.shown_values();
    if (filters) allowed_beside_tuple(words);
    move_.row = -1;
    doubtful_.clear();
    hopes_.clear();
    const i32 scanned = std::min(k, row_tuning::kScannedRows);
    for (i32 tried = 0, row = random.below(k); tried < scanned;
         ++tried, row = row + 1 == k ? 0 : row + 1) {
      const u64* own = coverage.row(row);
      i32 lacking = 0, to = 0;
      for (i32 value : tuple_) {
        lacking += !has(own, value);
        to = has(own, value) ? to : value;
      }
      if (lacking > 1 && (!filters || layout_.lattice.strength != 2) &&
          len(tuple_) <= std::max(2, layout_.lattice.strength))
        continue;
      if (stamp(row, to) + 1 + u32(random.below(row_tuning::kTenure)) > clock_) continue;
      if (filters) {
        rank(row, words);
      } else if (ruled || lacking > 1) {
        try_repair(row, to);
      } else if (layout_.lattice.strength < 3) {
        try_change(row, to);
      } else {
        const i32 from = layout_.value_in(own, layout_.column_of[to]);
        hopes_.emplace_back(coverage.least_loss(row, from) - coverage.worth(kNever, to, own), row,
                            to);
      }
    }
    std::sort(hopes_.begin(), hopes_.end());
    for (const auto& [loss, row, to] : hopes_)
      if (move_.row < 0 || -loss >= move_.gain) try_change(row, to);
    coverage.work += row_ticks::kChase + row_ticks::kScannedRow * scanned;
    std::sort(doubtful_.begin(), doubtful_.end());
    for (const auto& [loss, row] : doubtful_) try_repair(row, tuple_[0]);
  }

  void allowed_beside_tuple(i32 words) {
    allowed_.assign(words, ~u64{0});
    for (i32 value : tuple_) {
      for (i32 word = 0; word < words; ++word) allowed_[word] &= shape_.allowed_with(value)[word];
      const i32 column = layout_.column_of[value];
      for (i32 other = layout_.first[column]; other < layout_.first[column + 1]; ++other)
        if (other != value) take(allowed_.data(), other);
    }
    if (layout_.shown_values() % 64) allowed_.back() |= from_bit(layout_.shown_values());
  }

  // Keeps in doubtful_, as a heap, the rows that would lose least.
  void rank(i32 row, i32 words) {
    const u64* own = coverage.row(row);
    const bool full = len(doubtful_) == row_tuning::kRepairedRows;
    const i64 worst = full ? doubtful_[0].first : i64{1} << 60;
    i64 loss = random.below(row_tuning::kStress);
    for (i32 word = 0; word < words && loss < worst; ++word, ++coverage.work)
      for (u64 rest = own[word] & ~allowed_[word]; rest && loss < worst; rest &= rest - 1)
        loss += coverage.least_loss(row, 64 * word + __builtin_ctzll(rest));
    if (loss >= worst) return;
    if (full) {
      std::pop_heap(doubtful_.begin(), doubtful_.end());
      doubtful_.pop_back();
    }
    doubtful_.emplace_back(loss, row);
    std::push_heap(doubtful_.begin(), doubtful_.end());
  }

  void try_change(i32 row, i32 to) {
    repair_.changes.assign(1, {layout_.value_in(coverage.row(row), layout_.column_of[to]), to});
    consider(row, to, gain(row, repair_.changes[0].from, to));
  }

  void try_repair(i32 row, i32 to) {
    if (repair_.impose(coverage.row(row), tuple_, row_tuning::kMaxChanges))
      consider(row, to, repair_gain(row));
  }

  void consider(i32 row, i32 to, i64 gain) {
    const u32 age = clock_ - stamp(row, to);
    if (move_.row >= 0 && std::pair{gain, age} <= std::pair{move_.gain, move_.age}) return;
    move_.row = row;
    move_.gain = gain;
    move_.age = age;
    move_.changes = repair_.changes;
  }

  // Where no row takes the tuple easily, some row may have to, if need be through SAT.
  bool force(Budget& budget) {
    const i32 row =
        doubtful_.empty() ? random.below(coverage.num_rows()) : random.among(doubtful_).second;
    if (!repair_.impose(coverage.row(row), tuple_, row_tuning::kMaxChanges)) {
      repair_.row = coverage.copy_of(row);
      if (sat_row_.mend(tuple_, repair_.row, random, budget, row_tuning::kMendingConflicts) !=
          Verdict::kSatisfiable)
        return false;
      repair_.compare(coverage.row(row));
    }
    consider(row, tuple_[0], repair_gain(row));
    return move_.gain >= 0 || random.below(row_tuning::kNoisePeriod) == 0;
  }
};

}  // namespace dtk
