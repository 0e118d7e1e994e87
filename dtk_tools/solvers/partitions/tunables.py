"""The tunables of partitions/, each with what it trades. A step is about a microsecond."""

# Vertices up to which the kernel of a clique cover is also coloured as its complement: the better
# search against its time for each move.
MOST_COMPLEMENTED = 2_000
# Vertices up to which a core may be a bit matrix or get the tabu search: the same trade.
MOST_TABULATED = 8_000
# The tabu moves for each child at first, by what they grow when the two colourings have become
# alike, and the generations after which an earlier best returns: many crossings against good ones.
FIRST_MOVES, MOVES_GROWTH, CYCLE = 6_000, 2, 10
# The share of the vertices from which two colourings are alike: ending in time against too soon.
ALIKE = 0.99
# Steps after which evictions start afresh, and by what they grow: new weights against deep ones.
FIRST_EVICTING, EVICTING_GROWTH = 1_000_000, 1.5
# The steps after a gain for which a search keeps its whole share, and its least share: the search
# that suits the graph against the one that takes longer.
PATIENCE, LEAST_SHARE = 1_000_000, 0.3
# The same for the bounds.
BOUND_PATIENCE, LEAST_BOUND_SHARE = 150_000, 0.04
# Edges times colours up to which SAT is asked: a proof against loading in vain.
MOST_CLAUSES = 300_000
# The same for the classes that reductions have settled, which its checker must colour too.
MOST_LONERS = 30
# Edges up to which a kernel is folded: a proof against the time that Python takes.
MOST_FOLDED = 200_000
# Where annealing starts at most, in mean weights, is HOT + HOT_FOR_ONE / k, since few colours freeze
# sooner. That, its first start, and the share by which it falls: escape against keeping what is good.
HOT, HOT_FOR_ONE, FIRST_HEAT, COOLING = 0.2, 0.8, 0.14, 0.55
# (moves between forced ones at first, and at last, tabu tenure) of a cooling walk: the same trade.
COOLINGS = (30, 3_000, 10), (100, 20_000, 15), (100, 20_000, 5), (500, 100_000, 8)
# Its first steps, its share while it leads, and its least: its gains against those of the others.
FIRST_COOLING, COOLING_SHARE, LEAST_COOLING_SHARE = 200_000, 3, 0.05
# The steps to which its runs grow, beside their first: depth against trying other heats.
LONGEST_ANNEALING = 1_500_000
# Its first steps for each edge, and by what each run is longer: a better answer later against one sooner.
ANNEALING_STEPS, ANNEALING_GROWTH = 0.5, 1.5
# Steps between two offers, for each vertex: a fresh answer against the time to make it.
OFFERING_STEPS = 2
# (moves between forced ones, tabu tenure) of the walk for a clique: depth against escape.
WALK_SETTINGS = (400, 15), (100, 8), (20, 5), (2000, 15)
