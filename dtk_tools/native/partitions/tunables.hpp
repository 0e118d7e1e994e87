// The tunables of the kernels in partitions/, and what their steps cost. Those that Python decides
// on are in solvers/partitions/tunables.py.
#pragma once

#include "base/base.hpp"

namespace dtk::partition_tuning {

// Moves for which a vertex may not go back: up to so many, and this share of the vertices in
// conflict, as Galinier and Hao have it. No cycling against freedom.
constexpr i32 kTenure = 10;
constexpr double kTenureShare = 0.6;
// By how much chance may raise the cost of a colour: escape against keeping what is good.
constexpr double kNoise = 0.25;

}  // namespace dtk::partition_tuning

// In ticks, for each thing that the name says.
namespace dtk::partition_ticks {

constexpr i64 kMove = 30;
constexpr i64 kNeighbour = 1;
constexpr i64 kLookUp = 8;

}  // namespace dtk::partition_ticks
