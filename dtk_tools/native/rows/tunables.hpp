// The tunables of the kernels in rows/, and what their steps cost. Those that Python decides on
// are in solvers/rows/tunables.py.
#pragma once

#include "base/base.hpp"

namespace dtk::row_tuning {

// Changes in one repair: reach against time.
constexpr i32 kMaxChanges = 300;

}  // namespace dtk::row_tuning

// In ticks, for each thing that the name says.
namespace dtk::row_ticks {

constexpr i64 kLoadedCell = 10;
constexpr i64 kLoadedTable = 4;
constexpr i64 kGain = 10;
constexpr i64 kGainItem = 2;
constexpr i64 kChange = 20;
constexpr i64 kChangedTable = 12;
constexpr i64 kLiteral = 10;
constexpr i64 kCountedRule = 4;
constexpr i64 kSeenRule = 2;
constexpr i64 kChase = 150;
constexpr i64 kChasedRow = 6;
constexpr i64 kMove = 15;

}  // namespace dtk::row_ticks
