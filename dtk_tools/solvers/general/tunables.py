"""The tunables of general/, each with what it trades. A step is about a microsecond."""

# For making all solutions maximal, and at least for each: certainty against time.
GROWING_STEPS = 3_000_000
# See above.
LEAST_GROWING_STEPS = 20_000
# Clauses up to which prices are sought, by a MaxSAT problem a round: bounds against time.
PRICEABLE_HARD, PRICEABLE_SOFT = 20_000, 500
# Local searches before an exact pricing: cheap columns against wasted tries.
LOCAL_RUNS = 6
# For an exact pricing: its bound against its time.
STEPS_PER_EFFORT = 500
# A pricing closer than one part in so many is exact: the bound against chasing rounding.
PRECISION = 2_000
# Literals and variables in the copies that move together: joint moves against memory.
MOST_JOINT_SIZE = 1_000_000
# Of each episode over the last, and the most steps in one: depth against restarts.
GROWTH, LONGEST_EPISODE = 1.25, 30_000_000
# Values and soft clauses handed to the board in a turn: freshness against memory.
SHARED_PER_TURN = 20_000
# Claims on the processor after a success, and long after: searching against proving.
EAGER_SHARE, LEAST_SHARE = 3.0, 0.4
# This far into an episode, a walk without a solution turns to finding one: cost against any.
LATE = 0.9
# Where annealing starts, in mean weights: escape against time.
HOT = 0.22, 0.45
# Where it ends: polish against time spent frozen.
COLD = 0.07, 0.13
# Weight that a broken hard clause gains in an episode: legality against freedom.
RISE = 200, 600
# The least growth of the soft weights at a local optimum: cost against legality.
LEAST_PRESSING = 0.0002
# Of solutions kept for the pool: recombining against memory.
MAX_REMEMBERED_BYTES = 50_000_000
# For growing one solution by SAT: its size against turns for the others.
RESOLVING_STEPS = 150_000
# For one soft clause in a greedy solution: a full answer soon against a good one.
GREEDY_CONFLICTS = 50
# The same in a move, drawn for each: many moves against far ones.
MOVE_CONFLICTS = 20, 100, 100, 1000
# Missed clauses that a move forces in, drawn for each: staying near against escape.
FORCED = 1, 1, 1, 2, 4
# Of the processor, for making solutions maximal on the way: certainty against searching.
GROWING_SHARE = 0.3
# Tries at a set of soft clauses that exclude each other: the bound against time.
EXCLUSIVE_ROUNDS = 200
# The rarest clauses from which each is made: the same trade.
EXCLUSIVE_CANDIDATES = 2000
# Rounds of disjoint such sets, for a fixed k: the same trade.
DISJOINT_ROUNDS = 30
# Hard clauses from which they are simplified for SAT: quick calls against an early start.
SIMPLIFIED_FROM = 50
# Of the processor, for that, and for a first solution after it: proofs against the local search.
SIMPLIFYING_SHARE = 3.0
# Soft clauses from which SAT work gets only a part of its share, if no variable could be eliminated:
# a rare proof against the local search, which suits such formulas.
MANY_SOFT, UNSTRUCTURED_SHARE = 150, 0.15
