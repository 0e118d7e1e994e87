"""Rows that are built a column at a time, against an enumeration."""

from itertools import combinations, product
from random import Random

import pytest
from helpers import sh, stream

import dtk_tools as dtk
from dtk_tools import limits
from dtk_tools.instances.tuples import instance as tuple_instances


def random_model(random):
    """Its text, and its legal rows. Now and then two columns are wider than a word."""
    levels = random.choices([1, 2, 2, 3, 4], k=random.randint(5, 7))
    levels = random.choice([levels] * 6 + [[2, 70, 2, 3], [9, 2, 17, 10]])
    cells = [[(f"p{at}", str(value)) for value in range(n)] for at, n in enumerate(levels)]
    sizes = random.choices([2, 3, 3, 4], k=random.choice([0, 3, 12]))
    banned = [{*map(random.choice, random.sample(cells, size))} for size in sizes]
    lines = [f"{own[0][0]}: {', '.join(value for _, value in own)}" for own in cells]
    lines += [" OR ".join(f"[{p}] <> {v}" for p, v in sorted(some)) + ";" for some in banned]
    rows = [row for row in product(*cells) if not any(some.issubset(row) for some in banned)]
    return "\n".join(lines), rows


@pytest.mark.parametrize("wide_table", [0, 10**9])
def test_rows_counts_and_bounds_are_true(wide_table, monkeypatch):
    monkeypatch.setattr(tuple_instances, "WIDE_TABLE", wide_table)
    for seed in range(40):
        text, legal = random_model(random := Random(seed + wide_table))
        if not legal:
            continue
        strength = random.randint(3, min(6, len(legal[0]) - 1))
        old = random.sample(legal, min(len(legal), random.choice([0, 0, 3])))
        table = [[name for name, _ in legal[0]], *([value for _, value in row] for row in old)]
        existing = stream("\n".join(map(",".join, table))) if old else None
        model = dtk.read_model(stream(text), format="pict", existing=existing)
        instance = dtk.encode_model(model, strength, encoding="implicit")
        if not instance.tuples.strength:
            continue
        seen = {some for row in old for some in combinations(row, strength)}
        wanted = {some for row in legal for some in combinations(row, strength)} - seen
        k = random.choice([None, None, 1, 7, 60, 5000])
        with monkeypatch.context() as patch:
            patch.setattr("dtk_tools.solvers.shapes.suits_columns", lambda *_: True)
            answer = dtk.solve(instance, k, seed=seed, max_steps=0, certify=True)
        for solution in dtk.decode(answer)["solutions"]:
            row = tuple(solution["row"].items())
            new = set(combinations(row, strength)) - seen
            assert row in legal and solution["gain"] == len(new)
            seen |= new
        assert answer.total == len(wanted) and answer.cost == len(wanted - seen)
        assert not answer.cost or k is not None
        assert dtk.check(instance, answer)


def test_a_model_past_the_bits_gets_its_rows(monkeypatch):
    monkeypatch.setattr(limits, "MAX_IMPLICIT_WORDS", 100)
    instance = dtk.encode_model(dtk.read_model(levels="5,4,3^2,2^6"), 4, encoding="implicit")
    answer = dtk.solve(instance, max_steps=0)
    assert (answer.cost, answer.k_bound) == (0, 180) and len(answer.solutions) < 220


def test_too_many_rows_or_tuples_are_refused_at_once():
    assert b"at least 2,985,984 rows" in sh("dtk-suite --levels 12^8 -t 6", code=2).stderr
    assert b"too many tuples" in sh("dtk-suite --levels 3^500 -t 5", code=2).stderr


def test_an_array_from_algebra_is_still_found():
    instance = dtk.encode_model(dtk.read_model(levels="7^8"), 4, encoding="implicit")
    answer = dtk.solve(instance, max_steps=0)
    assert (len(answer.solutions), answer.k_bound, answer.cost) == (7**4, 7**4, 0)
