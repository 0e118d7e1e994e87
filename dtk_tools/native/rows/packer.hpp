// Builds rows greedily until every wanted tuple is in one, or is shown to fit in none. A row starts
// with one missed tuple, stays partial while the values with most missed tuples go in, and is then
// completed by SAT. So a SAT call is spent on a row or on an invalid tuple, never on a valid one.
// Invariant: `shape` wants every valid tuple, and once nothing is missed, only those.
#pragma once

#include "rows/missed.hpp"
#include "rows/partial_row.hpp"

namespace dtk {

class Packer {
 public:
  // The `given` rows come first, mended where they break a rule. Then each row starts with one of
  // the `seeds`, which must be valid, while they last.
  Packer(const RowShape& start, Rows given, const Ragged& seeds, u64 seed)
      : shape(start),
        layout_(*shape.layout),
        missed_(shape),
        row_(layout_),
        random_(seed),
        given_(std::move(given)),
        seeds_(seeds) {
    const double usual = layout_.lattice.strength ? double(layout_.unit) : shape.weights.mean();
    for (i32 at = 0; at < layout_.listed.size(); ++at)
      if (double(shape.weights[at]) > 2 * usual) heavy_.push_back(at);
    sort_by(heavy_, [&](i32 at) { return -i64(shape.weights[at]); });
  }

  RowShape shape;
  Rows rows;
  Ragged openers;            // the tuples of some weight for which a row was begun
  std::vector<u64> covered;  // by the rows up to each
  bool complete = false;     // and then without rows only if none exists

  // True once it is complete or has `most` rows.
  bool run(i32 most, Budget& budget) {
    if (!row_.load(budget)) return false;
    while (!complete && len(rows) < most) {
      if (!budget.spend(row_.take_work() + std::exchange(missed_.work, 0))) return false;
      if (!solving_) {
        begin_row();
        continue;
      }
      const Verdict verdict = row_.sat.solve(budget);
      if (verdict == Verdict::kUnsatisfiable) give_way();
      if (verdict == Verdict::kSatisfiable) end_row();
    }
    return true;
  }

 private:
  static constexpr i32 kIgnoredBits = 15;
  const RowLayout& layout_;
  Missed missed_;
  PartialRow row_;
  Random random_;
  const Rows given_;
  const Ragged seeds_;
  Ints heavy_, order_, opener_, tuple_;
  i32 opener_number_ = -1, num_given_ = 0, num_seeded_ = 0;
  bool solving_ = false;
  bool wary_ = false;  // the last opener was invalid, so the next is checked before it gets a row
  Bits possible_;

  void begin_row() {
    if (!row_.clear()) {
      complete = true;
      return;
    }
    opener_.clear();
    if (num_given_ < len(given_)) return begin_given(given_[num_given_++]);
    if (!wary_ || order_.empty() || missed_.degree[order_[0]] == 0) order_values();
    if (order_.empty() && !rows.empty()) {
      complete = true;
      return;
    }
    if (num_seeded_ < seeds_.size()) {
      row_.push(seeds_[num_seeded_++]);
    } else if (!order_.empty()) {
      choose_opener();
      if (!row_.push(opener_)) return strike_opener();
    }
    if (!wary_) fill();
    row_.lean_towards(nullptr, random_);
    solving_ = true;
  }

  void begin_given(const Bits& given) {
    Ints values;
    for_bits(given.data(), 0, layout_.shown_values(), [&](i32 value) { values.push_back(value); });
    random_.shuffle(values);
    for (i32 value : values) row_.push(std::array{value});
    row_.lean_towards(&given, random_);
    solving_ = true;
  }

  // By falling degree, with some chance. The leading bits of a float are a logarithm to sort by.
  void order_values() {
    order_.clear();
    Ints keys;
    for (i32 value = 0; value < layout_.num_values(); ++value) {
      if (!missed_.degree[value]) continue;
      const auto key =
          float(double(missed_.degree[value]) * (1 + row_tuning::kPackingNoise * random_.unit()));
      i32 bits;
      std::memcpy(&bits, &key, sizeof bits);
      keys.push_back(bits >> kIgnoredBits);
      order_.push_back(value);
    }
    missed_.work += layout_.num_values() + row_ticks::kCandidate * len(keys) / 2;
    if (keys.empty()) return;
    const auto [least, most] = std::minmax_element(keys.begin(), keys.end());
    order_ = bucketed(*most - *least + 1, [&, most = *most](auto emit) {
               for (i32 at = 0; at < len(keys); ++at) emit(most - keys[at], order_[at]);
             }).items;
    missed_.work += *most - *least;
  }

  void choose_opener() {
    drop_if(heavy_, [&](i32 at) { return !has(missed_.listed.data(), at); });
    if (!heavy_.empty()) {
      opener_ = layout_.listed[opener_number_ = heavy_[0]].copy();
      return;
    }
    // The rarest pairs decide how many rows it takes, so no row should go without one.
    const Lattice& lattice = layout_.lattice;
    for (i32 at = 1; lattice.strength == 2 && at < len(order_); ++at) {
      if (!lattice.holds_pair(missed_.bits, order_[0], order_[at])) continue;
      lattice.complete(order_[0], order_[at], opener_);
      opener_number_ = -1;
      return;
    }
    possible_.assign(row_.have.size(), ~u64{0});
    opener_number_ = *missed_.find(order_[0], possible_.data(), random_, opener_);
  }

  void fill() {
    for (i32 at : heavy_)
      if (has(missed_.listed.data(), at)) row_.push(layout_.listed[at]);
    // A value that gains nothing yet may do so once the others are in.
    for (const bool last : {false, true})
      for (i32 value : order_) {
        if (has(row_.open.data(), value) && push_best_of(layout_.column_of[value])) continue;
        if (!last && row_.is_possible(value)) push_with_partners(value);
      }
  }

  bool push_best_of(i32 column) {
    i32 best = -1;
    double most = 0;
    for_bits(row_.open.data(), layout_.first[column], layout_.first[column + 1], [&](i32 value) {
      const double gain = missed_.gain(value, row_.have.data());
      if (gain > most ||
          (gain == most && best >= 0 && missed_.degree[value] > missed_.degree[best])) {
        best = value;
        most = gain;
      }
    });
    return best >= 0 && row_.push(std::array{best});
  }

  void push_with_partners(i32 value) {
    if (has(row_.have.data(), value)) return;
    row_.possible(possible_);
    for (i32 tries = 0; tries < row_tuning::kPartnerTries; ++tries)
      if (!missed_.find(value, possible_.data(), random_, tuple_) || row_.push(tuple_)) return;
  }

  void end_row() {
    solving_ = false;
    if (std::exchange(wary_, false) && !opener_.empty()) {
      row_.clear();
      if (row_.push(opener_)) fill();
      row_.lean_towards(nullptr, random_);
      solving_ = true;
      return;
    }
    rows.push_back(row_.completed());
    if (!opener_.empty() && (opener_number_ < 0 || shape.weights[opener_number_]))
      openers.push(opener_);
    covered.push_back((covered.empty() ? layout_.constant : covered.back()) +
                      missed_.cover(rows.back().data()));
  }

  // Takes out the last value that SAT blames, unless it blames the opener alone.
  void give_way() {
    const Ints core = row_.sat.core;
    Ints values = row_.pushed;
    i32 at = len(values) - 1;
    const auto is_blamed = [&](i32 value) {
      return std::count(core.begin(), core.end(), layout_.slot_of_value[value]) &&
             !std::count(opener_.begin(), opener_.end(), value);
    };
    while (at >= 0 && !is_blamed(values[at])) --at;
    if (at < 0) {
      solving_ = false;
      if (!core.empty()) strike_opener();
      return;
    }
    const i32 culprit = values[at];
    if (len(core) <= 4) {
      Ints clause = core;
      for (i32& slot : clause) slot ^= 1;
      row_.sat.add(clause);
    }
    if (!row_.clear() || !row_.push(opener_)) {
      solving_ = false;
      return;
    }
    for (i32 value : values)
      if (value != culprit) row_.push(std::array{value});
  }

  // The opener is invalid. So is whatever propagation rules out beside all but one of its values.
  void strike_opener() {
    wary_ = true;
    if (opener_number_ >= 0) {
      missed_.drop_listed(opener_number_);
      take(shape.in_play.data(), opener_number_);
      shape.weights[opener_number_] = 0;
      return;
    }
    const Lattice& lattice = layout_.lattice;
    strike(opener_);
    for (i32 skipped = 0; skipped < len(opener_); ++skipped) {
      const u32 line = lattice.line_without(opener_, skipped);
      if (row_.clear() && row_.push(lattice.members(line)))
        row_.possible(possible_);
      else
        possible_.assign(row_.have.size(), 0);
      for (i32 word = 0; word < lattice.words; ++word)
        for_ones(missed_.bits[lattice.start(line) + word] & ~possible_[word], word, [&](i32 value) {
          lattice.complete(line, value, tuple_);
          strike(tuple_);
        });
    }
  }

  void strike(const Ints& tuple) {
    missed_.drop(tuple);
    layout_.lattice.toggle(shape.wanted, tuple);
    --shape.lattice_size;
    missed_.work += 2 * row_ticks::kToggle * len(tuple);
    if (len(tuple) != 2 || shape.allowed.empty()) return;
    for (i32 at : {0, 1})
      take(shape.allowed.data() + layout_.lattice.start(tuple[at]), tuple[1 - at]);
  }
};

}  // namespace dtk
