"""Test models as people hold them."""

import pytest
from helpers import QUIRKS, sh, stream

import dtk_tools as dtk

MODELS = QUIRKS / "models"
ACTS_XML = """<?xml version="1.0"?><System name="s"><Parameters>
<Parameter id="0" name="n" type="0"><values><value>1</value><value>2</value></values></Parameter>
<Parameter id="4" name="os" type="1"><values><value>Win 7</value><value>a/b</value></values></Parameter>
</Parameters><Relations/><Constraints><Constraint text="n &gt; 1 =&gt; os = &quot;a/b&quot;">
<Parameters><Parameter name="n"/></Parameters></Constraint></Constraints>
<Testset doi="2"><Testcase><Value>1</Value><Value>a/b</Value><Value>2</Value></Testcase></Testset>
<Header><Value/><Value>OS</Value><Value>N</Value></Header></System>"""
YAML = "py:\n  - 3.10\n  - 3.1\non: [on, 'no']  # two\nexclude:\n  - py: 3.10\n    on: on\n"
JSON = '{"py": [3.10, 3.1], "on": ["on", "no"], "exclude": [{"py": 3.10, "on": "on"}]}'


def values(model):
    return {p.name: [names[0] for names in p.values] for p in model.parameters}


def num_tuples(model):
    return len(dtk.encode_model(model).formula.soft)


@pytest.mark.parametrize(
    ("name", "wanted"),
    [
        ("columns.csv", {"Browser": ["Edge", "Firefox", "Safari"], "OS": ["win", "mac", "linux"]}),
        ("yaml-lists.yml", {"os": ["linux", "mac"], "py": ["3.9", "3.10"]}),
        ("quoted-comma.acts", {"v": ["a,b", "c"], "w": ["x"]}),
        ("names-with-spaces.dimacs", {"Dark Mode": ["0", "1"], "Light Mode": ["0", "1"]}),
    ],
)
def test_parameters_and_values(name, wanted, caplog):
    assert values(dtk.read_model(MODELS / name)) == wanted
    assert not caplog.text


@pytest.mark.parametrize("text", [YAML, JSON])
def test_a_map_of_lists_keeps_spellings_and_excludes(text):
    model = dtk.read_model(stream(text))
    assert values(model) == {"py": ["3.10", "3.1"], "on": ["on", "no"]}
    assert num_tuples(model) == 3


def test_acts_xml():
    model = dtk.read_model(stream(ACTS_XML))
    assert values(model) == {"n": ["1", "2"], "os": ["Win 7", "a/b"]}
    assert [test.cells for test in model.existing] == [{0: 1, 1: 1}] and num_tuples(model) == 2


def test_a_sheet_is_told_from_a_parameter_a_line(caplog):
    assert values(dtk.read_model(stream("a\tb\n1\tx\n2\n"))) == {"a": ["1", "2"], "b": ["x"]}
    assert values(dtk.read_model(stream("os,win\nn,1,2\n"))) == {"os": ["win"], "n": ["1", "2"]}
    assert not caplog.text
    dtk.read_model(stream((MODELS / "columns.csv").read_bytes()))
    assert "--from csv" in caplog.text


@pytest.mark.parametrize(
    ("name", "message", "tuples"),
    [
        ("repeated-value.pict", "the one name 'edge'", 4),
        ("year-as-weight.pict", "is a weight", 2),
        ("version-3.10.pict", "matches 3.1 and 3.10", 6),
        ("string-order.pict", "", 5),
        ("headerless-tests.acts", "", 3),
    ],
)
def test_quirks_of_pict_and_acts(name, message, tuples, caplog):
    assert num_tuples(dtk.read_model(MODELS / name)) == tuples
    assert message in caplog.text and bool(message) == bool(caplog.text)


def test_what_pict_prints_for_a_negative_alias_is_an_existing_test():
    model = dtk.read_model(MODELS / "negative-alias.pict", existing=stream("A\tB\n~~y\tp\n"))
    assert model.existing[0].cells == {0: 1, 1: 0}


def test_other_code_pages():
    assert "Браузер" in values(dtk.read_model(MODELS / "cp1251.pict", text_encoding="cp1251"))
    assert "ブラウザ" in values(dtk.read_model(MODELS / "sjis.pict", text_encoding="shift_jis"))
    with pytest.raises(dtk.InputError, match="unknown text encoding"):
        dtk.read_model(MODELS / "sjis.pict", text_encoding="rot13")


BOMB = "a0: &a0 [x, x]\n" + "".join(f"a{n + 1}: &a{n + 1} [*a{n}, *a{n}]\n" for n in range(60))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (BOMB, "aliases expand"),
        ("a: &a [*a]\n", "contains itself"),
        ("A: 1, 2\n[A = 1;\n[A] = 2;", ":2: expected a .parameter"),
        ("a: [1]\na: [2]\n", ":2: a key is repeated"),
        ("a: [1]\nexclude: [{b: 1}]\n", "unknown parameter 'b'"),
        ('<feature_model name="x"><feature_tree/></feature_model>', "SXFM"),
        ("Model m\nParameters:\n a: Boolean\n", "CTWedge"),
        ('<!DOCTYPE s [<!ENTITY a "a">]><System>&a;</System>', "entities"),
    ],
)
def test_refusals(text, message):
    with pytest.raises(dtk.InputError, match=message):
        dtk.read_model(stream(text))


def test_a_top_that_weights_exceed_is_pointed_out(caplog):
    dtk.read_instance(QUIRKS / "stale_top.wcnf")
    assert "exceeds top" in caplog.text and "weighs 0" in caplog.text


def test_names_with_commas_and_formulas_in_the_output():
    solving = "graph2dtk -q --header no | dtk-solve -k 1 | decode-solution"
    assert b'"Lee, Ann", =Bo' in sh(solving, b"Lee, Ann\t=Bo\n").stdout
    done = sh(f"{solving} --format tsv", b"Lee, Ann\t=Bo\n")
    assert b"\t=Bo\n" in done.stdout and b"--format csv" in done.stderr


def test_cnfgen_names_its_variables():
    assert list(values(dtk.read_model(MODELS / "named.cnf"))) == ["rain", "sun", "wind"]


@pytest.mark.parametrize("lines", ["c ind 1 2 3 4 0", "c p show 1 2 0\nc p show 4 3 0"])
def test_a_projection_says_which_variables_count(lines):
    text = (MODELS / "diverse.cnf").read_text().replace("c ind 1 2 3 4 0", lines)
    assert dtk.read_model(stream(text)).hidden == {4}
    assert not dtk.read_model(stream(text), features="all").hidden
    with pytest.raises(dtk.InputError, match=r":1: expected a variable .* found 6"):
        dtk.read_model(stream("c ind 6 0\n" + text))


@pytest.mark.parametrize(
    ("text", "name"),
    [
        ((MODELS / "oneline.ctw").read_text(), "CTWedge"),
        ("/* a */ Model m Parameters: a: Boolean b: {x, y}", "CTWedge"),
        ('menu "Net"\nconfig NET\n\tbool "Nets, and more"\nendmenu\n', "Kconfig"),
        ('[package]\nname = "a"\n\n[features]\nstd = ["a", "b"]\n', "Cargo"),
        ('os = ["a", "b"]\npy = [1, 2]\n', "TOML"),
        ((MODELS / "small.opb").read_text(), "OPB"),
        ("* a\nmin: -1 x1 +2 ~x2 ;\n", "OPB"),
        ("+1 x1 +1 x2 >= 1 ;\n+1 x1 >= 1;\n", "OPB"),
    ],
)
@pytest.mark.parametrize("read", [dtk.read_model, dtk.read_instance])
def test_other_formats_are_refused_by_name(text, name, read):
    with pytest.raises(dtk.InputError, match=f"{name}.*not read; "):
        read(stream(text))


def test_parameters_that_are_named_like_a_formats_keywords():
    model = dtk.read_model(stream("Model year: 1, 2\nParameters: a, b\nmin: 1 x1, 2\n"))
    assert model.levels == [2, 2, 2]


@pytest.mark.parametrize(
    "rule", ['IF IsPositive\n(A) THEN [B] = "x";', '[\nA] = 2 OR [B] = "\nx";']
)
def test_a_pict_constraint_may_break_anywhere_between_words(rule):
    wanted = dtk.read_model(MODELS / "pict-ispositive-break.txt")
    assert (
        num_tuples(dtk.read_model(stream(f"A: 1, ~2\nB: x, y\n{rule}"))) == num_tuples(wanted) == 3
    )


def test_a_quoted_empty_cell_is_open():
    model = dtk.read_model(MODELS / "m.csv", require=MODELS / "quoted-empty.tsv")
    assert [test.cells for test in model.required] == [{0: 0}]


@pytest.mark.parametrize("text", [b"", b"\r\n", b"\xef\xbb\xbf", b"\xff\xfe"])
def test_an_empty_file_has_no_rows(text):
    model = dtk.read_model(MODELS / "m.csv", require=stream(text), existing=stream(text))
    assert not model.required and not model.existing


def test_a_quote_that_is_never_closed_swallows_no_rows():
    with pytest.raises(dtk.InputError, match=":2: a quoted cell never ends"):
        dtk.read_model(stream('a,b\n1,"x\n2,y\n'), format="csv")


def test_brackets_in_pict_are_text(caplog):
    wanted = {"Mode": ["a", "b"], "Name": ["[empty]"]}
    assert values(dtk.read_model(MODELS / "pict-brackets.txt")) == wanted
    assert values(dtk.read_model(stream('A: [x]\n[A] = "[x]";'))) == {"A": ["[x]"]}
    assert values(dtk.read_model(stream("A: [x]\nB: [y, z]\n"))) == {"A": ["x"], "B": ["y", "z"]}
    assert not caplog.text
    assert values(dtk.read_model(stream("A: x, y\nB: [1, 2]\n")))["B"] == ["[1", "2]"]
    assert "--from yaml" in caplog.text
    with pytest.raises(dtk.InputError, match="'A' has no list"):
        dtk.read_model(stream("A: x\nB: [1, 2]\n"))


@pytest.mark.parametrize("text", ['[Parameter]\na:_x_,_"y, z"\nb:_1', "a_;_b\nx_;1\n_y, z;_"])
def test_no_break_spaces_around_values_are_dropped(text):
    model = dtk.read_model(stream(text.replace("_", "\N{NO-BREAK SPACE}")))
    assert values(model) == {"a": ["x", "y, z"], "b": ["1"]}
