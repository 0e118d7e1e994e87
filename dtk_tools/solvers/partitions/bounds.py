"""Why no fewer colours will do: a clique, or SAT's refutation."""

from __future__ import annotations

from collections.abc import Sequence
from random import Random

from dtk_tools.instances.formula import as_lists
from dtk_tools.instances.reasons import Exclusive, Uncolourable
from dtk_tools.native import _core
from dtk_tools.native._core import Graph, Pool, Ragged
from dtk_tools.solvers.partitions import tunables
from dtk_tools.solvers.partitions.annealing import NEVER
from dtk_tools.solvers.partitions.colouring import Colouring, Core
from dtk_tools.solvers.sat.solver import Sat
from dtk_tools.turns import TURN_STEPS, Patience, Task, Turn, Work, fading


class Bounds:
    def __init__(self, colouring: Colouring, random: Random) -> None:
        self._colouring, self._random = colouring, random
        self._clique: list[int] = []

    def start(self) -> Work[None]:
        board, core = self._colouring.board, self._colouring.core(self._colouring.count // 2)
        search = _core.SparseSearch(_core.Orientation(core.graph), 1, self._random.getrandbits(63))
        for clique in search.greedy(
            budget := board.budget(TURN_STEPS + core.graph.num_edges // 10)
        ):
            self._offer(core, clique)
        yield Turn(budget.used + core.graph.num_edges // 20)

    def by_cliques(self) -> Task:
        """A larger one lies in the core for the size of the last."""
        patience = Patience(tunables.BOUND_PATIENCE, tunables.LEAST_BOUND_SHARE)
        while (size := len(self._clique)) < self._colouring.count:
            core = self._colouring.core(size)
            is_small = len(core.vertices) <= tunables.MOST_TABULATED
            is_dense = 20 * core.graph.num_edges > len(core.vertices) ** 2
            if not core.vertices:
                return
            yield from fading(
                (self._walk if is_small and is_dense else self._branch)(core), patience
            )
            if len(self._clique) == size:
                return
            patience.renew()

    def _walk(self, core: Core) -> Work[None]:
        matrix, pool = _core.ConflictMatrix(core.graph), Pool(core.graph.weights, 1, 1)
        last: list[list[int]] = [[]]
        while len(self._clique) == core.k:
            period, tenure = self._random.choice(tunables.WALK_SETTINGS)
            _, (best,), (end,) = matrix.walk(
                last, [], pool, self._colouring.board.budget(TURN_STEPS),
                kick_period=period, tenure=tenure, worth=NEVER, seed=self._random.getrandbits(63),
            )  # fmt: skip
            last = [list(end)]
            self._offer(core, list(best))
            yield Turn(TURN_STEPS)

    def _branch(self, core: Core) -> Work[None]:
        """It ends without a larger clique only if there is none."""
        board, prices, effort = self._colouring.board, _core.Prices(core.graph.weights), TURN_STEPS
        oracle = _core.CliqueOracle(_core.Orientation(core.graph), 1, board.budget(0))
        while len(self._clique) == core.k:
            found = oracle.dearest(
                prices, core.k * prices.scale, 1, effort, budget := board.budget(effort)
            )
            for clique in found.sets:
                self._offer(core, list(clique))
            yield Turn(budget.used + core.graph.num_edges // 50)
            if found.exact:
                return
            effort *= 2

    def _offer(self, core: Core, clique: Sequence[int]) -> None:
        if len(clique) > len(self._clique):
            self._clique = [core.vertices[at] for at in clique]
            members = self._colouring.kernel.with_loners(self._clique)
            self._colouring.board.need(len(members), Exclusive([members]))

    def by_refuting(self) -> Task:
        """The clique's vertices have the first colours."""
        colouring, kernel = self._colouring, self._colouring.kernel
        patience = Patience(3 * tunables.BOUND_PATIENCE, tunables.LEAST_BOUND_SHARE)
        while (
            len(kernel.loners) <= tunables.MOST_LONERS and (k := colouring.least) < colouring.count
        ):
            core = colouring.core(k)
            if core.graph.num_edges * k > tunables.MOST_CLAUSES:
                return
            yield Turn(1 + core.graph.num_edges * k)  # for the clauses, so that others go first
            place = {vertex: at for at, vertex in enumerate(core.vertices)}
            pinned = [place[vertex] for vertex in self._clique if vertex in place][:k]
            sat, verdict = Sat(k * len(place)), None
            yield from sat.load(_clauses(core.graph, k, pinned))
            while verdict is None and k == colouring.least:
                verdict = yield from fading(sat.solve((), 4 * TURN_STEPS), patience)
            if verdict:
                model = sat.solution(k * len(place))
                colouring.offer(
                    core.vertices, [model.index(b"1", k * at) % k for at in place.values()]
                )
            elif verdict is False:
                vertices = [*map(kernel.vertices.__getitem__, core.vertices), *kernel.loners]
                pinned += range(len(place), len(vertices))
                colours = k + len(kernel.loners)
                colouring.board.need(colours + 1, Uncolourable(colours, vertices, pinned))
                patience.renew()


def _clauses(graph: Graph, k: int, pinned: list[int]) -> Ragged:
    """Variable k * v + c + 1 says that vertex v has colour c."""
    clauses = Ragged(range(k * vertex + 1, k * vertex + k + 1) for vertex in range(len(graph)))
    clauses.extend(Ragged([k * vertex + colour + 1] for colour, vertex in enumerate(pinned)))
    edges = ((u, v) for u, own in enumerate(as_lists(graph.neighbours)) for v in own if u < v)
    clauses.extend(Ragged([-k * u - c, -k * v - c] for u, v in edges for c in range(1, k + 1)))
    return clauses
