"""Each phase of each shape stops when it is told to, by a clock that ticks with counted work."""

import io
import threading
from contextlib import suppress
from functools import cache
from random import Random

import networkx as nx
import pytest
from helpers import graph_instance, sets_instance, stream, written

import dtk_tools as dtk
from dtk_tools import stopping
from dtk_tools.checking import tuple_answers
from dtk_tools.errors import NoAnswer
from dtk_tools.formats.verdicts import verdict
from dtk_tools.instances.tuples import instance as tuple_instances
from dtk_tools.instances.tuples import listed, listing
from dtk_tools.problems.generators import random_formula
from dtk_tools.problems.models import covering, filling, set_ups
from dtk_tools.problems.models.constraints import RowClauses
from dtk_tools.problems.models.suites import Wishes, make_suite
from dtk_tools.solvers import starting
from dtk_tools.solvers.columns import tasks, tunables
from dtk_tools.solvers.columns.shape import Columns
from dtk_tools.solvers.engine.control import Control
from dtk_tools.solvers.engine.scheduler import Scheduler
from dtk_tools.solvers.rows import shape as rows
from dtk_tools.solvers.rows.packing import Packing
from dtk_tools.solvers.solving import Request

LATE = 800_000  # steps: the half second that is promised, and the turns that are under way


class Run:
    """It is interrupted as a phase begins. From then on a thread that has worked for a turn lets
    the waiting one look, so that nothing depends on the speed of the machine."""

    def __init__(self, monkeypatch):
        self.steps, self.signalled_at, self._patch = 0, None, monkeypatch.setattr
        self._looked, self._due, self._has_ended = threading.Event(), 0, False
        spend, checkpoint, take = (
            stopping.Errand.spend,
            tuple_answers.checkpoint,
            Scheduler._take_turn,
        )

        def spending(errand, steps):
            spend(errand, steps)
            self._tick(steps)

        def counting(steps):
            checkpoint(steps)
            if threading.current_thread() is threading.main_thread():
                self.steps += steps

        def taking(scheduler, had, task):
            before = scheduler.steps
            take(scheduler, had, task)
            if not scheduler.board.stop.is_set():
                self._tick(scheduler.steps - before)

        self._patch(stopping.Errand, "spend", spending)
        self._patch(tuple_answers, "checkpoint", counting)
        self._patch(Scheduler, "_take_turn", taking)
        self._patch(Control, "seconds", property(lambda _: self.steps / 1e6))
        self._patch(stopping, "_POLL_SECONDS", 0.001)

    def _tick(self, steps):
        self.steps += steps
        if self.signalled_at is not None and self.steps > self._due and not self._has_ended:
            self._due = self.steps + 25_000
            self._looked.clear()
            self._looked.wait(0.2)

    def interrupt_at(self, owner, name):
        original = getattr(owner, name)

        def phase(*given, **settings):
            self.signalled_at = self.steps if self.signalled_at is None else self.signalled_at
            return original(*given, **settings)

        self._patch(owner, name, phase)

    def interrupted(self):
        self._looked.set()
        return self.signalled_at is not None

    def require_stopped(self):
        self._has_ended = True
        assert self.steps - self.signalled_at < LATE + self.signalled_at // 20


@pytest.fixture
def run(monkeypatch):
    overdue, counting = Control.is_overdue, Control.is_past_counting
    made = Run(monkeypatch)
    monkeypatch.setattr(tuple_instances, "WIDE_TABLE", 10**9)  # for the slower of the two counters
    # These two look at the signal only until they have seen it.
    monkeypatch.setattr(Control, "is_overdue", lambda c: made.interrupted() and overdue(c))
    monkeypatch.setattr(Control, "is_past_counting", lambda c: made.interrupted() and counting(c))
    return made


def pict(columns, values, rest=""):
    line = ", ".join(map(str, range(values)))
    return "".join(f"p{at}: {line}\n" for at in range(columns)) + rest


RULE = "[p0] <> 0 OR [p1] <> 0;"
# Each of these phases would take several times LATE.
SUITES = {
    "clauses": (RowClauses, "_add_exactly_one", pict(2, 3000), 2, None),
    "listing": (listing, "require_few", pict(22, 2), 22, 3),
    "validity": (listed, "_valid", pict(60, 5, "{p0, p1} @ 2\n" + RULE), 3, 5),
    "set-ups": (set_ups, "_first_set_ups", pict(12, 9, "{p0,p1,p2,p3,p4,p5,p6} @ 4\n"), 2, None),
    "lost tuples": (set_ups, "_lost", pict(40, 9, "{p0, p1} @ 1\n" + RULE), 3, None),
    "first answer": (Packing, "_pack", pict(12, 10), 4, None),
    "first k rows": (Packing, "_pack", pict(12, 10), 4, 20_000),
    "under rules": (Packing, "_pack", pict(12, 10, RULE), 4, None),
    "columns": (Columns, "builder", pict(14, 10, RULE), 4, None),
    "shrinking": (tasks, "shrink", pict(40, 2, RULE), 5, None),
    "fill": (filling, "_new_rows", pict(18, 2), 2, 250_000),
}


@pytest.mark.parametrize("phase", SUITES)
def test_a_suite(phase, run, caplog, monkeypatch):
    owner, name, text, strength, k = SUITES[phase]
    monkeypatch.setattr(tunables, "PACKING_SHARE", 0)
    if owner not in (Columns, tasks):
        monkeypatch.setattr(covering, "LISTED_TUPLES", 10**12)
        monkeypatch.setattr(covering, "LISTED_VISITS", 10**18)
        monkeypatch.setattr(tunables, "QUICK_PACKING", 10**12)
    run.interrupt_at(owner, name)
    wishes = Wishes(strength, fill=phase == "fill", set_ups=owner is set_ups)
    model, control = (
        dtk.read_model(stream(text), format="pict"),
        Control(None, None, run.interrupted),
    )
    answer, steps = None, 10**8 if phase == "shrinking" else 0
    with suppress(NoAnswer):
        answer = make_suite(model, wishes, Request(k, max_steps=steps), control).answer
    run.require_stopped()
    assert (answer is not None) == (owner in (Packing, Columns, tasks, filling, listing))
    if phase in ("listing", "first k rows"):
        assert len(answer.solutions) > 0.9 * k
    assert ("--fill was stopped" in caplog.text) == (phase == "fill")


@cache
def many_rows():
    """An instance, and an answer that takes long to count."""
    instance = dtk.encode_model(dtk.read_model(levels="7^22"), 4, encoding="implicit")
    return instance, tuple_answers.hasty_answer(instance, 9000, bool)


@pytest.mark.parametrize(
    ("owner", "name"), [(starting, "adopt"), (rows.Rows, "ranked"), (tuple_answers, "_ranked")]
)
def test_carrying_on_ranking_and_the_final_count(owner, name, run):
    instance, earlier = many_rows()
    run.interrupt_at(owner, name)
    answer = dtk.solve(
        instance, 9000, start=[earlier], threads=1, max_steps=0, interrupted=run.interrupted
    )
    run.require_stopped()
    assert len(answer.solutions) >= len(earlier.solutions) and answer.status == "feasible"
    decoded = dtk.decode(
        dtk.read_answer(io.BytesIO(written(dtk.write_answer, answer))), uncovered=True
    )
    assert decoded["counted"] is False and "missing" not in decoded
    assert "at least" in next(verdict(decoded, False))
    assert answer.covered <= instance.covered_by(answer.solutions)


def test_listing_what_is_missed(run):
    instance, earlier = many_rows()
    run.interrupt_at(tuple_answers, "_missed")
    answer = dtk.solve(
        instance, 9000, start=[earlier], threads=1, max_steps=0, interrupted=run.interrupted
    )
    run.require_stopped()
    decoded = dtk.decode(answer, uncovered=True)
    assert (
        "missing" not in decoded and "counted" not in decoded and answer.covered >= earlier.covered
    )


@pytest.mark.parametrize(
    "solver", [dtk.memkc, lambda given, k, **more: dtk.run_maxsat(given, **more)]
)
def test_spelling_out(solver, run):
    instance = covering.implicit_instance(dtk.read_model(levels="6^24"), 4)
    run.interrupt_at(listing, "require_few")
    assert len(solver(instance, 1, interrupted=run.interrupted).solutions) == 1
    run.require_stopped()


def many_sets():
    random = Random(1)
    return sets_instance([random.sample(range(3000), 30) for _ in range(20_000)], [1] * 3000)


INSTANCES = {
    "sets": many_sets,
    "dense": lambda: graph_instance(nx.gnp_random_graph(400, 0.8, 1)),
    "sparse": lambda: graph_instance(nx.gnm_random_graph(12_000, 150_000, 1), encoding="implicit"),
    "colouring": lambda: graph_instance(nx.gnp_random_graph(500, 0.02, 1), complement=True),
    "conflicts": lambda: dtk.encode_graph(nx.gnm_random_graph(3000, 90_000, 1), complement=True),
    "formula": lambda: random_formula(20_000, 75_000, 1, length=3, mixed=True),
    "rows": lambda: dtk.encode_model(dtk.read_model(levels="6^40")),
}


@pytest.mark.parametrize("k", [None, 30])
@pytest.mark.parametrize("after", [0, 300_000])
@pytest.mark.parametrize("shape", INSTANCES)
def test_the_search_and_the_proofs(shape, after, k, run):
    def interrupted():
        if run.steps >= after and run.signalled_at is None:
            run.signalled_at = run.steps
        return run.interrupted()

    answer = dtk.solve(INSTANCES[shape](), k, threads=1, time_limit=0, interrupted=interrupted)
    if run.signalled_at is not None or answer.status != "optimal":
        run.require_stopped()
    assert answer.solutions or shape == "formula"
