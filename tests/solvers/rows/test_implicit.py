"""Implicit and spelled-out instances against each other, and both against brute force."""

from itertools import combinations, count, product
from math import comb
from random import Random

import pytest
from helpers import coverable_by, sh, solved, stream, written

import dtk_tools as dtk
from dtk_tools.native._core import Budget, OrbitSearch
from dtk_tools.solvers.rows.arrays import best_recipe


def random_case(random):
    """A model, its strength, its legal rows and the tuples that its existing test leaves."""
    levels = [random.choice([2, 2, 2, 3, 1]) for _ in range(random.randint(3, 5))]
    strength = random.choice([2, 2, 3])
    rules = [
        [(c, random.randrange(levels[c])) for c in random.sample(range(len(levels)), size)]
        for size in random.choices([2, 2, 3], k=random.randint(0, 6))
    ]
    rows = [
        r
        for r in product(*map(range, levels))
        if not any(all(r[c] == v for c, v in rule) for rule in rules)
    ]
    if not rows:
        return random_case(random)
    text = "".join(f"p{c}: {str(list(range(n)))[1:-1]}\n" for c, n in enumerate(levels))
    text += "".join(" OR ".join(f"[p{c}] <> {v}" for c, v in rule) + ";\n" for rule in rules)
    wanted, existing = set().union(*(tuples(row, strength) for row in rows)), None
    if len(rows) > 2 and random.random() < 0.3:
        wanted -= tuples(row := random.choice(rows), strength)
        existing = stream(
            ",".join(f"p{c}" for c in range(len(row))) + "\n" + ",".join(map(str, row))
        )
    return dtk.read_model(stream(text), format="pict", existing=existing), strength, rows, wanted


def tuples(row, strength):
    return frozenset(combinations(enumerate(row), strength))


def checked(answer, strength, rows, wanted):
    decoded = dtk.decode(answer, uncovered=True)
    chosen = [tuple(map(int, solution["row"].values())) for solution in decoded["solutions"]]
    missed = wanted.difference(*(tuples(row, strength) for row in chosen))
    assert set(chosen) <= set(rows) and (answer.total, answer.cost) == (len(wanted), len(missed))
    assert missed == {
        tuple((int(p[1:]), int(v)) for p, v in item.items()) for item in decoded["missing"]
    }
    return chosen


@pytest.mark.parametrize("encoding", ["implicit", "compact"])
def test_totals_optima_and_bounds_are_true(encoding):
    proven = 0
    for seed in range(50):
        model, strength, rows, wanted = random_case(Random(seed))
        text = written(dtk.write_instance, dtk.encode_model(model, strength, encoding=encoding))
        instance, covers = (
            dtk.read_instance(stream(text)),
            [tuples(row, strength) & wanted for row in rows],
        )
        answer = dtk.solve(instance, 2, threads=1, max_steps=40_000)
        checked(dtk.read_answer(stream(written(dtk.write_answer, answer))), strength, rows, wanted)
        optimum = len(wanted) - max(len(a | b) for a in covers for b in covers)
        assert answer.bound <= optimum == answer.cost, seed
        if len(rows) <= 24:
            answer = dtk.solve(instance, threads=1, max_steps=100_000)
            least = next(k for k in count() if coverable_by(k, covers, wanted))
            assert answer.cost == 0 and answer.k_bound <= least == len(
                checked(answer, strength, rows, wanted)
            ), seed
            proven += answer.k_bound == least
    assert proven > 25


def test_a_total_that_is_not_settled_claims_nothing():
    model, strength, _, wanted = random_case(Random(3))
    answer = dtk.solve(dtk.encode_model(model, strength, encoding="implicit"), 1, time_limit=1e-9)
    assert answer.total >= len(wanted) and answer.bound <= len(wanted) - answer.covered


@pytest.mark.parametrize(
    "size", [(2, 8, 7), (2, 20, 4), (2, 30, 3), (2, 40, 2), (3, 6, 4), (3, 14, 2), (3, 9, 3)]
)
def test_algebraic_arrays_cover_everything(size):
    strength, columns, values = size
    recipe = best_recipe(*size)
    rows = recipe.build()
    assert len(rows) == recipe.rows
    for chosen in combinations(range(columns), strength):
        assert {tuple(row[c] for c in chosen) for row in rows} >= set(
            product(range(values), repeat=strength)
        )


def test_every_solver_takes_an_implicit_instance():
    text = sh("ca2dtk --levels 2^4 --encoding implicit").stdout
    assert b"p wcnf" not in text
    for line in ("dtk-solve -k 2", "memkc -k 2", "ee-encode -k 2 | run-maxsat rc2"):
        assert solved(line, text)["covered"] == 12


def test_only_a_model_past_the_limit_is_implicit_by_default():
    assert sh("ca2dtk --levels 2^30").stdout.startswith(b"c dtk format 1\n")
    text = sh("ca2dtk --levels 2^4000").stdout
    assert text.startswith(b"c dtk format 2\n")
    assert b"limit" in sh("ee-encode -k 2", text, code=2).stderr
    assert b"limit" in sh("ca2dtk --levels 2^5000 -t 3", code=2).stderr


@pytest.mark.parametrize(
    ("strength", "cycle", "turned", "starters"), [(2, 5, 2, 2), (2, 3, 3, 2), (3, 6, 3, 3)]
)
def test_starters_that_miss_no_orbit_cover_everything(strength, cycle, turned, starters):
    given = [[2] * 6]
    search = OrbitSearch(strength, 6, 3, cycle, turned, starters, given, 0)
    search.anneal(0.3, Budget(50_000, None))
    assert search.missed == 0 and len(search.rows()) == cycle * turned * starters
    assert (
        len(set().union(*(tuples(row, strength) for row in search.rows() + given)))
        == comb(6, strength) * 3**strength
    )


def test_wide_lines_count_each_pair_once():
    """Past 64 rows and 1,024 values, only the rarer value of a pair is looked at."""
    answer = dtk.solve(
        dtk.encode_model(dtk.read_model(levels="14^3,2^520"), encoding="implicit"),
        threads=1,
        max_steps=0,
    )
    assert answer.covered == answer.total == 3 * 14 * 14 + 42 * 1040 + 4 * comb(520, 2)
