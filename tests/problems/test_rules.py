"""Rules for every kind of model, the fewest that forbid something, and preferred values."""

from itertools import combinations, product
from random import Random

import pytest
from helpers import build_by_columns, sh, stream

import dtk_tools as dtk
from dtk_tools.problems.models.explaining import explain

NUMBERS = "a: 0, 50, 100\nb: -3, 2, 50\nc: 0.5, 1, 4\n"
MATRIX = "os: [linux, mac]\npy: [3.1, 3.10]\ndebug: [true, false]\n"


def rows(text, strength=None, **settings):
    model = dtk.read_model(stream(text), **settings)
    instance = dtk.encode_model(model, strength or len(model.parameters), encoding="implicit")
    answer = dtk.solve(instance, threads=1, max_steps=50_000)
    return sorted(tuple(one["row"].values()) for one in dtk.decode(answer)["solutions"])


@pytest.mark.parametrize(
    ("rule", "holds"),
    [
        ("[a] + [b] = 100", lambda a, b, c: a + b == 100),
        ("[a]-50 > [b]*2", lambda a, b, c: a - 50 > b * 2),
        ("2 * ([a] + [b]) <= 104", lambda a, b, c: a + b <= 52),
        ("(([a] + 1) * [c] > 50 OR [b] = -3)", lambda a, b, c: (a + 1) * c > 50 or b == -3),
        ("[b] / 2 = -1 OR [c] / 2 = 0.25", lambda a, b, c: b == -3 or c == 0.5),
        ("IF [b] % 2 = 0 THEN [a] = [b] + 50", lambda a, b, c: b % 2 or a == b + 50),
        ("NOT 100 / [a] >= 1", lambda a, b, c: a == 0),
        ("[b] < -[c]", lambda a, b, c: b < -c),
    ],
)
def test_arithmetic(rule, holds):
    every = product([0, 50, 100], [-3, 2, 50], [0.5, 1, 4])
    assert rows(f"{NUMBERS}{rule};") == sorted(tuple(map(str, x)) for x in every if holds(*x))


@pytest.mark.parametrize(
    ("text", "file"),
    [
        (
            MATRIX
            + 'constraints: |\n  # why\n  IF [os] = "mac"\n  THEN [py] = "3.10";\n  [debug] = true;\n',
            None,
        ),
        (
            MATRIX + 'constraints:\n- IF [os] = "mac" THEN [py] = "3.10"\n- \'[debug] = "true"\'\n',
            None,
        ),
        (
            "os\tpy\tdebug\nlinux\t3.1\ttrue\nmac\t3.10\tfalse\n",
            '[os] = "linux" OR [py] IN {"3.10"};\n[debug] = true;',
        ),
        (
            "jobs:\n t:\n  strategy:\n   matrix: {os: [linux, mac], py: [3.1, 3.10], debug: [true, false]}",
            '[os] = "linux" OR [py] <> "3.1";\n[debug] <> false;',
        ),
    ],
)
def test_rules_for_other_kinds_of_model(text, file):
    found = rows(text, constraints=file and stream(file))
    assert found == [("linux", "3.1", "true"), ("linux", "3.10", "true"), ("mac", "3.10", "true")]


def test_parameters_may_be_named_constraints_and_weights():
    assert len(rows("constraints: [old, '[x]>=1']\nweights: [1, 2]\n")) == 4
    for bad, message in [
        ('constraints: |\n  [py] = "3.1";\n  [oss] = "mac";\n', ":6: unknown parameter 'oss'"),
        ("constraints: '[os] + 1 = 2'\n", "arithmetic needs numbers"),
        ("weights: {os: {linuks: 3}}\n", "did you mean 'linux'"),
        ("weights: {os: {linux: 0}}\n", "no whole number"),
    ]:
        with pytest.raises(dtk.InputError, match=message):
            rows(MATRIX + bad)


def test_versions_that_are_compared_as_numbers_get_a_warning(caplog):
    assert rows("py: 3.9, 3.10\n[py] > 3.5;") == [("3.9",)]
    assert "3.10 is less than 3.9" in caplog.text


def test_the_rules_that_are_quoted_are_the_fewest():
    sizes = set()
    for seed in range(150):
        random = Random(seed)
        cells = [(column, value) for column in range(4) for value in range(2)]
        bans = [set(random.sample(cells, random.choice([2, 2, 3]))) for _ in range(11)]
        rules = [" OR ".join(f"[p{c}] <> {v}" for c, v in sorted(ban)) for ban in bans]
        text = "".join(f"p{at}: 0, 1\n" for at in range(4)) + ";\n".join(rules) + ";"
        having = [set(enumerate(row)) for row in product([0], *[range(2)] * 3)]

        def forbid(some, having=having):
            return all(any(ban <= row for ban in some) for row in having)

        is_possible, lines = explain(dtk.read_model(stream(text)), [(0, 0)])
        assert is_possible != forbid(bans)
        if is_possible:
            row = {(int(line[3]), int(line[5])) for line in lines[1:]}
            assert row in having and not any(ban <= row for ban in bans)
            continue
        quoted = [bans[int(line.split(":")[1]) - 5] for line in lines[1:]]
        assert forbid(quoted) and not any(map(forbid, combinations(bans, len(quoted) - 1)))
        sizes.add(len(quoted))
    assert len(sizes) > 2


def test_why():
    model = b'A: "x, y, z=1\nB: 1, ~2\nC: 1, ~2\nIF [B] = 1 THEN [A] <> "y";'
    assert b"<stdin>:4: IF [B]" in sh("dtk-suite --why 'a=y, B=1'", model, code=1).stdout
    assert b"at most one negative" in sh("dtk-suite --why B=~2,C=~2", model, code=1).stdout
    assert b"  A=z=1\n  B=1\n  C=1" in sh("dtk-suite --why A=z=1", model).stdout
    assert b"has no value '3'" in sh("dtk-suite --why B=3", model, code=2).stderr


@pytest.mark.parametrize("way", [None, "tables", "lists"])
@pytest.mark.parametrize(
    ("text", "settings"),
    [
        ("OS: Linux (10), macOS\nA: 1, 2, 3, 4, 5, 6\nB: <A>\n", {}),
        ("OS: [macOS, Linux]\nA: &a [1, 2, 3, 4, 5, 6]\nB: *a\nweights: {OS: {Linux: 3}}", {}),
        ("OS: macOS, Linux\nA: 1, 2, 3, 4, 5, 6\nB: <A>\n", {"prefer": "OS=Linux"}),
    ],
)
def test_a_preferred_value_fills_each_cell_that_can_be_spared(text, settings, way, monkeypatch):
    build_by_columns(monkeypatch, way)
    found = rows(text, 2, **settings)
    assert (len(found), [row[0] for row in found].count("Linux")) == (36, 30)


def test_a_preferred_value_is_taken_where_it_covers_as_much():
    weights = {"a": {2: 5}, "b": {1: 5}}
    assert dtk.suite({"a": [0, 1, 2], "b": [0, 1]}, weights=weights, k=1) == [{"a": 2, "b": 1}]


def test_what_looks_like_a_rule_and_is_none_gets_a_warning(caplog):
    rows(MATRIX + "constraint:\n- IF os = mac THEN py = 3.1;\n")
    rows(MATRIX + 'constraints: >\n  # why\n  [os] = "mac";\n')
    assert "is read as a parameter" in caplog.text and "one comment" in caplog.text


@pytest.mark.parametrize("levels", [(3, 3, 2), (2, 2, 2), (4, 4, 4, 4), (5, 2, 2, 2)])
def test_seeds_reach_new_combinations(levels):
    values = {f"p{at}": range(level) for at, level in enumerate(levels)}
    suites = [{tuple(case.values()) for case in dtk.suite(values, seed=n)} for n in range(1, 9)]
    assert len(set(map(len, suites))) == 1 and len(set().union(*suites)) >= 1.8 * len(suites[0])


def test_suite_takes_any_name_and_asks_only_about_what_is_still_legal():
    values = {"python-version": [0, 1, 2], "class": [0, 1], "n": [0, 1, 2]}
    rules = [
        "IF [class] = 0 THEN [python-version] > 0",
        lambda class_, python_version: class_ == 0 or python_version != 0,
        lambda n, python_version: n / python_version < 2,
    ]
    found = {tuple(case.values()) for case in dtk.suite(values, constraints=rules, strength=3)}
    assert found == {(v, c, n) for v, c, n in product(*values.values()) if v and n / v < 2}


def test_suite_has_groups_negative_values_weights_and_fill():
    values = {name: [0, 1] for name in "abc"} | {"d": [[], [1], None]}
    cases = dtk.suite(values, groups={("a", "b", "c"): 3}, weights={"d": [([1], 5)]})
    assert len(cases) == len({(x["a"], x["b"], x["c"]) for x in cases}) == 8
    assert [case["d"] for case in cases].count([1]) == 4
    cases = dtk.suite(values, negative={"a": [1], "d": [None]}, k=99, fill=True)
    assert len(cases) == 20 and not any(case["a"] and case["d"] is None for case in cases)
    for bad in ({"groups": {("a", "x"): 2}}, {"negative": {"a": [0, 1]}}, {"fill": True}):
        with pytest.raises(dtk.InputError):
            dtk.suite(values, **bad)
