// Looks for a few starter rows whose images under a group cover every tuple of a model with equal
// columns and no rules. The group turns each block of `cycle` columns, and the first `turned`
// values. Invariant: count_ has, for each orbit of tuples, how often the starters meet it.
#pragma once

#include "base/base.hpp"

namespace dtk {

class OrbitSearch {
 public:
  // The strength is 2 or 3. What the `given` rows cover needs no starter.
  OrbitSearch(i32 strength, i32 columns, i32 values, i32 cycle, i32 turned, i32 starters,
              const Lists& given, u64 seed)
      : triples_(strength == 3),
        columns_(columns),
        values_(values),
        cycle_(cycle),
        turned_(turned),
        size_(columns * values),
        random_(seed),
        orbit_(size_t(size_) * size_ * (triples_ ? size_ : 1), -1),
        starters_(starters, Ints(columns)) {
    std::vector<u8> is_given(orbit_.size());
    for (Ints row : given) {
      for (i32 column = 0; column < columns; ++column) row.at(column) += column * values;
      for_tuples(row, [&](i32 a, i32 b, i32 c) { is_given.at(place(a, b, c)) = 1; });
    }
    for (i32 a = 0; a < size_; ++a)
      for (i32 b = next_column(a); b < size_; ++b)
        for (i32 c = triples_ ? next_column(b) : 0; c < (triples_ ? size_ : 1); ++c)
          if (orbit_[place(a, b, c)] < 0) add_orbit(a, b, c, is_given);
    for (Ints& row : starters_) {
      for (i32 column = 0; column < columns; ++column)
        row[column] = column * values + random_.below(values);
      for_tuples(row,
                 [&](i32 a, i32 b, i32 c) { missed -= count_[orbit_[place(a, b, c)]]++ == 0; });
    }
    fewest = missed;
  }

  i32 missed = 0, fewest = 0;  // orbits, now and at the best moment

  void anneal(double temperature, Budget& budget) {
    while (missed && budget.spend(kMoveTicks + kTupleTicks * len(changes_))) {
      Ints& row = starters_[random_.below(len(starters_))];
      const i32 column = random_.below(columns_), from = row[column], before = missed;
      const i32 to = column * values_ + (from + 1 + random_.below(values_ - 1)) % values_;
      changes_.clear();
      for (i32 b = 0; b < columns_; ++b)
        for (i32 c = triples_ ? b + 1 : 0; b != column && c < (triples_ ? columns_ : 1); ++c)
          if (!triples_ || c != column)
            changes_.emplace_back(orbit_[place(from, row[b], row[c])],
                                  orbit_[place(to, row[b], row[c])]);
      for (const auto& [lost, won] : changes_) shift(lost, won);
      if (random_.accepts(before - missed, temperature))
        row[column] = to;
      else
        for (const auto& [lost, won] : changes_) shift(won, lost);
      fewest = std::min(fewest, missed);
    }
  }

  Lists rows() const {
    Lists out;
    for (const Ints& starter : starters_)
      for (i32 element = 0; element < cycle_ * turned_; ++element) {
        Ints& row = out.emplace_back(columns_);
        for (i32 cell : starter)
          row[image(cell, element) / values_] = image(cell, element) % values_;
      }
    return out;
  }

 private:
  static constexpr i64 kMoveTicks = 30, kTupleTicks = 6;
  const bool triples_;
  const i32 columns_, values_, cycle_, turned_, size_;  // a cell is column * values + value
  Random random_;
  Ints orbit_, count_;
  Lists starters_;
  std::vector<std::pair<i32, i32>> changes_;

  i32 next_column(i32 cell) const { return (cell / values_ + 1) * values_; }
  size_t place(i32 a, i32 b, i32 c) const {
    return triples_ ? (size_t(a) * size_ + b) * size_ + c : size_t(a) * size_ + b;
  }
  void shift(i32 lost, i32 won) {
    missed += --count_[lost] == 0;
    missed -= count_[won]++ == 0;
  }

  i32 image(i32 cell, i32 element) const {
    i32 column = cell / values_, value = cell % values_;
    if (column < columns_ / cycle_ * cycle_)
      column = column / cycle_ * cycle_ + (column + element) % cycle_;
    if (value < turned_) value = (value + element / cycle_) % turned_;
    return column * values_ + value;
  }

  template <class Visit>
  void for_tuples(const Ints& row, Visit visit) const {
    for (i32 a = 0; a < columns_; ++a)
      for (i32 b = a + 1; b < columns_; ++b)
        for (i32 c = triples_ ? b + 1 : 0; c < (triples_ ? columns_ : 1); ++c)
          visit(row[a], row[b], row[c]);
  }

  void add_orbit(i32 a, i32 b, i32 c, const std::vector<u8>& is_given) {
    bool given = true;
    for (i32 element = 0; element < cycle_ * turned_; ++element) {
      i32 cells[] = {image(a, element), image(b, element), image(c, element)};
      for (i32 at : {0, 1, 0})
        if ((at == 0 || triples_) && cells[at] > cells[at + 1]) std::swap(cells[at], cells[at + 1]);
      given &= is_given[place(cells[0], cells[1], cells[2])];
      do orbit_[place(cells[0], cells[1], cells[2])] = len(count_);
      while (std::next_permutation(cells, cells + 2 + triples_));
    }
    count_.push_back(given);
    missed += !given;
  }
};

}  // namespace dtk
