// The tunables of the kernels in general/, and what their steps cost. Those that Python decides on
// are in solvers/general/tunables.py.
#pragma once

#include "base/base.hpp"

namespace dtk::clause_tuning {

// Flips between looks at the budget: less overhead against a later stop.
constexpr i32 kBatchFlips = 64;
// Visits to each copy before a return to the best answer: range against focus.
constexpr i32 kVisitsBelowBest = 6;
// Visits to each copy between forced departures: depth against variety.
constexpr i32 kWanderPeriod = 4;
// Flips in a visit to a tiny formula: depth against turns for the other copies.
constexpr i32 kLeastFlips = 300;
// Clauses that lengthen a visit by a flip: the same trade.
constexpr i32 kClausesPerFlip = 8;
// In shortest visits: the same trade.
constexpr i32 kLongestVisit = 256;
// How much longer a visit is while no solution is known: depth against restarts.
constexpr i32 kFirstVisit = 10;
// Missed soft clauses that get heavier at a local optimum: pull against time.
constexpr i32 kRaised = 64;
// Times that one may: pull against keeping the true proportions.
constexpr i64 kMostRaises = 300;
// Gaining variables compared for a flip: greed against time and variety.
constexpr i32 kSample = 40;
// One in so many choices at a local optimum is random: greed against escape.
constexpr i32 kNoisePeriod = 100;
// A loss of so many temperatures is not even rolled for: time against exactness.
constexpr double kHopeless = 8;
// Times its rest, at which all weights are halved: memory against agility.
constexpr double kMostPressure = 100;

}  // namespace dtk::clause_tuning

// In ticks, for each thing that the name says.
namespace dtk::clause_ticks {

constexpr i64 kBatch = 100;
constexpr i64 kCountedLiteral = 5;
constexpr i64 kValuesCopiedInOne = 8;
constexpr i64 kBreakCount = 20;
constexpr i64 kBreakClause = 2;
constexpr i64 kDecidedVariable = 30;
constexpr i64 kRescoredVariable = 3;
constexpr i64 kFlip = 60;
constexpr i64 kFlippedClause = 6;
constexpr i64 kSampledVariable = 4;
constexpr i64 kTrackedLiteral = 10;
constexpr i64 kAdjustedLiteral = 3;
constexpr i64 kSweep = 50;
constexpr i64 kSweptVariable = 5;
constexpr i64 kLocalOptimum = 30;

}  // namespace dtk::clause_ticks
