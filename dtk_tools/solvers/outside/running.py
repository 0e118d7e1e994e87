"""Gives an outside solver a file that it can read, and judges what it prints."""

from __future__ import annotations

import os
import tempfile
from collections.abc import Sequence
from typing import IO

from dtk_tools.checking.answers import make_answer
from dtk_tools.errors import SolverError, log
from dtk_tools.formats.solver_output import SolverOutput
from dtk_tools.formats.wcnf import write_wcnf
from dtk_tools.instances.answer import Answer
from dtk_tools.instances.expanding import Expansion
from dtk_tools.instances.formula import batches, satisfiable_weight
from dtk_tools.instances.instance import ClauseInstance
from dtk_tools.native._core import Formula, Ragged, Weights
from dtk_tools.solvers.engine.control import Control, Progress
from dtk_tools.solvers.outside.judging import NoModel, judge
from dtk_tools.solvers.outside.process import run_program
from dtk_tools.solvers.outside.table import FILE, Solver
from dtk_tools.solvers.solving import solve

# A solver at the least possible cost may never end by itself. It gets this long to do so.
_LINGER_SECONDS = 0.3
_CUT_OFF_MARGIN = 2.0


class _Over(Exception):
    pass


class _Until:
    """A file that takes no more once the run is over."""

    def __init__(self, file: IO[bytes], control: Control) -> None:
        self._file, self._control = file, control

    def write(self, chunk: bytes) -> None:
        if self._control.is_past_finishing():
            raise _Over
        self._file.write(chunk)


def run_outside(
    solver: Solver, command: Sequence[str], whole: Formula, expansion: Expansion, control: Control
) -> Answer:
    """`whole` is the formula as it was read, and `expansion` its folded form."""
    if whole.hard.has_empty:
        return solve(expansion.instance, expansion.k)  # several solvers crash on an empty clause
    offset = whole.weights.total - satisfiable_weight(whole)
    formula = _without_idle_soft(whole) if offset or whole.weights.has_zero else whole
    run = _Run(solver, command, expansion, control, offset)
    try:
        return run.on(formula, padded=not formula.soft)  # some need a soft clause
    except NoModel:
        if run.least_cost_seen and formula.soft and not control.is_over():
            return run.on(formula, padded=True)  # some print no model at cost 0
        raise


class _Run:
    def __init__(
        self,
        solver: Solver,
        command: Sequence[str],
        expansion: Expansion,
        control: Control,
        offset: int,
    ) -> None:
        self._solver, self._command, self._expansion = solver, command, expansion
        self._control, self._offset = control, offset
        self.least_cost_seen = False

    def on(self, formula: Formula, *, padded: bool) -> Answer:
        """`padded` adds a soft clause that no model satisfies, so that the cost is never 0."""
        control, offset = self._control, self._offset - padded
        formula = _padded(formula) if padded else formula
        output = SolverOutput(formula.num_vars)
        stop_at = float("inf")
        cut_off = control.seconds + self._solver.cut_off - _CUT_OFF_MARGIN

        def should_stop() -> bool:
            nonlocal stop_at
            cost = None if output.cost is None else output.cost + offset
            control.watch(Progress(cost, self._offset, control.seconds))
            if cost == self._offset:
                stop_at = min(stop_at, control.seconds + _LINGER_SECONDS)
            if control.seconds >= cut_off:
                stop_at = 0
            return control.is_over() or control.seconds >= stop_at

        try:
            with tempfile.TemporaryDirectory(prefix="dtk-") as folder:
                path = os.path.join(folder, "formula.wcnf")
                with open(path, "wb") as file:
                    write_wcnf(
                        Expansion(ClauseInstance(formula), 1),
                        _Until(file, control),  # type: ignore[arg-type]
                        self._solver.dialect,
                        comments=False,
                    )
                command = [word.replace(FILE, path) for word in self._command]
                ending = run_program(command, folder, output.feed, should_stop, output.lacks_model)
        except _Over:
            return make_answer(self._expansion.instance, self._expansion.k, [])
        except OSError as error:
            raise SolverError(
                f"cannot write a temporary file: {error.strerror}; set TMPDIR to a folder with room"
            ) from None
        output.feed(b"\n")
        if ending.stopped and control.seconds >= cut_off and not control.is_over():
            log.warning(
                "%s ends by itself after %d s, without a model, so it was stopped before that",
                self._solver.name, self._solver.cut_off,
            )  # fmt: skip
        self.least_cost_seen = output.cost == 0
        if not self._solver.exact and output.status == "OPTIMUM":
            output.status = "SATISFIABLE"
        if (
            output.status == "UNKNOWN"
            and not ending.stopped
            and "error" in ending.last_words.lower()
        ):
            output.status = ""  # it did not give up, it failed
        return judge(
            self._solver.name, self._expansion, output,
            offset=offset, may_give_up=ending.stopped and (control.is_over() or control.seconds >= cut_off),
            ending=str(ending),
            is_over=control.is_past_finishing,
        )  # fmt: skip


def _without_idle_soft(formula: Formula) -> Formula:
    """Empty soft clauses and those of weight 0 change no optimum, and upset some solvers."""
    clauses = (clause for batch in batches(formula.soft) for clause in batch)
    kept = [
        (c, weight)
        for c, weight in zip(clauses, formula.weights.tolist(), strict=True)
        if c and weight
    ]
    return Formula(
        formula.num_vars, formula.hard, Ragged(c for c, _ in kept), Weights([w for _, w in kept])
    )


def _padded(formula: Formula) -> Formula:
    spare = formula.num_vars + 1
    hard, soft = Ragged(), Ragged()
    for padded, clauses, literal in ((hard, formula.hard, -spare), (soft, formula.soft, spare)):
        padded.extend(clauses)
        padded.append([literal])
    return Formula(spare, hard, soft, Weights([*formula.weights.tolist(), 1]))
