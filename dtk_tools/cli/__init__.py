"""One short module for each command. They hold no logic: each is a call of the library."""

import gc
import os

# We never multiply matrices, and starting OpenBLAS's threads doubles the cost of importing numpy.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
# Imports and readers make many objects and few cycles, so collecting at each 700 only costs time.
gc.set_threshold(100_000)
