"""The linear relaxation of max-k-cover over the solutions met so far, in HiGHS.

    minimise sum(w_e z_e)  subject to  z_e + sum(x_s for s that cover e) >= 1,  sum(x_s) <= k

Its duals are prices. They only steer: what is proven from them is recomputed in integers.
"""

from __future__ import annotations

from collections.abc import Iterable
from itertools import accumulate
from typing import NamedTuple

import highspy
import numpy as np

from dtk_tools.native._core import Prices, Weights
from dtk_tools.solvers.engine.shape import Point
from dtk_tools.solvers.engine.work import TURN_STEPS, Turn, Work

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
        self._row_of.update(zip(elements, range(len(self._row_of) + 1, 2**31), strict=False))
        count, none = len(elements), np.zeros(0, np.int32)
        self._highs.addRows(
            count,
            np.ones(count),
            np.full(count, highspy.kHighsInf),
            0,
            np.zeros(count, np.int32),
            none,
            np.zeros(0),
        )
        self._add_columns(
            [weights[e] / self._unit for e in elements], [[self._row_of[e]] for e in elements]
        )
        self._column_of.update(zip(fresh, range(self._highs.getNumCol(), 2**31), strict=False))
        self._add_columns(
            [0.0] * len(fresh), [[0, *map(self._row_of.__getitem__, s)] for s in sets]
        )
        return len(fresh)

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

    def _add_columns(self, costs: list[float], rows: list[list[int]]) -> None:
        starts = np.array([0, *accumulate(map(len, rows))], np.int32)
        entries = np.array([row for column in rows for row in column], np.int32)
        count = len(rows)
        self._highs.addCols(
            count, np.array(costs), np.zeros(count), np.full(count, highspy.kHighsInf),
            len(entries), starts[:-1], entries, np.ones(len(entries)),
        )  # fmt: skip
        self._entries += len(entries)
