// Local search over k rows. Annealing suits when many tuples must stay uncovered; the focused
// search, which chases single tuples and stresses the stubborn ones, when few are left.
#pragma once

#include <array>
#include <utility>

#include "base/vectors.hpp"
#include "rows/row_coverage.hpp"
#include "rows/row_rules.hpp"
#include "rows/tunables.hpp"

namespace dtk {

class RowSearch {
 public:
  RowSearch(const RowShape& shape, i32 k, u64 seed)
      : shape_(shape),
        k_(k),
        rules_(shape, k),
        coverage_(shape, k),
        random_(seed),
        changed_at_(size_t(k) * shape.num_columns()) {
    for (i32 column = 0; column < shape.num_shown; ++column)
      if (shape.level(column) > 1) movable_.insert(movable_.end(), shape.level(column) - 1, column);
  }

  u64 best_covered = 0;  // since the last load
  Lists best;
  const Lists& rows() const { return rules_.rows(); }
  i32 num_missed() const { return len(coverage_.missed()); }

  // The rows must obey the rules.
  void load(const Lists& rows) {
    for (i32 row = 0; row < k_; ++row) rules_.load(row, rows[row % len(rows)]);
    coverage_.load(rules_.rows());
    shown_ = best = rules_.rows();
    best_covered = coverage_.covered;
  }

  // Steers the temperature so that a share `rate` of the losing moves is accepted, which needs
  // no knowledge of the size of a typical loss.
  void anneal(double rate, Budget& budget) {
    run(budget, [&] {
      const i32 row = random_.below(k_), column = random_.among(movable_),
                from = rows()[row][column];
      const i32 partner = random_.below(2 * k_);
      const auto accepts = [&](i64 gain) {
        const bool accepted = random_.accepts(double(gain), temperature_);
        if (gain < 0) {
          temperature_ = std::clamp(
              temperature_ * (accepted ? 0.99 + 0.01 * rate : 1 + 0.01 * rate), 0.05, 1e9);
        }
        return accepted;
      };
      if (partner < k_ && rows()[partner][column] != from)
        return swap(row, partner, column, accepts);
      const i32 first = shape_.first[column], level = shape_.level(column);
      i32 to = from + 1 + random_.below(level - 1);
      if (to >= first + level) to -= level;
      attempt(row, std::array{to}, accepts);
    });
  }

  void focus(Budget& budget) {
    run(budget, [&] {
      if (coverage_.missed().empty()) return;
      const i32 cell = random_.among(coverage_.missed());
      const Ints values = coverage_.values_of(cell);
      i32 row;
      i64 gain;
      std::tie(row, gain) = best_row_for(values);
      if (gain <= 0) coverage_.stress(cell);
      if (row >= 0) {
        attempt(row, values,
                [&](i64 real) { return real >= std::min<i64>(gain, 0) || random_.below(8) == 0; });
      } else {
        attempt(random_.below(k_), values,
                [&](i64 real) { return real >= 0 || random_.below(8) == 0; });
      }
      coverage_.work += row_ticks::kChase + row_ticks::kChasedRow * k_;
    });
  }

 private:
  const RowShape& shape_;
  const i32 k_;
  RowRules rules_;
  RowCoverage coverage_;
  Random random_;
  Lists shown_;   // the rows as coverage_ has them; rules_ runs ahead while a move is tried
  Ints movable_;  // columns, each as often as it has other values
  std::vector<u64> changed_at_;
  u64 clock_ = 100;
  double temperature_ = RowCoverage::kUnit / 2;

  template <class Move>
  void run(Budget& budget, Move move) {
    const auto moves = [&] {
      do {
        for (i32 round = 0; round < 16 && !movable_.empty(); ++round) move();
      } while (budget.spend(16 * row_ticks::kMove + std::exchange(coverage_.work, 0) +
                            std::exchange(rules_.work, 0)) &&
               num_missed());
    };
    if (has_wide())
      Wide::run(moves);
    else
      moves();
    keep_best();
  }

  // Called before a move that may lose, and so once for each run of gains.
  __attribute__((noinline)) void keep_best() {
    if (coverage_.covered > best_covered) {
      best_covered = coverage_.covered;
      best = shown_;
    }
  }

  __attribute__((noinline)) i64 show(i32 row, i32 from, i32 to) {
    shown_[row][shape_.column_of[to]] = to;
    return coverage_.change(row, from, to, shown_[row]);
  }

  template <class Values, class Accepts>
  void attempt(i32 row, const Values& values, Accepts accepts) {
    if (values.size() == 1 && !rules_.is_ruled(shape_.column_of[values[0]])) {
      const i32 to = values[0], from = rows()[row][shape_.column_of[to]];
      if (accepts(coverage_.gain(row, from, to))) {
        rules_.set(row, to);
        commit(row, from, to);
      }
      return;
    }
    if (!rules_.impose(row, values, row_tuning::kMaxChanges, random_)) return;
    const auto& changes = rules_.changes();
    if (changes.size() == 1) {
      const auto [from, to] = changes[0];
      if (accepts(coverage_.gain(row, from, to)))
        commit(row, from, to);
      else
        rules_.undo(row);
      return;
    }
    keep_best();
    i64 gain = 0;
    for (const auto& [from, to] : changes) gain += show(row, from, to);
    if (accepts(gain)) {
      for (const auto& change : changes) stamp(row, change.to);
      return;
    }
    for (i32 at = len(changes); at--;) show(row, changes[at].to, changes[at].from);
    rules_.undo(row);
  }

  void stamp(i32 row, i32 value) {
    changed_at_[size_t(row) * shape_.num_columns() + shape_.column_of[value]] = ++clock_;
  }
  void commit(i32 row, i32 from, i32 to) {
    keep_best();
    show(row, from, to);
    stamp(row, to);
  }

  // Two rows trade their values of a column, which keeps how often each value occurs.
  template <class Accepts>
  void swap(i32 row, i32 other, i32 column, Accepts accepts) {
    const i32 a = rows()[row][column], b = rows()[other][column];
    if (!accepts(coverage_.gain(row, a, b, other) + coverage_.gain(other, b, a, row))) return;
    if (!rules_.impose(row, std::array{b}, 1, random_)) return;
    if (!rules_.impose(other, std::array{a}, 1, random_)) return rules_.set(row, a);
    keep_best();
    show(row, a, b);
    show(other, b, a);
  }

  // Among the rows that lack just one of the values, in a cell that has not only just changed.
  std::pair<i32, i64> best_row_for(const Ints& values) {
    std::pair<i32, i64> best_row{-1, 0};
    u64 oldest = 0;
    for (i32 row = 0; row < k_; ++row) {
      i32 lacking = 0, to = 0;
      for (i32 value : values) {
        if (rows()[row][shape_.column_of[value]] != value) {
          ++lacking;
          to = value;
        }
      }
      if (lacking != 1) continue;
      const i32 column = shape_.column_of[to];
      const u64 stamp = changed_at_[size_t(row) * shape_.num_columns() + column];
      if (stamp + 1 + u64(random_.below(3)) > clock_) continue;
      i64 gain = coverage_.gain(row, rows()[row][column], to);
      if (rules_.is_ruled(column)) {
        if (!rules_.impose(row, std::array{to}, row_tuning::kMaxChanges, random_)) continue;
        for (i32 at = 1; at < len(rules_.changes()); ++at)  // an estimate, since changes interact
          gain += coverage_.gain(row, rules_.changes()[at].from, rules_.changes()[at].to);
        rules_.undo(row);
      }
      if (best_row.first < 0 || gain > best_row.second ||
          (gain == best_row.second && stamp < oldest)) {
        best_row = {row, gain};
        oldest = stamp;
      }
    }
    return best_row;
  }
};

}  // namespace dtk
