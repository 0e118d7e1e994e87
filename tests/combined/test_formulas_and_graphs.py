"""Small formulas and graphs under combined options, against an enumeration."""

import json
from itertools import combinations, product
from pathlib import Path

import pytest
from drawing import BATCHES, drawn, has_reasons, solve_instance, takes_only_k
from enumeration import Universe, check_figures, check_words
from helpers import without_complements

KINDS = ["formula", "rows", "paper", "linear", "implicit"]
CASES = drawn(
    {
        "kind": KINDS,
        "weights": [(1,), (0, 1), (0, 1, 2, 9)],
        "complement": [False, True],
        "solver": ["dtk-solve", "memkc", "run-maxsat"],
        "k": [None, 1, 2, 4, 30],
        "cover": [None, 100, 99.99999, 70],
        "start": [False, True],
        "steps": [0, 150_000],
        "certify": [False, True],
        "conflicts": [False, True],
    },
    [
        takes_only_k,
        has_reasons,
        lambda kind, complement: not complement or kind in KINDS[2:],
        lambda kind, conflicts: not conflicts or kind == "paper",
    ],
)


def any_formula(random):
    n = random.randint(2, 7)

    def clause(sizes):
        chosen = random.sample(range(1, n + 1), min(n, random.choice(sizes)))
        return [random.choice([-1, -1, 1]) * x for x in chosen]

    hard = [clause([2, 2, 3]) for _ in range(random.randint(1, 2 * n))]
    soft = [[x] for x in range(1, n + 1)] + [clause([0, 1, 2]) for _ in range(random.randint(0, 3))]
    rows = [frozenset(x for x in range(1, n + 1) if bits >> x - 1 & 1) for bits in range(2**n)]
    return hard, soft, rows


def spelled_rows(random):
    """Columns, rules, and tuples of any size, of which some repeat and some no row has."""
    columns, hard = [], []
    for level in random.choices([2, 2, 3], k=random.randint(3, 4)):
        first = sum(map(len, columns)) + 1
        columns.append(list(range(first, first + level)))
        hard += [columns[-1], *([-a, -b] for a, b in combinations(columns[-1], 2))]

    def values(sizes):
        return [random.choice(column) for column in random.sample(columns, random.choice(sizes))]

    hard += [[-x for x in values([2, 3])] for _ in range(random.choice([0, 0, 2, 4]))]
    wanted = (values([1, 2, 2, 2, 2, 3]) for _ in range(random.randint(3, 25)))
    tuples = dict(enumerate(wanted, columns[-1][-1] + 1))
    hard += [[-own, value] for own, some in tuples.items() for value in some]
    rows = [
        frozenset([*row, *(own for own, some in tuples.items() if set(some) <= set(row))])
        for row in product(*columns)
    ]
    return hard, [[own] for own in tuples], rows


def satisfies(true, clause):
    return any((abs(literal) in true) == (literal > 0) for literal in clause)


def formula_universe(case, random):
    hard, soft, rows = (any_formula if case["kind"] == "formula" else spelled_rows)(random)
    weights = {at: random.choice(case["weights"]) for at in range(1, len(soft) + 1)}
    lines = [["h", *c, 0] for c in hard] + [[weights[at], *c, 0] for at, c in enumerate(soft, 1)]
    Path("instance").write_text("".join(" ".join(map(str, line)) + "\n" for line in lines))
    covers = {
        row: {at for at, clause in enumerate(soft, 1) if satisfies(row, clause)}
        for row in rows
        if all(satisfies(row, clause) for clause in hard)
    }
    return Universe(covers, weights)


def graph_universe(command, case, random):
    names, density = [str(at) for at in range(1, random.randint(2, 10))], random.random()
    edges = {pair for pair in combinations(names, 2) if random.random() < density}
    weights = {name: random.choice(case["weights"]) for name in names}
    lines = [f"p edge {len(names)} {len(edges)}", *(f"e {u} {v}" for u, v in sorted(edges))]
    Path("graph").write_text("\n".join([*lines, *(f"n {v} {w}" for v, w in weights.items())]))
    options = ["--encoding", case["kind"], *["--complement"] * case["complement"]]
    command("graph2dtk", "graph", *options, "-o", "instance")
    cliques = [
        frozenset(some)
        for size in range(len(names) + 1)
        for some in combinations(names, size)
        if all((pair in edges) != case["complement"] for pair in combinations(some, 2))
    ]
    return Universe({c: set(c) for c in cliques if not any(c < d for d in cliques)}, weights)


@pytest.mark.parametrize("batch", BATCHES)
def test_every_figure_and_claim_is_true(batch, command, monkeypatch):
    for case, random in CASES(batch):
        without_complements(monkeypatch, case["conflicts"])
        is_graph = case["kind"] in KINDS[2:]
        universe = (
            graph_universe(command, case, random) if is_graph else formula_universe(case, random)
        )
        if not universe.covers:
            command("dtk-solve", "instance", "-o", "answer")
            assert "unsatisfiable" in command("dtk-check", "instance", "answer", "-o", "answer")
            assert "s UNSATISFIABLE" in Path("answer").read_text()
            continue
        result, text = solve_instance(command, case, random)
        chosen = [frozenset(s["vertices" if is_graph else "true"]) for s in result["solutions"]]
        check_figures(universe, result, chosen, result["missing"], case["k"], case["cover"])
        check_words(universe, result, text)
        for solution in chosen:
            assert not any(universe.covers[solution] < cover for cover in universe.covers.values())
        assert case["solver"] != "memkc" or result["status"] == "optimal"
        if is_graph:
            command("decode-solution", "answer", "--disjoint", "--format", "json", "-o", "json")
            parts = [one["vertices"] for one in json.loads(Path("json").read_text())["solutions"]]
            assert sorted(v for part in parts for v in part) == sorted(set().union(*chosen))
            assert all(map(frozenset.issuperset, chosen, parts))
