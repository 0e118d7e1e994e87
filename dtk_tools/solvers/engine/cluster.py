"""Spreads the search over a Dask cluster. The engine here recombines and proves meanwhile."""

from __future__ import annotations

import logging
import os
import threading
import time
import warnings
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from random import Random
from typing import Any

from dtk_tools.errors import DtkError, InputError, counted, log
from dtk_tools.instances.instance import Instance
from dtk_tools.instances.notes import Notes
from dtk_tools.solvers.engine import tunables
from dtk_tools.solvers.engine.board import Board
from dtk_tools.solvers.engine.control import Control
from dtk_tools.solvers.engine.rounds import Parcel, Recognise, search_round

_CONNECT_SECONDS = 3
_RETURN_SECONDS = 0.2  # kept free for the last rounds to come back
_POLL_SECONDS = 0.01
_COUNT_SECONDS = 1.0  # between looks at how many workers there are
_FAILURES_IN_A_ROW = 3  # for each thread of the cluster


@contextmanager
def on_cluster(
    address: str,
    board: Board,
    instance: Instance,
    recognise: Recognise,
    control: Control,
    seed: int,
) -> Iterator[None]:
    """Within the block, workers search in rounds and their finds reach the board."""
    client = _connect(address)
    dispatcher = _Dispatcher(client, address, board, instance, recognise, control, Random(seed))
    thread = threading.Thread(target=dispatcher.serve, daemon=True)
    thread.start()
    try:
        yield
    finally:
        board.stop.set()
        thread.join(2)
        dispatcher.report()


def _connect(address: str) -> Any:
    if not address.strip():  # Dask would fall back on a default
        raise InputError("--cluster is empty; give a scheduler's address, as tcp://HOST:PORT")
    try:
        from distributed import Client
    except ImportError:
        raise DtkError(
            "--cluster needs Dask; install the extra 'cluster' (pip install '.[cluster]')"
        ) from None
    if not log.propagate:  # a command says what went wrong itself, in one line
        logging.getLogger("distributed").handlers[:] = [logging.NullHandler()]
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            return Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)  # type: ignore[no-untyped-call]
    except (ValueError, TypeError) as error:
        raise InputError(
            f"bad cluster address '{address}' ({error}); write it as tcp://HOST:PORT"
        ) from None
    except (OSError, RuntimeError):
        raise DtkError(
            f"cannot reach a Dask scheduler at {address}; check the address, and that it is running"
        ) from None


def _itself(instance: Instance) -> Instance:
    return instance


class _Dispatcher:
    def __init__(
        self,
        client: Any,
        address: str,
        board: Board,
        instance: Instance,
        recognise: Recognise,
        control: Control,
        random: Random,
    ) -> None:
        self._client, self._address = client, address
        self._board, self._control, self._random = board, control, random
        self._instance, self._recognise = instance.with_notes(Notes()), recognise
        self._run = os.urandom(8).hex()
        self._flying: dict[Any, tuple[float, Board]] = {}  # each round, since when, and for what
        self._rounds = self._failures = self._slots = 0
        self._searched = self._held = 0.0  # seconds of the rounds that came back

    def serve(self) -> None:
        try:
            with warnings.catch_warnings():
                warnings.filterwarnings("ignore", "Sending large graph")
                # As a task and not scattered data, the scheduler can send it again by itself.
                formula = self._client.submit(_itself, self._instance, key=f"formula-{self._run}")
            self._dispatch(formula)
        except Exception as error:  # Dask passes on whatever the network or a worker raised
            if not self._board.stop.is_set():
                cause = f"the workers fail ({error!r})"
                if self._client.status != "running" or isinstance(error, OSError):
                    cause = "the scheduler is lost"
                log.warning("%s: %s; this is the best answer so far", self._address, cause)
                while not self._board.points and not self._board.stop.is_set():
                    time.sleep(_POLL_SECONDS)
                self._board.stop.set()
        finally:
            with suppress(Exception):
                self._client.close(timeout=1)

    def _dispatch(self, formula: Any) -> None:
        board, control, counted_at = self._board, self._control, -_COUNT_SECONDS
        while not board.stop.is_set():
            if self._client.status != "running":
                raise ConnectionError
            if control.seconds >= counted_at + _COUNT_SECONDS:
                self._slots, counted_at = sum(self._client.nthreads().values()), control.seconds
            for future in [future for future in self._flying if future.done()]:
                self._receive(future)
            seconds = min(
                tunables.SHORTEST_ROUND + control.seconds / 2,
                tunables.LONGEST_ROUND,
                control.remaining - _RETURN_SECONDS,
            )
            if (
                seconds >= tunables.SHORTEST_ROUND
                and len(self._flying) < self._slots
                and board.can_share
            ):
                frontier = board.frontier()
                parcel = Parcel.pack(frontier, self._random)
                for _ in range(self._slots - len(self._flying)):
                    seed = self._random.getrandbits(63)
                    future = self._client.submit(
                        search_round,
                        self._run,
                        self._recognise,
                        formula,
                        frontier.k,
                        parcel,
                        seed,
                        seconds,
                        pure=False,
                    )
                    self._flying[future] = control.seconds, frontier
            time.sleep(_POLL_SECONDS)

    def _receive(self, future: Any) -> None:
        sent, frontier = self._flying.pop(future)
        try:
            parcel, searched = future.result(timeout=10)
        except Exception:  # its worker died, most likely, and another will take the next round
            self._failures += 1
            if self._failures > _FAILURES_IN_A_ROW * max(1, self._slots):
                raise
            return
        parcel.unpack(frontier)
        self._failures, self._rounds = 0, self._rounds + 1
        self._searched += searched
        self._held += self._control.seconds - sent

    def report(self) -> None:
        if self._rounds:
            log.info(
                "%s came back from the cluster; workers spent %.0f%% of them searching",
                counted(self._rounds, "round"), 100 * self._searched / self._held,
            )  # fmt: skip
        elif not self._board.settled:
            log.warning("no round came back from %s; check that it has workers", self._address)
