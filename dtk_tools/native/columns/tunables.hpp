// The tunables of the kernels in columns/, and what their steps cost. Those that Python decides on
// are in solvers/columns/tunables.py.
#pragma once

#include "base/base.hpp"

namespace dtk::column_tuning {

// Rows that are tried for a tuple, and conflicts for each, before a new row is begun: few rows
// against time.
constexpr i32 kTriedRows = 8, kDraftConflicts = 30;
// Cells in the mean table, and rows, up to which a column's tuples are listed: a quick walk against
// quick tables.
constexpr double kListedCells = 300;
constexpr i32 kListedRows = 20'000;
// The share of a column's tuples that random values are to leave, and at least and at most so many:
// few rows against time.
constexpr double kListedShare = 0.01;
constexpr double kLeastListed = 20'000, kMostListed = 1'500'000;
// Times the most, past which a list gives way to tables: memory against time.
constexpr double kOverflow = 8;
// The share of the rows that get random values, and by what it rises or falls from column to
// column: following the model against following chance.
constexpr double kLeastScattered = 0.05, kFirstScattered = 0.3, kMostScattered = 0.9;
constexpr double kRise = 1.04, kSteepRise = 1.2;
// For k rows, the visits of a row to a table that are made, what making one counts as, and the
// least tables of a column: the best values against time.
constexpr double kSampledVisits = 5e8, kFillingVisits = 10, kLeastSampled = 3'000;
// For each of k rows, tuples in a row that find no room before a column ends: coverage against
// time.
constexpr i32 kRefusals = 100;
// Rows for each cell of the mean table, from which they are taken in a mixed order: time against
// regular patterns.
constexpr double kMixedFrom = 8;
// Tables from which they are halved: two threads against their meetings.
constexpr double kHalvedTables = 200;
// For each value in a sown row: the sets of partners that it asks with, the votes after which it
// stops, and the rows of a set past which that misses little: few rows against time.
constexpr i32 kAskedSets = 20, kVotes = 300, kAskedRows = 12;
// Sowing ends after so many rows that meet fewer votes than this for each column: the same trade.
constexpr i32 kWeakRows = 8;
constexpr double kWeakGain = 0.1;
// Work between two meetings of the threads: even shares against overhead.
constexpr i64 kSharedTicks = 200'000;

// The weight of a tuple, to which stress adds at least 1, and that part of a move's loss: true
// weights against escape.
constexpr i64 kUnit = 4, kStressShare = 4;
// The greatest loss that a move may bring: the same trade.
constexpr i64 kAcceptedLoss = 8;
// Moves between two halvings of stress, at least: the same trade.
constexpr i64 kFadingMoves = 1'000;
// Rows that are looked at for a tuple: the best move against more moves.
constexpr i32 kHopes = 400;
// Moves for which a changed cell stays: no cycling against freedom.
constexpr u32 kTenure = 1;
// Moves after which a dropped row is taken back, and more for each of its tuples, and the part by
// which they grow: getting there against trying another row.
constexpr i32 kPatience = 2'000, kPatiencePerTuple = 20, kPatienceGrowth = 8;
// One in so many rows is dropped before they are ranked again: the weakest against time.
constexpr i32 kRanked = 1000;

// For one preferred value: the further changes, the lost tuples that are chased and that are looked
// for in the changed row, and the rows that are tried for each. Preferred cells against time.
constexpr i32 kChain = 12, kMostLost = 6, kSiftedLost = 64, kTriedHopes = 12;
// Sweeps and further cells without a gain, after which preferring ends: the same trade.
constexpr i64 kIdleSweeps = 8, kIdleCells = 5'000;

}  // namespace dtk::column_tuning

// In ticks, for each thing that the name says.
namespace dtk::column_ticks {

constexpr i64 kTable = 2;
constexpr i64 kTableGroup = 6;
constexpr i64 kTableHit = 8;
constexpr i64 kNode = 16;
constexpr i64 kSqueezed = 1;
constexpr i64 kPairRow = 2;
constexpr i64 kSquaresPerTick = 12;
constexpr i64 kDoubt = 4;
constexpr i64 kFound = 10;
constexpr i64 kNews = 30;
constexpr i64 kListed = 50;
constexpr i64 kMissed = 2;
constexpr i64 kCounted = 1;
constexpr i64 kCounter = 8;
constexpr i64 kHope = 16;

}  // namespace dtk::column_ticks
