"""A test suite in one call: the three stages of the pipeline, without the text between them."""

from __future__ import annotations

from random import Random
from typing import Any, NamedTuple

from dtk_tools.answer import Answer
from dtk_tools.errors import counted, log
from dtk_tools.formula import Instance, Solution, true_variables
from dtk_tools.model import Model
from dtk_tools.native._core import Ragged
from dtk_tools.problems.covering import count_tuples, implicit_instance
from dtk_tools.solvers.engine.work import finish
from dtk_tools.solvers.sat.solver import Sat
from dtk_tools.solvers.solving import solve

# The default effort: for any model, for each of its tuples, and at most.
_LEAST_STEPS, _STEPS_PER_TUPLE, _MOST_STEPS = 800_000, 25, 25_000_000


class Wishes(NamedTuple):
    k: int | None = None
    cover: float | None = None
    fill: bool = False
    seed: int = 0


def make_suite(
    model: Model, strength: int, wishes: Wishes, **engine: Any
) -> tuple[Instance, Answer]:
    """`engine` has further arguments of `solve`. Without a limit among them the effort is counted,
    on one thread, so that the suite is the same everywhere."""
    instance = implicit_instance(model, strength, warns=True)
    if engine.get("time_limit") is None:
        levels = [level for at, level in enumerate(model.levels) if at not in model.hidden]
        steps = min(_LEAST_STEPS + _STEPS_PER_TUPLE * count_tuples(levels, strength), _MOST_STEPS)
        engine |= {
            "threads": 1,
            "max_steps": steps if engine.get("max_steps") is None else engine["max_steps"],
        }
    if wishes.k == 0:
        return instance, _no_rows(instance, engine)
    answer = solve(instance, wishes.k, cover=wishes.cover, seed=wishes.seed, **engine)
    if wishes.fill and wishes.k is not None and answer.status in ("optimal", "feasible"):
        answer = _filled(instance, answer, wishes.k, Random(wishes.seed))
    return instance, answer


def _no_rows(instance: Instance, engine: dict[str, Any]) -> Answer:
    assert instance.implicit is not None
    unbound = instance.implicit._replace(required=Ragged())
    answer = solve(instance._replace(implicit=unbound), cover=0, **engine)
    return answer._replace(
        notes={key: note for key, note in answer.notes.items() if key != "fewest"}
    )


def _filled(instance: Instance, answer: Answer, k: int, random: Random) -> Answer:
    """With further random legal rows, each unlike all others."""
    formula, tuples = instance.formula, instance.implicit
    assert tuples is not None
    sat, rows = Sat(formula.num_vars), list(answer.solutions)
    finish(sat.load(formula.hard))
    levels = tuples.levels[: len(instance.notes.get("parameters") or instance.notes["levels"])]

    def exclude(row: Solution) -> None:
        sat.add([-variable for variable in true_variables(row[: sum(levels)])])

    for row in rows:
        exclude(row)
    while len(rows) < k:
        places = [random.randrange(level) for level in levels]
        signs = [
            1 if at == place else -1
            for level, place in zip(levels, places, strict=True)
            for at in range(level)
        ]
        sat.prefer(sign * variable for variable, sign in enumerate(signs, 1))
        if not finish(sat.solve()):
            log.warning("the model has only %s", counted(len(rows), "distinct row"))
            break
        rows.append(sat.solution(formula.num_vars))
        exclude(rows[-1])
    gains = answer.gains + [0] * (len(rows) - len(answer.gains))
    if answer.cost and len(rows) > len(answer.gains):  # the new rows cover some of what was missed
        recounted = solve(
            instance, k, start=[answer._replace(solutions=rows)], threads=1, max_steps=0
        )
        if recounted.covered > answer.covered:
            return _filled(instance, recounted, k, random)
    notes = {key: note for key, note in answer.notes.items() if key != "fewest"} | {
        "keeps_rows": True
    }
    return answer._replace(k=k, solutions=rows, gains=gains, notes=notes)
