// Listed sets as a formula, and back. Set i is variable i + 1, and each element is the soft clause
// of the sets that have it. The hard clauses allow at most one set.
#pragma once

#include "base/formula.hpp"

namespace dtk {

// At most one of some variables, by Chen's product encoding: they lie in a square grid, each
// implies its row and its column, and the same holds again of the rows and of the columns. A
// solution has only a few true variables, however many sets there are.
class Grid {
 public:
  explicit Grid(i32 size) : num_vars_(size) { lay_out(1, size); }
  i32 num_vars() const { return num_vars_; }

  template <class Emit>
  void for_clauses(Emit emit) const {
    for (const Level& level : levels_)
      for (i32 at = 0; at < level.size; ++at) {
        for (i32 other = at + 1; !level.width && other < level.size; ++other)
          emit(-level.first - at, -level.first - other);
        if (!level.width) continue;
        emit(-level.first - at, levels_[level.rows].first + at / level.width);
        emit(-level.first - at, levels_[level.columns].first + at % level.width);
      }
  }

  // The variables that are true with the one at this place, each less one.
  void add_true(i32 at, Ints& out, i32 depth = 0) const {
    const Level& level = levels_[depth];
    out.push_back(level.first + at - 1);
    if (!level.width) return;
    add_true(at / level.width, out, level.rows);
    add_true(at % level.width, out, level.columns);
  }

 private:
  static constexpr i32 kMostPaired = 32;
  struct Level {
    i32 first, size;
    i32 width = 0, rows = 0, columns = 0;  // without a width, each pair has a clause
  };
  i32 num_vars_;
  std::vector<Level> levels_;

  i32 lay_out(i32 first, i32 size) {
    const i32 at = len(levels_);
    levels_.push_back({first, size});
    if (size <= kMostPaired) return at;
    i32 width = 1;
    while (width * width < size) ++width;
    const i32 height = (size + width - 1) / width, next = num_vars_ + 1;
    num_vars_ += height + width;
    const i32 rows = lay_out(next, height), columns = lay_out(next + height, width);
    levels_[at] = {first, size, width, rows, columns};
    return at;
  }
};

inline Formula encode_sets(const Ragged& sets, const Weights& weights) {
  const Grid grid(sets.size());
  Formula formula{grid.num_vars(), {}, transposed(sets, len(weights)), weights};
  drop_repeats(formula.soft);
  for (i32& set : formula.soft.items) ++set;
  formula.hard.items.reserve(4 * size_t(grid.num_vars()));
  grid.for_clauses([&](i32 a, i32 b) { formula.hard.push({a, b}); });
  return formula;
}

// The number of sets, if the hard clauses are those of a grid, in any order.
inline std::optional<i32> size_of_grid(const Formula& formula) {
  const Ragged& hard = formula.hard;
  i32 size = formula.num_vars;
  for (i32 at = 0; at < hard.size(); ++at) {
    if (hard[at].size() != 2) return std::nullopt;
    for (i32 literal : hard[at]) size = literal > 0 ? std::min(size, literal - 1) : size;
  }
  const Grid grid(size);
  if (size == 0 || grid.num_vars() != formula.num_vars) return std::nullopt;
  i32 next = 0;
  bool is_in_order = true;
  grid.for_clauses([&](i32 a, i32 b) {
    is_in_order &= next < hard.size() && hard[next][0] == a && hard[next][1] == b;
    ++next;
  });
  if (is_in_order && next == hard.size()) return size;
  const auto key = [](i32 a, i32 b) {
    return u64(u32(std::min(a, b))) << 32 | u32(std::max(a, b));
  };
  std::vector<u64> wanted, given;
  grid.for_clauses([&](i32 a, i32 b) { wanted.push_back(key(a, b)); });
  for (i32 at = 0; at < hard.size(); ++at) given.push_back(key(hard[at][0], hard[at][1]));
  sort_unique(wanted);
  sort_unique(given);
  return wanted == given ? std::optional(size) : std::nullopt;
}

class SetList {
 public:
  Ragged sets;      // each ascending
  Weights weights;  // an element of no set weighs nothing

  static std::optional<SetList> recognise(const Formula& formula) {
    const auto size = size_of_grid(formula);
    const auto is_set = [&](i32 literal) { return literal > 0 && literal <= *size; };
    if (!size || !std::all_of(formula.soft.items.begin(), formula.soft.items.end(), is_set))
      return std::nullopt;
    return SetList(formula, *size);
  }

  // For each point the largest set that has all of it, which is therefore maximal.
  Ints places(Lists points) const {
    Ints out;
    for (Ints& point : points) {
      sort_unique(point);
      out.push_back(largest_with(point));
    }
    return out;
  }

  Solutions solutions(const Ints& places) const {
    Solutions out = plain_solutions(grid_.num_vars(), false);
    for (i32 at : places) {
      Ints variables;
      grid_.add_true(at, variables);
      out.push_list(variables);
    }
    return out;
  }

 private:
  const Ragged* soft_;
  Grid grid_;

  SetList(const Formula& formula, i32 size)
      : weights(formula.weights), soft_(&formula.soft), grid_(size) {
    sets = transposed(*soft_, size + 1);
    sets.starts.erase(sets.starts.begin());  // there is no variable 0
    drop_repeats(sets);
    for (i32 element = 0; element < soft_->size(); ++element)
      if ((*soft_)[element].empty()) weights[element] = 0;
  }

  i32 largest_with(const Ints& point) const {
    i32 best = -1, most = len(point) - 1;
    const auto consider = [&](i32 at) {
      const Span set = sets[at];
      if (set.size() <= most || !std::includes(set.begin(), set.end(), point.begin(), point.end()))
        return;
      best = at;
      most = set.size();
    };
    if (point.empty()) {
      for (i32 at = 0; at < sets.size(); ++at) consider(at);
    } else {
      const auto rarer = [&](i32 a, i32 b) { return (*soft_)[a].size() < (*soft_)[b].size(); };
      const Span holders = (*soft_)[*std::min_element(point.begin(), point.end(), rarer)];
      for (i32 variable : holders) __builtin_prefetch(sets[variable - 1].begin());
      for (i32 variable : holders) consider(variable - 1);
    }
    if (best < 0) throw std::invalid_argument("no set has all of a point");
    return best;
  }
};

}  // namespace dtk
