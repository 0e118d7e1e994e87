"""The tunables of covers/, each with what it trades. A step is about a microsecond."""

# Steps for one neighbourhood at first: exact prices against quick rounds.
FIRST_EFFORT = 200
# Solutions that are settled without HiGHS: its start-up against a larger tree.
SMALL_LIST = 5_000
# Solutions listed for branch and bound: proofs against memory.
LONGEST_LIST = 1_000_000
# Numbers in the record of its tree, for --certify: what can be checked against the answer's size.
RECORDED = 10_000_000
# Triples added at a time: few rounds against a small LP.
TRIPLES_PER_ROUND = 60
# So many rounds of them must close so much of the gap that is left: the bound against branching.
CUT_ROUNDS, CUT_PACE = 6, 0.2
# The relaxation's lead over the answer below which pricing among cuts is thorough, and the new
# columns below which quick pricing gives way to further cuts: true prices against many rounds.
PROMISING_GAP, FEW_COLUMNS = 0.9, 8
# Bounds proven on the way to closing a gap: something sooner against all of it sooner.
STAGES = 3
# Where recombining starts, in mean weights: escape against keeping what is good.
HOT = 0.15, 0.4
# Where it ends: polish against time spent frozen.
COLD = 0.12
# Unequal weights leave smaller differences to settle.
WEIGHTED_COLD = 0.01
