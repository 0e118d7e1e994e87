// Rows of which some cells are still open. Invariant: with the values that its open cells hold for
// the time being, each row is legal.
#pragma once

#include "columns/thin_tuples.hpp"
#include "rows/partial_row.hpp"
#include "rows/repair.hpp"

namespace dtk {

class Draft {
 public:
  using Cell = std::int16_t;  // the value's place in its column, or ~place while the cell is open

  Draft(const RowLayout& layout, const Scope& scope, u64 seed)
      : num_values(scope.positive < 0 ? layout.shown_values()
                                      : layout.first[layout.column_of[scope.positive] + 1]),
        layout_(layout),
        width_(layout.num_columns()),
        stride_(width_ + 1),
        words_(words_for(num_values)),
        mender_(layout),
        prober_(layout),
        random_(seed),
        repair_(
            layout, [](i32, const u64*) { return 0; }, work, random_) {
    beside.words = words_;
  }

  const i32 num_values;  // that tuples have
  Holders beside;        // for each of them, those that propagation does not rule out
  i64 work = 0;
  bool is_sure = true;  // until SAT is stopped, after which a refusal proves nothing

  i32 size() const { return i32(cells_.size() / stride_); }
  // After the last column comes one that has always its only value.
  const Cell* cells(i32 row) const { return &cells_[size_t(row) * stride_]; }
  bool is_fixed(i32 row, i32 value) const { return cells(row)[column(value)] == place(value); }
  const u64* fixed(i32 row) const { return &fixed_[size_t(row) * words_]; }
  // What is beside all of a row's fixed values.
  const u64* possible(i32 row) const { return &possible_[size_t(row) * words_]; }
  // For each value, those of 64 rows in which it is fixed.
  const u64* block(i32 at) const { return &blocks_[size_t(at) * num_values]; }

  // True once it is ready.
  bool load(Budget& budget) {
    if (!mender_.load(budget) || !prober_.load(budget)) return false;
    Bits own;
    for (i32 value = i32(beside.bits.size() / words_); value < num_values; ++value) {
      if (!budget.spend(prober_.take_work() + words_)) return false;
      const bool is_alive = prober_.clear() && prober_.push(std::array{value});
      prober_.possible(own);
      if (!is_alive) own.assign(words_, 0);
      beside.bits.insert(beside.bits.end(), own.begin(), own.begin() + words_);
    }
    prober_.clear();
    return true;
  }

  // False only if no row has these values. It is quickest if they start as the last ones did.
  bool is_plausible(const Ints& values) {
    Sat& sat = prober_.sat;
    i32 depth = 0;
    for (i32 value : values) {
      const i32 slot = layout_.slot_of_value[value];
      if (!slot) continue;
      if (depth < len(probed_) && probed_[depth].first != value) forget(depth);
      if (depth == len(probed_)) {
        const i32 before = len(sat.assumptions());
        const bool holds = sat.probe(slot);
        work += prober_.take_work();
        if (!holds) return false;
        probed_.emplace_back(value, before);
      }
      ++depth;
    }
    return true;
  }

  // Asks SAT about the pairs with this value that no row has, which should be few.
  void narrow(i32 value, Budget& budget) {
    Bits doubted(beside.of(value), beside.of(value) + words_);
    for (i32 row = 0; row < size(); ++row)
      for (i32 word = 0; has(fixed(row), value) && word < words_; ++word, ++work)
        doubted[word] &= ~fixed(row)[word];
    const bool is_dead = has(doubted.data(), value) && is_refuted({value}, budget);
    for_bits(doubted.data(), 0, is_dead ? num_values : value, [&](i32 other) {
      if (!is_dead && !is_refuted({value, other}, budget)) return;
      take(beside.of(value), other);
      take(beside.of(other), value);
    });
  }

  // A legal one, with all its cells fixed.
  void adopt(const Bits& whole, Budget& budget) {
    const i32 row = add_row();
    Ints values;
    for_bits(whole.data(), 0, layout_.num_values(), [&](i32 value) {
      cells_[size_t(row) * stride_ + column(value)] = place(value);
      values.push_back(value);
    });
    fix(row, values, budget);
  }

  // False if no row has these values.
  bool append(const Ints& values, Budget& budget) {
    const i32 row = add_row();
    const bool is_legal = !layout_.rules.size() || mend(row, values, true, budget);
    if (is_legal) return fix(row, values, budget);
    cells_.resize(size_t(row) * stride_);
    fixed_.resize(size_t(row) * words_);
    possible_.resize(size_t(row) * words_);
    if (is_sure) is_refuted(values, budget);
    return false;
  }

  // All of the values, or if that is not soon found to be legal, none.
  bool fix(i32 row, const Ints& values, Budget& budget) {
    Cell* const own = &cells_[size_t(row) * stride_];
    for (i32 value : values)
      if (const Cell cell = own[column(value)]; cell >= 0 && cell != place(value)) return false;
    if (!keeps_rules(own, values) && !mend(row, values, false, budget)) return false;
    for (i32 value : values) {
      own[column(value)] = place(value);
      if (value >= num_values) continue;
      put(&fixed_[size_t(row) * words_], value);
      blocks_[size_t(row / 64) * num_values + value] |= u64{1} << row % 64;
      for (i32 word = 0; word < words_; ++word)
        possible_[size_t(row) * words_ + word] &= beside.of(value)[word];
    }
    work += (row_ticks::kValue + words_) * len(values);
    return true;
  }

  Bits whole(i32 row) const {
    Bits bits(layout_.row_words());
    for (i32 at = 0; at < width_; ++at) put(bits.data(), held(cells(row), at));
    return bits;
  }

 private:
  static constexpr i64 kNoLimit = i64{1} << 50;
  const RowLayout& layout_;
  const i32 width_, stride_, words_;
  std::vector<Cell> cells_, changed_;
  Bits fixed_, possible_, blocks_;
  PartialRow mender_, prober_;
  std::vector<std::pair<i32, i32>> probed_;  // each value, and the assumptions before it
  Random random_;
  Repair repair_;
  Ints kept_;

  i32 column(i32 value) const { return layout_.column_of[value]; }
  Cell place(i32 value) const { return Cell(value - layout_.first[column(value)]); }
  i32 held(const Cell* own, i32 at) const {
    return layout_.first[at] + (own[at] < 0 ? ~own[at] : own[at]);
  }

  // Its open cells hold random values, which need not be legal.
  i32 add_row() {
    const i32 row = size();
    for (i32 column = 0; column < width_; ++column)
      cells_.push_back(Cell(~random_.below(layout_.level(column))));
    cells_.push_back(0);
    blocks_.resize(size_t(words_for(row + 1)) * num_values);
    fixed_.resize(fixed_.size() + words_);
    possible_.resize(possible_.size() + words_, ~u64{0});
    work += row_ticks::kValue * width_;
    return row;
  }

  void forget(i32 depth) {
    if (depth < len(probed_)) prober_.sat.retract(probed_[depth].second);
    probed_.resize(depth);
  }

  // If so, propagation is told why.
  bool is_refuted(const Ints& values, Budget& budget) {
    forget(0);
    Sat& sat = prober_.sat;
    for (i32 value : values)
      if (layout_.slot_of_value[value]) sat.assume(layout_.slot_of_value[value]);
    Budget ample(kNoLimit >> 10, budget.stop);
    const bool refuted = sat.solve(ample) == Verdict::kUnsatisfiable;
    Ints clause = sat.core;
    for (i32& slot : clause) slot ^= 1;
    if (refuted) sat.add(clause);
    sat.retract(0);
    sat.propagate_assumptions();
    work += ample.used;
    return refuted;
  }

  // Whether the row is legal with these values and nothing else changed.
  bool keeps_rules(const Cell* own, const Ints& values) {
    const auto is_new = [&](i32 value) {
      return layout_.ruled[column(value)] && held(own, column(value)) != value;
    };
    if (std::none_of(values.begin(), values.end(), is_new)) return true;
    changed_.assign(own, own + width_);
    for (i32 value : values) changed_[column(value)] = place(value);
    const auto is_true = [&](i32 literal) {
      return (held(changed_.data(), column(literal / 2)) == literal / 2) != literal % 2;
    };
    for (i32 value : values)
      for (i32 lost : {2 * held(own, column(value)), 2 * value + 1})
        for (i32 rule : is_new(value) ? layout_.rules_with[lost] : Span{nullptr, nullptr}) {
          work += row_ticks::kValue;
          const Span literals = layout_.rules[rule];
          if (std::none_of(literals.begin(), literals.end(), is_true)) return false;
        }
    return true;
  }

  // Changes what the open cells hold, so that the values can be fixed. A new row is not legal yet,
  // and gets all the effort that it takes.
  bool mend(i32 row, const Ints& values, bool is_new, Budget& budget) {
    Cell* const own = &cells_[size_t(row) * stride_];
    kept_ = values;
    for (i32 at = 0; at < width_; ++at)
      if (own[at] >= 0) kept_.push_back(held(own, at));
    Bits near = whole(row);
    work += row_ticks::kValue * width_;
    if (!is_new && repair_.impose(near.data(), kept_, row_tuning::kMaxChanges)) {
      for (const auto [from, to] : repair_.changes) own[column(to)] = Cell(~place(to));
      return true;
    }
    if (!is_new && !repair_.has_guessed) return false;
    const i64 conflicts = is_new ? kNoLimit : column_tuning::kDraftConflicts;
    const Verdict verdict = mender_.mend(kept_, near, random_, budget, conflicts);
    work += mender_.take_work();
    is_sure &= verdict != Verdict::kOpen || !is_new;
    if (verdict != Verdict::kSatisfiable) return false;
    for (i32 at = 0; at < width_; ++at)
      if (own[at] < 0) own[at] = Cell(~place(layout_.value_in(near.data(), at)));
    return true;
  }
};

}  // namespace dtk
