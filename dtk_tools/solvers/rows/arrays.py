"""Covering arrays from algebra, which search alone does not find. They are only starts: whatever
they miss or break, the packer adds and mends. Rows are built only for the smallest recipe."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import cache, partial
from itertools import combinations, count, islice, product
from math import comb
from random import Random
from typing import NamedTuple

from dtk_tools.solvers.rows.fields import field, prime_and_power
from dtk_tools.solvers.rows.shape import Row, Rows

Array = list[list[int]]
_LARGEST_FIELD = 128
_MOST_CELLS = 10_000_000


class Recipe(NamedTuple):
    rows: int
    build: Callable[[], Array]  # with at least the columns and values asked for


def algebraic_rows(shape: Rows, fewer_than: int, random: Random) -> list[Row]:
    """None unless the model has few rules and a recipe has few enough rows."""
    levels = shape.levels[: shape.native.num_shown]
    strength, varying = shape.strength, [at for at, level in enumerate(levels) if level > 1]
    if not 2 <= strength <= len(varying) or not shape.has_few_rules:
        return []
    recipe = best_recipe(strength, len(varying), max(levels))
    if recipe is None or recipe.rows > fewer_than or recipe.rows * len(levels) > _MOST_CELLS:
        return []
    array = recipe.build()
    if shape.seed:
        array = _relabelled(array, [levels[column] for column in varying], Random(shape.seed))
    place = {column: at for at, column in enumerate(varying)}
    order = [place.get(column, 0) for column in range(len(levels))]
    return [
        shape.native.row_of_values(list(map(cells.__getitem__, order)), random.getrandbits(63))
        for cells in array
    ]


def _relabelled(array: Array, levels: list[int], random: Random) -> Array:
    """As good an array, with other columns and other names for their values."""
    columns = random.sample(range(len(array[0])), len(levels))
    top = 1 + max(map(max, array))
    names = [[*random.sample(range(level), level), *range(level, top)] for level in levels]
    return [[own[row[at]] for at, own in zip(columns, names, strict=True)] for row in array]


@cache
def best_recipe(strength: int, columns: int, values: int) -> Recipe | None:
    """
    >>> [best_recipe(*size).rows for size in ((2, 8, 7), (2, 20, 4), (2, 100, 2), (3, 20, 2))]
    [49, 28, 10, 18]
    """
    return min(_recipes(strength, columns, values), key=lambda recipe: recipe.rows, default=None)


def _recipes(strength: int, columns: int, values: int) -> Iterator[Recipe]:
    if columns <= strength + 1:
        yield Recipe(values**strength, partial(_zero_sum, strength, values))
    if (strength, values) == (2, 2):
        rows = next(rows for rows in count(4) if comb(rows - 1, (rows + 1) // 2) >= columns)
        yield Recipe(rows, partial(_binary, rows, columns))
    if (strength, values) == (3, 2) and columns <= 11:
        yield Recipe(12, _paley)
    for q in islice((q for q in range(values, _LARGEST_FIELD) if prime_and_power(q)), 2):
        if strength <= q + 1 and columns <= q + 1 + (strength == 3 and q % 2 == 0):
            yield Recipe(q**strength, partial(_orthogonal, strength, q))
        elif strength == 2:
            factors = next(n for n in count(2) if q**n + n * q ** (n - 1) >= columns)
            yield Recipe(factors * (q * q - q) + q, partial(_product, q, factors, columns))
    half = (columns + 1) // 2
    if strength == 3 and half >= 3:
        triples, pairs = best_recipe(3, half, values), best_recipe(2, half, values)
        if triples and pairs:
            rows = triples.rows + (values - 1) * pairs.rows
            yield Recipe(rows, partial(_doubled, triples, pairs, half, values))


def _zero_sum(strength: int, values: int) -> Array:
    return [[*row, -sum(row) % values] for row in product(range(values), repeat=strength)]


def _binary(rows: int, columns: int) -> Array:
    """Katona, Kleitman and Spencer: columns are the halves of all rows but the first."""
    halves = list(islice(combinations(range(1, rows), (rows + 1) // 2), columns))
    return [[int(row in half) for half in halves] for row in range(rows)]


def _paley() -> Array:
    squares = {x * x % 11 for x in range(11)}
    return [[0] * 11, *([int((at + row) % 11 in squares) for at in range(11)] for row in range(11))]


def _orthogonal(strength: int, q: int) -> Array:
    """Bush: each polynomial at every point, and its leading coefficients. The first q are constant."""
    plus, times = field(q)
    rows = [[first] * (q + 1) for first in range(q)]
    for degree in range(1, strength):
        shifted = (([times[cell][x] for x, cell in enumerate(row[:q])], row[q:]) for row in rows)
        rows = [
            [*map(plus[last].__getitem__, cells), *leading, *[last] * (degree == 1)]
            for cells, leading in shifted
            for last in range(q)
        ]
    return rows


def _product(q: int, factors: int, columns: int) -> Array:
    """A column is a word of columns of the orthogonal array, with its last one at most once.

    Two words differ in some place, whose block of rows has their pairs but for those in its
    constant rows. Those come from one set of constant rows, with 0 in words with the last column,
    and from the other blocks."""
    base = _orthogonal(2, q)[q:]
    every = product(range(q + 1), repeat=factors)
    words = list(islice((word for word in every if word.count(q) <= 1), columns))
    rows = [[row[word[place]] for word in words] for place in range(factors) for row in base]
    return rows + [[0 if q in word else value for word in words] for value in range(q)]


def _doubled(triples: Recipe, pairs: Recipe, half: int, values: int) -> Array:
    """Roux: the triples twice, and the pairs beside each of their shifts."""
    rows = [2 * row[:half] for row in triples.build()]
    for row in pairs.build():
        own = [cell % values for cell in row[:half]]
        rows += ([*own, *((cell + shift) % values for cell in own)] for shift in range(1, values))
    return rows
