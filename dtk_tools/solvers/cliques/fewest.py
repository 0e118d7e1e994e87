"""The fewest cliques that cover a graph, which for its complement is colouring."""

from __future__ import annotations

from collections.abc import Callable

from dtk_tools.instances.reasons import Exclusive, Priced
from dtk_tools.native._core import CliqueOracle, Prices
from dtk_tools.solvers.cliques import tunables
from dtk_tools.solvers.cliques.search import is_dense
from dtk_tools.solvers.cliques.shape import Cliques
from dtk_tools.solvers.engine.descent import Fewest, descend
from dtk_tools.solvers.engine.plan import Plan
from dtk_tools.solvers.partitions.kernel import Kernel, regroup, separate
from dtk_tools.solvers.partitions.tasks import colour
from dtk_tools.solvers.partitions.tunables import MOST_COMPLEMENTED
from dtk_tools.turns import Task, Turn


def cover_all(plan: Plan, board: Fewest, shape: Cliques, start: Callable[[Plan], None]) -> Task:
    """The search for a fixed k also has the bounds by prices."""

    def need(members: list[int]) -> None:
        """No two are adjacent, so they need a clique each."""
        if board.share == 1:
            board.need(len(members), Exclusive([members]))
        else:
            board.need_for([shape.weights[vertex] for vertex in members], Exclusive([members]))

    graph = shape.graph
    is_crowded = is_dense(graph) and len(graph) > tunables.ALWAYS_REDUCED
    kernel = Kernel.unreduced(graph) if is_crowded else (yield from Kernel.reduced(board, graph))
    is_coloured = board.share == 1 and (is_crowded or len(kernel.graph) <= MOST_COMPLEMENTED)
    if is_coloured:
        plan.spawn(colour(plan, board, kernel, kernel.graph.complement()))
    if board.share == 1 and len(graph) <= MOST_COMPLEMENTED and plan.proves:
        for steps in tunables.HEAVIEST_STEPS:
            plan.spawn(_by_heaviest(board, shape, steps), after=2 * steps)
    if not (is_coloured and is_crowded):
        plan.spawn(separate(board, kernel, need, plan.random()))
    if board.share == 1 and not is_crowded:
        plan.spawn(
            regroup(board, kernel, lambda some: board.offer(some, shape.coverable), plan.random())
        )
    if board.share < 1 or not board.reached:
        yield from descend(plan, board, start)
    elif len(board.points) <= tunables.MOST_DESCENDING:
        aside = plan.with_share(tunables.DESCENDING_SHARE)
        aside.spawn(descend(aside, board, start), after=tunables.DESCENDING_AFTER)


def _by_heaviest(board: Fewest, shape: Cliques, steps: int) -> Task:
    """No class weighs more than the heaviest clique, which says much where classes are alike."""
    prices = Prices(shape.weights)
    oracle = CliqueOracle(shape.orientation, 1, budget := board.budget(0))
    yield Turn(budget.used)
    whole, known = shape.weights.total * prices.scale, max(map(prices.of, board.points))
    if known * board.k_bound < whole:
        dearest = oracle.dearest(prices, known, 1, steps, budget := board.budget(steps)).bound
        board.need(-(-whole // dearest), Priced(prices, dearest))
        yield Turn(budget.used)
