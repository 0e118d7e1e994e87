// Which tuples a new column brings, and whether they are best held in tables or listed.
#pragma once

#include "columns/column_tables.hpp"

namespace dtk {

// Of `size` of the columns: the sets, and the tuples.
inline std::pair<double, double> measure(const RowLayout& layout, const Ints& columns, i32 size) {
  std::vector<std::pair<double, double>> sums(size + 1);
  sums[0] = {1, 1};
  for (i32 column : columns)
    for (i32 at = size; at; --at) {
      sums[at].first += sums[at - 1].first;
      sums[at].second += sums[at - 1].second * layout.level(column);
    }
  return sums[size];
}

// For k rows that have too many tables to look at, a sample shows which value is best.
inline double sampled_share(const RowLayout& layout, const Scope& scope, i32 k) {
  double tables = 0;
  for (const Family& family : scope.families)
    tables += measure(layout, family.columns, family.strength).first;
  return column_tuning::kSampledVisits / (tables * (k + column_tuning::kFillingVisits));
}

struct Demands {
  std::vector<Demand> in_tables, listed;
  double num_tables = 0, num_tuples = 0, num_listed = 0;

  // It is listed only if it has at least `listed_from` tuples.
  void add(const RowLayout& layout, i32 column, Demand demand, double listed_from) {
    const auto [tables, cells] = measure(layout, *demand.earlier, demand.size);
    const double tuples = cells * layout.level(column);
    const bool suits_list = demand.family->excluded.empty() && tuples >= listed_from &&
                            tuples <= tables * column_tuning::kListedCells;
    (suits_list ? listed : in_tables).push_back(demand);
    num_tables += tables;
    num_tuples += tuples;
    num_listed += suits_list * tuples;
  }

  // The share of the rows that get a random value in the next column, if this one's left so many.
  double next_scattered(double share, double left) const {
    using namespace column_tuning;
    const double wished =
        std::clamp(kListedShare * num_listed, std::min(kLeastListed, num_listed / 4), kMostListed);
    const double change = left > 2 * wished ? kSteepRise : left > wished ? kRise : 1 / kRise;
    return std::clamp(share * change, kLeastScattered, kMostScattered);
  }
};

}  // namespace dtk
