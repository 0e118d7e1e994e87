"""Checks the output of a solver that was run by hand against the file that it was run on."""

from __future__ import annotations

from dtk_tools.checking.tuple_answers import covered_by
from dtk_tools.formats.answers import is_own_answer, parse_answer
from dtk_tools.formats.misplaced import require_content
from dtk_tools.formats.solver_output import SolverOutput
from dtk_tools.formats.source import Source
from dtk_tools.instances.answer import Answer, fingerprint, make_answer
from dtk_tools.instances.expanding import explicit, fold
from dtk_tools.instances.formula import Instance
from dtk_tools.solvers.outside.judging import judge
from dtk_tools.solvers.shapes import maximal


def check_output(instance: Instance, source: Source) -> Answer:
    if (instance.implicit is not None or instance.graph is not None) and is_own_answer(source):
        answer = parse_answer(source)
        if answer.fingerprint == fingerprint(instance):
            check = _check_own if instance.implicit is None else _check_implicit
            return check(answer, source, instance)
    instance = explicit(instance)
    expansion = fold(instance)
    if is_own_answer(source):
        return _check_own(parse_answer(source), source, instance, expansion.instance)
    output = SolverOutput(instance.formula.num_vars)
    output.feed(source.data + b"\n")
    if output.cost is None and not output.status and not output.models():
        require_content(source, "answer", unsure=True)
        if not any(line.startswith("c") for _, line in source.lines()):
            raise source.error("no 'o', 's' or 'v' line; give what the solver printed on stdout", 1)
    return judge(f"{source.name}: the solver", expansion, output, may_give_up=True)


def _check_implicit(answer: Answer, source: Source, instance: Instance) -> Answer:
    """Its gains are counted again. That no further tuple is valid rests on the answer's word."""
    tuples, solutions = instance.implicit, answer.solutions
    assert tuples is not None
    legal = answer.num_vars == instance.formula.num_vars
    if (
        not legal
        or instance.formula.find_violation(solutions)
        or (covered := covered_by(tuples, solutions)) < answer.covered
        or (covered > answer.covered and answer.notes.get("unfinished") != "count")
    ):
        raise source.error(
            "its rows break a rule, or cover other tuples than it says; it was altered"
        )
    return answer


def _check_own(answer: Answer, source: Source, *candidates: Instance) -> Answer:
    for instance in candidates:
        if (
            fingerprint(instance) == answer.fingerprint
            and instance.formula.num_vars == answer.num_vars
        ):
            if (illegal := instance.find_illegal(answer.solutions)) is not None:
                raise source.error(
                    f"solution {illegal + 1} breaks a hard clause; the answer was altered"
                )
            checked = make_answer(instance, answer.k, maximal(instance, answer.solutions))
            if checked.cost != answer.cost:
                return checked
            return checked._replace(status=answer.status, bound=answer.bound)
    raise source.error("this is an answer to another instance; check --instance")
