"""Small cases that between them reach every kind of reason, and what is true of them."""

from collections import Counter
from functools import cache
from itertools import combinations, product
from random import Random
from typing import NamedTuple

import networkx as nx
import pytest
from helpers import (
    Truth,
    graph_instance,
    random_formula,
    random_weights,
    sets_instance,
    stream,
    without_complements,
)

import dtk_tools as dtk
from dtk_tools.solvers.cliques import tunables as clique_tunables
from dtk_tools.solvers.covers import tunables as cover_tunables
from dtk_tools.solvers.general import tasks

SOLVE = {"threads": 1, "max_steps": 300_000, "certify": True}


class Case(NamedTuple):
    instance: dtk.Instance
    answer: dtk.Answer
    covers: list  # of its maximal solutions, as masks
    weights: list

    def most(self, k):
        """The weight that k solutions can cover."""
        unions = {0}
        for _ in range(k):
            unions = {union | cover for union in unions for cover in self.covers}
        return max(sum(w for at, w in enumerate(self.weights) if u >> at & 1) for u in unions)


def masks(covers):
    return [sum(1 << at for at in cover) for cover in covers]


def graph_case(random, patch):
    graph = nx.gnp_random_graph(random.randint(9, 15), random.uniform(0.2, 0.6), random)
    if random.random() < 0.3:
        graph = nx.disjoint_union(graph, nx.path_graph(40))
        patch.setattr(clique_tunables, "PEELED_FROM", 1)
    weights = random.choice([[1] * len(graph), random_weights(random, len(graph))])
    instance = graph_instance(
        graph, weights, encoding=random.choice(["paper", "linear", "implicit"])
    )
    patch.setattr(cover_tunables, "SMALL_LIST", random.choice([0, 5000]))
    k = random.randint(2, 3 if len(graph) > 20 else 4)
    if random.random() < 0.2:
        answer = dtk.memkc(instance, k, certify=True, plain=random.random() < 0.5)
    else:
        answer = dtk.solve(instance, k, **SOLVE)
    return Case(instance, answer, masks(nx.find_cliques(graph)), weights)


def partition_case(random, patch):
    """A colouring that no clique proves, or an independent set that takes folds."""
    without_complements(patch, True)
    k = random.choice([None, 1])
    graph = nx.disjoint_union(
        nx.gnm_random_graph(7, random.randint(3, 9), random), nx.cycle_graph(5)
    )
    instance = graph_instance(graph, complement=True, encoding="paper")
    covers = masks(nx.find_cliques(nx.complement(graph)))
    return Case(instance, dtk.solve(instance, k, **SOLVE), covers, [1] * len(graph))


def formula_case(random, patch):
    instance = random_formula(random)
    if random.random() < 0.7:
        hard = [[-x for x in random.sample(range(1, 10), random.choice([2, 3]))] for _ in range(25)]
        soft = [[x] for x in range(1, 10)] + [[1, 2], [-1], [3]]
        instance = dtk.Instance.from_clauses(hard, soft, random_weights(random, len(soft)))
    provers = ["prove_by_cores", "prove_by_listing", "bound_by_exclusion"]
    for name in random.sample(provers, random.choice([2, 2, 3])):
        patch.setattr(tasks, name, lambda *_: iter(()))
    truth, goal = Truth.of(instance), random.choice([{"k": 1}, {"k": 2}, {"k": 2}, {"cover": 90}])
    answer = dtk.solve(instance, **goal, **SOLVE)
    return Case(instance, answer, masks(truth.maximal), truth.weights)


def model_case(random, patch):
    levels = random.choice([[2, 2, 2, 2], [2, 2, 2, 2], [3, 2, 2], [3, 2, 2, 2]])
    cells = [[(column, value) for value in range(level)] for column, level in enumerate(levels)]
    banned = [list(map(random.choice, random.sample(cells, 2))) for _ in range(random.randrange(3))]
    lines = [f"p{at}: {', '.join(map(str, range(level)))}" for at, level in enumerate(levels)]
    lines += [f"[p{a}] <> {x} OR [p{b}] <> {y};" for (a, x), (b, y) in banned]
    model = dtk.read_model(stream("\n".join(lines)), format="pict")
    instance = dtk.encode_model(model, 2, encoding=random.choice(["implicit", "compact"]))
    rows = [row for row in product(*cells) if not any(set(row).issuperset(b) for b in banned)]
    pairs = sorted({pair for row in rows for pair in combinations(row, 2)})
    covers = masks(map(pairs.index, combinations(row, 2)) for row in rows)
    answer = dtk.solve(instance, random.choice([None, None, 3, 4]), **SOLVE)
    return Case(instance, answer, covers, [1] * len(pairs))


def sets_case(random, patch):
    """Rings and triples, whose relaxations are weak, beside some sets that are forced."""
    size = random.randint(9, 12)
    sets = [random.sample(range(size), random.choice([2, 3, 3])) for _ in range(size + 4)]
    if random.random() < 0.5:
        sets = [[at, at - at % 3 + (at + 1) % 3] for at in range(9)] + [
            [9, random.randrange(2) * 9]
        ]
    weights = random.choice([[1] * 13, random_weights(random, 13)])
    instance = sets_instance(sets := [sorted({*one}) for one in sets], weights)
    answer = dtk.solve(instance, random.choice([None, None, 3, 5]), **SOLVE)
    return Case(instance, answer, masks(sets), weights)


MAKERS = {
    "sets": sets_case,
    "graphs": graph_case,
    "partitions": partition_case,
    "formulas": formula_case,
    "models": model_case,
}


@cache
def cases(name):
    found = []
    for seed in range(60 if name == "graphs" else 30):
        with pytest.MonkeyPatch.context() as patch:
            found.append(MAKERS[name](Random(seed), patch))
    return found


def features(value):
    """Each kind of reason and step within, and each field that is in use."""
    seen = Counter()
    if isinstance(value, dict):
        seen.update([value.get("kind"), *(key for key in value if value[key])])
    elif isinstance(value, str):
        seen[value] += 1
    for part in value.values() if isinstance(value, dict) else value if type(value) is list else ():
        seen += features(part)
    return seen
