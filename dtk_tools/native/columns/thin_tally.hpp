// The tally for many narrow columns. It keeps nothing, and asks the rows' bitsets at each change.
#pragma once

#include "base/partner.hpp"
#include "columns/ledger.hpp"

namespace dtk {

class ThinTally : public Tally {
 public:
  ThinTally(Ledger& ledger, const Scope& scope, Partner& partner, Means means)
      : ledger_(ledger),
        layout_(ledger.layout),
        scope_(scope),
        partner_(partner),
        families_(scope.by_column(layout_.num_columns())),
        sides_{{{scope, ledger.holders, nullptr, means}, {}, {}, {}},
               {{scope, ledger.holders, nullptr, means}, {}, {}, {}}} {
    const Holders& holders = ledger.holders;
    Ints counts;
    for (i32 value = 0; value < layout_.shown_values(); ++value)
      counts.push_back(count_common(holders.of(value), holders.of(value), 0, holders.words));
    for (const Family& family : scope.families) {
      Ints& values = values_.emplace_back();
      for (i32 column : family.columns)
        for (i32 value = layout_.first[column]; value < layout_.first[column + 1]; ++value)
          if (counts[value]) values.push_back(value);
      sort_by(values, [&](i32 value) { return counts[value]; });
    }
    for (u8 is_implied : implied_columns(counts)) matters_.push_back(!is_implied);
    matters_.resize(layout_.num_columns());
  }

  bool load(Budget& budget) override { return toggle(-1, 1, budget); }

  // A tuple counts with the first of its columns that changes.
  void change(i32 row, const u64* next, const Ints& columns) override {
    const u64* const rows[] = {ledger_.row(row), next};
    for (i32 column : columns) {
      if (!std::exchange(matters_[column], false)) continue;
      restored_.push_back(column);
      for (i32 family : families_[column]) {
        partner_.both(last_ticks_, [&](i32 at) {
          Side& side = sides_[at];
          gather(family, rows[at], side.values, side.news.work);
          begin(side, family, row, layout_.value_in(rows[at], column), side.values, 0);
          run(side, row, at ? 1 : -1, i64{1} << 60);
        });
        last_ticks_ = sides_[0].news.work + sides_[1].news.work;
        for (Side& side : sides_) ledger_.take(side.news);
      }
    }
    for (i32 column : std::exchange(restored_, {})) matters_[column] = true;
  }

  // Row -1 stands for all of them at once.
  bool toggle(i32 row, i32 by, Budget& budget) override {
    while (budget.spend(std::exchange(ledger_.work, 0))) {
      for (Side& side : sides_) {
        for (; next_ >= len(own_) && family_ + 1 < len(values_); next_ = 0)
          gather(++family_, row < 0 ? nullptr : ledger_.row(row), own_, ledger_.work);
        if (side.tuples.is_idle() && next_ < len(own_)) {
          begin(side, family_, row, own_[next_], own_, next_ + 1);
          ++next_;
        }
      }
      if (sides_[0].tuples.is_idle() && sides_[1].tuples.is_idle() && next_ >= len(own_) &&
          family_ + 1 == len(values_)) {
        family_ = -1;
        next_ = 1 << 30;
        return true;
      }
      partner_.both(last_ticks_,
                    [&](i32 at) { run(sides_[at], row, by, column_tuning::kSharedTicks); });
      last_ticks_ = sides_[0].news.work + sides_[1].news.work;
      for (Side& side : sides_) ledger_.take(side.news, row < 0);
    }
    return false;
  }

 private:
  struct Side {
    ThinTuples tuples;
    News news;
    const Family* family;
    Ints values;
  };
  Ledger& ledger_;
  const RowLayout& layout_;
  const Scope& scope_;
  Partner& partner_;
  const Ragged families_;
  Side sides_[2];
  Lists values_;  // of each family, the rarest first
  std::vector<u8> matters_;
  Ints own_, restored_;
  i32 family_ = -1, next_ = 1 << 30;
  i64 last_ticks_ = 0;

  // In a complete suite, a column that has one value, or goes with an earlier one, does so in every
  // legal row. Its tuples then follow from those of the others, if these are enough.
  std::vector<u8> implied_columns(const Ints& counts) const {
    const Family& family = scope_.families[0];
    std::vector<u8> implied(layout_.num_shown);
    if (len(scope_.families) > 1 || !family.excluded.empty() || family.strength < 2 ||
        scope_.positive >= 0 || scope_.existing.size() || ledger_.filter)
      return implied;
    const Holders& holders = ledger_.holders;
    std::unordered_map<u64, i32> seen;
    i32 left = len(family.columns);
    for (i32 column : family.columns) {
      u64 key = 0;
      i32 used = 0;
      for (i32 value = layout_.first[column]; value < layout_.first[column + 1]; ++value) {
        u64 own = 0;
        for (i32 word = 0; word < holders.words; ++word)
          own = mixed(own + 1) ^ holders.of(value)[word];
        key += counts[value] ? mixed(own) : 0;
        used += counts[value] > 0;
      }
      left -= implied[column] = used == 1 || seen[key]++;
    }
    if (left < family.strength) implied.assign(implied.size(), 0);
    return implied;
  }

  void gather(i32 family, const u64* row, Ints& values, i64& work) const {
    values.clear();
    for (i32 value : values_[family])
      if ((!row || has(row, value)) && matters_[layout_.column_of[value]]) values.push_back(value);
    work += column_ticks::kMissed * len(values_[family]);
  }

  // With the others from the `first` on.
  void begin(Side& side, i32 family, i32 row, i32 value, const Ints& others, i32 first) const {
    side.family = &scope_.families[family];
    side.tuples.least = row < 0;
    side.tuples.most = 1;
    side.tuples.ignored = row;
    const bool is_positive =
        row < 0 || scope_.positive < 0 || has(ledger_.row(row), scope_.positive);
    side.tuples.add(value, {others.data() + first, others.data() + others.size()},
                    side.family->strength - 1, is_positive);
  }

  void run(Side& side, i32 row, i32 by, i64 ticks) const {
    auto& [tuples, news, family, values] = side;
    tuples.run(ticks);
    Ints columns;
    for (i32 at = 0; at < tuples.found.size(); ++at) {
      const Span tuple = tuples.found[at];
      if (!family->excluded.empty()) {
        columns.clear();
        for (i32 value : tuple)
          if (value != scope_.positive) columns.push_back(layout_.column_of[value]);
        if (family->excludes(columns)) continue;
      }
      const i32 other = tuples.counts[at] ? ledger_.holder(tuple, row, news.work) : -1;
      news.tuples.push(tuple);
      news.items.push_back(row < 0 ? News::Item{other, -1, 1} : News::Item{row, other, by});
    }
    news.work += std::exchange(tuples.work, 0);
    tuples.clear();
  }
};

}  // namespace dtk
