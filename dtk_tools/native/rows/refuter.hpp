// Asks SAT whether k rows can cover every tuple. The members of an exclusive set are pinned to
// rows. Other tuples come in only once a model misses them, column by column, the stubborn ones
// first. Invariant: k rows that cover everything can be rearranged to satisfy the clauses. First
// the members go to their rows, then values are renamed and twin columns sorted by those rows
// alone, and last the other rows are put in order.
#pragma once

#include <utility>

#include "rows/twins.hpp"
#include "sat/sat.hpp"

namespace dtk {

class Refuter {
 public:
  // The shape must be settled, and k at least the size of `pinned`. To cover it must be the same as
  // to cover `whole`.
  Refuter(const RowShape& shape, const RowShape& whole, i32 k, const Ragged& pinned,
          const Ragged& stubborn, u64 seed)
      : twins(whole),
        shape_(shape),
        layout_(*shape.layout),
        k_(k),
        pinned_(pinned),
        stubborn_(stubborn),
        sat_(k * layout_.num_sat_vars()),
        random_(seed),
        first_var_(layout_.num_columns()),
        in_use_(layout_.row_words()),
        last_twin_(layout_.num_columns(), -1) {
    for (i32 value : pinned_.items) use(layout_.column_of[value]);
  }

  Rows rows;  // after kSatisfiable
  // What a refutation rests on: the tuples in order, and the columns whose symmetry it broke.
  const Twins twins;
  Ragged required;
  Ints ordered;

  // The clauses since the last call, as DIMACS literals, so that another solver can take a turn.
  Ragged new_clauses() { return std::exchange(new_clauses_, {}); }
  // Takes a model of all clauses so far, which the next run then finds at once.
  void adopt(const Ints& model) {
    sat_.retract(0);
    for (i32 literal : model)
      if (literal && var_of(literal) <= sat_.num_vars()) sat_.prefer(slot_of(literal));
  }
  i32 rounds = 0;  // models so far

  Verdict run(Budget& budget) {
    for (; num_loaded_ < k_; ++num_loaded_) {
      if (!budget.spend(std::exchange(sat_.work, 0))) return Verdict::kOpen;
      load_row(num_loaded_);
    }
    while (true) {
      const Verdict verdict = sat_.solve(budget);
      if (verdict != Verdict::kSatisfiable) return verdict;
      ++rounds;
      read_rows();
      if (!require_missed() && !widen()) return verdict;
    }
  }

 private:
  const RowShape& shape_;
  const RowLayout& layout_;
  const i32 k_;
  const Ragged pinned_, stubborn_;
  Sat sat_;
  Ragged new_clauses_;
  Random random_;
  Ints first_var_;  // of each column without rules, once it is in use
  Bits in_use_;     // the values of the columns whose tuples count
  Ints last_twin_;  // for each eldest twin, the latest of them to come into use
  i32 num_loaded_ = 0, next_stubborn_ = 0, num_in_use_ = 0;

  i32 slot(i32 row, i32 value) const {
    const i32 column = layout_.column_of[value], level = layout_.level(column),
              at = value - layout_.first[column];
    if (layout_.ruled[column])
      return layout_.slot_of_value[value] + 2 * row * layout_.num_sat_vars();
    return level == 2 ? 2 * (first_var_[column] + row) + at
                      : 2 * (first_var_[column] + row * level + at);
  }

  void add(const Ints& slots) {
    sat_.add(slots);
    for (i32 slot : slots) new_clauses_.items.push_back(literal_of_slot(slot));
    new_clauses_.close();
  }

  void load_row(i32 row) {
    Ints clause;
    for (i32 value : row < pinned_.size() ? pinned_[row] : Span{nullptr, nullptr})
      add(Ints{slot(row, value)});
    for (i32 at = 0; at < layout_.clauses.size(); ++at) {
      clause.clear();
      for (i32 literal : layout_.clauses[at])
        clause.push_back(slot_of(literal) + 2 * row * layout_.num_sat_vars());
      add(clause);
    }
  }

  bool use(i32 column) {
    const i32 first = layout_.first[column], level = layout_.level(column);
    if (has(in_use_.data(), first)) return false;
    ++num_in_use_;
    for (i32 value = first; value < first + level; ++value) put(in_use_.data(), value);
    if (layout_.ruled[column]) return true;
    first_var_[column] = sat_.num_vars() + 1;
    for (i32 count = level == 2 ? k_ : k_ * level; count--;) sat_.new_var();
    for (i32 row = 0; level != 2 && row < k_; ++row) {
      Ints clause;
      for (i32 value = first; value < first + level; ++value) {
        for (i32 other : clause) add(Ints{other ^ 1, slot(row, value) ^ 1});
        clause.push_back(slot(row, value));
      }
      add(clause);
    }
    return true;
  }

  // No member mentions it, or it would be in use already.
  void use_in_order(i32 column) {
    if (!use(column) || !pinned_.size()) return;
    ordered.push_back(column);
    const i32 value = layout_.first[column];
    if (twins.renamable[column]) add(Ints{slot(0, value)});
    const i32 before = std::exchange(last_twin_[twins.eldest[column]], column);
    if (before < 0) return;
    i32 equal = 2 * sat_.new_var();  // in the rows so far
    add(Ints{equal});
    for (i32 row = 0; row < std::min(pinned_.size(), row_tuning::kOrderedRows); ++row) {
      const i32 own = slot(row, value), other = slot(row, layout_.first[before]);
      const i32 next = 2 * sat_.new_var();
      add(Ints{equal ^ 1, own ^ 1, other});
      add(Ints{equal ^ 1, own ^ 1, next});
      add(Ints{equal ^ 1, other, next});
      equal = next;
    }
  }

  // Brings in the columns of the next stubborn tuples, and in the end all. False if all were in.
  bool widen() {
    const i32 before = num_in_use_, wanted = before + 1 + before / 16;
    for (; next_stubborn_ < stubborn_.size() && num_in_use_ < wanted; ++next_stubborn_)
      for (i32 value : stubborn_[next_stubborn_]) use_in_order(layout_.column_of[value]);
    for (i32 column = 0; column < layout_.num_columns() && num_in_use_ < wanted; ++column)
      use_in_order(column);
    return num_in_use_ > before;
  }

  void read_rows() {
    rows.assign(k_, Bits(layout_.row_words()));
    for (i32 row = 0; row < k_; ++row)
      for_bits(in_use_.data(), 0, layout_.num_values(), [&](i32 value) {
        if (sat_.value(slot(row, value)) > 0) put(rows[row].data(), value);
        sat_.work += row_ticks::kValue;
      });
  }

  // False if the rows miss no tuple of the columns in use.
  bool require_missed() {
    const Lattice& lattice = layout_.lattice;
    Lattice::Lines lines;
    lattice.lines_within(in_use_.data(), lines);
    random_.shuffle(lines);
    Lists missed;
    Bits left(lattice.words);
    const i32 enough = row_tuning::kAddedTuples + required.size() / 8;
    for (i32 at = 0; at < len(lines) && len(missed) < enough; ++at) {
      for (i32 word = 0; word < lattice.words; ++word)
        left[word] = shape_.wanted[lattice.start(lines[at].at) + word] & in_use_[word];
      for (const Bits& row : rows)
        if (has_all(row.data(), lattice.members(lines[at].at)))
          for (i32 word = 0; word < lattice.words; ++word) left[word] &= ~row[word];
      for_bits(left.data(), lines[at].from, lattice.num_values,
               [&](i32 value) { lattice.complete(lines[at].at, value, missed.emplace_back()); });
      sat_.work += k_ * (row_ticks::kLine + lattice.words / 2);
    }
    for (i32 at = 0; at < layout_.listed.size() && len(missed) < enough; ++at) {
      const Span tuple = layout_.listed[at];
      const auto has_it = [&](const Bits& row) { return has_all(row.data(), tuple); };
      if (shape_.weights[at] && has_it(in_use_) && std::none_of(rows.begin(), rows.end(), has_it))
        missed.push_back(tuple.copy());
      sat_.work += k_;
    }
    for (const Ints& tuple : missed) require(tuple);
    return !missed.empty();
  }

  // Rows that are not pinned are alike, so the n-th tuple needs only the first n of them.
  void require(const Ints& tuple) {
    sat_.retract(0);
    Ints somewhere;
    for (i32 row = 0; row < std::min(k_, pinned_.size() + 1 + required.size()); ++row) {
      Ints open;
      for (i32 value : tuple) open.push_back(slot(row, value));
      if (std::any_of(open.begin(), open.end(), [&](i32 slot) { return sat_.value(slot) < 0; }))
        continue;
      drop_if(open, [&](i32 slot) { return sat_.value(slot) > 0; });
      somewhere.push_back(len(open) == 1 ? open[0] : 2 * sat_.new_var());
      for (i32 at = 0; len(open) > 1 && at < len(open); ++at)
        add(Ints{somewhere.back() ^ 1, open[at]});
    }
    add(somewhere);
    required.push(tuple);
  }
};

}  // namespace dtk
