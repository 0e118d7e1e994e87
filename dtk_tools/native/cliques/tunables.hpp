// The tunables of the kernels in cliques/, and what their steps cost. Those that Python decides on
// are in solvers/cliques/tunables.py.
#pragma once

#include "base/base.hpp"

namespace dtk::clique_tuning {

// Passes from each start: a tighter colour bound against time.
constexpr i64 kRecolourings = 12;
// Up to here at-most-one groups are looked for: the bound against time.
constexpr i64 kGroupedVertices = 8192;
// And up to so many conflicts.
constexpr i64 kGroupedConflicts = 4'000'000;
// One in so many forced moves takes any vertex: escape against damage.
constexpr i32 kWildKickPeriod = 16;
// What a vertex still in reach counts for in a greedy clique: size against weight.
constexpr double kReach = 0.7;
// Neighbours of a hub from which a clique is built: quality against time.
constexpr i32 kMaxCandidates = 512;
// A clique that would lose up to so many vertices is pooled: variety against worth.
constexpr double kPooledLoss = 2;
// The most chance in a greedy choice: variety against quality.
constexpr double kNoise = 0.3;

}  // namespace dtk::clique_tuning

// In ticks, for each thing that the name says.
namespace dtk::clique_ticks {

constexpr i64 kSkippedVertex = 3;
constexpr i64 kColouredVertex = 20;
constexpr i64 kColouredNeighbour = 6;
constexpr i64 kListedVertex = 2;
constexpr i64 kFittedEdge = 3;
constexpr i64 kFittedVertex = 30;
constexpr i64 kAnnealingBatch = 5000;
constexpr i64 kLaneGroup = 2;
constexpr i64 kAcceptedGroup = 25;
constexpr i64 kShift = 30;
constexpr i64 kWeightedFactor = 4;
constexpr i64 kMove = 20;
constexpr i64 kMovedBlock = 6;
constexpr i64 kCandidate = 2;
constexpr i64 kLoadedVertex = 30;
constexpr i64 kLoadedEdge = 2;
constexpr i64 kScoredVertex = 5;
constexpr i64 kColourClass = 10;
constexpr i64 kClassMember = 6;
constexpr i64 kBranch = 20;
constexpr i64 kExtension = 40;
constexpr i64 kPivot = 3;
constexpr i64 kPivotWord = 2;
constexpr i64 kProposal = 300;
constexpr i64 kBuild = 200;
constexpr i64 kBuiltNeighbour = 4;
constexpr i64 kGrownPair = 20;
constexpr i64 kGrownNeighbour = 10;

}  // namespace dtk::clique_ticks
