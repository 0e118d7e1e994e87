// The tunables of the SAT solver, and what its steps cost.
#pragma once

#include "base/base.hpp"

namespace dtk::sat_tuning {

// Conflicts in the first phase of each mode. Phases grow: variety against depth.
constexpr i64 kModeConflicts = 2000;
// Restart when recent clauses are this much worse than usual: agility against depth.
constexpr double kRestartMargin = 1.1;
// Conflicts over which "recent" and "usual" are averaged: the same trade.
constexpr double kRecent = 32, kUsual = 8192;
// The unit of the stable mode's restarts, in conflicts: the same trade.
constexpr i64 kStableRestart = 512;
// Of a variable's activity at each conflict: memory against focus.
constexpr double kDecay = 0.95;
// Conflicts before the first clearing of learnt clauses, and more for each: memory against speed.
constexpr i64 kFirstReduction = 2000, kReductionGrowth = 150;
// Clauses on so few levels are kept for ever, and on so few while in use: the same trade.
constexpr u32 kCoreGlue = 2, kUsefulGlue = 6;
// How far back a learnt literal is traced to show it spare: short clauses against time.
constexpr i32 kMinimiseDepth = 200;
// Conflicts for getting all wishes in one call, before they are tried singly: one pass against
// many.
constexpr i64 kAllAtOnceConflicts = 300;
// Clauses of a variable that are searched for subsumed ones: a small formula against time.
constexpr i32 kSubsumingOccurrences = 200;
// Pairs of clauses that eliminating a variable may resolve, and literals in a resolvent: the same
// trade.
constexpr i32 kResolvedPairs = 2000, kLongestResolvent = 24;
// Rounds of elimination, and more clauses that each second one allows a variable to leave: few
// variables against few clauses.
constexpr i32 kEliminationRounds = 6, kEliminationGrowth = 4;

}  // namespace dtk::sat_tuning

// In ticks, for each thing that the name says.
namespace dtk::sat_ticks {

constexpr i64 kCall = 100;
constexpr i64 kAddedLiteral = 45;
constexpr i64 kAssignment = 20;
constexpr i64 kWatch = 3;
constexpr i64 kVisitedClause = 17;
constexpr i64 kDecision = 25;
constexpr i64 kHeapMove = 50;
constexpr i64 kConflict = 400;
constexpr i64 kResolvedLiteral = 9;
constexpr i64 kSweptWord = 5;
constexpr i64 kWish = 15;
constexpr i64 kSortedWish = 150;

}  // namespace dtk::sat_ticks
