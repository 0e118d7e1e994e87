"""The tunables of columns/, each with what it trades. A step is about a microsecond."""

# Rows are built a column at a time if packing them would take more than so many steps, and so much
# of the run: soon there against the searches and bounds that need all tuples.
QUICK_PACKING, PACKING_SHARE = 100_000, 0.4
# Of all tuples, for each row that is packed. This is a measurement.
PACKED_WORDS_PER_STEP = 500
# Between two offers: what a stopped run has against copying.
OFFERING_STEPS_PER_ROW = 3
# A column's tuples from which only the missed ones may be listed: time against few rows.
LISTED_FROM = 300_000
# The k from which a complete suite is tried first: a proof at once against a first answer.
AMPLE_K = 500
# Times k, up to which a complete suite is shrunk in the hope that it fits: the same trade.
SHRINKABLE = 1.5
# Uncovered tuples that an answer lists one by one: the list against the answer's size.
MOST_NOTED = 200_000

# Cells in the mean table from which the shrinker counts each tuple, and the most tuples: quick
# moves against memory.
COUNTED_FROM, MOST_COUNTED = 150, 600_000_000
# Rows from which some are then frozen, and their share: quick moves against freedom.
FREEZING_FROM, FROZEN_SHARE = 2_000, 0.1
# It starts afresh after so many times the steps of loading, and at least so many: other frozen rows
# and fewer dropped ones against time.
ROUND_LOADS, LEAST_ROUND = 12, 20_000_000
# Whether the kernels do without vector instructions, which only tests want.
PORTABLE = False
