"""Small lists of sets under combined options, against an enumeration."""

import json
from pathlib import Path

import pytest
from drawing import BATCHES, drawn, has_reasons, solve_instance, takes_only_k
from enumeration import Universe, check_figures, check_words
from helpers import random_sets

CASES = drawn(
    {
        "layout": ["lines", "json", "transposed"],
        "weights": [None, (0, 1), (0, 1, 2, 9)],
        "had": [(), ("existing",), ("existing", "covered")],
        "solver": ["dtk-solve", "memkc", "run-maxsat"],
        "k": [None, 1, 2, 4, 30],
        "cover": [None, 100, 70],
        "start": [False, True],
        "steps": [0, 150_000],
        "certify": [False, True],
    },
    [takes_only_k, has_reasons],
)


def write_lines(name, lists):
    Path(name).write_text("".join(f"{key}: {' '.join(lists[key])}\n" for key in lists))


def sets_universe(command, case, random):
    lists = [[0], *random_sets(random)[0]]
    sets = {f"s{at}": [f"e{e}" for e in one] for at, one in enumerate(lists) if one}
    elements, options, had = sorted(set().union(*sets.values())), [], set()
    write_lines("sets", sets)
    if case["layout"] == "json":
        Path("sets").write_text(json.dumps(sets))
    if case["layout"] == "transposed":
        write_lines("sets", {e: [s for s in sets if e in sets[s]] for e in elements})
        options += ["--transpose"]
    weights = dict.fromkeys(elements, 1)
    if case["weights"]:
        weights = {e: random.choice(case["weights"]) for e in [*elements, "far"]}
        Path("weights").write_text("".join(f"{e} {w}\n" for e, w in weights.items()))
        options += ["--weights", "weights"]
    for option in case["had"]:
        name = random.choice([*sets] if option == "existing" else elements)
        had.update(sets.get(name, [name]))
        Path(option).write_text(name)
        options += [f"--{option}", option]
    command("sets2dtk", "sets", *options, "-o", "instance")
    before = sum(map(weights.pop, had))
    return Universe({name: {*sets[name]} - had for name in sets}, weights, before=before)


@pytest.mark.parametrize("batch", BATCHES)
def test_every_figure_and_claim_is_true(batch, command):
    for case, random in CASES(batch):
        universe = sets_universe(command, case, random)
        result, text = solve_instance(command, case, random)
        chosen = [solution["set"] for solution in result["solutions"]]
        check_figures(universe, result, chosen, result["missing"], case["k"], case["cover"])
        check_words(universe, result, text)
        assert case["solver"] != "memkc" or result["status"] == "optimal"
