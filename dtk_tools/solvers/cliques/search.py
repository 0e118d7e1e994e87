"""Searches for k cliques: a tabu walk where the graph is dense, exchanges where it is sparse."""

from __future__ import annotations

from itertools import count
from random import Random

from dtk_tools.native import _core
from dtk_tools.native._core import ConflictMatrix, Graph, SparseSearch
from dtk_tools.solvers.cliques import tunables
from dtk_tools.solvers.covers.recombining import recombine
from dtk_tools.solvers.engine.board import Board
from dtk_tools.solvers.engine.shape import Point
from dtk_tools.solvers.partitions.annealing import NEVER
from dtk_tools.turns import TURN_STEPS, Task, Turn, Work


def is_dense(graph: Graph) -> bool:
    n = len(graph)
    return n <= tunables.MAX_DENSE_VERTICES and 2 * graph.num_edges >= tunables.MIN_DENSITY * n * n


def walk(
    board: Board,
    matrix: ConflictMatrix,
    start: list[Point],
    steps: int,
    random: Random,
    *,
    banned: Point | None = None,
    worth: int = NEVER,
) -> tuple[int, list[Point], list[Point]]:
    """(covered, best, last). Cliques of at least `worth` go to the pool."""
    period, tenure = random.choice(
        tunables.EQUAL_SETTINGS if board.weights.uniform else tunables.WEIGHTED_SETTINGS
    )
    return matrix.walk(
        start, banned or [], board.pool, board.budget(steps),
        kick_period=period, tenure=tenure, worth=worth, seed=random.getrandbits(63),
    )  # fmt: skip


def search_dense(board: Board, matrix: ConflictMatrix, random: Random) -> Task:
    """With unequal weights, tabu rounds alternate with ever longer annealing runs."""
    rounds = _TabuRounds(board, matrix, random)
    yield from rounds.warm_up()
    steps = random.uniform(4, 6) * TURN_STEPS
    while True:
        if not board.weights.uniform and board.k > 1:
            rounds.cliques = yield from _anneal(board, matrix, rounds.cliques, steps, random)
        for _ in range(1 + int(steps) // (6 * TURN_STEPS)):
            yield from rounds.run()
        steps = min(tunables.ANNEALING_GROWTH * steps, tunables.LONGEST_ANNEALING)


def _anneal(
    board: Board, matrix: ConflictMatrix, cliques: list[Point], steps: float, random: Random
) -> Work[list[Point]]:
    hot, cold = random.uniform(*tunables.HOT), random.uniform(*tunables.COLD)
    stages, best = 8 + int(steps) // TURN_STEPS, (-1, cliques)
    for stage in range(stages):
        budget = board.budget(int(steps) // stages)
        temperature = hot * (cold / hot) ** (stage / (stages - 1))
        covered, found, cliques = matrix.anneal(
            cliques, temperature, random.getrandbits(63), budget
        )
        board.offer(found, covered)
        best = (covered, found) if stage and covered > best[0] else best
        for clique in found if 2 * stage > stages else []:
            board.pool.add(clique)
        yield Turn(budget.used)
    return best[1]


class _TabuRounds:
    """Three moves in turn: all copies walk together, one scouts alone, the pool is recombined.

    The joint walk fits cliques to each other, but rarely has each at its best. The scout finds
    better single cliques, and recombination finds those of them that hardly overlap.
    Whichever way made the last gain gets more turns.
    """

    def __init__(self, board: Board, matrix: ConflictMatrix, random: Random) -> None:
        self._board, self._matrix, self._random = board, matrix, random
        self.cliques = _filled(board.points, board.k)
        self._scout: list[Point] = [[]]
        self._turns = tunables.JOINT_TURNS

    def warm_up(self) -> Work[None]:
        """Short walks, which settle easy instances before anything else has had a turn."""
        for steps in (TURN_STEPS // 8, TURN_STEPS // 2):
            self._walk_together(steps, NEVER)
            yield Turn(steps)

    def run(self) -> Work[None]:
        board, random, k = self._board, self._random, self._board.k
        together, alone, mixing = self._turns
        worth = (board.covered + k // 2) // k
        worth -= 0 if board.weights.uniform else worth // 20
        before = board.covered
        home = self._walk_together(steps := together * TURN_STEPS, worth if k > 1 else NEVER)
        if board.covered > before:
            self._turns = tunables.JOINT_TURNS
        yield Turn(steps)
        if k == 1:
            return
        avoided = random.sample(home, random.randrange(len(home)))
        banned = [vertex for clique in avoided for vertex in clique]
        steps = alone * TURN_STEPS
        _, _, self._scout = walk(
            board, self._matrix, self._scout, steps, random, banned=banned, worth=worth
        )
        yield Turn(steps)
        before, steps = board.covered, mixing * TURN_STEPS
        covered, mixed = recombine(board, board.pool.sets(), home, steps, random)
        if covered >= board.covered:
            self.cliques = _filled(mixed, k)
        if covered > before and board.weights.uniform:
            self._turns = tunables.SCOUTING_TURNS
        yield Turn(steps)

    def _walk_together(self, steps: int, worth: int) -> list[Point]:
        """Returns the best cliques known, these if they are as good as any."""
        board = self._board
        covered, best, self.cliques = walk(
            board, self._matrix, self.cliques, steps, self._random, worth=worth
        )
        board.offer(best, covered)
        for clique in best:
            board.pool.add(clique)
        return best if covered >= board.covered else board.points


def search_sparse(
    board: Board, graph: Graph, orientation: _core.Orientation, random: Random, *, first: bool
) -> Task:
    """Exchanges whole cliques, rearranges neighbouring ones, and recombines the pool."""
    search = SparseSearch(orientation, board.k, random.getrandbits(63))
    budget = board.budget(tunables.GREEDY_STEPS if first else 0)
    cliques = search.greedy(budget)
    board.offer(cliques)
    yield Turn(budget.used + len(graph) // 10)
    steps = TURN_STEPS + len(graph) // 100
    matrix = None
    for rounds in count():
        if board.weights.of_union(cliques) < board.covered:
            cliques = board.points
        temperature = random.uniform(*tunables.EXCHANGE_TEMPERATURES)
        covered, cliques = search.exchange(cliques, temperature, board.pool, board.budget(steps))
        board.offer(cliques, covered)
        yield Turn(steps)
        for _ in range(4):
            cliques = _rearranged(board, graph, cliques, steps // 4, random)
        board.offer(cliques)
        yield Turn(steps)
        cliques = recombine(board, board.pool.sets(), cliques, steps, random)[1] or cliques
        yield Turn(steps)
        # Many cliques in a graph of modest size crowd each other, which the walk handles best.
        if (
            rounds >= 2
            and board.k >= tunables.WHOLE_WALK_FROM_K
            and len(graph) <= tunables.MAX_DENSE_VERTICES
        ):
            matrix = matrix or ConflictMatrix(graph)
            _, cliques, _ = walk(board, matrix, _filled(cliques, board.k), 3 * steps, random)
            cliques = [graph.grow(clique) for clique in cliques if clique]
            board.offer(cliques)
            yield Turn(3 * steps)


def _rearranged(
    board: Board, graph: Graph, cliques: list[Point], steps: int, random: Random
) -> list[Point]:
    """Lets the tabu walk rearrange a clique and a few that touch it. The result is no worse."""
    cliques = random.sample(cliques, len(cliques))
    if not cliques[0]:
        return cliques
    _, around = _core.region(graph, cliques[:1], [], tunables.REGION_SIZE)
    near = set(around)
    cliques.sort(key=near.isdisjoint)
    touching = sum(not near.isdisjoint(clique) for clique in cliques)
    chosen = random.randint(1, min(touching, tunables.REGION_CLIQUES))
    others = cliques[chosen:]
    part, vertices = _core.region(graph, cliques[:chosen], others, tunables.REGION_SIZE)
    local = {vertex: at for at, vertex in enumerate(vertices)}
    start: list[Point] = [[local[v] for v in clique if v in local] for clique in cliques[:chosen]]
    _, best, _ = walk(
        board, ConflictMatrix(part), start, min(steps, 10 * chosen * len(part)), random
    )
    moved: list[Point] = [
        graph.grow([vertices[at] for at in clique]) if clique else [] for clique in best
    ]
    for clique in filter(None, moved):
        board.pool.add(clique)
    return moved + others


def _filled(points: list[Point], k: int) -> list[Point]:
    return points + [[] for _ in range(k - len(points))]
