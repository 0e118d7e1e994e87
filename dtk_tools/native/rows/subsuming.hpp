// Drops the rules that repeat or hold another. Feature models that were multiplied out have many.
#pragma once

#include "rows/tunables.hpp"

namespace dtk {

// The others keep their order. Short rules go first, and each is filed under its rarest literal.
inline Ragged without_subsumed(const Ragged& rules, i32 num_literals) {
  Ints order = count_up(rules.size()), counts(num_literals), seen_in(num_literals, -1);
  for (i32 literal : rules.items) ++counts[literal];
  sort_by(order, [&](i32 at) { return rules[at].size(); });
  Lists filed(num_literals);
  std::vector<u8> is_spare(rules.size());
  i64 allowed = row_tuning::kSubsumingTries * i64(rules.items.size());
  for (i32 at : order) {
    const Span own = rules[at];
    if (own.empty() || allowed < 0) break;
    for (i32 literal : own) seen_in[literal] = at;
    const auto is_within = [&](i32 other) {
      --allowed;
      return std::all_of(rules[other].begin(), rules[other].end(),
                         [&](i32 literal) { return seen_in[literal] == at; });
    };
    is_spare[at] = std::any_of(own.begin(), own.end(), [&](i32 literal) {
      return std::any_of(filed[literal].begin(), filed[literal].end(), is_within);
    });
    const auto is_rarer = [&](i32 a, i32 b) { return counts[a] < counts[b]; };
    if (!is_spare[at]) filed[*std::min_element(own.begin(), own.end(), is_rarer)].push_back(at);
  }
  Ragged kept;
  for (i32 at = 0; at < rules.size(); ++at)
    if (!is_spare[at]) kept.push(rules[at]);
  return kept;
}

}  // namespace dtk
