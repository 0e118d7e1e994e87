"""Checks the output of a solver that was run by hand against the file that it was run on."""

from __future__ import annotations

from dtk_tools.checking.answers import make_answer
from dtk_tools.formats.answers import is_own_answer, parse_answer
from dtk_tools.formats.misplaced import require_content
from dtk_tools.formats.solver_output import SolverOutput
from dtk_tools.formats.source import Source
from dtk_tools.instances.answer import Answer
from dtk_tools.instances.expanding import fold
from dtk_tools.instances.instance import Instance
from dtk_tools.solvers.outside.judging import judge
from dtk_tools.solvers.shapes import completed, maximal


def check_output(instance: Instance, source: Source) -> Answer:
    answer = parse_answer(source) if is_own_answer(source) else None
    if answer and answer.is_to(instance):
        return (_check_counts if instance.is_concise else _check_own)(answer, source, instance)
    instance = instance.spelled_out()
    expansion = fold(instance)
    if answer:
        return _check_own(answer, source, instance, expansion.instance)
    output = SolverOutput(instance.formula.num_vars)
    output.feed(source.data + b"\n")
    if output.cost is None and not output.status and not output.models():
        require_content(source, "answer", unsure=True)
        if not any(line.startswith("c") for _, line in source.lines()):
            raise source.error("no 'o', 's' or 'v' line; give what the solver printed on stdout", 1)
    return judge(f"{source.name}: the solver", expansion, output, may_give_up=True)


def _check_counts(answer: Answer, source: Source, instance: Instance) -> Answer:
    """Its gains are counted again. That no further tuple is valid rests on the answer's word."""
    if (
        instance.find_illegal(answer.solutions) is not None
        or (covered := instance.covered_by(answer.solutions)) < answer.covered
        or (covered > answer.covered and answer.notes.unfinished != "count")
    ):
        raise source.error(
            "its rows break a rule, or cover other tuples than it says; it was altered"
        )
    return answer


def _check_own(answer: Answer, source: Source, *candidates: Instance) -> Answer:
    for instance in candidates:
        if answer.is_to(instance):
            given = completed(instance, answer)
            if (illegal := instance.find_illegal(given)) is not None:
                raise source.error(
                    f"solution {illegal + 1} breaks a hard clause; the answer was altered"
                )
            checked = make_answer(instance, answer.k, maximal(instance, given))
            if checked.cost != answer.cost:
                return checked
            return checked._replace(status=answer.status, bound=answer.bound)
    raise source.error("this is an answer to another instance; check --instance")
