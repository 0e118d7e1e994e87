"""Simplified formulas keep every cover, so every optimum and every maximal solution."""

from itertools import product
from random import Random

from helpers import Truth, clauses, random_weights, satisfies

import dtk_tools as dtk
from dtk_tools.native._core import Budget, HardWalk
from dtk_tools.solvers.general import tunables
from dtk_tools.solvers.sat.simplified import simplify
from dtk_tools.turns import finish


def circuit(random):
    """Gates and loose clauses, with soft clauses on only some of the variables."""
    n = random.randint(3, 8)

    def literals(count, top=n):
        return [random.choice([-1, 1]) * random.randint(1, top) for _ in range(count)]

    hard = [literals(random.choice([1, 2, 2, 3, 3, 3, 4])) for _ in range(random.randint(0, 2 * n))]
    for _ in range(random.randint(0, 3)):
        output, *inputs = literals(random.randint(2, 4))
        hard += [[-output, x] for x in inputs] + [[output, *(-x for x in inputs)]]
    soft = [literals(random.choice([1, 1, 2]), n // 2 + 1) for _ in range(random.randint(1, 8))]
    return dtk.Instance.from_clauses(hard, soft, random_weights(random, len(soft)), n)


def models(formula):
    hard = clauses(formula.hard)
    every = map(bytes, product(b"01", repeat=formula.num_vars))
    return [bits for bits in every if all(satisfies(bits, clause) for clause in hard)]


def test_solutions_map_back_and_no_cover_is_lost():
    eliminated = 0
    for seed in range(400):
        formula = circuit(Random(seed)).formula
        simplified, original = finish(simplify(formula)), models(formula)
        restored = [simplified.restored(bits) for bits in models(simplified.formula)]
        assert set(restored) <= set(original), seed
        covers = [set(map(tuple, clauses(formula.covers(part)))) for part in (restored, original)]
        assert covers[0] == covers[1], seed
        eliminated += len(restored) < len(original)
    assert eliminated > 100


def test_the_engine_is_right_on_simplified_formulas(monkeypatch):
    monkeypatch.setattr(tunables, "SIMPLIFIED_FROM", 0)
    for seed in range(120):
        instance, k = circuit(Random(seed)), 1 + seed % 4
        Truth.of(instance).check(dtk.solve(instance, k, threads=1, max_steps=3_000_000), k)


def test_the_random_walk_ends_only_at_a_solution():
    for seed in range(200):
        formula = circuit(Random(seed)).formula
        walk = HardWalk(formula, seed)
        walk.begin([0])
        walk.run(Budget(2000, None))
        assert (walk.solution in models(formula)) == (walk.num_broken == 0)
