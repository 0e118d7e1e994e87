// The tunables of the kernels in columns/, and what their steps cost. Those that Python decides on
// are in solvers/columns/tunables.py.
#pragma once

#include "base/base.hpp"

namespace dtk::column_tuning {

inline double env(const char* name, double value) {
  return getenv(name) ? atof(getenv(name)) : value;
}
// Rows that are tried for a tuple, and conflicts for each, before a new row is begun: few rows
// against time.
constexpr i32 kTriedRows = 8, kDraftConflicts = 30;
// Cells in the mean table, and rows, up to which a column's tuples are listed: a quick walk against
// quick tables.
inline const double kListedCells = env("LC", 300);
constexpr i32 kListedRows = 20'000;
// The share of a column's tuples that random values are to leave, and at least and at most so many:
// few rows against time.
inline const double kListedShare = env("LS", 0.01);
constexpr double kLeastListed = 20'000, kMostListed = 1'500'000;
// Times the most, past which a list gives way to tables, and the greatest share of the rows that
// get random values: memory against time.
constexpr double kOverflow = 8;
inline const double kMostScattered = env("MS", 0.9);
// For k rows, the visits of a row to a table that are made, what making one counts as, and the
// least tables of a column: the best values against time.
constexpr double kSampledVisits = 5e8, kFillingVisits = 10, kLeastSampled = 3'000;
// Tables from which they are halved: two threads against their meetings.
constexpr double kHalvedTables = 200;
// Work between two meetings of the threads: even shares against overhead.
constexpr i64 kSharedTicks = 200'000;

// The weight of a tuple, to which stress adds at least 1, and that part of a move's loss: true
// weights against escape.
inline const i64 kUnit = env("U", 4), kStressShare = env("SS", 1000000);
// What each changed cell counts for, and the greatest loss that is accepted: the same trade.
inline const i64 kChangeCost = env("CC", 0), kAcceptedLoss = env("AL", 1e9);
// Moves between two halvings of stress, at least: the same trade.
inline const i64 kFadingMoves = env("FM", 1000);
// Rows that are looked at for a tuple, and whose gains are counted: the best move against more
// moves.
inline const i32 kHopes = env("H", 200), kWeighedHopes = env("WH", 40);
// Moves for which a changed cell stays: no cycling against freedom.
inline const u32 kTenure = env("TE", 3);
// Moves after which a dropped row is taken back, and more for each of its tuples, and the part by
// which they grow: getting there against trying another row.
inline const i32 kPatience = env("PA", 2000), kPatiencePerTuple = 20, kPatienceGrowth = 8;
// One in so many rows is dropped before they are ranked again: the weakest against time.
constexpr i32 kRanked = 1000;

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
