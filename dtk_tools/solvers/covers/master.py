"""The linear relaxation of max-k-cover over the solutions met so far, in HiGHS.

    minimise sum(w_e z_e)  subject to  z_e + sum(x_s for s that cover e) >= 1,  sum(x_s) <= k

For three elements T it may also have the cut  sum(z_e in T) + sum(ceil(|s & T| / 2) x_s) >= 2.
Its duals are prices. They only steer: what is proven from them is recomputed in integers.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import accumulate, count
from typing import Any, NamedTuple

import highspy
import numpy as np

from dtk_tools.native._core import Budget, Prices, Ragged, Weights, violated_triples
from dtk_tools.solvers.engine.shape import Point
from dtk_tools.turns import TURN_STEPS, Turn, Work

_ZERO = 1e-7


class Relaxed(NamedTuple):
    prices: Prices
    floor: int  # a solution that costs more than this, in scaled prices, would improve the LP
    used: list[Point]  # the solutions that it takes, the most used first
    covered: float


class Master:
    def __init__(self, weights: Weights, k: int) -> None:
        self._weights = weights
        self._unit = weights.total / len(weights)
        self._row_of: dict[int, int] = {}  # row 0 is the limit of k
        self._column_of: dict[tuple[int, ...], int] = {}
        self._column_of_missed: dict[int, int] = {}
        self._row_of_triple: dict[tuple[int, ...], int] = {}
        self._cuts_with: dict[int, list[int]] = {}  # the rows of an element's triples
        self._entries = 0
        self._highs = highspy.Highs()  # type: ignore[no-untyped-call]
        for option, value in (("output_flag", False), ("presolve", "off"), ("solver", "simplex")):
            self._highs.setOptionValue(option, value)
        self._highs.addRow(-highspy.kHighsInf, k, 0, np.zeros(0, np.int32), np.zeros(0))

    def add(self, points: Iterable[Point]) -> int:
        """Returns how many of the points were new."""
        weights = self._weights
        keys = dict.fromkeys(tuple(sorted(point)) for point in points)
        fresh = [key for key in keys if key and key not in self._column_of]
        sets = [[e for e in key if weights[e]] for key in fresh]
        elements = [e for e in dict.fromkeys(e for s in sets for e in s) if e not in self._row_of]
        highs = self._highs
        self._row_of.update(zip(elements, count(highs.getNumRow()), strict=False))
        self._add_rows(1, [{} for _ in elements])
        self._column_of_missed.update(zip(elements, count(highs.getNumCol()), strict=False))
        self._add_columns(
            [weights[e] / self._unit for e in elements], [{self._row_of[e]: 1} for e in elements]
        )
        self._column_of.update(zip(fresh, count(highs.getNumCol()), strict=False))
        columns = [
            dict.fromkeys([0, *map(self._row_of.__getitem__, s)], 1) | _in_cuts(s, self._cuts_with)
            for s in sets
        ]
        self._add_columns([0.0] * len(fresh), columns)
        return len(fresh)

    def cut(self, most: int, budget: Budget) -> int:
        """Adds up to `most` triples that the last solution violates, and returns how many."""
        solution, row_of = self._highs.getSolution(), self._row_of
        values, elements = solution.col_value, {row: e for e, row in row_of.items()}
        partly = {
            key: values[at] for key, at in self._column_of.items() if _ZERO < values[at] < 1 - _ZERO
        }
        sets = Ragged([row_of[e] for e in key if e in row_of] for key in partly)
        surplus = [activity - 1 for activity in solution.row_value]
        found = violated_triples(sets, list(partly.values()), surplus, most, budget)
        triples = dict.fromkeys(tuple(sorted(elements[row] for row in rows)) for rows in found)
        fresh = [triple for triple in triples if triple not in self._row_of_triple]
        self._add_triples(fresh)
        return len(fresh)

    def _add_triples(self, triples: Sequence[tuple[int, ...]]) -> None:
        rows: dict[int, dict[int, int]] = {}
        cuts_with: dict[int, list[int]] = {}
        for row, triple in enumerate(triples, self._highs.getNumRow()):
            self._row_of_triple[triple] = row
            rows[row] = {self._column_of_missed[e]: 1 for e in triple}
            for e in triple:
                cuts_with.setdefault(e, []).append(row)
                self._cuts_with.setdefault(e, []).append(row)
        for key, column in self._column_of.items():
            for row, entry in _in_cuts(key, cuts_with).items():
                rows[row][column] = entry
        self._add_rows(2, list(rows.values()))

    def solve(self) -> Work[Relaxed | None]:
        """None if HiGHS fails. Iteration limits keep each call to it short."""
        highs = self._highs
        steps_per_iteration = 10 + len(self._row_of) // 20 + self._entries // 1000
        iterations = max(100, 2 * TURN_STEPS // steps_per_iteration)
        while True:
            highs.setOptionValue("simplex_iteration_limit", iterations)
            highs.run()
            done = max(0, highs.getInfo().simplex_iteration_count)
            yield Turn(200 + self._entries // 10 + done * steps_per_iteration)
            if highs.getModelStatus() != highspy.HighsModelStatus.kIterationLimit:
                break
            iterations += iterations // 4
        return self._read() if highs.getModelStatus() == highspy.HighsModelStatus.kOptimal else None

    def _read(self) -> Relaxed:
        solution, weights = self._highs.getSolution(), self._weights
        duals, values = solution.row_dual, solution.col_value
        prices = Prices(weights)
        elements = list(self._row_of)
        prices.discount(
            elements, [duals[row] * self._unit / weights[e] for e, row in self._row_of.items()]
        )
        rebates = [duals[row] * self._unit for row in self._row_of_triple.values()]
        prices.grant(list(self._row_of_triple), rebates)
        floor = (max(0.0, -duals[0]) * (1 + _ZERO) + _ZERO) * self._unit * prices.scale
        used = sorted(
            (-values[at], key) for key, at in self._column_of.items() if values[at] > _ZERO
        )
        covered = sum(weights[e] for e in elements) - self._highs.getObjectiveValue() * self._unit
        return Relaxed(
            prices,
            min(int(floor), weights.total * prices.scale),
            [list(key) for _, key in used],
            covered,
        )

    def _add_rows(self, least: int, rows: list[dict[int, int]]) -> None:
        size = len(rows)
        self._highs.addRows(
            size, np.full(size, float(least)), np.full(size, highspy.kHighsInf), *self._packed(rows)
        )

    def _add_columns(self, costs: list[float], columns: list[dict[int, int]]) -> None:
        size = len(columns)
        self._highs.addCols(
            size,
            np.array(costs),
            np.zeros(size),
            np.full(size, highspy.kHighsInf),
            *self._packed(columns),
        )

    def _packed(self, lines: list[dict[int, int]]) -> tuple[int, Any, Any, Any]:
        starts = np.array([0, *accumulate(map(len, lines))], np.int32)
        places = np.array([place for line in lines for place in line], np.int32)
        entries = np.array([entry for line in lines for entry in line.values()], float)
        self._entries += len(places)
        return len(places), starts[:-1], places, entries


def _in_cuts(elements: Iterable[int], cuts_with: dict[int, list[int]]) -> dict[int, int]:
    """A set's entries in the rows of the triples that it meets."""
    met = Counter(row for e in cuts_with.keys() & elements for row in cuts_with[e])
    return {row: (met[row] + 1) // 2 for row in sorted(met)}
