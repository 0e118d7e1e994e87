// Looks for many valid tuples of which no row has two, so that each needs a row of its own. That is
// a clique in a graph too large to build. Each member notes the values that it rules out, so the
// members that a tuple does not exclude come from a few ORs, or failing that from propagation.
// Invariant: the members exclude each other in pairs.
#pragma once

#include "rows/partial_row.hpp"

namespace dtk {

class ExclusiveSearch {
 public:
  // The shape must be settled, and no set can have more than `most` members.
  ExclusiveSearch(const RowShape& shape, i32 most, u64 seed)
      : shape_(shape),
        layout_(*shape.layout),
        row_(layout_),
        random_(seed),
        most_(most),
        words_(words_for(std::max(most, row_tuning::kRankingSample) + 1)),
        ruled_out_by_(size_t(layout_.num_values()) * words_),
        active_(words_),
        members_(64 * words_),
        rules_out_(members_.size()),
        joined_at_(members_.size()) {}

  Ragged best;

  // Starts a round: the candidates join or replace a member, those first that exclude most of the
  // best set or of a sample, or with `in_order` as they come. Then `walk` further tries.
  void begin(const Ragged& candidates, bool in_order, i64 walk) {
    candidates_ = candidates;
    order_.clear();
    next_ = 0;
    walk_ = walk;
    ranking_ = !in_order;
    fresh_ = true;
  }

  // True once the round has ended.
  bool run(Budget& budget) {
    if (!row_.load(budget)) return false;
    if (std::exchange(fresh_, false)) prepare();
    while (best.size() < most_ && candidates_.size() &&
           budget.spend(row_.take_work() + row_ticks::kCandidate)) {
      if (next_ < len(order_))
        offer(candidates_[order_[next_++]].copy(), false);
      else if (walk_-- <= 0)
        break;
      else
        wander();
    }
    const bool ended = best.size() >= most_ || !candidates_.size() || walk_ < 0;
    keep_best(ended);
    return ended;
  }

 private:
  const RowShape& shape_;
  const RowLayout& layout_;
  PartialRow row_;
  Random random_;
  const i32 most_, words_;
  Bits ruled_out_by_, active_;  // for each value the members that rule it out, and all members
  Lists members_;
  Rows rules_out_;
  std::vector<i64> joined_at_;
  Ragged candidates_;
  Ints order_, compatible_;
  Bits left_, possible_, every_, almost_;
  i32 size_ = 0, next_ = 0;
  i64 walk_ = 0, clock_ = 0;
  bool ranking_ = false, fresh_ = false;

  u64* ruling_out(i32 value) { return ruled_out_by_.data() + size_t(value) * words_; }

  void keep_best(bool ties = false) {
    if (size_ + ties <= best.size()) return;
    best.clear();
    for_bits(active_.data(), 0, len(members_), [&](i32 member) { best.push(members_[member]); });
  }

  void prepare() {
    order_ = count_up(candidates_.size());
    clear();
    if (!ranking_ || order_.empty()) return;
    const Ragged& yardstick = best.size() && random_.below(2) ? best : candidates_;
    for (i32 at = 0; at < std::min(row_tuning::kRankingSample, 2 * yardstick.size()); ++at)
      insert(yardstick[random_.below(yardstick.size())].copy());
    const double noise = 0.2 * random_.unit() * size_;
    std::vector<double> compatible(order_.size());
    for (i32 at : order_) compatible[at] = not_excluding(candidates_[at]) + noise * random_.unit();
    std::sort(order_.begin(), order_.end(), [&](i32 a, i32 b) {
      return std::pair{compatible[a], a} < std::pair{compatible[b], b};
    });
    row_.sat.work += 3 * row_ticks::kSortedValue * len(order_);
    clear();
  }

  void clear() {
    std::fill(ruled_out_by_.begin(), ruled_out_by_.end(), 0);
    std::fill(active_.begin(), active_.end(), 0);
    size_ = 0;
    row_.sat.work += i64(ruled_out_by_.size()) / 2;
  }

  void toggle(i32 member) {
    flip(active_.data(), member);
    for_bits(rules_out_[member].data(), 0, layout_.num_values(), [&](i32 value) {
      flip(ruling_out(value), member);
      row_.sat.work += row_ticks::kValue;
    });
  }
  void erase(i32 member) {
    toggle(member);
    --size_;
  }
  void insert(Ints tuple) {
    row_.clear();
    row_.push(tuple);
    row_.possible(possible_);
    for (i32 value : tuple)
      for (i32 word = 0; value < layout_.shown_values() && !shape_.allowed.empty() &&
                         word < layout_.shown_values() / 64;
           ++word)
        possible_[word] &= shape_.allowed_with(value)[word];
    for (u64& word : possible_) word = ~word;
    i32 word = 0;
    while (!~active_[word]) ++word;
    const i32 member = 64 * word + __builtin_ctzll(~active_[word]);
    members_[member] = std::move(tuple);
    rules_out_[member] = possible_;
    joined_at_[member] = ++clock_;
    toggle(member);
    ++size_;
  }

  // Leaves in left_ the members that rule out none of the values, and says how many.
  template <class Values>
  i32 not_excluding(const Values& values) {
    left_ = active_;
    for (i32 value : values)
      for (i32 word = 0; word < words_; ++word) left_[word] &= ~ruling_out(value)[word];
    row_.sat.work += words_ * (1 + len(values));
    return count_common(left_.data(), left_.data(), 0, words_);
  }

  // Of the members in left_, finds those that may share a row with the tuple, up to `enough`.
  void find_compatible(const Ints& tuple, i32 count, i32 enough) {
    compatible_.clear();
    const bool probes = count && layout_.rules.size() && row_.clear() && row_.push(tuple);
    i32 probed = 0;
    for (i32 word = 0; word < words_; ++word)
      for (u64 rest = left_[word]; rest && len(compatible_) < enough; rest &= rest - 1) {
        const i32 member = 64 * word + __builtin_ctzll(rest);
        const Ints& other = members_[member];
        if (probes && !std::all_of(other.begin(), other.end(),
                                   [&](i32 value) { return row_.is_possible(value); }))
          continue;
        if (probes && ++probed <= row_tuning::kProbedMembers && !row_.admits(other)) continue;
        compatible_.push_back(member);
      }
  }

  // It joins if it excludes all members, and replaces one that it does not. Forced, it replaces a
  // few.
  void offer(Ints tuple, bool forced) {
    const i32 most = forced ? 4 : 1;
    find_compatible(tuple, not_excluding(tuple), most + 1);
    if (len(compatible_) > most) return;
    if (!forced && !compatible_.empty() &&
        (next_ < len(order_) || members_[compatible_[0]] == tuple ||
         joined_at_[compatible_[0]] + random_.below(3) > ++clock_))
      return;
    if (len(compatible_) > 1) keep_best(true);
    for (i32 member : compatible_) erase(member);
    insert(std::move(tuple));
  }

  void wander() {
    Ints tuple = candidates_[random_.below(candidates_.size())].copy();
    const Lattice& lattice = layout_.lattice;
    if (len(tuple) == lattice.strength && tuple.back() < lattice.num_values && random_.below(4)) {
      if (size_ && random_.below(2)) {
        const Ints& member = members_[any_common(active_.data(), active_.data(), words_, random_)];
        if (len(member) == len(tuple) && member.back() < lattice.num_values) tuple = member;
      }
      if (!complete_best(lattice.line_without(tuple, random_.below(len(tuple))), tuple)) return;
    }
    offer(std::move(tuple), random_.below(20 + 10 * size_) == 0);
  }

  // A wanted tuple of the line that all members rule out, or failing that all but one.
  bool complete_best(u32 line, Ints& tuple) {
    const Lattice& lattice = layout_.lattice;
    every_.assign(shape_.wanted.data() + lattice.start(line),
                  shape_.wanted.data() + lattice.start(line) + lattice.words);
    almost_ = every_;
    not_excluding(lattice.members(line));
    for (i32 word = 0; word < words_; ++word)
      for (u64 rest = left_[word]; rest; rest &= rest - 1) {
        const Bits& out = rules_out_[64 * word + __builtin_ctzll(rest)];
        u64 any = 0;
        for (i32 at = 0; at < lattice.words; ++at) {
          any |= almost_[at] = (almost_[at] & out[at]) | every_[at];
          every_[at] &= out[at];
        }
        row_.sat.work += row_ticks::kLine + 2 * lattice.words;
        if (!any) return false;
      }
    i32 value = any_common(every_.data(), every_.data(), lattice.words, random_);
    if (value < 0) value = any_common(almost_.data(), almost_.data(), lattice.words, random_);
    if (value >= 0) lattice.complete(line, value, tuple);
    return value >= 0;
  }
};

}  // namespace dtk
