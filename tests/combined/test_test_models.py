"""Small test models under combined options, against an enumeration."""

import json
import re
from itertools import product
from pathlib import Path

import pytest
from drawing import (
    BATCHES,
    drawn,
    earlier_answer,
    effort,
    goal,
    has_reasons,
    solve_instance,
    takes_only_k,
)
from enumeration import Universe, check_figures, check_words
from helpers import build_by_columns
from small_models import SmallModel, negatives, tuples_in

import dtk_tools as dtk

SUITE = "dtk-suite"
CASES = drawn(
    {
        "solver": [SUITE, "dtk-solve", "memkc", "run-maxsat"],
        "encoding": ["implicit", "compact"],
        "strength": [1, 2, 3],
        "rules": [0, 2, 5],
        "hidden": [None, "abstract", "result"],
        "negative": [False, True],
        "groups": [0, 1, 2],
        "set_ups": [False, True],
        "required": [False, True],
        "existing": [False, True],
        "k": [None, 0, 2, 4, 14],
        "cover": [None, 100, 80],
        "fill": [False, True],
        "start": [False, True],
        "steps": [0, 100_000],
        "certify": [False, True],
        "by_columns": [None, "tables", "lists"],
        "weights": [False, True],
        "keep": [None, "rows", "fewer columns"],
    },
    [
        takes_only_k,
        has_reasons,
        lambda by_columns, solver: not by_columns or solver in (SUITE, "dtk-solve"),
        lambda by_columns, encoding: not by_columns or encoding == "implicit",
        lambda solver, k, fill, set_ups: solver == SUITE or (k != 0 and not fill and not set_ups),
        lambda solver, encoding: solver != SUITE or encoding == "implicit",
        lambda solver, hidden: solver == SUITE or hidden != "result",
        lambda solver, encoding, required: (
            not required or (encoding == "implicit" and solver in (SUITE, "dtk-solve"))
        ),
        lambda hidden, negative, groups: hidden != "abstract" or not (negative or groups),
        lambda keep, solver, k, start: (
            not keep or (solver == SUITE and k in (None, 14) and not start)
        ),
        lambda groups, set_ups: groups or not set_ups,
        lambda k, fill: k or not fill,
        # Only ca2dtk writes the instance that an earlier answer is to.
        lambda start, set_ups, hidden: not start or not (set_ups or hidden == "result"),
    ],
)


class Trial:
    def __init__(self, case, random):
        self.case, self.random, self.model = case, random, SmallModel(case, random)
        self.model.write()
        self.reading, self.illegal = ["model", "-t", case["strength"]], set()
        self.existing, self.required = self.tests("existing"), self.tests("required")
        self.old = self.old_rows()
        if case["weights"]:
            cells = self.model.some_cells(random, 3, self.model.shown)
            self.reading += [
                "--prefer",
                ",".join(f"{n}={v} ({random.randint(2, 9)})" for n, v in cells),
            ]
        sets = self.model.column_sets(set_ups=case["set_ups"])
        # A partial test that the rules give a further negative value tests nothing that it shows.
        tested = (
            cells
            for cells in self.existing
            if negatives(cells) in map(negatives, self.model.completions(cells))
        )
        had = set().union(*(tuples_in(cells, sets) for cells in tested))
        covers = {row: tuples_in(row, sets) for row in self.model.rows}
        valid = set().union(*covers.values())
        self.universe = Universe(
            {row: cover - had for row, cover in covers.items()},
            dict.fromkeys(sorted(valid - had), 1),
            [*map(self.model.completions, self.required), *map(self.model.nearest, self.old)],
            len(valid & had),
        )

    def tests(self, name):
        """Those that are legal."""
        if not self.case[name]:
            return []
        model, random = self.model, self.random
        sizes = random.choices([1, 2, 3, 9], k=3 if self.case["k"] in (None, 4, 14) else 2)
        tests = [model.some_cells(random, size, model.shown) for size in sizes]
        for at, hidden in product(range(len(tests)), model.values.keys() - model.shown):
            tests[at] += model.some_cells(random, random.randrange(2), [hidden])
        model.write_tests(f"{name}.csv", tests)
        self.reading += ["--existing" if name == "existing" else "--require", f"{name}.csv"]
        numbered = enumerate(tests, 2)
        self.illegal |= {f"{name}.csv:{n}" for n, cells in numbered if not model.completions(cells)}
        return [cells for cells in tests if model.completions(cells)]

    def old_rows(self):
        """Legal or not."""
        if not self.case["keep"]:
            return []
        names = self.model.shown[self.case["keep"] != "rows" :]
        rows = [self.model.some_cells(self.random, 9, names) for _ in range(4)]
        self.model.write_tests("old.csv", rows, names)
        return rows

    def check_kept(self, result):
        """In their order, but for those that now repeat another."""
        kept, rows = result["kept"], [tuple(s["row"].items()) for s in result["solutions"]]
        count, old = kept["rows"] + kept["changed"], iter(self.old)
        assert (count + kept["dropped"], count + kept["added"]) == (len(self.old), len(rows))
        for row in rows[:count]:
            own = self.model.completions([cell for cell in row if cell[1] != "?"])
            assert any(own & self.model.nearest(cells) for cells in old)

    def run(self, command):
        """Returns the JSON, the verdict, and what was said of the model."""
        case, random = self.case, self.random
        if case["solver"] != SUITE or case["start"]:
            said = command(
                "ca2dtk", *self.reading, "--encoding", case["encoding"], "-o", "instance"
            )
        if case["solver"] != SUITE:
            return *solve_instance(command, case, random), said
        options = [*goal(case), *effort(case, random), *earlier_answer(command, case, random)]
        options += ["--fill"] * case["fill"] + ["--sub-models", "tuples"] * (not case["set_ups"])
        options += ["--certify"] * case["certify"] + ["--keep", "old.csv"] * bool(self.old)
        said = command(SUITE, *self.reading, *options, "--format=json", "--uncovered", "-o", "json")
        return json.loads(Path("json").read_text()), said.splitlines()[-1], said

    def rows_of(self, result):
        """A parameter that is not shown gets any value that fits."""
        shown = [
            [cell for cell in solution["row"].items() if cell[1] != "?"]
            for solution in result["solutions"]
        ]
        choices = [self.model.completions(cells) for cells in shown]
        assert all(choices) and (
            len(set(map(frozenset, choices))) == len(choices) or self.required or self.old
        )
        if self.case["k"] != 0:
            assert all(some & set().union(*choices) for some in self.universe.required)
        return [min(rows) for rows in choices]

    def shown(self, row):
        return tuple(cell for cell in row if cell[0] in self.model.shown)

    def check_warnings(self, said, result):
        model, case = self.model, self.case
        values = [(name, value) for name in model.shown for value in model.values[name]]
        dead = {
            f"{name}={value}" for name, value in values if not model.completions([(name, value)])
        }
        assert dead == set(re.findall("no row can have (.*?), because of", said)) or len(dead) > 8
        assert self.illegal == set(re.findall(r"(\w+\.csv:\d): this row", said))
        assert "the set-ups of {" not in said
        if case["fill"] and len(result["solutions"]) < case["k"]:
            count = len({tuple(solution["row"].items()) for solution in result["solutions"]})
            distinct = len(set(map(self.shown, model.rows)))
            assert f"the model has only {count} distinct row" in said or case["set_ups"]
            assert f"only {count} distinct row" in said
            assert count == distinct or "the model has only" not in said

    def check_set_ups(self, result, text, chosen):
        """Their tuples are others, but whoever has them all has the user's too."""
        if "(100.0%)" in text:
            covered = set().union(*(self.universe.covers[row] for row in chosen))
            assert covered == set(self.universe.weights)
        assert "(100.0%)" in text or self.case["k"] is not None or self.case["cover"] == 80
        assert "set-up" in text
        for members, _ in self.model.groups:
            used = {tuple(dict(row)[name] for name in members) for row in chosen}
            assert len(used) <= result["set_ups"]


@pytest.mark.parametrize("batch", BATCHES)
def test_every_figure_warning_and_claim_is_true(batch, command, monkeypatch):
    for case, random in CASES(batch):
        build_by_columns(monkeypatch, case["by_columns"])
        trial = Trial(case, random)
        if not trial.model.rows:
            with pytest.raises(dtk.InputError, match="allow no row"):
                trial.run(command)
            continue
        result, text, said = trial.run(command)
        trial.check_warnings(said, result)
        chosen = trial.rows_of(result)
        if case["keep"]:
            trial.check_kept(result)
        if case["set_ups"]:
            trial.check_set_ups(result, text, chosen)
            continue
        missing = [tuple(sorted(cells.items())) for cells in result["missing"]]
        check_figures(
            trial.universe, result, chosen, missing, case["k"], case["cover"], filled=case["fill"],
            arranged=case["solver"] == SUITE and (case["required"] or case["keep"]),
        )  # fmt: skip
        check_words(trial.universe, result, text)
        assert not case["existing"] or result["existing"] == {
            "rows": len(trial.existing),
            "covered": trial.universe.before,
        }
