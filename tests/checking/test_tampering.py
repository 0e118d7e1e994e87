"""True answers pass, and nothing that brute force refutes does."""

from collections import Counter
from copy import deepcopy
from random import Random

import pytest
from certified import MAKERS, cases, features
from helpers import stream, written

import dtk_tools as dtk
from dtk_tools.checking.answers import make_answer
from dtk_tools.checking.proofs.asking import Effort
from dtk_tools.checking.proofs.ceilings import ceiling
from dtk_tools.checking.proofs.claims import Claims
from dtk_tools.checking.proofs.doubts import Doubt
from dtk_tools.checking.tuple_answers import Claims as TupleClaims
from dtk_tools.checking.tuple_answers import make_tuple_answer
from dtk_tools.instances.solutions import Solutions

REACHED = {
    "sets": "restricted alone priced tree",
    "graphs": "exclusive priced tree listed peeled triples take fix leaf",
    "partitions": "uncolourable reduced",
    "formulas": "exclusive impossible sets cores listed priced",
    "models": "tables tuples refuted twins renamed witnesses",
}


def places(value):
    for key in value if isinstance(value, dict) else range(len(value)):
        yield value, key
        if isinstance(value[key], dict | list):
            yield from places(value[key])


def mutated(reason, random):
    """A number changed, or an item dropped, doubled or moved. Each field has the same chance."""
    reason = deepcopy(reason)
    for _ in range(random.choice([1, 1, 2, 3])):
        holder, key = random.choice([(h, k) for h, k in places(reason) if isinstance(h, dict)])
        if isinstance(holder[key], list) and holder[key]:
            holder, key = random.choice(list(places(holder[key])))
        if type(value := holder[key]) is int and (
            isinstance(holder, dict) or random.random() < 0.6
        ):
            near = [value - 1, value + 1, value // 2, 2 * value, -value, 0, random.randrange(12)]
            holder[key] = random.choice(near)
        elif isinstance(holder, list):
            other = deepcopy(random.choice(holder))
            holder[key : key + 1] = random.choice([[], [], [value, value], [other], [other, value]])
        elif isinstance(value, list):
            value.append(random.choice([0, 1, 2, [0, 1], [1, 2], [1, 3], [0, 1, 2]]))
    return reason


def require_sound(case, key, k, random):
    claims = Claims(case.instance, case.answer, Effort(None, False, bool))
    list(claims.each())
    most = case.most(k)
    for _ in range(25):
        reason = mutated(case.answer.notes.reasons[key], random)
        try:
            assert ceiling(claims._space, reason, k) >= most, reason
        except (Doubt, TypeError, ValueError, LookupError, OverflowError):
            continue


def without_a_solution(case):
    instance, answer = case.instance, case.answer
    kept = answer.solutions.selected(range(len(answer.solutions) - 1))
    if answer.notes.implicit is None:
        return make_answer(instance, answer.k, kept)
    return make_tuple_answer(
        instance, answer.k, kept, TupleClaims(answer.total, True, 0, 0, None), bool
    )


def require_false_claims_rejected(case, other, random):
    instance, answer, _, _ = case
    assert dtk.check(other.instance, answer).status == "false" or answer.is_to(other.instance)
    if len(answer.solutions) < 2:
        return
    worse = without_a_solution(case).noting(reasons=answer.notes.reasons)
    if worse.cost > answer.cost:
        assert dtk.check(instance, worse._replace(bound=answer.bound))
        for bound in (answer.cost + 1, worse.cost):
            assert dtk.check(instance, worse._replace(bound=bound)).status == "unverified"
    gains = [answer.gains[0] + 1, *answer.gains[1:]]
    more = answer.notes.fewest and answer.notes.fewest._replace(k_bound=len(gains) + 1)
    no_solution = {"solutions": Solutions.of([], answer.num_vars), "gains": []}
    for altered in (
        answer._replace(gains=gains),
        answer._replace(total=answer.total + 1),
        answer._replace(bound=answer.cost + 1),
        answer._replace(k=len(gains) - 1),
        answer._replace(status="unsatisfiable", **no_solution),
        answer.noting(names=["other"]),
        *([answer.noting(fewest=more)] if more else []),
    ):
        assert dtk.check(instance, altered).status == "false"


@pytest.mark.parametrize("name", MAKERS)
def test_only_what_is_true_is_verified(name):
    seen, random = Counter(), Random(0)
    for at, case in enumerate(cases(name)):
        answer = dtk.read_answer(stream(written(dtk.write_answer, case.answer)))
        assert (verdict := dtk.check(case.instance, answer)), (at, str(verdict))
        seen += features(answer.notes.reasons)
        if answer.solutions:
            require_sound(case, "bound", answer.k, random)
        if (answer.k_bound or 0) > 1:
            require_sound(case, "k_bound", answer.k_bound - 1, random)
        require_false_claims_rejected(case, cases(name)[at - 1], random)
    assert not set(REACHED[name].split()) - seen.keys()


def test_a_reason_about_numbered_elements_says_nothing_of_implicit_tuples():
    instance = dtk.encode_model(dtk.read_model(levels="2^4"), encoding="implicit")
    answer = dtk.solve(instance, 4, threads=1, max_steps=0)
    prices = {"scale": 1, "elements": [], "prices": [], "triples": [], "rebates": []}
    priced = {"kind": "priced", "prices": prices, "dearest": 0}
    for reason in (
        {"kind": "listed", "sets": [[]], "reason": priced},
        {"kind": "cores", "copies": 1, "cores": [], "impossible": []},
    ):
        forged = answer._replace(bound=answer.cost, status="optimal").noting(
            reasons={"bound": reason}
        )
        assert answer.cost and dtk.check(instance, forged).status == "unverified"
