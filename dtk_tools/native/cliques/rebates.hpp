// The rebates of covers/prices.hpp, along the path of a search in one neighbourhood.
#pragma once

#include "base/bits.hpp"
#include "covers/prices.hpp"

namespace dtk {

class Rebates {
 public:
  void clear() {
    triples_.clear();
    with_.clear();
  }

  // The path starts with `first`. `local` has the place of each of the other `vertices`, and -1
  // elsewhere.
  void load(const Prices& prices, i32 first, Span vertices, const Ints& local) {
    clear();
    if (prices.triples.empty()) return;
    Ints near;
    for (i32 vertex : vertices)
      for (i32 triple : prices.triples_with[vertex]) near.push_back(triple);
    sort_unique(near);
    for (i32 at : near) {
      Local triple{prices.rebates[at], 0, 0, {}};
      for (i32 vertex : prices.triples[at]) {
        triple.taken += vertex == first;
        if (local[vertex] >= 0) triple.members[triple.size++] = local[vertex];
      }
      if (triple.taken + triple.size > 1) triples_.push_back(triple);
    }
    with_ = bucketed(vertices.size(), [&](auto emit) {
      for (i32 at = 0; at < len(triples_); ++at)
        for (i32 member = 0; member < triples_[at].size; ++member)
          emit(triples_[at].members[member], at);
    });
  }

  i32 size() const { return len(triples_); }

  // Returns the rebates that the vertex earns by joining the path.
  u64 push(i32 at) {
    u64 sum = 0;
    if (size())
      for (i32 triple : with_[at])
        sum += ++triples_[triple].taken == 2 ? triples_[triple].rebate : 0;
    return sum;
  }
  void pop(i32 at) {
    if (size())
      for (i32 triple : with_[at]) --triples_[triple].taken;
  }

  // Lowers the weights of the open vertices so that any of them together still weigh no less than
  // they would add to the path.
  void lower(const u64* open, Weights& weights) const {
    for (const Local& triple : triples_) {
      if (triple.taken != 1) continue;
      i32 count = 0, members[3];
      for (i32 at = 0; at < triple.size; ++at)
        if (has(open, triple.members[at])) members[count++] = triple.members[at];
      for (i32 at = 0; at < count; ++at) weights[members[at]] -= triple.rebate >> (count - 1);
    }
  }

 private:
  struct Local {
    u64 rebate;
    i32 taken, size;
    Triple members;
  };
  std::vector<Local> triples_;
  Ragged with_;
};

}  // namespace dtk
