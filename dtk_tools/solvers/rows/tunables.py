"""The tunables of rows/, each with what it trades. A step is about a microsecond."""

# Shares of losing moves accepted as a round starts and ends: escape against polish.
HOT, COLD = 0.03, 0.0003
# Temperatures in a round: smoothness against overhead.
STAGES = 24
# Of each round over the last: a better answer later against one sooner.
GROWTH = 1.6
# Missed tuples for which the focused search gets time, and more: chasing against annealing.
FEW_MISSED, VERY_FEW_MISSED = 100, 20
# For random first rows: their variety against the start of the search.
SAT_STEPS = 100_000
# Soft clauses up to which cores are tried: a rare proof against time for the search.
SMALL_ROW_FORMULA = 3_000
