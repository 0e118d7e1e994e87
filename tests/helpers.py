"""Brute force, random instances, and running the commands."""

import io
import itertools
import json
import os
import shutil
import subprocess
import sys
import time
from pathlib import Path
from typing import NamedTuple

import networkx as nx
import pytest

import dtk_tools as dtk
from dtk_tools.instances.formula import make_weights
from dtk_tools.instances.graphs.names import NamedGraph, Names
from dtk_tools.instances.sets import NamedSets
from dtk_tools.native._core import Ragged
from dtk_tools.problems.graphs.simple import edges_of

ROOT = Path(__file__).parent.parent
EXAMPLES = ROOT / "examples"
QUIRKS = ROOT / "tests" / "formats" / "quirks"
COMMANDS = sorted(path.name for path in (ROOT / "bin").glob("[a-z]*"))
ENV = {**os.environ, "PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"}
ENV.pop("DTK_TOOLS_DEBUG", None)
SQUARE = b"p edge 4 4\ne 1 2\ne 2 3\ne 3 4\ne 1 4\n"


def sh(line, stdin=b"", *, code=0, cwd=None, env=None):
    """Runs a pipeline. Unless `code` is None, its last stage must exit with it."""
    done = subprocess.run(
        ["bash", "-c", line],
        input=stdin,
        capture_output=True,
        cwd=cwd,
        env=ENV | (env or {}),
        timeout=200,
    )
    assert b"Traceback" not in done.stderr and b"internal error" not in done.stderr, done.stderr
    assert code is None or done.returncode == code, done.stderr
    return done


def solved(line, stdin=b"", **settings):
    return json.loads(sh(f"{line} | decode-solution --format json", stdin, **settings).stdout)


def need(condition, what):
    """Skips a test that lacks its tool, except in CI, which must have them all."""
    if not condition:
        (pytest.fail if os.environ.get("DTK_TOOLS_STRICT") else pytest.skip)(
            f"{what} is not installed"
        )


def need_program(name):
    need(shutil.which(name), name)


def written(write, thing, **settings):
    stream = io.BytesIO()
    write(thing, stream, **settings)
    return stream.getvalue()


def stream(text):
    return io.BytesIO(text.encode() if isinstance(text, str) else text)


def clauses(ragged):
    return ragged.part(0, len(ragged))


def satisfies(bits, clause):
    return any((bits[abs(literal) - 1] == ord("1")) == (literal > 0) for literal in clause)


class Truth(NamedTuple):
    """All that is true of a small instance."""

    hard: list
    soft: list
    weights: list
    maximal: set  # the sets of soft clauses that maximal solutions satisfy

    @classmethod
    def of(cls, instance):
        formula = instance.formula
        hard, soft = clauses(formula.hard), clauses(formula.soft)
        covers = {
            frozenset(at for at, clause in enumerate(soft) if satisfies(bits, clause))
            for bits in itertools.product(b"01", repeat=formula.num_vars)
            if all(satisfies(bits, clause) for clause in hard)
        }
        return cls.from_covers(instance, covers)

    @classmethod
    def from_covers(cls, instance, covers):
        formula, covers = instance.formula, set(map(frozenset, covers))
        maximal = {cover for cover in covers if not any(cover < other for other in covers)}
        return cls(clauses(formula.hard), clauses(formula.soft), formula.weights.tolist(), maximal)

    def cost(self, covered):
        return sum(weight for at, weight in enumerate(self.weights) if at not in covered)

    def optimum(self, k):
        unions = {frozenset()}
        for _ in range(min(k, len(self.maximal))):
            unions = {union | cover for union in unions for cover in self.maximal}
        return min(map(self.cost, unions))

    def check(self, answer, k, *, optimal=True):
        """The answer is valid and maximal, and each figure in it is right."""
        if not self.maximal:
            assert answer.status in ("unsatisfiable",) + (() if optimal else ("unknown",))
            assert not answer.solutions
            return
        optimum = self.optimum(k)
        assert answer.bound <= optimum
        if answer.status == "unknown" and not optimal:
            return
        assert 1 <= len(set(answer.solutions)) == len(answer.solutions) <= k
        assert answer.gains == sorted(answer.gains, reverse=True)
        covered = frozenset()
        for bits, gain in zip(answer.solutions, answer.gains, strict=True):
            assert all(satisfies(bits, clause) for clause in self.hard)
            cover = frozenset(at for at, clause in enumerate(self.soft) if satisfies(bits, clause))
            assert cover in self.maximal
            assert gain == self.cost(covered) - self.cost(covered | cover)
            covered |= cover
        assert answer.cost == self.cost(covered) >= optimum
        assert answer.status == ("optimal" if answer.bound == answer.cost else "feasible")
        assert not optimal or answer.status == "optimal"


def random_weights(random, count):
    kind = random.choice(["unit", "unit", "small", "huge", "zeros"])
    choices = {
        "unit": [1],
        "small": range(1, 10),
        "huge": [1, 2, 3, 2**30, 2**53 + 1, 2**59],
        "zeros": [0, 1, 2],
    }
    weights = [random.choice(choices[kind]) for _ in range(count)]
    if kind == "huge" and count:
        weights = [min(weight, 2**62 // count) for weight in weights]
        weights[random.randrange(count)] = 2**60
    return weights


def random_formula(random):
    """Now and then with empty clauses, no soft ones, unused variables or no solution."""
    n = random.randint(1, 7)

    def clause(empty):
        length = 0 if random.random() < empty else random.choice([1, 2, 2, 2, 3, 3])
        return [random.choice([-1, -1, 1]) * random.randint(1, n) for _ in range(length)]

    hard = [clause(0.01) for _ in range(random.randint(0, 2 * n))]
    soft = [clause(0.05) for _ in range(random.choice([0, 2, 4]))]
    soft += [[x] for x in range(1, n + 1)] if random.random() < 0.8 else []
    return dtk.Instance.from_clauses(
        hard, soft, random_weights(random, len(soft)), n + random.choice([0, 0, 1])
    )


def graph_instance(graph, weights=None, **settings):
    simple = edges_of(graph).graph()
    if weights is not None:
        simple.reweigh(make_weights(weights))
    return dtk.encode_graph(NamedGraph(simple, Names.counting(len(graph))), **settings)


def random_graph_case(random, sizes=(1, 13), densities=(0.1, 0.3, 0.5, 0.7)):
    graph = nx.gnp_random_graph(
        random.randint(*sizes), random.choice(densities), random.randrange(10**6)
    )
    encoding = random.choice(["paper", "linear"])
    instance = graph_instance(graph, random_weights(random, len(graph)), encoding=encoding)
    return instance, Truth.from_covers(instance, nx.find_cliques(graph))


def random_sets(random):
    """And the number of elements. Some sets are empty or equal, and some elements in none."""
    size, most = random.randint(1, 12), random.choice([2, 3, 6])
    lengths = (random.randint(0, min(most, size)) for _ in range(random.choice([1, 4, 12, 40])))
    return [random.sample(range(size), length) for length in lengths], size


def sets_instance(sets, weights):
    names = Names.counting(len(sets)), Names.counting(len(weights))
    return NamedSets(Ragged(sets), *names, make_weights(weights)).encoded()


def through_expansion(instance, k, solver="dtk", *, break_symmetry=False, **settings):
    """As `ee-encode | run-maxsat` does it, through the text of the expansion."""
    text = written(dtk.write_instance, dtk.expand(instance, k, break_symmetry=break_symmetry))
    return dtk.run_maxsat(dtk.read_instance(stream(text)), solver, **settings)


def wait_for(condition):
    for _ in range(3000):
        if condition():
            return
        time.sleep(0.02)
    raise TimeoutError


def coverable_by(k, covers, missed):
    if not missed or k == 0:
        return not missed
    rarest = min(([cover for cover in covers if item in cover] for item in missed), key=len)
    if not rarest or len(missed) > k * max(len(cover & missed) for cover in covers):
        return False
    return any(
        coverable_by(k - 1, [c for c in covers if c not in rarest[: at + 1]], missed - cover)
        for at, cover in enumerate(rarest)
    )


def build_by_columns(monkeypatch, way):
    """Has even small models take the path of large ones: by "tables", by "lists", or not at all."""
    from dtk_tools.instances.tuples import instance
    from dtk_tools.problems.models import covering
    from dtk_tools.solvers import shapes
    from dtk_tools.solvers.columns import shape, tunables
    from dtk_tools.solvers.rows import tunables as row_tunables

    never, is_listed = 10**12, way == "lists"
    monkeypatch.setattr(shapes, "suits_columns", lambda it, _: way and it.tuples.strength)
    monkeypatch.setattr(covering, "LISTED_TUPLES", 0 if way else never)
    monkeypatch.setattr(instance, "WIDE_TABLE", 0 if way == "tables" else never)
    monkeypatch.setattr(shape, "fits_in_bits", lambda *_: not is_listed)
    monkeypatch.setattr(tunables, "LISTED_FROM", 0 if is_listed else never)
    monkeypatch.setattr(row_tunables, "COUNTED_FROM", never if is_listed else 0)
    monkeypatch.setattr(tunables, "SOWN_UP_TO", never if is_listed else 0)
    monkeypatch.setattr(row_tunables, "FREEZING_FROM", 20)


def without_complements(monkeypatch, is_on):
    """Has even a small graph's conflicts searched as they are."""
    from dtk_tools.solvers.cliques import shape

    monkeypatch.setattr(shape, "has_few_conflicts", lambda graph: is_on and len(graph))
