"""A false exclusive set is an internal error in any run."""

from fractions import Fraction

import networkx as nx
import pytest
from helpers import graph_instance, stream

import dtk_tools as dtk
from dtk_tools.instances.reasons import Exclusive
from dtk_tools.native._core import Ragged
from dtk_tools.solvers.engine.board import Board
from dtk_tools.solvers.engine.descent import Fewest
from dtk_tools.solvers.shapes import recognise

PATH = graph_instance(nx.path_graph(4))
FORMULA = dtk.Instance.from_clauses([[-1, -2], [1, 2, 3]], [[1], [2], [3]])
MODEL = dtk.encode_model(dtk.read_model(levels="2^3"), encoding="implicit")


@pytest.mark.parametrize(
    ("instance", "ceiling", "reason", "fault"),
    [
        (PATH, 2, Exclusive([[0, 1], [2, 3]]), "has an edge"),
        (PATH, 2, Exclusive([[0, 2], [0, 3]]), "shares a vertex"),
        (PATH, 1, Exclusive([[0, 2], [1, 3]]), "add up to more"),
        (FORMULA, 2, Exclusive([[0, 2]]), "two members"),
        (FORMULA, 1, Exclusive([[0, 1], [1, 0]]), "share a member"),
        (FORMULA, 1, Exclusive([[0, 1]]), "add up to more"),
        (MODEL, 11, Exclusive(tuples=[Ragged([[1, 3], [1, 5]])]), "two members"),
        (MODEL, 2, Exclusive(tables=True), "tables add up"),
    ],
)
def test_a_false_bound_is_never_claimed(instance, ceiling, reason, fault):
    board = Board(recognise(instance), 1)
    board.limit(ceiling, reason)
    with pytest.raises(dtk.SolverError, match=fault):
        board.answer(instance, 1)


def test_a_member_must_have_weight():
    model = dtk.read_model(stream("a: 0, 1\nb: 0, 1"), existing=stream("a,b\n0,0\n"))
    instance = dtk.encode_model(model, encoding="implicit")
    board = Fewest(recognise(instance), Fraction(1))
    board.need(4, Exclusive(tuples=[Ragged([[1, 3], [1, 4], [2, 3], [2, 4]])]))
    with pytest.raises(dtk.SolverError, match="idle"):
        board.answer(instance, 4)
