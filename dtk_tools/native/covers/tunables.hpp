// The tunables of the kernels in covers/, and what their steps cost. Those that Python decides on
// are in solvers/covers/tunables.py.
#pragma once

#include "base/base.hpp"

namespace dtk::cover_tuning {

// Neighbouring sets tried in a row: cache hits against randomness.
constexpr i32 kRun = 64;
// Bits for each listed element up to which all sets are judged at once: that speed against memory.
constexpr i64 kBitsPerItem = 64;
// Up to how much hotter that search runs, as it takes every gain: escape against keeping gains.
constexpr double kSlicedHeat = 8;
// Of the subgradient steps: less zigzag against slower turns.
constexpr double kMomentum = 0.6;
// The first step, relative to the gap: reach against overshoot.
constexpr double kFirstPace = 1.5;
// A node branches below this pace: its bound against its time.
constexpr double kLastPace = 0.1;
// Or after so many times its patience: the same trade.
constexpr i32 kMostPatiences = 12;
// Fruitless steps before the pace is halved, at the root: the same trade.
constexpr i32 kRootPatience = 20;
// And at other nodes.
constexpr i32 kPatience = 4;
// By how much a triple must be violated: a tight bound against a small LP.
constexpr double kLeastViolation = 0.05;
// New triples for one element in a round: the same trade.
constexpr i32 kTriplesPerElement = 2;
// What the commonest element loses when the pool is thinned: variety against worth.
constexpr double kCrowding = 0.1;
// Chance in which sets stay: the same trade.
constexpr double kThinningNoise = 0.02;
// The penalty of an element of mean weight: fine differences against room to rise.
constexpr double kMeanPenalty = 1000;
// The most swaps for which a set that moved stays: escape against freedom.
constexpr i32 kTenure = 3;
// Chosen sets up to which the weakest is sought among all, and the sample beyond: the best swap
// against quick ones.
constexpr i32 kScannedSets = 1000, kSampledSets = 100;
// To what the relaxation's steps must shrink for it to restart: momentum against a stale anchor.
constexpr double kRestartFall = 0.2;

}  // namespace dtk::cover_tuning

// In ticks, for each thing that the name says.
namespace dtk::cover_ticks {

constexpr i64 kTriedSet = 15;
constexpr i64 kTriedElement = 2;
constexpr i64 kExchangedElement = 6;
constexpr i64 kSlicedElement = 1;
constexpr i64 kSlicedBlock = 5;
constexpr i64 kOfferedElement = 4;
constexpr i64 kPooledElement = 14;
constexpr i64 kNode = 100;
constexpr i64 kLoadedElement = 4;
constexpr i64 kPricedSet = 4;
constexpr i64 kLiveElement = 8;
constexpr i64 kDearestSet = 40;
constexpr i64 kComparedSet = 4;
constexpr i64 kSpreadElement = 8;
constexpr i64 kSwappedElement = 4;
constexpr i64 kRelaxedItem = 1;
constexpr i64 kRelaxedLine = 10;

}  // namespace dtk::cover_ticks
