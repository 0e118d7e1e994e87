"""The tunables of sets/, each with what it trades. A step is about a microsecond."""

# For dropping what is dominated: a smaller list against starting to search.
REDUCING_STEPS = 1_000_000
# Sets beyond which that is not tried: the same trade.
MOST_COMPARED = 300_000
# How penalties rise, as SwapSearch.load takes it. Bold ones cross plateaus, and gentle ones stay
# near the true weights.
BOLD, GENTLE = (1.0, 1 << 30, 1e18), (0.01, 1, 2.0)
# Turns without a gain after which a search starts again: variety against depth.
STALE_TURNS = 20
# The sets that the relaxation favours, for each that is chosen: quick swaps against a full choice.
FAVOURITES = 20
# The gap at which the relaxation is taken as solved, in mean weights: the bound against searching.
SOLVED_GAP = 0.005
# Members and elements up to which the optimum is sought by branching: proofs against memory.
MOST_PROVEN_MEMBERS, MOST_PROVEN_ELEMENTS = 3_000_000, 30_000
