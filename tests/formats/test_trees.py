"""Feature trees in UVL and FeatureIDE's XML, against the same rules in Python."""

from itertools import combinations, product

import pytest
from helpers import QUIRKS, stream

import dtk_tools as dtk
from dtk_tools.formats.models import tree

UVL = """namespace Car
features
\tCar {abstract}
\t\tmandatory
\t\t\tEngine {abstract true}
\t\t\t\talternative
\t\t\t\t\tGas
\t\t\t\t\t"E motor"
\t\toptional
\t\t\tRadio // a comment
\t\t\t\tor
\t\t\t\t\tFM
\t\t\t\t\tDAB
constraints
\tDAB => !Gas | FM & Radio
"""
XML = """<?xml version="1.0"?>
<featureModel><struct><and abstract="true" mandatory="true" name="Car">
<alt abstract="true" mandatory="true" name="Engine"><feature name="Gas"/><feature name="E motor"/></alt>
<or name="Radio"><feature name="FM"/><feature name="DAB"/></or></and></struct>
<constraints><rule><imp><var>DAB</var><disj><not><var>Gas</var></not>
<conj><var>FM</var><var>Radio</var></conj></disj></imp></rule></constraints></featureModel>
"""
NAMES = ["Car", "Engine", "Gas", "E motor", "Radio", "FM", "DAB"]
COUNTED = {"all": NAMES, None: NAMES[2:], "leaves": ["Gas", "E motor", "FM", "DAB"]}


def is_legal(car, engine, gas, motor, radio, fm, dab):
    return car and engine and gas != motor and radio == (fm or dab) and (not dab or not gas or fm)


@pytest.mark.parametrize("text", [UVL, XML], ids=["uvl", "xml"])
@pytest.mark.parametrize("features", COUNTED)
@pytest.mark.parametrize("encoding", ["compact", "implicit"])
def test_a_tree_has_its_legal_rows_and_pairs(text, features, encoding):
    legal = [
        dict(zip(NAMES, map(str, row), strict=True))
        for row in product((0, 1), repeat=7)
        if is_legal(*row)
    ]
    pairs = {(a, b, row[a], row[b]) for row in legal for a, b in combinations(COUNTED[features], 2)}
    instance = dtk.encode_model(dtk.read_model(stream(text), features=features), encoding=encoding)
    answer = dtk.solve(instance, threads=1, max_steps=20_000)
    assert answer.covered == answer.total == len(pairs)
    assert dtk.decode(answer)["parameters"] == COUNTED[features]
    assert all(solution["row"] in legal for solution in dtk.decode(answer, whole=True)["solutions"])


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("DAB =>", "DAB.price > 3 =>", "Boolean"),
        ("\tGas\n", "\tInteger Gas\n", "Boolean"),
        ("!Gas", "!Gass", "Gass"),
    ],
)
def test_what_is_not_read_is_named(old, new, message):
    with pytest.raises(dtk.InputError, match=message):
        dtk.read_model(stream(UVL.replace(old, new)))


def all_rows(model):
    strength = len(model.parameters) - len(model.hidden)
    answer = dtk.solve(dtk.encode_model(model, strength), 1, threads=1, max_steps=0)
    missed = dtk.decode(answer._replace(missed=b"1" * len(answer.missed)), uncovered=True)
    return {tuple(map(int, row.values())) for row in missed["missing"]}


@pytest.mark.parametrize("listed", [0, 5000])
@pytest.mark.parametrize("size", [1, 3, 5])
def test_a_group_has_the_rows_that_its_cardinality_allows(listed, size, monkeypatch):
    monkeypatch.setattr(tree, "_MOST_LISTED", listed)
    monkeypatch.setattr(tree, "_MOST_LISTED_PAIRS", listed)
    members = "".join(f"    F{at}\n" for at in range(size))
    for least, most in product(range(size + 2), repeat=2):
        text = f"features\n R {{abstract}}\n  optional\n   P\n    [{least}..{most}]\n"
        model = dtk.read_model(stream(text + members.replace("F", " F")))
        assert all_rows(model) == {
            (parent, *row)
            for parent, *row in product((0, 1), repeat=size + 1)
            if (least <= sum(row) <= most if parent else not any(row))
        }


def test_a_large_group_is_counted():
    instance = dtk.encode_model(dtk.read_model(QUIRKS / "models/card40.uvl"), encoding="implicit")
    answer = dtk.solve(instance, threads=1, max_steps=20_000)
    assert len(instance.formula.hard) < 1000 and answer.covered == answer.total == 4 * 780 + 80
    rows = [solution["row"] for solution in dtk.decode(answer)["solutions"]]
    assert all(2 <= list(row.values()).count("1") - 1 <= 5 for row in rows)


@pytest.mark.parametrize(("name", "first"), [("apostrophe", "A'"), ("comment", "A")])
def test_legal_uvl_is_read(name, first):
    model = dtk.read_model(QUIRKS / "models" / f"{name}.uvl")
    assert [parameter.name for parameter in model.parameters] == ["R", first, "B"]


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("features\n", "/* a */ features /* b */\n// c\n"),
        ("\tFM\n", "\t/* a\nb */ FM /* c\n*/\n"),
        ("\t\toptional", "/* a */\t\toptional"),
        ("=> !Gas", "/* a\n*/ => !Gas"),
        ("Radio", "Radio''"),
        ("Radio // a comment", "Radio {note 'a // (b'} // it's"),
    ],
)
def test_comments_and_apostrophes_change_no_row(old, new):
    changed, plain = (dtk.read_model(stream(text)) for text in (UVL.replace(old, new), UVL))
    assert all_rows(changed) == all_rows(plain)
    assert changed.constraints[-1].line == 15 + new.count("\n") - old.count("\n") - ("=>" in new)


def test_a_constraint_beside_its_heading_is_not_dropped():
    with pytest.raises(dtk.InputError, match=":14: expected"):
        dtk.read_model(stream(UVL.replace("constraints\n", "constraints ")))


def test_rules_that_conflict_are_quoted_with_their_lines():
    text = (QUIRKS / "models/void.xml").read_text().replace("<rule>", "\n<rule>")
    wanted = r"`R needs B` \(line 3\) and `A` \(line 4\) and `A => !B` \(line 5\) conflict"
    with pytest.raises(dtk.InputError, match=wanted):
        dtk.encode_model(dtk.read_model(stream(f'<?xml\nversion="1.0"?><!--<rule>-->\n{text}')))
