"""The list of shapes. A formula has the first one that its clauses bear out."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from dtk_tools.instances.formula import Instance, Solution
from dtk_tools.native._core import Formula
from dtk_tools.solvers.cliques.shape import Cliques
from dtk_tools.solvers.engine.shape import Shape
from dtk_tools.solvers.general.shape import General
from dtk_tools.solvers.rows.shape import Rows

_SPECIAL = (Cliques, Rows)


def recognise(problem: Formula | Instance) -> Shape:
    if isinstance(problem, Instance) and problem.implicit is not None:
        return Rows.stated(problem.formula, problem.implicit)
    if isinstance(problem, Instance) and problem.graph is not None:
        return Cliques.of_graph(problem.graph, problem.formula)
    formula = problem.formula if isinstance(problem, Instance) else problem
    return next(filter(None, (kind.recognise(formula) for kind in _SPECIAL)), None) or General(
        formula
    )


def maximal(
    problem: Formula | Instance, solutions: Sequence[Solution], is_over: Callable[[], bool] = bool
) -> list[Solution]:
    """Each of the solutions, grown until it is maximal or `is_over()`."""
    shape = recognise(problem)
    return shape.maximal_solutions(list(map(shape.point, solutions)), is_over)
