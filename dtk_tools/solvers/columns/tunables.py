"""The tunables of columns/, each with what it trades. A step is about a microsecond."""

# Rows are built a column at a time if packing them would take more than so many steps, and so much
# of the run: soon there against the searches and bounds that need all tuples.
QUICK_PACKING, PACKING_SHARE = 10_000, 0.2
# Of all tuples, for each row that is packed. This is a measurement.
PACKED_WORDS_PER_STEP = 500
# Of the rows that chance would take to cover all, the least that building takes. A measurement.
BUILT_SHARE = 0.3
# A column's tuples from which only the missed ones may be listed: time against few rows.
LISTED_FROM = 300_000
# Under many rules, whole rows come first if the mean table has at most so many cells, and the largest
# at most so many times that: room for rare values against the regular patterns of wide columns.
SOWN_UP_TO, SOWN_SKEW = 300, 50
# The most such rows, and by what they divide LISTED_FROM: few rows against time.
MOST_SOWN, SOWN_LISTING = 15_000, 100
# The k from which a complete suite is tried first: a proof at once against a first answer.
AMPLE_K = 500
# Times k, up to which a complete suite is shrunk in the hope that it fits: the same trade.
SHRINKABLE = 1.5
# Uncovered tuples that an answer of a model past MAX_TUPLES lists: the list against the answer's size.
MOST_NOTED = 200_000
# The same, where they fit into lines of bits: the list against the memory for printing it.
MOST_AS_BITS = 2_000_000
