// The tally for wide columns and many rows: a counter for each tuple, which also names its row
// while it has only one. Some rows are frozen, and the small tables, which these fill, are let go.
#pragma once

#include "base/partner.hpp"
#include "columns/ledger.hpp"

namespace dtk {

class TableTally : public Tally {
 public:
  // The first `frozen` rows stay as they are. All tables together have at most `cells` cells.
  TableTally(Ledger& ledger, const Scope& scope, Partner& partner, i32 frozen, size_t cells)
      : ledger_(ledger),
        layout_(ledger.layout),
        scope_(scope),
        partner_(partner),
        num_safe_(scope.existing.size() + frozen),
        size_(scope.existing.size() + ledger.num_rows),
        places_(size_t(size_) * layout_.num_shown, kOpen),
        is_positive_(size_, scope.positive < 0),
        tables_with_(layout_.num_columns()),
        is_done_(layout_.num_columns()) {
    const auto note = [&](i32 at, i32 value) {
      const i32 column = layout_.column_of[value];
      is_positive_[at] |= value == scope.positive;
      if (column < layout_.num_shown)
        places_[size_t(column) * size_ + at] = u16(value - layout_.first[column]);
    };
    for (i32 at = 0; at < scope.existing.size(); ++at)
      for (i32 value : scope.existing[at]) note(at, value);
    for (i32 row = 0; row < ledger.num_rows; ++row) {
      for_bits(ledger.row(row), 0, layout_.num_values(),
               [&](i32 value) { note(scope.existing.size() + row, value); });
      if (row < frozen) take(ledger.movable.data(), row);
    }
    counters_.reserve(cells);
    subset_ = count_up(scope.families[0].strength);
  }

  bool load(Budget& budget) override {
    while (family_ < len(scope_.families) && budget.spend(std::exchange(ledger_.work, 0))) {
      for (Side& side : sides_) next_table(side.columns);
      partner_.both(size_, [&](i32 at) { count(sides_[at]); });
      for (Side& side : sides_) keep(side);
    }
    if (family_ < len(scope_.families)) return false;
    places_ = {};
    return true;
  }

  // A table is updated with the first of its columns that changes.
  void change(i32 row, const u64* next, const Ints& columns) override {
    read(ledger_.row(row), rows_[0]);
    read(next, rows_[1]);
    for (i32 column : columns) {
      update(row, tables_with_[column], 0, 2);
      is_done_[column] = true;
    }
    for (i32 column : columns) is_done_[column] = false;
  }

  bool toggle(i32 row, i32 by, Budget&) override {
    for (Ints& places : rows_) read(ledger_.row(row), places);
    update(row, tables_, by > 0, 1 + (by > 0));
    return true;
  }

  // A counter that has filled up looks safe. Frozen rows make that all but impossible.
  bool is_spent() const override { return sides_[0].has_filled || sides_[1].has_filled; }

 private:
  using u16 = std::uint16_t;
  // A counter has the number of rows in its low bits, and above them the sum of their numbers.
  static constexpr u32 kShift = 12, kSafe = (1 << kShift) - 1;
  static constexpr u16 kOpen = 0xffff;
  static constexpr i32 kBatch = 256;
  struct Side {
    News news;
    Ints columns, tuple;
    std::vector<u32> counters;
    bool is_watched = false, has_filled = false;
  };
  Ledger& ledger_;
  const RowLayout& layout_;
  const Scope& scope_;
  Partner& partner_;
  const i32 num_safe_, size_;
  std::vector<u16> places_;  // column by column, the existing rows first
  std::vector<u8> is_positive_;
  std::vector<u32> counters_;
  // Each table is its first counter, its number of columns, and each of those with its stride.
  Ints records_, tables_;
  Lists tables_with_;
  Side sides_[2];
  Ints subset_, rows_[2], is_done_;  // the places in a row before and after its change
  i32 family_ = 0;

  static u32 mark(i32 row) { return u32(row) << kShift | 1; }

  // No columns after the last.
  void next_table(Ints& columns) {
    for (columns.clear(); columns.empty() && family_ < len(scope_.families);) {
      const Family& family = scope_.families[family_];
      for (i32 at : subset_) columns.push_back(family.columns[at]);
      if (family.excludes(columns)) columns.clear();
      if (!next_subset(subset_, len(family.columns)) && ++family_ < len(scope_.families))
        subset_ = count_up(scope_.families[family_].strength);
    }
  }

  // Each row's cell, or `none`.
  void locate(const Ints& columns, i32 first, i32 count, u32 none, u32* cells) const {
    u32 open[kBatch] = {};
    u16 places[kBatch] = {};
    std::fill_n(cells, kBatch, 0);
    for (i32 column : columns) {
      std::copy_n(&places_[size_t(column) * size_ + first], count, places);
      const u32 level = layout_.level(column);
      for (i32 at = 0; at < kBatch; ++at) {
        cells[at] = cells[at] * level + places[at];
        open[at] |= places[at] == kOpen;
      }
    }
    for (i32 at = 0; at < kBatch; ++at) cells[at] = open[at] ? none : cells[at];
    for (i32 at = 0; scope_.positive >= 0 && at < count; ++at) {
      const auto is_negative = [&](i32 column) {
        return scope_.is_negative(layout_.first[column] +
                                  places_[size_t(column) * size_ + first + at]);
      };
      if (!is_positive_[first + at] && std::none_of(columns.begin(), columns.end(), is_negative))
        cells[at] = none;
    }
  }

  void count(Side& side) const {
    side.is_watched = false;
    if (side.columns.empty()) return;
    u32 size = 1, cells[kBatch];
    for (i32 column : side.columns) size *= layout_.level(column);
    side.counters.assign(size + 1, 0);
    u32* const counters = side.counters.data();
    counters[size] = kSafe;
    i32 first = 0, count = 0;
    for (u32 left = size; first < size_ && left; first += count) {
      count = std::min(kBatch, (first < num_safe_ ? num_safe_ : size_) - first);
      locate(side.columns, first, count, size, cells);
      const i32 row = first - scope_.existing.size();
      for (i32 at = 0; first < num_safe_ && at < count; ++at)
        left -= !std::exchange(counters[cells[at]], kSafe);
      for (i32 at = 0; first >= num_safe_ && at < count; ++at) {
        const u32 own = counters[cells[at]];
        if ((own & kSafe) == kSafe - 1) side.has_filled = true;
        counters[cells[at]] = own + (mark(row + at) & -u32((own & kSafe) != kSafe));
      }
    }
    side.news.work += column_ticks::kCounted * (i64(first) + size);
    for (u32 cell = 0; cell < size; ++cell) {
      const u32 rows = counters[cell] & kSafe;
      side.is_watched |= rows && rows != kSafe;
      if (rows != 1) continue;
      side.tuple.resize(side.columns.size());
      for (u32 at = len(side.columns), rest = cell; at--;) {
        const u32 level = layout_.level(side.columns[at]);
        side.tuple[at] = layout_.first[side.columns[at]] + i32(rest % level);
        rest /= level;
      }
      report(side, {i32(counters[cell] >> kShift), -1, 1});
    }
  }

  void report(Side& side, News::Item item) const {
    if (scope_.lacks_sign(side.tuple)) side.tuple.push_back(scope_.positive);
    side.news.tuples.push(side.tuple);
    side.news.items.push_back(item);
  }

  void keep(Side& side) {
    ledger_.take(side.news, true);
    if (!side.is_watched) return;
    tables_.push_back(len(records_));
    records_.insert(records_.end(), {len(counters_), len(side.columns)});
    i32 stride = len(side.counters) - 1;
    for (i32 column : side.columns) {
      records_.insert(records_.end(), {column, stride /= layout_.level(column)});
      tables_with_[column].push_back(tables_.back());
    }
    counters_.insert(counters_.end(), side.counters.begin(), side.counters.end() - 1);
  }

  void read(const u64* row, Ints& places) const {
    places.clear();
    for (i32 column = 0; column < layout_.num_shown; ++column)
      places.push_back(layout_.value_in(row, column) - layout_.first[column]);
  }

  // In step 0 the row leaves its cell of each table, and in step 1 it enters the new one.
  void update(i32 row, const Ints& tables, i32 first_step, i32 end_step) {
    const i64 ticks = column_ticks::kCounter * len(tables);
    partner_.both(ticks, [&](i32 at) {
      const i32 half = len(tables) / 2, end = at ? len(tables) : half;
      for (i32 first = at * half; first < end; first += kBatch)
        update(sides_[at], row, {&tables[first], &tables[first] + std::min(kBatch, end - first)},
               first_step, end_step);
    });
    ledger_.work += ticks;
    for (Side& side : sides_) ledger_.take(side.news);
  }

  void update(Side& side, i32 row, Span tables, i32 first_step, i32 end_step) {
    struct {
      u32* counters[2];
      const i32* record;
    } visits[kBatch], *last = visits;
    const i32 *const before = rows_[0].data(), *const after = rows_[1].data(),
                     *const is_done = is_done_.data();
    for (i32 table : tables) {
      const i32* const record = last->record = records_.data() + table;
      i32 left = record[0], entered = left, skips = 0;
      for (const i32 *own = record + 2, *end = own + 2 * record[1]; own < end; own += 2) {
        left += before[*own] * own[1];
        entered += after[*own] * own[1];
        skips |= is_done[*own];
      }
      __builtin_prefetch(last->counters[0] = counters_.data() + left);
      __builtin_prefetch(last->counters[1] = counters_.data() + entered);
      last += !skips;
    }
    const bool is_positive = scope_.positive < 0 || has(ledger_.row(row), scope_.positive);
    for (i32 step = first_step; step < end_step; ++step)
      for (const auto* visit = visits; visit < last; ++visit) {
        if (!is_positive && scope_.lacks_sign(spell(side, visit->record, step))) continue;
        u32& counter = *visit->counters[step];
        const u32 old = counter, others = step ? old : old - mark(row);
        counter = (old & kSafe) == kSafe ? old : others + step * mark(row);
        if ((others & kSafe) > 1) {
          side.has_filled |= step && (old & kSafe) == kSafe - 1;
          continue;
        }
        spell(side, visit->record, step);
        report(side, {row, others & 1 ? i32(others >> kShift) : -1, 2 * step - 1});
      }
  }

  const Ints& spell(Side& side, const i32* record, i32 step) const {
    side.tuple.clear();
    for (const i32 *own = record + 2, *end = own + 2 * record[1]; own < end; own += 2)
      side.tuple.push_back(layout_.first[*own] + rows_[step][*own]);
    return side.tuple;
  }
};

}  // namespace dtk
