"""run-maxsat: any WCNF, expanded or not, through any solver."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from dtk_tools.arguments import require, require_amounts, require_choice
from dtk_tools.checking.tuple_answers import hasty_answer
from dtk_tools.errors import InputError
from dtk_tools.formats.wcnf import Dialect
from dtk_tools.instances.answer import Answer
from dtk_tools.instances.expanding import Expansion, fold
from dtk_tools.instances.instance import Instance
from dtk_tools.native import _core
from dtk_tools.solvers.engine.control import Control, Progress
from dtk_tools.solvers.solving import DEFAULT_TIME_LIMIT, Request, opened, search, solve_locally
from dtk_tools.stopping import Stopped

ENGINES = {"dtk": "our engine", "local": "our local search alone"}


def is_solver(name: str) -> bool:
    from dtk_tools.solvers.outside.table import lookup

    return name.lower() in ENGINES or lookup(name) is not None


def require_solver(name: str) -> None:
    """Raises unless the solver is known and installed."""
    if name.lower() not in ENGINES:
        from dtk_tools.solvers.outside.table import find_solver

        find_solver(name, ENGINES)


def list_solvers() -> list[str]:
    from dtk_tools.solvers.outside.table import availability

    rows = [(name, "built in", about) for name, about in ENGINES.items()] + availability()
    return [f"{name:<13}{state:<11}{about}" for name, state, about in rows]


def run_maxsat(
    instance: Instance | Expansion,
    solver: str = "dtk",
    *,
    command: str | None = None,
    arguments: Sequence[str] = (),
    dialect: Dialect | None = None,
    time_limit: float | None = None,
    seed: int = 0,
    threads: int | None = None,
    max_steps: int | None = None,
    watch: Callable[[Progress], None] | None = None,
    interrupted: Callable[[], bool] | None = None,
) -> Answer:
    """Solves an expansion, or any other formula at k = 1. The answer is checked and maximal.

    `command` runs a program that is not in the table, with {} for the formula's path.
    `arguments` and `dialect` are for outside solvers; `seed`, `threads` and `max_steps` for ours.
    """
    require("instance", instance, Instance, Expansion)
    require("solver", solver, str)
    require("command", command, str, None)
    require("arguments", arguments, list, tuple)
    require_choice("dialect", dialect or "classic", ("classic", "2022"))
    require("seed", seed, int)
    require_amounts(threads=threads, max_steps=max_steps)
    is_ours = command is None and solver.lower() in ENGINES
    if is_ours and arguments:
        raise InputError(f"{solver} takes no arguments after '--'; see run-maxsat --help")
    if is_ours and solver.lower() == "local" and time_limit is None and max_steps is None:
        time_limit = DEFAULT_TIME_LIMIT
    request = Request(1, None, seed, threads, max_steps)
    control = (request.control if is_ours else Control)(time_limit, watch, interrupted)
    if isinstance(instance, Expansion):
        expansion = instance
    else:
        try:
            expansion = opened(fold, instance, control)
        except Stopped:
            return hasty_answer(instance, 1, control.is_past_counting)
    if is_ours:
        request = request._replace(k=expansion.k).checked()
        engine = solve_locally if solver.lower() == "local" else search
        return engine(expansion.instance, request, control)

    from dtk_tools.solvers.outside import running, table

    entry, words = (
        table.find_solver(solver, ENGINES) if command is None else table.custom_solver(command)
    )
    if arguments:
        words = table.with_arguments(entry, words, arguments)
    whole = (
        expansion.instance.formula
        if expansion.k == 1
        else _core.expand(expansion.instance.formula, expansion.k)
    )
    if expansion.ordered:
        whole.hard.extend(expansion.ordering_clauses())
    return running.run_outside(
        entry._replace(dialect=dialect or entry.dialect), words, whole, expansion, control
    )
