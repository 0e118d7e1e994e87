// A suite that is being made smaller: its rows, the tuples that it misses, and for each cell the
// weight of the tuples that no other row has. Covered tuples are never held.
#pragma once

#include <unordered_map>

#include "columns/thin_tuples.hpp"
#include "rows/row_shape.hpp"

namespace dtk {

// Tuples that a row has gained or lost, and that at most one other row has.
struct alignas(64) News {
  struct Item {
    i32 row, other, by;  // other is -1 for none, and by 1 or -1
  };
  Ragged tuples;
  std::vector<Item> items;
  i64 work = 0;
};

class Ledger {
 public:
  // The loss of a cell that must stay. Stress feeds on itself, so it is capped far below that.
  static constexpr i64 kPinned = i64{1} << 54, kMostWeight = i64{1} << 22;

  // The existing rows follow the others, and may be partial.
  Ledger(const RowLayout& layout, const Scope& scope, const RowShape* filter, const Rows& rows)
      : layout(layout),
        filter(filter),
        num_rows(len(rows)),
        alone(num_rows),
        row_words_(layout.row_words()),
        width_(layout.num_columns()),
        lone_(size_t(num_rows) * width_),
        missed_with_(layout.num_values()),
        may_be_stressed_(kFilter / 64) {
    holders.words = free.words = words_for(num_rows + scope.existing.size());
    holders.bits.resize(size_t(layout.num_values()) * holders.words);
    free.bits.resize(size_t(width_) * free.words, ~u64{0});
    movable.resize(holders.words);
    for (i32 at = 0; at < num_rows; ++at) {
      cells_.insert(cells_.end(), rows[at].begin(), rows[at].end());
      toggle_row(at);
    }
    for (i32 at = 0; at < scope.existing.size(); ++at)
      for (i32 value : scope.existing[at]) put(holders.of(value), num_rows + at);
  }

  const RowLayout& layout;
  const RowShape* const filter;  // if only the tuples in its lattice are wanted
  const i32 num_rows;            // with those that were dropped
  Holders holders;
  Holders free;  // for each column, the rows that lose nothing by a change there
  Bits movable;
  std::vector<i64> alone;  // for each row
  i64 missed_weight = 0, work = 0;

  const u64* row(i32 at) const { return cells_.data() + size_t(at) * row_words_; }
  i32 value(i32 at, i32 column) const { return layout.value_in(row(at), column); }
  i64 loss(i32 at, i32 column) const { return lone_[size_t(at) * width_ + column]; }
  i32 num_missed() const { return len(missed_); }
  const Ints& missed(i32 at) const { return slots_[missed_[at]].tuple; }

  void change(i32 at, i32 from, i32 to) {
    for (i32 value : {from, to}) {
      flip(cells_.data() + size_t(at) * row_words_, value);
      flip(holders.of(value), at);
    }
  }

  // Drops it or takes it back.
  void toggle_row(i32 at) {
    for_bits(row(at), 0, layout.num_values(), [&](i32 value) { flip(holders.of(value), at); });
    flip(movable.data(), at);
  }

  void pin(i32 at, i32 column) {
    if (loss(at, column) < kPinned) add_lone(at, column, kPinned);
  }

  // The first row but the `ignored` one that has the tuple, or -1.
  template <class Tuple>
  i32 holder(const Tuple& tuple, i32 ignored, i64& ticks) const {
    const u64 *const one = holders.of(tuple[0]), *const other = holders.of(tuple[len(tuple) > 1]);
    for (i32 word = 0; word < holders.words; ++word) {
      u64 rows = one[word] & other[word];
      for (i32 at = 2; at < len(tuple); ++at) rows &= holders.of(tuple[at])[word];
      ticks += len(tuple);
      if (ignored >= 0 && word == ignored / 64) rows &= ~(u64{1} << ignored % 64);
      if (rows) return 64 * word + __builtin_ctzll(rows);
    }
    return -1;
  }

  // While loading, no tuple is missed that a row gains.
  void take(News& news, bool is_loading = false) {
    for (i32 at = 0; at < len(news.items); ++at) {
      const auto [row, other, by] = news.items[at];
      const Span tuple = news.tuples[at];
      if (filter && !is_wanted(tuple)) continue;
      const u64 key = is_loading ? 0 : key_of(tuple);
      const i64 weight = column_tuning::kUnit + (is_loading ? 0 : stress_of(key));
      if (other >= 0) {
        credit(other, tuple, -by * weight);
        continue;
      }
      credit(row, tuple, by * weight);
      if (!is_loading) by > 0 ? found(key) : lost(key, tuple, weight);
    }
    work += std::exchange(news.work, 0) + column_ticks::kNews * len(news.items);
    news.tuples.clear();
    news.items.clear();
  }

  // The weight of the missed tuples with `value` that these values complete. One call of `anew`
  // and several of this count each tuple once.
  i64 gain(i32 value, const u64* values) {
    i64 sum = 0;
    for (i32 at : missed_with_[value])
      if (Slot& slot = slots_[at]; has_all(values, slot.tuple) && slot.counted != epoch_) {
        slot.counted = epoch_;
        sum += slot.weight;
      }
    work += column_ticks::kMissed * len(missed_with_[value]);
    return sum;
  }
  void anew() { ++epoch_; }

  // Makes a missed tuple weigh more.
  void stress(i32 at, i64 more) {
    Slot& slot = slots_[missed_[at]];
    Stress& own = stresses_[slot.key];
    more = std::min(more, kMostWeight - slot.weight);
    own.tuple = slot.tuple;
    own.weight += more;
    slot.weight += more;
    missed_weight += more;
    put(may_be_stressed_.data(), slot.key % kFilter);
  }

  // Halves all stress. Nothing may be missed.
  void fade() {
    std::fill(may_be_stressed_.begin(), may_be_stressed_.end(), 0);
    for (auto at = stresses_.begin(); at != stresses_.end();) {
      auto& [tuple, weight] = at->second;
      const i32 row = holder(tuple, -1, work);
      if (holder(tuple, row, work) < 0) credit(row, tuple, weight / 2 - weight);
      if (weight /= 2) put(may_be_stressed_.data(), at->first % kFilter);
      at = weight ? std::next(at) : stresses_.erase(at);
    }
  }

 private:
  static constexpr u32 kFilter = 1 << 17;
  struct Slot {
    Ints tuple, places;  // in missed_with_
    u64 key, counted;
    i64 weight;
    i32 place;  // in missed_
  };
  struct Stress {
    Ints tuple;
    i64 weight = 0;
  };
  const i32 row_words_, width_;
  Bits cells_;
  std::vector<i64> lone_;
  std::vector<Slot> slots_;
  Ints missed_, spare_, sorted_;
  Lists missed_with_;
  std::unordered_map<u64, i32> slot_of_;
  std::unordered_map<u64, Stress> stresses_;
  Bits may_be_stressed_;
  u64 epoch_ = 1;

  static u64 key_of(Span tuple) {
    u64 key = 0;
    for (i32 value : tuple) key += mixed(value + 1);
    return key;
  }

  bool is_wanted(Span tuple) {
    sorted_.assign(tuple.begin(), tuple.end());
    std::sort(sorted_.begin(), sorted_.end());
    return layout.lattice.holds(filter->wanted, sorted_);
  }

  i64 stress_of(u64 key) const {
    if (!has(may_be_stressed_.data(), key % kFilter)) return 0;
    const auto found = stresses_.find(key);
    return found == stresses_.end() ? 0 : found->second.weight;
  }

  void add_lone(i32 at, i32 column, i64 weight) {
    i64& lone = lone_[size_t(at) * width_ + column];
    if (!lone || lone == -weight) flip(free.of(column), at);
    lone += weight;
    if (weight == kPinned) return;
    alone[at] += weight;
  }

  template <class Tuple>
  void credit(i32 at, const Tuple& tuple, i64 weight) {
    if (at < num_rows && has(movable.data(), at))
      for (i32 value : tuple) add_lone(at, layout.column_of[value], weight);
  }

  void lost(u64 key, Span tuple, i64 weight) {
    if (spare_.empty()) spare_.push_back(len(slots_)), slots_.emplace_back();
    const i32 at = slot_of_[key] = spare_.back();
    spare_.pop_back();
    Slot& slot = slots_[at];
    slot.tuple.assign(tuple.begin(), tuple.end());
    slot.places.clear();
    for (i32 value : tuple) {
      slot.places.push_back(len(missed_with_[value]));
      missed_with_[value].push_back(at);
    }
    slot.key = key;
    missed_weight += slot.weight = weight;
    slot.place = len(missed_);
    missed_.push_back(at);
    work += column_ticks::kListed;
  }

  void found(u64 key) {
    const auto entry = slot_of_.find(key);
    if (entry == slot_of_.end()) throw std::logic_error("the suite was not complete");
    const Slot& slot = slots_[entry->second];
    for (i32 at = 0; at < len(slot.tuple); ++at) {
      Ints& list = missed_with_[slot.tuple[at]];
      Slot& last = slots_[list[slot.places[at]] = list.back()];
      const auto own = std::find(last.tuple.begin(), last.tuple.end(), slot.tuple[at]);
      last.places[own - last.tuple.begin()] = slot.places[at];
      list.pop_back();
    }
    slots_[missed_[slot.place] = missed_.back()].place = slot.place;
    missed_.pop_back();
    missed_weight -= slot.weight;
    spare_.push_back(entry->second);
    slot_of_.erase(entry);
    work += column_ticks::kListed;
  }
};

// Tells a ledger which tuples its changes gain and lose. It hears of each before the ledger does.
class Tally {
 public:
  virtual ~Tally() = default;
  // True once it is ready.
  virtual bool load(Budget& budget) = 0;
  // The row is to become `next`, another legal one, which differs in these columns.
  virtual void change(i32 row, const u64* next, const Ints& columns) = 0;
  // The row goes or comes. True once that is done; until then nothing else may be called.
  virtual bool toggle(i32 row, i32 by, Budget& budget) = 0;
  // Whether it can go no further.
  virtual bool is_spent() const { return false; }
};

}  // namespace dtk
