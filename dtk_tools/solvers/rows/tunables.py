"""The tunables of rows/, each with what it trades. A step is about a microsecond."""

# For a first answer under constraints, before any limit holds: having one against ending on time.
FIRST_STEPS = 50_000
# By how much a growing answer must grow to be offered again: what a limit finds against copying.
OFFER_GROWTH = 1.05
# Of the processor, for settling the total beside a search: an exact total against a good answer.
COUNTING_SHARE = 4.0
# For making one row maximal: certainty against time.
GROWING_STEPS = 300_000

# Shares of losing moves accepted as a round starts and ends: escape against polish.
HOT, COLD = 0.03, 0.0003
# Temperatures in a round: smoothness against overhead.
STAGES = 24
# Of each round over the last: a better answer later against one sooner.
GROWTH = 1.6
# Tuples beyond which a first round gets no longer: the same trade.
FIRST_ROUND_TUPLES = 1_000_000
# Steps for each cell below which a round starts cold: escape against keeping the greedy rows.
WARM_SWEEPS = 3
# The chance that a search which is behind takes the best rows: depth against variety.
ADOPTION = 0.3
# Missed tuples for which the focused search gets time, and more: chasing against annealing.
FEW_MISSED, VERY_FEW_MISSED = 100, 20
# Soft clauses up to which cores and listing are tried: a rare proof against time for the search.
SMALL_ROW_FORMULA = 3_000

# Steps in the first round after a row is dropped: chasing against annealing.
FIRST_CHASE = 45_000
# Steps for each cell that a round must have to be worth annealing: the same trade.
ANNEALING_STEPS_PER_CELL = 45
# Steps of loading below which a search takes over a smaller suite at once: sharing against time.
CHEAP_LOADING = 50_000
# From so many rows on, that part of the gap to the bound is dropped at once: speed against overshoot.
STRIDING_ROWS, STRIDES = 5_000, 20
# Rows from which a search also counts implied tuples: knowing the hard ones against speed.
MANY_ROWS = 500
# Rules for each column up to which algebraic arrays are mended, and packing is rare:
# search against construction.
FEW_RULES = 0.5

# Cells in the mean table from which the shrinker counts each tuple, and the most tuples: quick
# moves against memory.
COUNTED_FROM, MOST_COUNTED = 150, 600_000_000
# Rows from which some are then frozen, and their share: quick moves against freedom.
FREEZING_FROM, FROZEN_SHARE = 2_000, 0.1
# Between two offers of many rows: what a stopped run has against copying.
OFFERING_STEPS_PER_ROW = 8
# The shrinker starts afresh after so many times the steps of loading, and unless it is behind at
# least so many: other frozen rows and fewer dropped ones against time.
ROUND_LOADS, LEAST_ROUND = 12, 20_000_000
# Whether the kernels do without vector instructions, which only tests want.
PORTABLE = False

# A column is wide if its pairs with the widest take so much of the rows. At most so much of the
# columns may be: a true picture against quick moves.
WIDE_TIGHTNESS, WIDE_SHARE = 0.65, 1 / 3
# Steps before they get a search of their own: hard models against easy ones.
WIDE_AFTER = 500_000
# That search's share, and that of filling in the other columns: both against the plain descent.
WIDE_PULL = 3.0
# It keeps that share for so many steps, and then while it leads by less than so much of the rows:
# new leads against using them.
WIDE_HEAD_START, WIDE_LEAD = 1_500_000, 0.02
# The part of it that both always have: hope against the plain descent.
WIDE_REST = 0.05
# Of the missed tuples, the most that filling in may leave after twice the steps: the same trade.
FILLING_PACE = 0.8

# For weighing the tables: the bound against time.
TABLE_STEPS = 300_000
# Rare tuples that are drawn, at least and for each row: large sets against quick rounds.
LEAST_CANDIDATES, CANDIDATES_PER_ROW = 2_000, 4
# Failures at a further disjoint set: the bound against time.
DISJOINT_ROUNDS = 3
# Rounds without a larger exclusive set that end the first chain: depth against variety.
STALLED_ROUNDS = 16
# Under few rules, rounds for each packing: fresh candidates against time.
ROUNDS_PER_PACKING = 8
# Rounds for each that also tries the rare tuples of the best suite: the same trade.
ROUNDS_PER_CENSUS = 5
# Tries in a round, besides one for each candidate: depth against fresh candidates.
LEAST_WALK = 500
# Steps for each row for which that search keeps a full share: the bound against the suite.
PATIENCE_PER_ROW = 1_000
# Rows above the bound, and literals in all rows, up to which SAT is asked: proofs against time.
REFUTABLE_GAP, REFUTABLE_SIZE = 5, 6_000_000
# Steps for which a refutation has a full share of the processor: the same trade.
REFUTING_PATIENCE = 5_000_000
# Steps without a model, after which a timed run asks CaDiCaL: its start-up against its strength.
STUCK_STEPS = 150_000

# Entries in the table of orbits, up to which symmetric arrays are sought: their size against memory.
ORBIT_CELLS = 1_200_000
# Steps that each group gets at first: trying many against trying long.
ORBIT_STEPS = 2_500
# Temperatures for starters, in missed orbits: escape against polish.
ORBIT_HOT, ORBIT_COLD = 0.6, 0.15
# For giving cells the preferred values, at most: those cells against time.
FAVOURING_STEPS = 3_000_000
