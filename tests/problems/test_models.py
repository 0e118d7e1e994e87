"""Test models: each language against the same rule written in Python, by brute force."""

from itertools import combinations, product
from random import Random

import pytest
from helpers import EXAMPLES, Truth, clauses, sh, solved, stream

import dtk_tools as dtk
from dtk_tools.problems.models import constraints
from dtk_tools.solvers.rows.shape import Rows
from dtk_tools.solvers.shapes import recognise


def wanted(model, strength=None):
    """The tuples of the instance, each as a set of (parameter, value)."""
    instance = dtk.encode_model(model, strength)
    answer = dtk.solve(instance, 1, max_steps=0, threads=1)
    everything = answer._replace(missed=b"1" * len(answer.missed))
    return {frozenset(item.items()) for item in dtk.decode(everything, uncovered=True)["missing"]}


def tuples_of(rows, strength):
    return {frozenset(cells) for row in rows for cells in combinations(row.items(), strength)}


def legal_rows(domains, rule):
    rows = (dict(zip(domains, values, strict=True)) for values in product(*domains.values()))
    return [{name: str(value) for name, value in row.items()} for row in rows if rule(**row)]


def agrees(text, domains, rule, **settings):
    rows = legal_rows(domains, rule)
    for strength in (2, len(domains)):
        assert wanted(dtk.read_model(stream(text), **settings), strength) == tuples_of(
            rows, strength
        )


PICT = "# note\nA: 1, 2, 10\nb, 2, 0x3, 10\nS: ab, Cd, a[x]\n"
PICT_DOMAINS = {"A": [1, 2, 10], "b": [2, "0x3", 10], "S": ["ab", "Cd", "a[x]"]}


@pytest.mark.parametrize(
    ("text", "rule"),
    [
        (
            'IF [A] < 10 THEN [S] = "CD" ELSE [B] = 3;',
            lambda A, b, S: S == "Cd" if A < 10 else b == "0x3",
        ),
        (
            'NOT [A] = 1 and [b] = 2 or\n# note\n [S] <> "ab";',
            lambda A, b, S: (A != 1 and b == 2) or S != "ab",
        ),
        ("[A] = [b];", lambda A, b, S: b == A),
        ('[A] not in {1, 2.0}; [S] LIKE "a?*";', lambda A, b, S: A == 10 and S != "Cd"),
        (
            '[S] NOT LIKE "*[x]" AND NOT ([S] > "b" OR [A] >= [b]);',
            lambda A, b, S: S == "ab" and int(str(b), 0) > A,
        ),
        (
            "if\n[A]=1 then [b]=2; if [b]=2 then [A]=2;",
            lambda A, b, S: A != 1 and (b != 2 or A == 2),
        ),
    ],
)
def test_pict_constraints(text, rule):
    agrees(PICT + text, PICT_DOMAINS, rule)


ACTS = """[System]
Name: x
[Parameter]
-- note
n (int) : -7, 0, 3
m(int): 0,2
on (boolean) : TRUE, FALSE
e (enum) : 1GB, y
[Constraint]
"""
ACTS_DOMAINS = {"n": [-7, 0, 3], "m": [0, 2], "on": ["TRUE", "FALSE"], "e": ["1GB", "y"]}


@pytest.mark.parametrize(
    ("text", "rule"),
    [
        (
            'on => ((e)!=("y")) && n > -7',
            lambda n, m, on, e: on == "FALSE" or (e != "y" and n > -7),
        ),
        (
            "C1: !on = true || e=1GB && m == 2",
            lambda n, m, on, e: on == "FALSE" or (e == "1GB" and m == 2),
        ),
        ("n - m * 2 + 1 < -(m)", lambda n, m, on, e: n - 2 * m + 1 < -m),
        ("n / m = -3 || n % m = 1", lambda n, m, on, e: m == 2 and n != 0),
        ("on => e = y => m = 0", lambda n, m, on, e: on == "FALSE" or e != "y" or m == 0),
    ],
)
def test_acts_constraints(text, rule):
    agrees(ACTS + text, ACTS_DOMAINS, rule)


def random_condition(random, names, depth):
    if depth == 0:
        text = f"{random.choice(names)} {random.choice(['<', '==', '!=', '>='])} {random.choice([*names, '1', '2'])}"
        return text, text
    (a, x), (b, y) = (
        random_condition(random, names, depth - 1),
        random_condition(random, names, depth - 1),
    )
    forms = [
        ("({}) && ({})", "({}) and ({})"),
        ("({}) || ({})", "({}) or ({})"),
        ("({}) => ({})", "not ({}) or ({})"),
    ]
    acts, python = random.choice([*forms, ("!(({}) && ({}))", "not (({}) and ({}))")])
    return acts.format(a, b), python.format(x, y)


@pytest.mark.parametrize("multiplied_out", [200, 1])
def test_random_constraints_give_exactly_the_valid_tuples(multiplied_out, monkeypatch):
    monkeypatch.setattr(constraints, "_MULTIPLIED_OUT", multiplied_out)
    for seed in range(60):
        random = Random(seed)
        domains = {name: range(random.randint(1, 3)) for name in "abcde"}
        conditions = [
            random_condition(random, list(domains), random.randint(1, 4)) for _ in range(2)
        ]
        text = "[Parameter]\n" + "".join(
            f"{name}(int): {str(list(d))[1:-1]}\n" for name, d in domains.items()
        )
        model = dtk.read_model(
            stream(text + "[Constraint]\n" + "\n".join(acts for acts, _ in conditions))
        )
        rows = legal_rows(
            domains, eval(f"lambda a, b, c, d, e: ({conditions[0][1]}) and ({conditions[1][1]})")
        )
        if not rows:
            with pytest.raises(dtk.InputError, match="allow no row"):
                dtk.encode_model(model)
            continue
        strength = random.randint(1, 3)
        assert wanted(model, strength) == tuples_of(rows, strength)
        answer = dtk.solve(dtk.encode_model(model, strength), 2, time_limit=100, threads=1)
        assert all(solution["row"] in rows for solution in dtk.decode(answer)["solutions"])
        covers = [tuples_of([row], strength) for row in rows]
        assert answer.status == "optimal" and answer.covered == max(
            len(a | b) for a in covers for b in covers
        )


def test_casa_numbers_values_globally_and_finds_its_constraints(tmp_path):
    (tmp_path / "m.model").write_text("3\n3\n2 3 2\n")
    (tmp_path / "m.constraints").write_text("2\n2\n- 0 - 3\n2\n+ 5 - 4\n")
    domains = {"p0": range(2), "p1": range(3), "p2": range(2)}
    rows = legal_rows(domains, lambda p0, p1, p2: (p0, p1) != (0, 1) and (p2 == 0 or p1 != 2))
    assert wanted(dtk.read_model(tmp_path / "m.model")) == tuples_of(rows, 3)
    assert wanted(dtk.read_model(tmp_path / "m.model"), 2) == tuples_of(rows, 2)


def test_feature_models_keep_their_names():
    domains = {"GUI": [0, 1], "_X1": [0, 1], "p2": [0, 1]}
    text = 'c 1 GUI nonbool "x"\nc 2$ _X1\np cnf 3 2\n-1 2 0 -2\n3 0\n'
    agrees(text, domains, lambda GUI, _X1, p2: GUI <= _X1 <= p2)


def test_negative_values_pair_with_positive_ones_only():
    result = solved("ca2dtk | dtk-solve -k 30", b"A: 1, 2, ~0\nB: <A>\nC: x | y (5), z\n")
    rows = [solution["row"] for solution in result["solutions"]]
    assert (result["total"], result["uncovered"]) == (20, 0)
    assert all(sum(value.startswith("~") for value in row.values()) <= 1 for row in rows)
    assert {row["C"] for row in rows} == {"x", "y", "z"}
    positive = [row | {"C": row["C"].replace("y", "x")} for row in rows if "~0" not in row.values()]
    assert len(tuples_of(positive, 2)) == 12


def test_a_positive_tuple_that_needs_a_negative_row_is_invalid():
    model = dtk.read_model(stream("A: 1, 2\nB: 1, 2\nC: ~0, 1\nIF [A] = [B] THEN IsNegative(C);"))
    assert {("A", "1"), ("B", "1")} not in wanted(model) and {("A", "1"), ("B", "2")} in wanted(
        model
    )


def test_groups_have_their_own_strength():
    model = "A: 0,1\nB: 0,1\nC: 0,1\nD: 0,1\n"
    assert len(wanted(dtk.read_model(stream(model + "{ A, b, C } @ 3")))) == 24 + 8
    assert len(wanted(dtk.read_model(stream(model + "{A,B}@1")))) == 24 - 4 + 4
    assert (
        len(
            wanted(
                dtk.read_model(
                    stream(f"[Parameter]\n{model}[Relation]\nR1: (A, B, 2)\nR2: (A,B,C,3)")
                )
            )
        )
        == 32
    )


def test_case_rules():
    text = 'A: x, X\nB: 1, 2\n[A] = "x";'
    assert len(wanted(dtk.read_model(stream(text)))) == 4
    assert len(wanted(dtk.read_model(stream(text), case_sensitive=True))) == 2


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Size: 1, 2\nB: 1\n\n[Sise] = 1;", ":4: unknown parameter 'Sise'; did you mean 'Size'"),
        ("A: 1\nB: 1\n{ A, Z }", ":3: unknown parameter 'Z'"),
        ('A: 1, 2\n[A] = "one";', ":2: .*numeric"),
        ("A: 1, 2\n[A] != 1;", ":2: expected =, <>"),
        ("A: 1, 2\n[A] = 1", ":2: expected ';'"),
        ("A: 1\na: 2", ":2: a second parameter"),
        ("A: 1\n$Result: 1, 2", ":2: result parameters"),
        ("A @ 3: 1, 2", ":1: a strength for one parameter"),
        ("A: ~1, ~2", "only negative"),
        ("A: 1\n" + "(" * 5000 + "[A] = 1" + ")" * 5000 + ";", "nested"),
        (ACTS + "!" * 5000 + "on", "nested"),
        (ACTS + "n" + "+1" * 5000 + " > 0", "nested"),
        (ACTS + "nn > 0", ":10: unknown parameter 'nn'; did you mean 'n'"),
        (ACTS + "e = yy", ":10: 'yy' is neither"),
        (ACTS + "e < 3", "needs numbers"),
        (ACTS + "[Auxiliar]", "not supported"),
        ("2\n3\n2 2\n", "found the end"),
        ("p cnf 2 1\n1 3 0\n", ":2: expected a literal"),
        ("p edge 2 1\ne 1 2\n", "graph2dtk"),
        (
            "A: 1,2\nB: 1,2\n[A] = 1;\n[B] = 1;\n[A] = 2;",
            r"no row: `\[A\] = 1` \(line 3\) and `\[A\] = 2` \(line 5\)",
        ),
    ],
)
def test_errors_name_line_and_cause(text, message):
    with pytest.raises(dtk.InputError, match=message):
        dtk.encode_model(dtk.read_model(stream(text)))


def test_nesting_up_to_the_limit_works():
    text = "[A] = 1"
    for depth in range(249):
        text = f"([B] = 1 {'AND' if depth % 2 else 'OR'} {text})"
    assert len(wanted(dtk.read_model(stream(f"A: 1, 2\nB: 1, 2\n{text};")))) == 2
    assert len(wanted(dtk.read_model(stream(ACTS + "(" * 248 + "on" + ")" * 248)), 1)) == 8


@pytest.mark.parametrize(
    "arguments",
    ["--levels 10^1000 -t 3", "--levels 2^999999999999", "--levels 2^40 -t 39", "--levels 90000,2"],
)
def test_too_large_a_model_is_refused(arguments):
    assert b"past the limit" in sh(f"ca2dtk {arguments}", code=2).stderr


def test_values_that_no_row_can_have_are_named(caplog):
    dtk.encode_model(
        dtk.read_model(
            stream("A: 1, 2\nB: 1, 2\nIF [A] = 1 THEN [B] = 1; IF [A] = 1 THEN [B] = 2;")
        )
    )
    assert "no row can have A=1" in caplog.text


@pytest.mark.parametrize("format", ["csv", "tsv"])
def test_our_rows_come_back_as_existing_tests(tmp_path, format):
    (tmp_path / "m").write_text(
        "=A: =1+1, '=1+1, -1\nB;b: \"q, @x, , 名\nC: 1, ~2\n", encoding="utf-8"
    )
    sh(
        f"ca2dtk m | dtk-solve -k 5 -o a --max-steps 9000; decode-solution a --format {format} -o rows",
        cwd=tmp_path,
    )
    first, rest = (
        solved("cat a", cwd=tmp_path),
        solved("ca2dtk m --existing rows | dtk-solve -k 40", cwd=tmp_path),
    )
    assert rest["existing"] == {"rows": 5, "covered": first["covered"]}
    assert rest["total"] == rest["covered"] == first["uncovered"]
    assert format == "tsv" or (tmp_path / "rows").read_text(encoding="utf-8").startswith("'=A,")


def test_existing_tests_as_people_save_them(tmp_path, caplog):
    rows = 'Our tests\n\nbrowser;os;Notes\nSafari;Linux;\n"chrome";ANDROID;hi\nEdge;*\n'
    (tmp_path / "rows").write_bytes(rows.encode("utf-16"))
    instance = dtk.encode_model(
        dtk.read_model(EXAMPLES / "browsers.pict", existing=tmp_path / "rows")
    )
    assert instance.notes.existing == (2, 1)
    assert "rows:4: this row breaks" in caplog.text and "'Notes'" in caplog.text
    (tmp_path / "rows").write_text("OS\nLinus\n")
    with pytest.raises(dtk.InputError, match=r":2: .*did you mean 'Linux'"):
        dtk.read_model(EXAMPLES / "browsers.pict", existing=tmp_path / "rows")


def test_an_acts_test_set_counts_as_existing():
    model = dtk.read_model(stream(ACTS + "[Test Set]\ne,on,n\ny,true,*\n"))
    assert dtk.encode_model(model).notes.existing == (1, 1)


@pytest.mark.parametrize(
    ("levels", "strength", "k"), [("3^13", 2, 15), ("4^5", 2, 16), ("2^11", 3, 12), ("2^30", 2, 8)]
)
def test_small_covering_arrays_are_found(levels, strength, k):
    instance = dtk.encode_model(dtk.read_model(levels=levels), strength)
    decoded = dtk.decode(dtk.solve(instance, k, threads=1, max_steps=30_000_000))
    assert (
        len(tuples_of([solution["row"] for solution in decoded["solutions"]], strength))
        == decoded["total"]
    )


def test_foreign_row_shapes_agree_with_brute_force():
    recognised = 0
    for seed in range(120):
        random = Random(seed)
        hard = [[1, 2], [-1, -2], [3, 4, 5], [-3, -4], [-3, -5], [-4, -5]]
        hard += [
            [-t, value]
            for t in range(7, 11)
            for value in random.sample(range(1, 6), random.randint(0, 2))
        ]
        hard += [
            [random.choice([-1, 1]) * random.randint(1, 6) for _ in "ab"]
            for _ in range(random.randint(0, 3))
        ]
        random.shuffle(hard)
        soft = [[random.choice([1, 4, 7, 8, 9, 10])] for _ in range(7)]
        instance = dtk.Instance.from_clauses(
            hard, soft, [random.choice([0, 1, 5, 2**60]) for _ in soft], 10
        )
        recognised += isinstance(recognise(instance), Rows)
        k, truth = random.randint(1, 3), Truth.of(instance)
        truth.check(dtk.solve(instance, k, time_limit=100, threads=1), k)
        truth.check(dtk.memkc(instance, k), k)
    assert recognised > 100


def test_the_compact_encoding():
    formula = dtk.encode_model(dtk.read_model(levels="2,1")).formula
    assert clauses(formula.hard) == [[1, 2], [-1, -2], [3], [-4, 1], [-4, 3], [-5, 2], [-5, 3]]
