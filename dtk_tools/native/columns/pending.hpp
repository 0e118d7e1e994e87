// The tuples of the new column that no row has yet: in tables, in a list, or some in each.
#pragma once

#include <deque>

#include "columns/column_list.hpp"
#include "columns/demands.hpp"

namespace dtk {

class Pending {
 public:
  // Only the `share` of the tables is made.
  Pending(const RowLayout& layout, const Scope& scope, const Draft& draft, Partner& partner,
          const Demands& demands, i32 column, i32 k, double share)
      : layout_(layout),
        scope_(scope),
        draft_(draft),
        partner_(partner),
        column_(column),
        k_(k),
        share_(share),
        num_tables_(demands.num_tables),
        demands_(demands.in_tables) {}

  std::optional<ColumnList> list;  // if it grows too long, it gives way to tables

  Counts counts() const {
    Counts sum = list ? list->counts : Counts();
    for (const ColumnTables& own : tables_) sum.add(own.counts);
    return sum;
  }

  i64 take_work() {
    i64 work = list ? std::exchange(list->work, 0) : 0;
    for (ColumnTables& own : tables_) work += std::exchange(own.work, 0);
    return work;
  }

  // False once all are there.
  bool grow() {
    if (list && !is_listed_) {
      is_listed_ = !list->grow(partner_);
      if (list->size() <= column_tuning::kOverflow * column_tuning::kMostListed) return true;
      demands_.insert(demands_.end(), list->demands.begin(), list->demands.end());
      list.reset();
    }
    if (tables_.empty() && !demands_.empty()) cut();
    bool goes_on[2] = {};
    each(i64{1} << 30, [&](ColumnTables& own, i32 side) {
      goes_on[side] |= own.grow(column_tuning::kSharedTicks);
    });
    return goes_on[0] || goes_on[1];
  }

  // The list has heard of existing rows already.
  void leave_out(Span values) {
    std::vector<Draft::Cell> cells(layout_.num_columns(), -1);
    cells.push_back(0);
    bool is_positive = scope_.positive < 0;
    for (i32 value : values) {
      const i32 column = layout_.column_of[value];
      cells[column] = Draft::Cell(value - layout_.first[column]);
      is_positive |= value == scope_.positive;
    }
    if (cells[column_] < 0) return;
    each(ticks(), [&](ColumnTables& own, i32) {
      own.look(cells.data(), is_positive);
      own.cover(layout_.first[column_] + cells[column_]);
    });
  }

  void begin_rows() {
    for (ColumnTables& own : tables_) own.begin_rows();
  }
  bool is_empty() const { return !ticks() && !(list && list->counts.covered < list->counts.valid); }

  // How many tuples each value would give the row. The tables hear only now of the last `cover`, so
  // that the threads meet once for each row.
  void look(i32 row, std::vector<u32>& gains) {
    const bool is_positive = scope_.positive < 0 || draft_.is_fixed(row, scope_.positive);
    each(ticks(),
         [&, cells = draft_.cells(row), taken = std::exchange(taken_, -1)](ColumnTables& own, i32) {
           own.cover(taken);
           own.thin(false);
           own.look(cells, is_positive);
         });
    gains.assign(layout_.level(column_) + 1, 0);
    for (const ColumnTables& own : tables_) own.add_gains(gains.data(), layout_.first[column_]);
    if (list) list->look(row, gains.data());
  }

  void cover(i32 row, i32 value) {
    taken_ = value;
    if (list) list->cover(row, value);
  }

  void end_rows() {
    for (ColumnTables& own : tables_) {
      own.cover(taken_);
      own.thin(true);
    }
  }

  // Takes out a tuple that is left, with the values that change least first. False after the last.
  bool next(Ints& tuple) {
    for (; next_ < len(tables_); tables_[next_++].thin(true))
      if (tables_[next_].next(tuple)) return true;
    return list && list->next(tuple);
  }

  // The tuple just taken out.
  void settle(bool is_valid) {
    const bool is_listed = next_ == len(tables_);
    if (is_valid)
      ++(is_listed ? list->counts : tables_[next_].counts).covered;
    else
      is_listed ? list->refute() : tables_[next_].refute();
  }

 private:
  const RowLayout& layout_;
  const Scope& scope_;
  const Draft& draft_;
  Partner& partner_;
  const i32 column_, k_;
  const double share_, num_tables_;
  std::vector<Demand> demands_;
  std::deque<ColumnTables> tables_;
  i32 taken_ = -1, next_ = 0;
  bool is_listed_ = false;

  // Many tables are in two halves, for two threads.
  void cut() {
    const i32 parts = num_tables_ < column_tuning::kHalvedTables ? 1 : 2;
    for (i32 first = layout_.first[column_], end = layout_.first[column_ + 1]; first < end;
         first += 64)
      for (i32 at = 0; at < parts; ++at) {
        const double size = share_ / parts;
        const ColumnTables::Slice slice{first, std::min(64, end - first), at * size,
                                        (at + 1) * size};
        tables_.emplace_back(layout_, scope_, draft_, demands_, slice, k_);
      }
  }

  i64 ticks() const {
    i64 count = 0;
    for (const ColumnTables& own : tables_) count += own.size();
    return 2 * column_ticks::kTable * count;
  }

  template <class Work>
  void each(i64 ticks, Work work) {
    partner_.both(len(tables_) > 1 ? ticks : 0, [&](i32 side) {
      for (i32 at = side; at < len(tables_); at += 2) work(tables_[at], side);
    });
  }
};

}  // namespace dtk
