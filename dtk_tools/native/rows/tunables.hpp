// The tunables of the kernels in rows/, and what their steps cost. Those that Python decides on
// are in solvers/rows/tunables.py.
#pragma once

#include "base/base.hpp"

namespace dtk::row_tuning {

// Words that the lattice may take for each tuple in it, and anyway: its speed against its memory.
constexpr i64 kLatticeWordsPerTuple = 2, kFreeLatticeWords = 200'000;
// Values up to which compatible pairs are tabulated without a lattice: quick moves against memory.
constexpr i32 kPairedValues = 8192;
// Tries for each literal at finding a rule within another: few rules against time.
constexpr i64 kSubsumingTries = 10;
// The score of a tuple of usual weight, and what stress adds: true weights against escape.
constexpr i32 kUnit = 16, kStress = 4;
// Changes beyond which a losing move is heavy, and one in how many of those is made: damage against
// escape.
constexpr i32 kLightChanges = 2, kHeavyPeriod = 3;
// Missed tuples that are also kept as a list: quick scores against its upkeep.
constexpr i32 kFewMissed = 150;
// Changes in one repair: reach against time.
constexpr i32 kMaxChanges = 400;
// Ways to mend a rule that are compared: good repairs against quick ones.
constexpr i32 kRemedies = 6;
// What breaking a further rule counts for in that, beside lost tuples: short repairs against cheap
// ones.
constexpr i32 kHarm = 12;
// Rows with conflicts that are really repaired for a missed tuple: the best move against more
// moves.
constexpr i32 kRepairedRows = 5;
// Rows that are looked at for one: the same trade.
constexpr i32 kScannedRows = 5000;
// Moves for which a changed cell stays, at most: no cycling against freedom.
constexpr i32 kTenure = 3;
// One in so many losing moves that break the tabu is made: escape against damage.
constexpr i32 kNoisePeriod = 8;
// Conflicts for mending a row by SAT: reach against time.
constexpr i64 kMendingConflicts = 300;
// Missed tuples that a value may bring into a row that is being packed: full rows against time.
constexpr i32 kPartnerTries = 3;
// Partners compared for one of those: hard tuples first against time.
constexpr i32 kPartners = 24;
// Chance in the order in which values are packed: variety against quality.
constexpr double kPackingNoise = 0.1;
// Members against which a candidate for an exclusive set is probed: large sets against time.
constexpr i32 kProbedMembers = 60;
// Tuples against which candidates are ranked: a good order against time.
constexpr i32 kRankingSample = 256;
// Columns that look alike and are tried as twins of one: short proofs against time.
constexpr i32 kTriedTwins = 8;
// Rules up to which unseen columns are resolved away, to show more twins: the same trade.
constexpr i32 kResolvedRules = 500;
// Rows by which twins are sorted: short proofs against a small formula.
constexpr i32 kOrderedRows = 16;
// Missed tuples added to a refutation at a time: few calls against a small formula.
constexpr i32 kAddedTuples = 40;

}  // namespace dtk::row_tuning

// In ticks, for each thing that the name says.
namespace dtk::row_ticks {

constexpr i64 kMove = 25;
constexpr i64 kChase = 150;
constexpr i64 kScannedRow = 5;
constexpr i64 kLine = 6;
constexpr i64 kWord = 1;
constexpr i64 kCountedWord = 2;
constexpr i64 kSquare = 400;
constexpr i64 kToggle = 12;
constexpr i64 kListedTuple = 2;
constexpr i64 kRule = 4;
constexpr i64 kChange = 25;
constexpr i64 kValue = 6;
constexpr i64 kSortedValue = 60;
constexpr i64 kCandidate = 50;

}  // namespace dtk::row_ticks
