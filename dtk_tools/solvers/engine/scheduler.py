"""Shares threads out among tasks, in proportion to what each claims."""

from __future__ import annotations

import heapq
import itertools
import threading
import time
from collections.abc import Callable
from contextlib import suppress

from dtk_tools.instances.answer import Answer
from dtk_tools.solvers.engine.board import Board
from dtk_tools.solvers.engine.control import Control
from dtk_tools.stopping import Errand, Stopped, checkpoint
from dtk_tools.turns import TURN_STEPS, Task

_POLL_SECONDS = 0.02
_IDLE_SECONDS = 0.002  # for which a thread rests if little but waiting is left to it
# A task inside a library call may not notice the stop at once. It ends at its next checkpoint.
_GRACE_SECONDS = 0.1


class Scheduler:
    """The task that has had least, relative to its share, goes next (stride scheduling).

    `counted` measures that in steps and not in time, which makes one thread's run repeatable.
    """

    def __init__(
        self, board: Board, threads: int, *, counted: bool = False, max_steps: int | None = None
    ) -> None:
        self.board, self.threads = board, threads
        self.steps = 0
        self.waits_for_solution = True  # whether max_steps holds only once the answer is full
        self.counted, self._max_steps = counted, max_steps
        self._waiting: list[tuple[float, int, Task]] = []
        self._tickets = itertools.count()
        self._running = 0
        self._now = 0.0
        self._changed = threading.Condition()
        self._ended = threading.Event()
        self._errand = Errand()
        self._failure: BaseException | None = None

    def spawn(self, task: Task, *, after: int = 0) -> None:
        """The task starts once the others have had about `after` steps each."""
        with self._changed:
            heapq.heappush(self._waiting, (self._now + after, next(self._tickets), task))
            self._changed.notify()

    def run(self, control: Control, answer: Callable[[], Answer] | None = None) -> None:
        """Until the board is settled, the tasks have ended, or `control` says so."""
        board = self.board
        workers = [threading.Thread(target=self._serve) for _ in range(self.threads)]
        try:
            for worker in workers:
                worker.start()
            while True:
                ended = self._ended.wait(_POLL_SECONDS) or board.stop.is_set()
                checkpoint(TURN_STEPS)
                control.watch(board.progress(control.seconds, answer))
                if ended or control.is_over(board.ready):
                    break
        finally:
            board.stop.set()
            with self._changed:
                self._changed.notify_all()
            end = time.monotonic() + _GRACE_SECONDS
            for worker in filter(threading.Thread.is_alive, workers):
                worker.join(max(0.0, end - time.monotonic()))
            self._errand.abandoned = True
            with self._changed:
                self._waiting.clear()
        if self._failure is not None:
            raise self._failure

    def _serve(self) -> None:
        try:
            with suppress(Stopped), self._errand.in_this_thread():
                while entry := self._take():
                    self._take_turn(*entry)
        except BaseException as failure:  # raised again in the thread that called `run`
            self._failure = failure
        finally:
            self.board.stop.set()
            self._ended.set()

    def _take(self) -> tuple[float, Task] | None:
        with self._changed:
            while not self._waiting and self._running and not self.board.stop.is_set():
                self._changed.wait()
            spent = self._max_steps is not None and self.steps >= self._max_steps
            spent &= self.board.ready or not self.waits_for_solution
            if not self._waiting or self.board.stop.is_set() or spent:
                return None
            self._now, _, task = heapq.heappop(self._waiting)
            self._running += 1
            return self._now, task

    def _take_turn(self, had: float, task: Task) -> None:
        started = time.perf_counter()
        turn = next(task, None)
        with self._changed:
            self._running -= 1
            if turn is not None:
                self.steps += turn.steps
                used = turn.steps if self.counted else (time.perf_counter() - started) * 1e6
                used += turn.idle * TURN_STEPS
                heapq.heappush(self._waiting, (had + used / turn.share, next(self._tickets), task))
            self._changed.notify_all()
            if turn is not None and turn.idle and self._running and len(self._waiting) <= 2:
                self._changed.wait(_IDLE_SECONDS)
