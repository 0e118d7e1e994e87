"""The tunables of cliques/, each with what it trades. A step is about a microsecond."""

# Up to here a graph may be a bit matrix: fast moves against memory and time for each.
MAX_DENSE_VERTICES = 8448
# From here the tabu walk leads: fitting cliques together against finding them at all.
MIN_DENSITY = 0.15
# (moves between forced ones, tabu tenure), drawn for each walk: depth against escape.
EQUAL_SETTINGS = ((400, 15),) * 6 + ((100, 8), (2000, 15))
# The same for unequal weights.
WEIGHTED_SETTINGS = ((10, 15), (20, 5), (20, 15), (100, 15), (300, 10))
# Turns for the joint walk, the scout and recombining: fitting cliques against finding better ones.
JOINT_TURNS = 2, 1, 2
# The same after recombining has made the last gain.
SCOUTING_TURNS = 1, 3, 1
# From here a small sparse graph gets the walk too: crowded cliques against exchanges.
WHOLE_WALK_FROM_K = 8
# From here cliques that cover a third of a dense graph also get cooling walks: fitting them together
# against finding better ones.
CROWDED_FROM_K = 6
# Vertices that are rearranged together: reach against speed.
REGION_SIZE = 256
# Cliques that are: the same trade.
REGION_CLIQUES = 6
# Where annealing starts, in mean weights: escape against keeping what is good.
HOT = 0.28, 0.42
# Where it ends: polish against time spent frozen.
COLD = 0.05, 0.15
# Of each annealing run over the last: a better answer later against one sooner.
ANNEALING_GROWTH = 1.5
# Steps: depth against restarts.
LONGEST_ANNEALING = 5_000_000
# For exchanging whole cliques: escape against keeping what is good.
EXCHANGE_TEMPERATURES = 0.02, 0.3
# For comparing greedy cliques: a better start against an earlier one.
GREEDY_STEPS = 1_500_000
# That may use up their effort in a round of pricing: its exactness against its time.
NEIGHBOURHOODS_IN_FULL = 50
# For the colour bound: its tightness against the start of the proof.
COLOURING_STEPS = 20_000
# Cliques up to which a cover is also thinned by the search for a fixed k: its power against its time.
MOST_DESCENDING = 1000
# That search's share beside those on partitions, and the steps after which it starts: its proofs against their time.
DESCENDING_SHARE, DESCENDING_AFTER = 0.1, 100_000
# For two tries at the heaviest clique, as a bound on a cover: that against the time to find and check it.
HEAVIEST_STEPS = 40_000, 1_200_000
# Vertices up to which even a dense graph is reduced before it is covered: a few gone against the time to look.
ALWAYS_REDUCED = 30
# Vertices from which only a part of the graph is searched: quick passes against finding that part.
PEELED_FROM = 10_000
# Of the vertices, the most that such a part may have: the same trade.
LARGEST_PART = 0.4
# Of the weight that it keeps, from one try to the next: a small part against many tries.
LOWERING = 0.75
# Mean weights above which an empty part lowers it faster: the same trade.
HALVED_FROM = 30
