// Unit propagation with two watched literals, on a trail of decision levels. A literal is a slot:
// twice its variable, plus one if it is negative.
// Invariant: once propagation ends without conflict, a clause with a false watch has a true
// literal.
#pragma once

#include "base/formula.hpp"
#include "sat/tunables.hpp"

namespace dtk {

class Propagator {
 public:
  i64 work = 0;  // in ticks

  i32 num_vars() const { return len(origin_) - 1; }
  i32 level() const { return len(level_starts_); }
  // 1, -1, or 0 while it is open.
  i32 value(i32 slot) const { return value_[slot]; }
  bool is_never(i32 slot) const { return value_[slot] < 0 && origin_[slot / 2].level == 0; }
  const Ints& trail() const { return trail_; }

 protected:
  // A reason is a place in the arena, or for a binary clause its other literal behind kBinary.
  static constexpr u32 kBinary = 1u << 31, kNoReason = ~0u;
  // A clause in the arena is its size, its glue (0 unless it was learnt), a counter of its recent
  // use, and then its literals. The first two are watched.
  enum : u32 { kSize, kGlue, kUse, kHeader };
  struct Watch {
    i32 blocker;
    u32 clause;
  };
  struct Origin {
    i32 level = 0;
    u32 reason = kNoReason;
  };
  std::vector<std::int8_t> value_{0, 0};
  std::vector<Origin> origin_{Origin{}};
  std::vector<std::vector<Watch>> watches_{2};
  Ints arena_, trail_, level_starts_;
  i32 propagated_ = 0;
  i32 binary_conflict_[2] = {};

  void grow(i32 num_vars) {
    value_.resize(2 * size_t(num_vars) + 2);
    watches_.resize(value_.size());
    origin_.resize(size_t(num_vars) + 1);
  }

  Span literals(u32 clause) const {
    const i32* first = &arena_[clause + kHeader];
    return {first, first + arena_[clause + kSize]};
  }

  // The clause needs two literals. Returns it as the reason of its first.
  u32 attach(const Ints& slots, i32 glue) {
    const u32 clause = len(slots) == 2 ? kBinary : u32(arena_.size());
    watches_[slots[0]].push_back({slots[1], clause});
    watches_[slots[1]].push_back({slots[0], clause});
    if (clause == kBinary) return kBinary | u32(slots[1]);
    if (arena_.size() + slots.size() + kHeader >= kBinary) throw std::bad_alloc();
    arena_.insert(arena_.end(), {len(slots), glue, 1});
    arena_.insert(arena_.end(), slots.begin(), slots.end());
    return clause;
  }

  void assign(i32 slot, u32 reason) {
    value_[slot] = 1;
    value_[slot ^ 1] = -1;
    origin_[slot / 2] = {level(), reason};
    trail_.push_back(slot);
  }

  // The literals of a clause that has become false, or none.
  Span propagate() {
    while (propagated_ < len(trail_)) {
      const i32 lost = trail_[propagated_++] ^ 1;
      std::vector<Watch>& list = watches_[lost];
      Watch *kept = list.data(), *next = kept, *const end = kept + list.size();
      Span conflict{nullptr, nullptr};
      work += sat_ticks::kAssignment + sat_ticks::kWatch * len(list);
      while (next != end) {
        const Watch watch = *kept++ = *next++;
        const i32 blocker = value_[watch.blocker];
        if (blocker > 0) continue;
        if (watch.clause == kBinary) {
          if (blocker == 0) {
            assign(watch.blocker, kBinary | u32(lost));
            continue;
          }
          binary_conflict_[0] = lost;
          binary_conflict_[1] = watch.blocker;
          conflict = {binary_conflict_, binary_conflict_ + 2};
          break;
        }
        work += sat_ticks::kVisitedClause;
        i32* const slots = &arena_[watch.clause + kHeader];
        const i32 other = slots[0] ^ slots[1] ^ lost;
        kept[-1].blocker = other;
        if (value_[other] > 0) continue;
        i32 *spare = slots + 2, *const last = slots + arena_[watch.clause + kSize];
        while (spare != last && value_[*spare] < 0) ++spare;
        work += spare - slots;
        if (spare != last && value_[*spare] > 0) {
          kept[-1].blocker = *spare;
          continue;
        }
        slots[0] = other;
        slots[1] = lost;
        if (spare != last) {
          std::swap(slots[1], *spare);
          watches_[slots[1]].push_back(*--kept);
        } else if (value_[other] == 0) {
          assign(other, watch.clause);
        } else {
          conflict = {slots, last};
          break;
        }
      }
      list.resize(size_t(std::copy(next, end, kept) - list.data()));
      if (!conflict.empty()) return conflict;
    }
    return {nullptr, nullptr};
  }

  // Frees the clauses from `first` on whose use is negative, and moves the others down.
  void collect(u32 first) {
    Ints watched;
    std::vector<std::pair<u32, u32>> moves;
    u32 to = first;
    for (u32 clause = first; clause < arena_.size(); clause += kHeader + arena_[clause]) {
      watched.insert(watched.end(), {literals(clause)[0], literals(clause)[1]});
      if (arena_[clause + kUse] < 0) continue;
      moves.emplace_back(clause, to);
      to += kHeader + arena_[clause];
    }
    const auto moved = [&](u32 clause) {
      if (clause < first || clause >= kBinary) return clause;
      if (arena_[clause + kUse] < 0) return kNoReason;
      return std::lower_bound(moves.begin(), moves.end(), std::pair{clause, 0u})->second;
    };
    sort_unique(watched);
    for (i32 slot : watched) {
      for (Watch& watch : watches_[slot]) watch.clause = moved(watch.clause);
      drop_if(watches_[slot], [](Watch watch) { return watch.clause == kNoReason; });
      if (value_[slot] > 0) origin_[slot / 2].reason = moved(origin_[slot / 2].reason);
      work += sat_ticks::kWatch * len(watches_[slot]);
    }
    for (const auto& [from, place] : moves)
      std::memmove(&arena_[place], &arena_[from], (kHeader + arena_[from]) * sizeof(i32));
    work += sat_ticks::kSweptWord * i64(arena_.size() - first);
    arena_.resize(to);
  }
};

}  // namespace dtk
