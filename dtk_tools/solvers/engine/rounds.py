"""A round of search on a cluster's worker, and the parcels that go there and back."""

from __future__ import annotations

import pickle
import threading
from collections.abc import Callable
from dataclasses import dataclass
from random import Random

from dtk_tools.instances.instance import Instance
from dtk_tools.native._core import Pool
from dtk_tools.solvers.engine import tunables
from dtk_tools.solvers.engine.board import Board
from dtk_tools.solvers.engine.control import Control
from dtk_tools.solvers.engine.plan import Plan
from dtk_tools.solvers.engine.scheduler import Scheduler
from dtk_tools.solvers.engine.shape import Shape
from dtk_tools.solvers.engine.tasks import Tasks

Recognise = Callable[[Instance], tuple[Shape, Tasks]]


@dataclass
class Parcel:
    """Its lists are pickled, since Dask would search through any container that it is given."""

    pickled: bytes

    @classmethod
    def pack(cls, board: Board, random: Random) -> Parcel:
        sets, pooled, items = board.pool.sets(), [], 0
        for at in random.sample(range(len(sets)), min(len(sets), tunables.PARCEL_ITEMS // 10)):
            pooled.append(board.shape.pack(sets[at]))
            items += len(pooled[-1])
            if items > tunables.PARCEL_ITEMS:
                break
        return cls(pickle.dumps(([board.shape.pack(point) for point in board.points], pooled)))

    def unpack(self, board: Board) -> None:
        best, pooled = (list(map(board.shape.unpack, part)) for part in pickle.loads(self.pickled))
        board.offer(best)
        for point in best + pooled if board.shape.points_are_sets else ():
            board.pool.add(point)


class _Kept(threading.local):
    """What a worker's thread keeps from one round of a run to the next."""

    run: str = ""
    shape: Shape
    tasks: Tasks
    pool: Pool


_kept = _Kept()


def search_round(
    run: str,
    recognise: Recognise,
    instance: Instance,
    k: int,
    parcel: Parcel,
    seed: int,
    seconds: float,
) -> tuple[Parcel, float]:
    """Returns what it found, and the seconds that it searched."""
    shape, tasks = (_kept.shape, _kept.tasks) if _kept.run == run else recognise(instance)
    board = Board(shape, k)
    if _kept.run != run:
        _kept.run, _kept.shape, _kept.tasks, _kept.pool = run, shape, tasks, board.pool
    board.pool = _kept.pool
    parcel.unpack(board)
    tasks.offer_first(board, bool)
    control, scheduler = Control(seconds), Scheduler(board, 1)
    tasks.start(Plan(scheduler, seed, proves=False))
    scheduler.run(control)
    searched = control.seconds
    return Parcel.pack(board, Random(seed)), searched
