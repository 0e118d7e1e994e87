// A set goes if another has all that is left of it. Where everything is to be covered, an element
// goes if each set with some other element has it too.
#pragma once

#include "base/transposing.hpp"
#include "covers/tunables.hpp"

namespace dtk {

struct Residue {
  Ints taken, alone;    // sets that must be chosen, and for each an element that calls for it
  Ints kept, elements;  // the other sets and elements that matter
  Ragged sets;          // the kept ones, with each element as its place in `elements`
};

class Dominance {
 public:
  // Whenever it is stopped, what it has is valid.
  Dominance(const Ragged& sets, const Weights& weights, bool is_for_all) : is_for_all_(is_for_all) {
    Ragged& lines = sides_[0].lines = sets;
    for (i32 at = 0; at < sets.size(); ++at)
      if (!std::is_sorted(sets[at].begin(), sets[at].end()))
        std::sort(lines.items.begin() + lines.starts[at],
                  lines.items.begin() + lines.starts[at + 1]);
    sides_[0].names = count_up(sets.size());
    sides_[1].names = count_up(len(weights));
    for (Side& side : sides_) side.is_gone.resize(side.names.size());
    sides_[1].is_gone.flip();
    for (i32 element : sets.items) sides_[1].is_gone[element] = !weights[element];
    compact();
  }

  // True once nothing more goes.
  bool run(Budget& budget) {
    while (idle_sweeps_ < 2) {
      for (; next_ < len(sides_[turn_].names); ++next_) {
        if (!budget.left()) return false;
        turn_ ? drop_implied(next_, budget) : drop_if_within(next_, budget);
      }
      const std::vector<bool>& gone = sides_[turn_].is_gone;
      const bool is_idle = std::find(gone.begin(), gone.end(), true) == gone.end();
      idle_sweeps_ = is_idle ? idle_sweeps_ + 1 : 0;
      if (!is_idle) compact();
      budget.used += cover_ticks::kPooledElement * i64(sides_[0].lines.items.size()) * !is_idle;
      turn_ ^= 1;
      next_ = 0;
    }
    return true;
  }

  // Only once.
  Residue result() {
    compact();
    Residue out;
    for (i32 at = 0; is_for_all_ && at < len(sides_[0].names); ++at) {
      const Span set = sides_[0].lines[at];
      if (set.size() != 1 || sides_[1].lines[set[0]].size() != 1) continue;
      out.taken.push_back(sides_[0].names[at]);
      out.alone.push_back(sides_[1].names[set[0]]);
      sides_[0].is_gone[at] = sides_[1].is_gone[set[0]] = true;
    }
    if (!out.taken.empty()) compact();
    out.kept = std::move(sides_[0].names);
    out.elements = std::move(sides_[1].names);
    out.sets = std::move(sides_[0].lines);
    sides_[0] = sides_[1] = {};
    return out;
  }

 private:
  struct Side {  // the sets, or the elements with their holders
    Ragged lines;
    Ints names;
    std::vector<bool> is_gone;
    std::vector<u64> sketches;  // a line within another has no bit that the other lacks
  };
  const bool is_for_all_;
  Side sides_[2];
  i32 turn_ = 1, next_ = 0, idle_sweeps_ = 0;

  // Calls visit(other) for each other line that has all of this one, until it returns true.
  template <class Visit>
  void for_larger(i32 side, i32 at, Budget& budget, Visit visit) {
    const Side& own = sides_[side];
    const Ragged& across = sides_[side ^ 1].lines;
    const Span line = own.lines[at];
    const auto rarer = [&](i32 a, i32 b) { return across[a].size() < across[b].size(); };
    const Span rivals = across[*std::min_element(line.begin(), line.end(), rarer)];
    budget.used += cover_ticks::kComparedSet * (line.size() + rivals.size());
    for (i32 other : rivals) {
      if (own.sketches[at] & ~own.sketches[other] || other == at || own.is_gone[other]) continue;
      const Span larger = own.lines[other];
      if (larger.size() < line.size()) continue;
      const i32 *wanted = line.begin(), *given = larger.begin();
      for (; wanted != line.end() && given != larger.end() && *given <= *wanted; ++given)
        wanted += *given == *wanted;
      budget.used += cover_ticks::kTriedSet + cover_ticks::kComparedSet * (given - larger.begin());
      if (wanted == line.end() && visit(other)) return;
    }
  }

  void drop_implied(i32 element, Budget& budget) {
    if (!is_for_all_ || sides_[1].is_gone[element]) return;
    for_larger(1, element, budget,
               [&](i32 other) { return sides_[1].is_gone[other] = true, false; });
  }

  // Of equal sets, the first stays.
  void drop_if_within(i32 set, Budget& budget) {
    const Ragged& sets = sides_[0].lines;
    for_larger(0, set, budget, [&](i32 other) {
      return bool(sides_[0].is_gone[set] = other < set || sets[other].size() > sets[set].size());
    });
  }

  // Leaves out what has gone, and sets that are then empty.
  void compact() {
    Side sets, elements;
    Ints place(sides_[1].names.size(), -1);
    for (i32 at = 0; at < len(place); ++at) {
      if (sides_[1].is_gone[at]) continue;
      place[at] = len(elements.names);
      elements.names.push_back(sides_[1].names[at]);
    }
    for (i32 at = 0; at < len(sides_[0].names); ++at) {
      if (sides_[0].is_gone[at]) continue;
      for (i32 element : sides_[0].lines[at])
        if (place[element] >= 0) sets.lines.items.push_back(place[element]);
      if (sets.lines.items.size() == sets.lines.starts.back()) continue;
      sets.lines.close();
      sets.names.push_back(sides_[0].names[at]);
    }
    sides_[0] = std::move(sets);
    sides_[1] = std::move(elements);
    sides_[1].lines = transposed(sides_[0].lines, len(sides_[1].names));
    for (Side& side : sides_) {
      side.is_gone.assign(side.names.size(), false);
      side.sketches.assign(side.names.size(), 0);
      for (i32 at = 0; at < len(side.names); ++at)
        for (i32 item : side.lines[at]) side.sketches[at] |= u64{1} << item % 64;
    }
  }
};

}  // namespace dtk
