"""The tunables of sat/, each with what it trades. A step is about a microsecond."""

# Clauses and variables of an expansion for cores: proofs against memory.
MAX_EXPANDED_SIZE = 2_000_000
# For one attempt to drop a literal from a core: small cores against many.
SHRINKING_STEPS = 2_000
# For one soft clause in a first climb: a quick solution against a proof that it is maximal.
FIRST_CONFLICTS = 200
# Of that for each further climb: the same trade.
CONFLICTS_GROWTH = 8
# Of a larger formula a search has about so many in use at a time, which sets what a step costs.
ROAMED_LITERALS = 300_000
# Conflicts in one turn of CaDiCaL: a fair share of the processor against its own schedule.
CADICAL_CONFLICTS = 5_000
