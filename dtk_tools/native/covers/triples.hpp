// Finds three elements that a fractional cover gets too cheaply. One whole set may have two of
// them, and the third then takes another. Three half sets, with two each, seem to do with less.
// These are the subset-row cuts of Jepsen, Petersen, Spoorendonk and Pisinger.
#pragma once

#include "base/transposing.hpp"
#include "covers/prices.hpp"

namespace dtk {

// `amounts` says how much of each set is taken, and `surplus` how much more than once each element
// is covered. Up to `most` triples, the most violated first, that share few elements.
inline std::vector<Triple> violated_triples(const Ragged& sets, const std::vector<double>& amounts,
                                            const std::vector<double>& surplus, i32 most,
                                            Budget& budget) {
  const i32 size = len(surplus);
  const Ragged holders = transposed(sets, size);
  std::vector<std::tuple<double, u64, Triple>> found;
  std::vector<double> with_first(size), with_one(size);
  Ints partners, apart;
  for (i32 first = 0; first < size && budget.left(); ++first) {
    partners.clear();
    for (i32 set : holders[first])
      for (i32 other : sets[set]) {
        if (other != first && with_first[other] == 0) partners.push_back(other);
        with_first[other] += amounts[set];
      }
    for (i32 second : partners) {
      // Of the three pairs, one is in over a third.
      const double start = with_first[second] - 1 - surplus[first] - surplus[second];
      if (second < first || start < -2.0 / 3 || !budget.left()) continue;
      apart.clear();
      std::set_symmetric_difference(holders[first].begin(), holders[first].end(),
                                    holders[second].begin(), holders[second].end(),
                                    std::back_inserter(apart));
      for (i32 set : apart) {
        for (i32 other : sets[set]) with_one[other] += amounts[set];
        budget.used += 2 * cover_ticks::kLoadedElement * sets[set].size();
      }
      std::tuple<double, u64, Triple> best{cover_tuning::kLeastViolation, 0, {-1, -1, -1}};
      for (i32 third : partners) {
        // Rounded, so that chance and not rounding errors decides among equals.
        const double violation = std::round(1e4 * (start + with_one[third] - surplus[third])) / 1e4;
        if (third != second && violation >= std::get<0>(best))
          best = std::max(best, {violation,
                                 mixed(mixed(u64(first) << 32 | u64(second)) + u64(third)),
                                 {first, second, third}});
      }
      if (std::get<2>(best)[0] >= 0) found.push_back(best);
      for (i32 set : apart)
        for (i32 other : sets[set]) with_one[other] = 0;
      budget.used += cover_ticks::kNode + cover_ticks::kLiveElement * len(partners);
    }
    for (i32 other : partners) with_first[other] = 0;
    with_first[first] = 0;
  }
  std::sort(found.begin(), found.end(), std::greater<>());
  std::vector<Triple> out;
  Ints uses(size);
  for (auto [violation, key, triple] : found) {
    const auto is_spent = [&](i32 element) {
      return uses[element] == cover_tuning::kTriplesPerElement;
    };
    if (len(out) == most || std::any_of(triple.begin(), triple.end(), is_spent)) continue;
    for (i32 element : triple) ++uses[element];
    out.push_back(triple);
  }
  return out;
}

}  // namespace dtk
