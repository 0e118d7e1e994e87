"""The stated limits. dtk-tools(7) lists them for users."""

from __future__ import annotations

from numbers import Integral

from dtk_tools.arguments import require
from dtk_tools.errors import InputError

MAX_K = 1_000_000
MAX_VERTICES = 50_000_000
MAX_SETS = 50_000_000  # and as many elements
MAX_VARIABLES = 200_000_000
MAX_CLAUSES = 100_000_000  # that an encoder or a generator will make
MAX_EXPANDED_LITERALS = 400_000_000
MAX_ANSWER_VALUES = 2_000_000_000  # k times the variables, where each has a digit
MAX_TUPLES = 20_000_000
MAX_IMPLICIT_WORDS = 50_000_000  # of 64 bits, for the tuples of an implicit instance
# Past that, rows are built a column at a time: all tuples, and the bits and tables for one column.
MAX_STATED_TUPLES, MAX_COLUMN_BITS, MAX_COLUMN_TABLES = 100_000_000_000, 4_000_000_000, 40_000_000
MAX_COLUMN_VALUES, MAX_COMBINATIONS = 30_000, 10_000_000  # of all columns, and of any t - 1
MAX_STRENGTH = 32
MAX_TUPLE_CELLS = 100_000_000  # tuples times their strength
MAX_VALUES = 1_000_000  # over all parameters of a model
MAX_ATOM_CASES = 1_000_000  # combinations of values that one comparison ranges over
MAX_PREFERENCE = 1_000_000_000  # a greater weight of a value counts as this
MAX_NESTING = 250
MAX_INPUT_BYTES = 4 << 30
# Past its first 100 MB, compressed input may grow at most this many times. Real files stay
# below 50, and a ratio shows up long before a size would.
MAX_COMPRESSION_RATIO = 200
FREELY_DECOMPRESSED_BYTES = 100_000_000


def require_within(amount: int, limit: int, what: str, advice: str, file: str = "") -> None:
    if amount > limit:
        raise InputError(f"{what}: {_shown(amount)}, past the limit of {limit:,}; {advice}", file)


def require_amount(amount: int, limit: int, need: str, unit: str, advice: str) -> None:
    """For a size that is not simply a count of what the user gave."""
    if amount > limit:
        raise InputError(f"{need} {_shown(amount)} {unit}, past the limit of {limit:,}; {advice}")


def _shown(amount: int) -> str:
    return f"{amount:,}" if amount < 10**24 else "over 10^24"


def require_k(k: int) -> None:
    require("k", k, Integral)
    if k < 1:
        raise InputError(f"k is {k}; ask for at least 1 solution")
    require_within(k, MAX_K, "k is too large", "lower k")
