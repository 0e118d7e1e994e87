"""The SAT solver and the climb, against brute force and python-sat."""

from random import Random

import pytest
from helpers import Truth, random_formula, satisfies
from pysat.solvers import Glucose3

from dtk_tools.native._core import Ragged
from dtk_tools.solvers.sat.maximal import MaximalFinder
from dtk_tools.solvers.sat.solver import Sat
from dtk_tools.turns import finish


def random_clause(random, n, length):
    return [random.choice((-1, 1)) * random.randint(1, n) for _ in range(length)]


@pytest.mark.parametrize(("n", "ratio", "seeds"), [(8, 2, 300), (60, 3.6, 60), (190, 4.2, 6)])
def test_verdicts_models_and_cores_as_clauses_and_assumptions_change(n, ratio, seeds):
    """The largest take enough conflicts to switch modes and clear learnt clauses."""
    for seed in range(seeds):
        random = Random(seed)
        clauses = [random_clause(random, n, 3) for _ in range(int(ratio * n))]
        sat, assumed = Sat(n), []
        finish(sat.load(Ragged(clauses)))
        with Glucose3(bootstrap_with=clauses) as peer:
            for _ in range(6):
                while (verdict := finish(sat.solve(assumed, random.choice([1, 5000])))) is None:
                    pass
                assert verdict == peer.solve(list(set(assumed)))
                if verdict:
                    units = [[literal] for literal in assumed]
                    assert all(satisfies(sat.solution(n), clause) for clause in clauses + units)
                else:
                    assert set(sat.core()) <= set(assumed) and not peer.solve(list(set(sat.core())))
                assumed = assumed[: random.randint(0, 3)] + random_clause(random, n, 2)
                if random.random() < 0.5:
                    clauses.append(random_clause(random, n, random.randint(1, 4)))
                    sat.add(clauses[-1])
                    peer.add_clause(clauses[-1])


@pytest.mark.parametrize("conflicts", [0, 1, 100])
def test_a_climb_is_maximal_whenever_it_says_so(conflicts):
    proven = 0
    for seed in range(300):
        random = Random(seed)
        instance = random_formula(random)
        truth, finder = Truth.of(instance), MaximalFinder(instance.formula, seed)
        finish(finder.load())
        solution = None
        for forced in (0, 1, 0, 2):
            maximal = finish(finder.climb(solution, forced=forced, conflicts=conflicts))
            solution = finder.latest if finder._climber.found else None
            assert (solution is not None) == bool(truth.maximal)
            if solution is not None:
                assert all(satisfies(solution, clause) for clause in truth.hard)
                assert not maximal or frozenset(finder.found(solution).cover) in truth.maximal
                proven += maximal
        assert set(finder.possible()) >= set().union(*truth.maximal)
    assert proven > 300
