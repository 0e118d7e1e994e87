"""The list of shapes, and of the tasks for each. A formula has the first that its clauses bear out.

Tasks are imported only once their shape is known, which keeps start-up short.
"""

from __future__ import annotations

from collections.abc import Callable

from dtk_tools.instances.answer import Answer
from dtk_tools.instances.graphs.encodings import MOST_FREE_PAIRS, count_pairs
from dtk_tools.instances.graphs.instance import GraphInstance
from dtk_tools.instances.instance import Instance
from dtk_tools.instances.solutions import Solutions
from dtk_tools.instances.tuples.instance import TupleInstance
from dtk_tools.solvers.cliques.shape import Cliques, recognise_graph
from dtk_tools.solvers.columns.choice import AMPLE, Allowance, suits_columns
from dtk_tools.solvers.columns.shape import Columns
from dtk_tools.solvers.engine.shape import Shape
from dtk_tools.solvers.engine.tasks import Tasks
from dtk_tools.solvers.general.shape import General
from dtk_tools.solvers.partitions.shape import IndependentSets
from dtk_tools.solvers.rows.shape import Rows
from dtk_tools.solvers.rows.stated import StatedRows
from dtk_tools.solvers.sets.shape import Sets


def recognise(instance: Instance, allowance: Allowance = AMPLE) -> Shape:
    formula = instance.formula
    match instance:
        case TupleInstance():
            return Columns(instance) if suits_columns(instance, allowance) else StatedRows(instance)
        case GraphInstance():
            return Cliques.of_graph(instance.graph, formula)
    return (
        recognise_graph(formula)
        or Sets.recognise(formula)
        or Rows.recognise(formula)
        or General(formula)
    )


def tasks_for(shape: Shape) -> Tasks:
    if isinstance(shape, Cliques):
        from dtk_tools.solvers.cliques.tasks import CliqueTasks

        return CliqueTasks(shape)
    if isinstance(shape, IndependentSets):
        from dtk_tools.solvers.partitions.tasks import IndependentTasks

        return IndependentTasks(shape)
    if isinstance(shape, Sets):
        from dtk_tools.solvers.sets.tasks import SetTasks

        return SetTasks(shape)
    if isinstance(shape, Columns):
        from dtk_tools.solvers.columns.tasks import ColumnTasks

        return ColumnTasks(shape)
    if isinstance(shape, Rows):
        from dtk_tools.solvers.rows.tasks import RowTasks

        return RowTasks(shape)
    from dtk_tools.solvers.general.tasks import GeneralTasks

    assert isinstance(shape, General)
    return GeneralTasks(shape)


def with_tasks(instance: Instance, allowance: Allowance = AMPLE) -> tuple[Shape, Tasks]:
    return (shape := recognise(instance, allowance)), tasks_for(shape)


def as_sets(shape: Shape) -> Shape | None:
    """The same formula with points that list their elements, if it spells those out. Such a shape
    can also list its maximal solutions."""
    if isinstance(shape, IndependentSets):
        if count_pairs(shape.graph, complement=True)[0] > MOST_FREE_PAIRS:
            return General(shape.formula)
        assert shape.native is not None
        return Cliques.of_conflicts(shape.formula, shape.native)
    if not isinstance(shape, Rows):
        return shape
    from dtk_tools.solvers.rows.listing import RowSets

    return RowSets(shape) if shape.is_spelled_out else None


def completed(instance: Instance, answer: Answer) -> Solutions:
    """Its solutions, with the variables that an abridged answer leaves out."""
    if not answer.notes.abridged:
        return answer.solutions
    shape = recognise(instance)
    return shape.solutions(shape.points(answer.solutions))


def maximal(
    instance: Instance, solutions: Solutions, is_over: Callable[[], bool] = bool
) -> Solutions:
    """Each of the solutions, grown until it is maximal or `is_over()`."""
    shape = recognise(instance)
    return shape.maximal_solutions(shape.points(solutions), is_over)
