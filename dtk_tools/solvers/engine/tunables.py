"""The tunables of engine/, each with what it trades. A step is about a microsecond."""

# Solutions in the pool: choice against the time to recombine.
POOL_SETS = 60_000
# Elements in them: choice against memory.
POOL_ITEMS = 4_000_000
# Of pooled solutions sent to a worker and back: sharing against traffic.
PARCEL_ITEMS = 150_000
# Seconds of a worker's round: sharing against overhead.
SHORTEST_ROUND, LONGEST_ROUND = 0.3, 4.0
# For an attempt that drops several solutions at once: big strides against time lost on one too big.
BOLD_ATTEMPT_STEPS = 100_000
# For needing fewer solutions, once k cover everything: a small answer against a quick one.
THINNING_STEPS = 800_000
# The same for each solution, so that an answer with few is not held up.
THINNING_STEPS_EACH = 45_000
