// Builds rows a column at a time, the widest first (IPOG, by Lei and others). Only the tuples with
// the new column are held. Each row takes the value that covers most, and what is left goes into
// open cells or new rows. A tuple that no row takes is refuted, so the total becomes exact too.
#pragma once

#include "rows/column_tables.hpp"
#include "rows/open_rows.hpp"

namespace dtk {

class ColumnBuilder {
 public:
  // The shape's listed tuples are the required rows, and what `existing` rows have is not wanted.
  // Unless it `completes`, it makes k rows and leaves the rest; if it does, k is only for `reach`.
  // From the strength-th widest on, no column may have over 64 values.
  ColumnBuilder(const RowShape& shape, i32 strength, const Ragged& existing, i32 k, bool completes,
                i32 most_rows, u64 seed)
      : layout_(*shape.layout),
        existing_(existing),
        strength_(strength),
        k_(k),
        completes_(completes),
        most_rows_(completes ? most_rows : k),
        draft_(layout_, seed),
        order_(count_up(layout_.num_shown)),
        random_(seed + 1) {
    for (i32 value : existing.items)
      if (value < 0 || value >= layout_.num_values())
        throw std::invalid_argument("a value is out of range");
    if (seed) random_.shuffle(order_);
    sort_by(order_, [&](i32 column) { return -layout_.level(column); });
  }

  u64 covered = 0;  // at least
  // Of a complete run: the wanted tuples, the most in one table, and the most that k rows can have.
  u64 total = 0, largest_table = 0, reach = 0;
  bool has_required = false;  // whether the required rows are all in

  i32 size() const { return draft_.size(); }
  bool is_complete() const {
    return stage_ == kEnd && completes_ && draft_.is_sure && !(is_full_ && size());
  }

  // True once it has ended.
  bool run(Budget& budget) {
    while (stage_ != kEnd && budget.spend(take_work())) {
      if (stage_ == kLoad && draft_.load(budget)) stage_ = kSeed;
      if (stage_ == kSeed) {
        seed(budget);
      } else if (stage_ == kList) {
        if (!tables_->grow()) enter(kExisting);
      } else if (stage_ == kExisting) {
        at_ < existing_.size() ? leave_out(existing_[at_++]) : begin_rows();
      } else if (stage_ == kRows) {
        at_ < size() && !tables_->tables.empty() ? extend(at_++, budget) : begin_rest();
      } else if (stage_ == kRest) {
        at_ < len(tables_->groups) && !is_full_ ? place_next(budget) : next_column();
      }
    }
    return stage_ == kEnd;
  }

  // In a random order, in which each part of them covers about its share.
  Rows rows() const {
    Ints order = count_up(size());
    Random(0).shuffle(order);
    Rows out;
    for (i32 row : order) out.push_back(draft_.whole(row));
    return out;
  }

 private:
  enum Stage { kLoad, kSeed, kList, kExisting, kRows, kRest, kEnd };
  const RowLayout& layout_;
  const Ragged existing_;
  const i32 strength_, k_;
  const bool completes_;
  const i32 most_rows_;
  Draft draft_;
  Ints order_, earlier_, tuple_, found_;
  Random random_;
  std::optional<ColumnTables> tables_;
  std::vector<OpenRows> open_;  // by their value in the new column, and last those without one
  Stage stage_ = kLoad;
  i32 column_ = -1, last_value_ = 0, at_ = 0;
  u32 table_ = 0, cell_ = 0;
  bool is_full_ = false;

  i32 level() const { return layout_.level(column_); }
  bool counts() const { return len(earlier_) + 1 >= strength_; }
  void enter(Stage stage) {
    stage_ = stage;
    at_ = 0;
  }

  i64 take_work() {
    i64 work = row_ticks::kValue + std::exchange(draft_.work, 0);
    for (OpenRows& rows : open_) work += std::exchange(rows.work, 0);
    return work + (tables_ ? std::exchange(tables_->work, 0) : 0);
  }

  // The required rows, sharing rows only if they must. For a fixed k, then all the others.
  void seed(Budget& budget) {
    if (at_ < layout_.listed.size()) {
      const Ints values = layout_.listed[at_++].copy();
      for (i32 row = 0; layout_.listed.size() > k_ && row < size(); ++row)
        if (draft_.fix(row, values, budget)) return;
      is_full_ |= size() == most_rows_ || !draft_.append(values, budget);
      return;
    }
    has_required = !is_full_;
    if (size() < (completes_ ? 1 : k_)) {
      if (!draft_.append({}, budget)) stage_ = kEnd;
      return;
    }
    // Of k rows, the first columns are spread evenly, at a lower strength or as far as rules allow.
    i32 count = completes_ ? strength_ - 1 : 1;
    while (layout_.level(order_[count]) > 64) ++count;
    earlier_.assign(order_.begin(), order_.begin() + count);
    for (i32 row = 0; !completes_ && row < size(); ++row)
      for (i32 column : earlier_) {
        const i32 place = column == order_[0] ? row : random_.below(layout_.level(column));
        if (!draft_.fix(row, {layout_.first[column] + place % layout_.level(column)}, budget))
          keep(row, column, budget);
      }
    begin_column();
  }

  void keep(i32 row, i32 column, Budget& budget) {
    if (const i32 cell = draft_.cells(row)[column]; cell < 0)
      draft_.fix(row, {layout_.first[column] + ~cell}, budget);
  }

  void begin_column() {
    if (earlier_.size() == order_.size() || is_full_) return enter(kEnd);
    column_ = order_[earlier_.size()];
    tables_.emplace(layout_, draft_, earlier_, std::min(strength_ - 1, len(earlier_)), column_);
    last_value_ = level() - 1;
    enter(kList);
  }

  void leave_out(Span values) {
    std::vector<Draft::Cell> cells(layout_.num_columns(), -1);
    for (i32 value : values)
      cells[layout_.column_of[value]] =
          Draft::Cell(value - layout_.first[layout_.column_of[value]]);
    if (cells[column_] < 0 || !counts()) return;
    u32 gains[64] = {};
    tables_->look(cells.data(), gains);
    tables_->cover(cells[column_]);
  }

  void thin(bool now) {
    tables_->thin(now, [&](u64 wanted) {
      total += wanted;
      largest_table = std::max(largest_table, wanted);
      reach += std::min(wanted, u64(k_));
    });
  }

  void begin_rows() {
    for (auto& table : tables_->tables) table.wanted = table.left;
    thin(true);
    enter(kRows);
  }

  // Of equal gains the value that follows the last row's wins, which lays regular patterns. Without
  // a gain the cell stays open.
  void extend(i32 row, Budget& budget) {
    u32 gains[64] = {};
    tables_->look(draft_.cells(row), gains);
    const i32 first = layout_.first[column_];
    while (true) {
      i32 best = -1;
      for (i32 tried = 0, at = last_value_; tried < level(); ++tried) {
        at = at + 1 == level() ? 0 : at + 1;
        if (gains[at] > (best < 0 ? 0 : gains[best]) && has(draft_.possible(row), first + at))
          best = at;
      }
      if (best < 0) break;
      tuple_.assign(1, first + best);
      if (draft_.fix(row, tuple_, budget)) {
        tables_->cover(best);
        covered += counts() ? gains[best] : 0;
        last_value_ = best;
        break;
      }
      gains[best] = 0;
    }
    thin(false);
  }

  void begin_rest() {
    thin(true);
    enter(kRest);
    table_ = cell_ = 0;
    if (!counts() || tables_->tables.empty()) return void(at_ = len(tables_->groups));
    for (i32 at = 0; at <= level(); ++at) open_.emplace_back(layout_, earlier_);
    bool any = completes_;
    for (i32 row = 0; row < size(); ++row) any |= enlist(row, false);
    if (!any) at_ = len(tables_->groups);
  }

  // A row that has just been changed may have tuples that are not yet struck.
  bool enlist(i32 row, bool is_changed) {
    const Draft::Cell* cells = draft_.cells(row);
    const auto is_open = [&](i32 column) { return cells[column] < 0; };
    if (std::none_of(earlier_.begin(), earlier_.end(), is_open) &&
        (!is_changed || len(earlier_) + 1 == strength_))
      return false;
    open_[cells[column_] < 0 ? level() : cells[column_]].add(draft_, row);
    return true;
  }

  void place_next(Budget& budget) {
    const auto& group = tables_->groups[at_];
    auto& table = tables_->tables[table_];
    cell_ = tables_->next_cell(std::max(cell_, table.first));
    for_ones(tables_->bits(cell_), 0, [&](i32 place) {
      tables_->values_of(group, table, cell_, tuple_);
      if (is_placed(place, budget))
        ++covered;
      else
        --table.wanted;
      tables_->strike(table, cell_, place);
    });
    if (!table.left && ++table_ == group.end) ++at_;
  }

  // If it completes and is not full, false means that no row can have the tuple.
  bool is_placed(i32 place, Budget& budget) {
    const i32 value = layout_.first[column_] + place;
    tuple_.push_back(value);
    if (!draft_.is_plausible(tuple_)) return false;
    for (i32 side : {place, level()}) {
      OpenRows& rows = open_[side];
      tuple_.pop_back();
      const bool is_had = rows.find(tuple_, found_);
      tuple_.push_back(value);
      if (is_had && side == place) return true;
      for (i32 at : found_) {
        const i32 row = rows.rows[at];
        if (!has(draft_.possible(row), value) || !draft_.fix(row, tuple_, budget)) continue;
        rows.update(draft_, at, side == place);
        if (side != place) enlist(row, true);
        return true;
      }
    }
    is_full_ |= completes_ && size() == most_rows_;
    if (size() == most_rows_ || !draft_.append(tuple_, budget)) return false;
    enlist(size() - 1, true);
    return true;
  }

  void next_column() {
    thin(true);
    open_.clear();
    tables_.reset();
    Budget none(0, nullptr);
    for (i32 row = 0; !counts() && row < size(); ++row) keep(row, column_, none);
    earlier_.push_back(column_);
    begin_column();
  }
};

}  // namespace dtk
