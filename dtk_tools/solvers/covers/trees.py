"""The record of a branch and bound, as the steps that docs/proofs.md defines."""

from __future__ import annotations

from itertools import islice
from typing import Any

from dtk_tools.native._core import CoverSolver

# Each kind of step in cover_solver.hpp, and how many lists follow it.
_STEPS = (("take", 1), ("leaf", 2), ("fix", 4))


def recorded_steps(solver: CoverSolver) -> list[list[Any]] | None:
    numbers, steps = iter(memoryview(solver.record()).cast("Q")), []
    for kind in numbers:
        name, count = _STEPS[kind]
        steps.append([name, *(list(islice(numbers, next(numbers))) for _ in range(count))])
    return steps or None
