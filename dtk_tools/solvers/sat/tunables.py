"""The tunables of sat/, each with what it trades. A step is about a microsecond."""

# Clauses and variables of an expansion for cores: proofs against memory.
MAX_EXPANDED_SIZE = 2_000_000
# For one attempt to drop a literal from a core: small cores against many.
SHRINKING_STEPS = 2_000
