"""Each layout of listed sets is read as it was written, or with a word of doubt."""

import csv
import gzip
import io
import json
import sqlite3
from collections import Counter, defaultdict
from contextlib import closing
from random import Random

import coverage
import numpy as np
import pytest
from graph_reading import warnings
from helpers import stream

import dtk_tools as dtk
from dtk_tools.formats.sets.reading import SetOptions, read_sets

PLAIN = {"north": ["a", "b", "c"], "south": ["c", "d"], "west": ["a", "e"]}


def named(text, **options):
    return read_sets(stream(text), SetOptions(**options))


def read(text, **options):
    found = named(text, **options)
    return {
        name: sorted({found.elements[at] for at in found.sets[place]})
        for place, name in enumerate(found.names)
    }


def table(rows, **dialect):
    csv.writer(text := io.StringIO(), **dialect).writerows(rows)
    return text.getvalue()


def pairs(sets):
    return [(name, member) for name in sets for member in sets[name]]


def matrix(sets, yes=1, no=0, corner=""):
    elements = sorted({member for _, member in pairs(sets)})
    marks = ([name, *(yes if e in sets[name] else no for e in elements)] for name in sets)
    return [[corner, *elements], *marks]


def lines(sets, between, spell=str):
    return "".join(f"{spell(name)}: {between.join(map(spell, sets[name]))}\n" for name in sets)


def quoted(name):
    return '"' + name.replace('"', '""') + '"'


QUOTING = {
    "quoted lines": lambda sets: lines(sets, " ", quoted),
    "quoted commas": lambda sets: lines(sets, ", ", quoted),
    "csv": lambda sets: table([("set", "element"), *pairs(sets)]),
    "reversed": lambda sets: table([("element", "set"), *(p[::-1] for p in pairs(sets))]),
    "tsv": lambda sets: table([("test", "line"), *pairs(sets)], delimiter="\t"),
    "matrix": lambda sets: table(matrix(sets)),
    "crosses": lambda sets: table(matrix(sets, "x", "", "site"), delimiter=";"),
    "pandas": lambda sets: table(matrix(sets, True, False)),
    "json": json.dumps,
}
WRITERS = QUOTING | {
    "blanks": lambda sets: lines(sets, " "),
    "commas": lambda sets: lines(sets, ","),
    "tabs": lambda sets: lines(sets, "\t"),
    "bars": lambda sets: lines(sets, " | "),
    "tight": lambda sets: lines(sets, " ").replace(": ", ":"),
    "remarks": lambda sets: "# what: this\n\n" + lines(sets, " ").replace("\n", " # note\n"),
    "aligned": lambda sets: table(matrix(sets), delimiter=" "),
}
ODD = ["1", "01", "1.0", "a b", "a,b", 'say "so"', "x: y", "名前", "=1+1", "f.py:3", "t[a;b]", "NA"]


@pytest.mark.parametrize("layout", WRITERS)
def test_a_layout_in_any_encoding(layout, caplog):
    text = WRITERS[layout](PLAIN).replace("\r", "")
    windows = text.replace("\n", "\r\n")
    for data in (text, text[:-1] + text[-1].strip(), windows.encode("utf-16"), "\ufeff" + windows):
        assert read(data) == PLAIN
    assert read(gzip.compress(text.encode())) == PLAIN and not warnings(caplog)


@pytest.mark.parametrize("layout", QUOTING)
def test_names_stay_as_they_are(layout):
    for random in map(Random, range(40)):
        names = random.sample(ODD, random.randint(3, 6))
        sets = {name: sorted(random.sample(ODD, random.randint(2, 5))) for name in names}
        assert read(text := QUOTING[layout](sets)) == sets, text


@pytest.mark.parametrize(
    ("text", "options", "sets"),
    [
        ("a b c\n\nc d\n", {}, {"1": "a b c", "3": "c d"}),
        ("3 10 2\n2 010\n", {}, {"1": "10 2 3", "2": "010 2"}),
        ("s: a a\nt:\n", {}, {"s": "a", "t": ""}),
        ("#tag: a\n", {}, {"#tag": "a"}),
        ("f.py:1 f.py:2\nf.py:1\n", {}, {"1": "f.py:1 f.py:2", "2": "f.py:1"}),
        ("t.py::one: f(a,b) g\n", {}, {"t.py::one": "f(a,b) g"}),
        ("s,a,b\nt,c\n", {"format": "rows"}, {"s": "a b", "t": "c"}),
        ("a: s t\nb: t\n", {"transpose": True}, {"s": "a", "t": "a b"}),
        ("n,who,what\n1,s,a\n2,t,b\n3,s,c\n", {"columns": "who,what"}, {"s": "a c", "t": "b"}),
        ("x,a,s\ny,b,s\n", {"columns": "3,2", "header": False}, {"s": "a b"}),
        ("1 0 1\n0 1 1\n", {}, {"1": "1 3", "2": "2 3"}),
        ("[[1, 2], [2.50]]", {}, {"1": "1 2", "2": "2.50"}),
    ],
)
def test_quirks(text, options, sets, caplog):
    assert {name: " ".join(some) for name, some in read(text, **options).items()} == sets
    assert not warnings(caplog)


OR_LIBRARY = [
    " 3 4\n 1 9 9\n 9\n 2\n 1 2\n 1 3\n 3 1\n 3 4\n",
    "3 4\n1 2 1 3\n2 1 1\n1 2 2 3\n1 1 3\n",
]


@pytest.mark.parametrize("text", OR_LIBRARY)
def test_or_library_by_rows_and_by_columns(text, caplog):
    assert read(text) == {"1": ["1", "3"], "2": ["1"], "3": ["2", "3"], "4": ["3"]}
    assert "costs are ignored" in warnings(caplog)[0]
    with pytest.raises(dtk.InputError, match="cut short"):
        read(text[:-3], format="orlib")


@pytest.mark.parametrize(
    ("text", "doubt"),
    [
        ("s: a\ns: b\n", "the two are joined"),
        ("s: a\nb c d\n", "called 'line 2'"),
        ("s a\nt b\n", "say --from table"),
        ("shop,good\ns,a\nt,b\n", "--header yes"),
        ("s 1 2\nt 2 3 4\n", "say --from rows"),
        ("s: [a, b]\nt: [c]\n", "is read as one element"),
        ("set,element\ns,a b\nt,c\n", "give each its own row"),
        ("a b c\n#d e\n", "skipped as a comment"),
        (",a,b,c\ns,1,0,1\nt,0,1\n", "was it cut"),
    ],
)
def test_a_doubt_is_voiced(text, doubt, caplog):
    read(text)
    assert doubt in " ".join(warnings(caplog))


@pytest.mark.parametrize(
    ("text", "options", "fault"),
    [
        ("", {}, "empty"),
        ("# nothing\n", {}, "only comments"),
        ("{}", {}, "no set"),
        (": a b\n", {"format": "lines"}, "no name stands"),
        ("a,b,c\nd,e,f\n", {}, "--columns"),
        ("set,element\ns,a\nt,b\nu,c,d\n", {}, ":4: this row has more than two"),
        ("set,element\n,a\n", {}, "names no set"),
        ("who,what\ns,a\n", {"columns": "who,waht"}, "'what'"),
        (",a,b\ns,1,2\nt,0,1\n", {}, "found '2'"),
        (",a,a\ns,1,0\nt,0,1\n", {}, "a second column"),
        ('{"s": "abc"}', {}, "no list"),
        ('{"s": ["a"], "s": ["b"]}', {}, "'s'"),
        ('{"s": ["a"]}', {"header": True}, "is for tables"),
        ('{"meta": {}, "files": {}}', {}, "its data file"),
        ("<coverage/>\n", {}, "markup"),
        ("p wcnf 1 1 2\n1 1 0\n", {}, "instance|WCNF"),
        (b"SQLite format 3\0" + bytes(100), {}, "no data of coverage.py"),
    ],
)
def test_bad_input_is_refused(text, options, fault):
    with pytest.raises(dtk.InputError, match=fault):
        read(text, **options)


def result(k, **options):
    instance = named(lines(PLAIN, " "), **options).encoded()
    return dtk.decode(dtk.solve(instance, k, threads=1), uncovered=True)


def test_weights_may_lack_elements_and_add_some(caplog):
    found = result(1, weights=stream("town,people\nd,50\ne,7\nfar,100\n"))
    assert found["solutions"] == [{"gain": 51, "set": "south"}]
    assert (found["total"], found["missing"]) == (160, ["a", "b", "e", "far"])
    assert len(warnings(caplog)) == 2
    with pytest.raises(dtk.InputError, match="no set has 'north'"):
        result(1, weights=stream("north 5\n"))


@pytest.mark.parametrize("had", ["north\n", "solution,gain,set\n1,3,north\n"])
def test_what_is_had_is_not_sought(had):
    found = result(None, existing=[stream(had)], covered=[stream("e\n")])
    assert found["solutions"] == [{"gain": 1, "set": "south"}]
    assert found["existing"] == {"sets": 1, "covered": 4}
    with pytest.raises(dtk.InputError, match=r"no set is named 'nort'.*north"):
        result(1, existing=[stream("nort\n")])


def measured(path, arcs_by_context):
    data = coverage.CoverageData(str(path))
    for context, arcs in arcs_by_context.items():
        data.set_context(context)
        data.add_arcs({"f.py": arcs})
    data.write()
    return path.read_bytes()


def test_coverage_data_has_lines_and_branches_by_test(tmp_path):
    arcs = {"": [(1, 2)], "a|setup": [(3, 4)], "a|run": [(4, 5)], "a[x]|run": [(3, 5)]}
    data = measured(tmp_path / "data", arcs)
    assert read(data) == {
        "a": ["f.py:3", "f.py:3->4", "f.py:4", "f.py:4->5", "f.py:5"],
        "a[x]": ["f.py:3", "f.py:3->5", "f.py:5"],
    }
    assert len(named(data).had_elements) == 3
    with pytest.raises(dtk.InputError, match="--cov-context=test"):
        read(measured(tmp_path / "plain", {"": [(1, 2)]}))


@pytest.mark.parametrize("column", ["file SET path", "context SET context"])
@pytest.mark.parametrize("value", [None, b"bytes"])
def test_coverage_data_with_a_name_that_is_no_text_is_refused(tmp_path, column, value):
    measured(path := tmp_path / "data", {"a": [(1, 2)]})
    with closing(sqlite3.connect(path)) as database, database:
        database.execute(f"UPDATE {column} = ?", [value])
    with pytest.raises(dtk.InputError, match="is damaged"):
        read(path.read_bytes())


@pytest.mark.parametrize("rows", [[("test", "line"), *pairs(PLAIN)], matrix(PLAIN, corner="site")])
def test_what_a_spreadsheet_has_above_its_table_is_no_set(rows, caplog):
    assert read("sep=;\n" + table(rows, delimiter=";")) == PLAIN and not warnings(caplog)
    for titles in ("Report,\n,\n", "Report of May\nDraft\n\n"):
        caplog.clear()
        assert read(titles + table(rows)) == PLAIN
        assert "skipped as its title" in warnings(caplog)[0]


def test_a_title_above_no_headings_is_doubted(caplog):
    assert read("Report,\n" + table(pairs(PLAIN))) == {"Report": [], **PLAIN}
    assert "if it is a title remove it" in warnings(caplog)[0]


def test_the_one_cell_that_spoils_a_matrix_is_named():
    with pytest.raises(dtk.InputError, match="line 3 has 'n/a'"):
        read("site,a,b\nx,1,0\ny,n/a,1\n")


@pytest.mark.parametrize(
    ("text", "doubt"),
    [
        ("A: a b c d\nB: e, f\n", "'a b c d' is read as one element"),
        ("A: a, b # note\nB: c, d\n", "'b # note' is read as one element"),
        ("[[1,0,0],[0,1,0]]", "if this is a matrix"),
        ("A: 1 0 0\nB: 0 1 0\n", "if this is a matrix"),
        ("1 0 0\n0 1 0\n0 0 2\n", "if this is a matrix"),
        ("a,b\n1,0\n0,1\n0,1\n", "if this is a matrix"),
        ("| set | a |\n|---|---|\n| S | x | y |\n", "'---' is read as one element"),
        ("product,customer\nA,1\n# 2 pencil,2\n", "skipped as a comment"),
    ],
)
def test_a_likely_misreading_is_pointed_out(text, doubt, caplog):
    read(text)
    assert any(doubt in warning for warning in warnings(caplog))


def test_a_comma_in_a_remark_separates_nothing(caplog):
    assert read("A: a b\nB: e f # one, two\n") == {"A": ["a", "b"], "B": ["e", "f"]}
    assert not warnings(caplog)


def test_a_matrix_as_numpy_saves_it():
    np.savetxt(text := io.StringIO(), [[1, 0, 0], [0, 1, 1]])
    assert read(text.getvalue()) == {"1": ["1"], "2": ["2", "3"]}


def test_a_line_of_what_is_had_is_one_name(caplog):
    with pytest.raises(dtk.InputError, match="no set is named 'north west'"):
        result(1, existing=[stream("north west\n")])
    assert not named("A: York, Leeds\n", covered=[stream("York, PA\n")]).had_elements
    own = stream('solution,gain,set\n1,1," a "\n')
    assert named('{"a": [1], " a ": [2]}', existing=[own]).had_sets == {1}


def test_a_further_file_may_be_utf8_beside_a_code_page():
    for encoding in ("utf-8", "cp1251"):
        had = [stream("Щи\n".encode(encoding))]
        found = named("Юг: я\nЩи: ю\n".encode("cp1251"), text_encoding="cp1251", existing=had)
        assert found.had_sets == {1}


def test_weights_below_the_heading_that_pandas_gives_a_series():
    assert result(1, weights=stream(",0\nd,50\n"))["solutions"] == [{"gain": 51, "set": "south"}]


def test_no_set_is_the_fewest_where_all_is_had():
    found = result(None, covered=[stream("a\nb\nc\nd\ne\n")])
    assert (found["k"], found["k_bound"], found["solutions"]) == (0, 0, [])


def test_a_mapping_of_weights_keeps_its_own_default():
    sets = {"a": {1, 2}, "b": {3}}
    assert dtk.top_k_sets(sets, 1, weight=defaultdict(lambda: 10, {3: 5})).covered == 20
    assert dtk.top_k_sets(sets, 1, weight=Counter({3: 1})) == ["b"]
