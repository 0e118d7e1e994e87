"""When a run has to end, and who watches it."""

from __future__ import annotations

import time
from collections.abc import Callable
from math import inf
from typing import NamedTuple

from dtk_tools.arguments import require_amounts, require_callables
from dtk_tools.instances.answer import Answer

# Past the end of a run, for making its last solutions maximal.
_FINISHING_SECONDS = 0.15
# Past a limit or a signal: for a first answer, and for counting what the last one covers.
_FIRST_SECONDS, _COUNTING_SECONDS = 0.15, 0.3
# Counting also gets this share of the run, up to so many seconds, since exact figures are worth it.
_COUNTING_SHARE, _MOST_COUNTING_SECONDS = 0.05, 3.0


class Progress(NamedTuple):
    """The state of a run, as a `watch` callback gets it."""

    cost: int | None  # of the best answer so far
    bound: int
    seconds: float
    answer: Callable[[], Answer] | None = None  # builds that answer, where the solver can
    size: tuple[int, int] | None = (
        None  # its solutions and their bound, where the fewest are sought
    )


class Growth(Progress):
    """While the first answer that reaches its target is being built."""

    held: int  # of its solutions so far
    total: int


class Ending(NamedTuple):
    """When each of the last steps of a run has had its time."""

    of_growing: Callable[[], bool] = bool
    of_counting: Callable[[], bool] = bool


UNHURRIED = Ending()


class Control:
    """The clock starts when this is made."""

    def __init__(
        self,
        time_limit: float | None = None,
        watch: Callable[[Progress], None] | None = None,
        interrupted: Callable[[], bool] | None = None,
        *,
        default_limit: float = 0,
    ) -> None:
        require_amounts(time_limit=time_limit, whole=False)
        require_callables(watch=watch, interrupted=interrupted)
        self._limit = default_limit if time_limit is None else time_limit
        self._waits_for_solution = time_limit is None
        self._started = time.monotonic()
        self._ended: float | None = None
        self._interrupted_at = inf
        self._reserved: Callable[[], float] = float
        self.watch = watch or (lambda progress: None)
        self._interrupted = interrupted or (lambda: False)

    @property
    def seconds(self) -> float:
        return time.monotonic() - self._started

    @property
    def limit(self) -> float:
        return self._limit or inf

    @property
    def remaining(self) -> float:
        return self.limit - self.seconds

    @property
    def has_limit(self) -> bool:
        """Whether the user gave one, even that of 0."""
        return not self._waits_for_solution

    def interrupted(self) -> bool:
        if self._interrupted_at == inf and self._interrupted():
            self._interrupted_at = self.seconds
        return self._interrupted_at < inf

    def reserve(self, seconds: Callable[[], float]) -> None:
        """Ends the search sooner, by at most half, for an answer that takes long to check."""
        self._reserved = seconds

    def is_over(self, has_answer: bool = True) -> bool:
        """A default limit holds only once there is a full answer. A limit of 0 is none."""
        timed_out = 0 < self._limit <= self.seconds + min(self._reserved(), self._limit / 2)
        if self.interrupted() or (timed_out and (has_answer or not self._waits_for_solution)):
            self._ended = self.seconds if self._ended is None else self._ended
        return self._ended is not None

    def is_past_finishing(self) -> bool:
        """Whether even the short time for finishing the answer is over."""
        return self.is_over() and self.seconds >= (self._ended or 0) + _FINISHING_SECONDS

    def is_overdue(self) -> bool:
        """Whether it is too late even for the work that leads to a first answer."""
        return self._due() + _FIRST_SECONDS <= self.seconds

    def is_past_counting(self) -> bool:
        due = self._due()
        more = min(_COUNTING_SHARE * due, _MOST_COUNTING_SECONDS)
        return due + _COUNTING_SECONDS + more <= self.seconds

    @property
    def ending(self) -> Ending:
        return Ending(self.is_past_finishing, self.is_past_counting)

    def _due(self) -> float:
        """When the user wanted the end. A default limit is not their wish."""
        self.interrupted()
        return min(self._interrupted_at, inf if self._waits_for_solution else self._limit or inf)
