// Builds rows a column at a time, the widest first (IPOG, by Lei and others). Only the tuples with
// the new column are held. Each row takes the value that covers most, and what is left goes into
// open cells or new rows. A tuple that no row takes is refuted, so the total becomes exact too.
#pragma once

#include "columns/open_rows.hpp"
#include "columns/pending.hpp"

namespace dtk {

class ColumnBuilder {
 public:
  struct Order {
    i32 k;
    bool completes;  // then k is only for `reach`; otherwise it makes k rows and leaves the rest
    i32 most_rows;
    i32 most_noted;      // if the wanted tuples are to be noted
    double listed_from;  // tuples of a column
  };

  // The layout's listed tuples are the required rows. The `sown` ones follow them.
  ColumnBuilder(const RowLayout& layout, const Scope& scope, Order order, Rows sown, Means means,
                u64 seed)
      : layout_(layout),
        scope_(scope),
        order_(order),
        means_(means),
        most_rows_(order.completes ? order.most_rows : order.k),
        share_(order.completes ? 1 : sampled_share(layout, scope, order.k)),
        draft_(layout, scope, seed),
        partner_(means.two_threads),
        families_(scope.by_column(layout.num_shown)),
        columns_(count_up(layout.num_shown)),
        earlier_of_(scope.families.size()),
        earlier_values_(draft_.beside.words),
        sown_(std::move(sown)),
        random_(seed + 1),
        scattered_(sown_.empty() ? column_tuning::kFirstScattered : 0) {
    if (seed) random_.shuffle(columns_);
    if (scope.positive >= 0) add_earlier(layout.column_of[scope.positive]);
  }

  bool has_required = false;  // whether the required rows are all in
  Ragged noted;

  i32 size() const { return draft_.size(); }
  bool is_complete() const {
    return stage_ == kEnd && order_.completes && draft_.is_sure && !(is_full_ && size());
  }
  // Only `covered` holds, as a least amount, unless it is complete.
  Counts counts() const {
    Counts sum = counts_;
    if (pending_ && is_counted_) sum.add(pending_->counts());
    return sum;
  }

  // True once it has ended.
  bool run(Budget& budget) {
    while (stage_ != kEnd && budget.spend(take_work())) {
      if (stage_ == kLoad) {
        if (draft_.load(budget)) order_columns();
      } else if (stage_ == kSeed) {
        seed(budget);
      } else if (stage_ == kNarrow) {
        at_ < draft_.num_values ? draft_.narrow(at_++, budget) : begin_column();
      } else if (stage_ == kScatter) {
        at_ < size() ? scatter(at_++, budget) : begin_list();
      } else if (stage_ == kList) {
        if (!pending_->grow()) end_list();
      } else if (stage_ == kExisting) {
        at_ < scope_.existing.size() ? pending_->leave_out(scope_.existing[at_++]) : begin_rows();
      } else if (stage_ == kRows) {
        at_ < size() && !pending_->is_empty() && !order_.most_noted ? extend(next_row(), budget)
                                                                    : begin_rest();
      } else if (stage_ == kRest) {
        has_room() && pending_->next(tuple_) ? place(budget) : next_column();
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
  enum Stage { kLoad, kSeed, kNarrow, kScatter, kList, kExisting, kRows, kRest, kEnd };
  const RowLayout& layout_;
  const Scope& scope_;
  const Order order_;
  const Means means_;
  const i32 most_rows_;
  const double share_;  // of the tables, that is looked at
  Draft draft_;
  Partner partner_;
  const Ragged families_;
  Ints columns_, earlier_, tuple_, asked_, found_;
  Lists earlier_of_;  // each family
  Bits earlier_values_;
  Rows sown_;
  Random random_;
  double scattered_;  // the share of the rows that get random values
  Counts counts_;
  Demands demands_;
  std::optional<Pending> pending_;
  std::vector<OpenRows> open_;  // by their value in the new column, and last those without one
  std::vector<u32> gains_;
  Stage stage_ = kLoad;
  i32 num_done_ = 0, column_ = -1, last_value_ = 0, at_ = 0;
  i64 stride_ = 1;
  bool is_full_ = false, is_counted_ = true;

  i32 level() const { return layout_.level(column_); }
  void enter(Stage stage) {
    stage_ = stage;
    at_ = 0;
  }

  i64 take_work() {
    i64 work = row_ticks::kValue + std::exchange(draft_.work, 0);
    for (OpenRows& rows : open_) work += std::exchange(rows.work, 0);
    return work + (pending_ ? pending_->take_work() : 0);
  }

  // The widest first, and of those the ones with a value that rules out most. It finds room only
  // while the rows are still open.
  void order_columns() {
    sort_by(columns_, [&](i32 column) {
      i64 fewest = draft_.num_values, alive = 0;
      for (i32 value = layout_.first[column]; value < layout_.first[column + 1]; ++value) {
        const u64* const beside = draft_.beside.of(value);
        const i64 count = count_common(beside, beside, 0, draft_.beside.words);
        alive += count > 0;
        fewest = count ? std::min(fewest, count) : fewest;
      }
      return fewest - (alive << 32);
    });
    enter(kSeed);
  }

  // The required rows, sharing rows only if they must. For a fixed k, then all the others.
  void seed(Budget& budget) {
    if (at_ < layout_.listed.size()) {
      const Ints values = layout_.listed[at_++].copy();
      for (i32 row = 0; layout_.listed.size() > order_.k && row < size(); ++row)
        if (draft_.fix(row, values, budget)) return;
      is_full_ |= size() == most_rows_ || !draft_.append(values, budget);
      return;
    }
    has_required = !is_full_;
    if (!sown_.empty() && size() < most_rows_) {
      draft_.adopt(sown_.back(), budget);
      return sown_.pop_back();
    }
    if (size() < (order_.completes ? 1 : order_.k)) {
      if (!draft_.append({}, budget)) stage_ = kEnd;
      return;
    }
    // Of k rows, the first columns are spread evenly, at a lower strength or as far as rules allow.
    for (i32 row = 0, column = columns_[0]; !order_.completes && row < size(); ++row) {
      if (scope_.positive >= 0) draft_.fix(row, {scope_.positive}, budget);
      draft_.fix(row, {layout_.first[column] + row % layout_.level(column)}, budget);
    }
    scattered_ ? begin_column() : enter(kNarrow);
  }

  void begin_column() {
    if (num_done_ == len(columns_) || is_full_) return enter(kEnd);
    column_ = columns_[num_done_];
    last_value_ = level() - 1;
    demands_ = {};
    is_counted_ = true;
    const bool may_list = order_.completes && size() <= column_tuning::kListedRows;
    for (i32 at : families_[column_]) {
      const Family& family = scope_.families[at];
      const Demand demand{&family, &earlier_of_[at],
                          std::min(family.strength - 1, len(earlier_of_[at]))};
      if (demand.size + 1 < family.strength && order_.completes) continue;
      is_counted_ &= demand.size + 1 == family.strength;
      demands_.add(layout_, column_, demand, may_list ? order_.listed_from : HUGE_VAL);
    }
    const double least = column_tuning::kLeastSampled / (demands_.num_tables + 1);
    pending_.emplace(layout_, scope_, draft_, partner_, demands_, column_, order_.k,
                     std::min(1.0, std::max(share_, least)));
    enter(demands_.listed.empty() ? kList : kScatter);
  }

  // Rows with few fixed cells keep their freedom.
  void scatter(i32 row, Budget& budget) {
    if (order_.most_noted || random_.unit() > scattered_) return;
    if (2 * num_open(row) > len(earlier_)) return;
    const i32 value = layout_.first[column_] + random_.below(level());
    if (!has(draft_.possible(row), value) || !draft_.fix(row, {value}, budget)) keep(row, budget);
  }

  void keep(i32 row, Budget& budget) {
    if (const i32 cell = draft_.cells(row)[column_]; cell < 0)
      draft_.fix(row, {layout_.first[column_] + ~cell}, budget);
  }

  void begin_list() {
    pending_->list.emplace(layout_, scope_, draft_, demands_.listed, column_, means_);
    enter(kList);
  }

  void end_list() {
    const double left = pending_->list ? pending_->list->size() : HUGE_VAL;
    if (!demands_.listed.empty()) scattered_ = demands_.next_scattered(scattered_, left);
    enter(kExisting);
  }

  void begin_rows() {
    pending_->begin_rows();
    enter(kRows);
    const bool mixes = !pending_->list && column_tuning::kMixedFrom * demands_.num_tuples <
                                              size() * demands_.num_tables;
    for (stride_ = mixes ? 1 + i64(0.618 * size()) : 1; std::gcd(stride_, size()) > 1;) ++stride_;
  }

  // Rows that were made together are alike. Mixed, they soon fill the small tables.
  i32 next_row() { return i32(at_++ * stride_ % size()); }

  // Of equal gains the value that follows the last row's wins, which lays regular patterns. Without
  // a gain the cell stays open.
  void extend(i32 row, Budget& budget) {
    pending_->look(row, gains_);
    const i32 first = layout_.first[column_];
    while (true) {
      i32 best = -1;
      for (i32 tried = 0, at = last_value_; tried < level(); ++tried) {
        at = at + 1 == level() ? 0 : at + 1;
        if (gains_[at] > (best < 0 ? 0 : gains_[best]) && has(draft_.possible(row), first + at))
          best = at;
      }
      draft_.work += level();
      if (best < 0) return;
      tuple_.assign(1, first + best);
      if (draft_.fix(row, tuple_, budget))
        return pending_->cover(row, first + (last_value_ = best));
      gains_[best] = 0;
    }
  }

  void begin_rest() {
    pending_->end_rows();
    enter(kRest);
    if (!is_counted_ || pending_->is_empty()) return;
    Lists sides(level() + 1);
    bool any = order_.completes;
    for (i32 row = 0; row < size(); ++row)
      if (num_open(row) || order_.most_noted) {
        sides[side_of(row)].push_back(row);
        any = true;
      }
    for (i32 at = 0; any && at <= level(); ++at) open_.emplace_back(draft_, std::move(sides[at]));
  }

  i32 side_of(i32 row) const {
    return draft_.cells(row)[column_] < 0 ? level() : draft_.cells(row)[column_];
  }
  i32 num_open(i32 row) {
    draft_.work += draft_.beside.words;
    return len(earlier_) -
           count_common(draft_.fixed(row), earlier_values_.data(), 0, draft_.beside.words);
  }

  void add_earlier(i32 column) {
    earlier_.push_back(column);
    for (i32 value = layout_.first[column]; value < layout_.first[column + 1]; ++value)
      put(earlier_values_.data(), value);
  }

  // A row that has just been changed may have tuples of other tables that are not yet struck.
  void enlist(i32 row) {
    if (demands_.num_tables > 1) open_[side_of(row)].add(row);
  }

  // Of k rows, the cells that are still open may be bound by rules, and then take no tuple.
  bool has_room() const {
    return !is_full_ && !open_.empty() &&
           (order_.completes || at_ < column_tuning::kRefusals * (i64{1} + size()));
  }

  void place(Budget& budget) {
    if (scope_.lacks_sign(tuple_) && !std::count(tuple_.begin(), tuple_.end(), scope_.positive))
      tuple_.insert(tuple_.begin(), scope_.positive);
    const bool is_valid = is_placed(budget);
    pending_->settle(is_valid);
    if (!order_.completes) at_ = is_valid ? 0 : at_ + 1;
    draft_.work += row_ticks::kValue * len(tuple_);
    if (!is_valid || !order_.most_noted) return;
    noted.push(tuple_);
    is_full_ |= noted.size() > order_.most_noted;
  }

  // If it completes and is not full, false means that no row can have the tuple.
  bool is_placed(Budget& budget) {
    asked_ = tuple_;
    if (layout_.column_of[tuple_[0]] == column_) std::swap(tuple_[0], tuple_.back());
    const i32 value = tuple_.back(), place = value - layout_.first[column_];
    if (order_.most_noted && !layout_.rules.size()) return true;
    for (i32 side : {place, level()}) {
      OpenRows& rows = open_[side];
      tuple_.pop_back();
      const bool is_had = rows.find(tuple_, found_, side == place);
      tuple_.push_back(value);
      if (is_had) return true;
      const bool asks = order_.completes ? side == place : !found_.empty();
      if (asks && !draft_.is_plausible(asked_)) return false;
      for (i32 at : found_) {
        const i32 row = rows.rows[at];
        if (!has(draft_.possible(row), value) || !draft_.fix(row, tuple_, budget)) continue;
        side == place ? rows.update(at) : rows.remove(at);
        if (side != place) enlist(row);
        return true;
      }
    }
    is_full_ |= order_.completes && size() == most_rows_;
    if (size() == most_rows_ || !draft_.append(tuple_, budget)) return false;
    enlist(size() - 1);
    return true;
  }

  void next_column() {
    counts_ = counts();
    open_.clear();
    pending_.reset();
    Budget none(0, nullptr);
    for (i32 row = 0; !is_counted_ && row < size(); ++row) keep(row, none);
    add_earlier(column_);
    for (i32 family : families_[column_]) earlier_of_[family].push_back(column_);
    ++num_done_;
    begin_column();
  }
};

}  // namespace dtk
