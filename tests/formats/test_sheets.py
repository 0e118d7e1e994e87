"""Sheets: which way they are read, and what stands around the table."""

import csv
import io
import logging
from itertools import combinations

import pytest
from helpers import QUIRKS, stream

import dtk_tools as dtk

MODELS = QUIRKS / "models"
TABLE = "OS,Browser\nLinux,Firefox\nmacOS,Safari\n"
VALUES = {"OS": ["Linux", "macOS"], "Browser": ["Firefox", "Safari"]}
RULE = 'IF [OS] = "Linux" THEN [Browser] <> "Safari";'


def read(text, name="m.csv", **settings):
    file = stream(text)
    file.name = name
    return dtk.read_model(file, **settings)


def values(model):
    return {p.name: [names[0] for names in p.values] for p in model.parameters}


def saved(rows, separator):
    text = io.StringIO()
    csv.writer(text, delimiter=separator).writerows(rows)
    return text.getvalue()


@pytest.mark.parametrize("name", ["m.csv", "<stdin>"])
def test_no_empty_cell_transposes_a_sheet(name):
    assert list(values(read((MODELS / "csv-gap.csv").read_text(), name))) == [
        "OS",
        "Browser",
        "Lang",
    ]
    for gaps in combinations(range(9), 2):
        cells = ["" if at in gaps else "value" + "abcdefghi"[at] for at in range(9)]
        rows = [["OS", "Browser", "Lang"], cells[:3], cells[3:6], cells[6:]]
        assert list(values(read(saved(rows, ","), name))) == rows[0]


def test_nor_does_a_short_line_or_an_empty_heading():
    assert list(values(read("OS,Lang\nLinux\nmacOS,de\n"))) == ["OS", "Lang"]
    with pytest.raises(dtk.InputError, match=r"'note' has no name.*--from rows"):
        read("OS,Lang,\nLinux,en,note\nmacOS,de,\n")


def test_a_guess_names_the_parameters_and_the_option(caplog):
    caplog.set_level(logging.INFO)
    assert list(values(dtk.read_model(MODELS / "csv-rows.csv", format="rows"))) == [
        "Browser",
        "OS",
        "Lang",
    ]
    dtk.read_model(MODELS / "csv-rows.csv", format="csv")
    assert not caplog.text
    dtk.read_model(MODELS / "csv-rows.csv")
    read("OS,Linux\nLang,en,de\n")
    by_columns, by_lines = caplog.messages
    assert "(Browser, Firefox, Safari)" in by_columns and "--from rows" in by_columns
    assert "(OS, Lang)" in by_lines and "--from csv" in by_lines


def test_an_empty_value_of_pict_makes_no_sheet():
    assert values(read("os,a,b\nlang,c,\n", "m.txt")) == {"os": ["a", "b"], "lang": ["c", ""]}


def test_rows_may_be_padded_and_quoted():
    model = read('OS;"Win; 7";\nLang;en;de\n', format="rows")
    assert values(model) == {"OS": ["Win; 7"], "Lang": ["en", "de"]}


@pytest.mark.parametrize(
    "text",
    [
        (MODELS / "csv-3-comments.csv").read_text(),
        "# owner: QA, Berlin\n" + TABLE,
        "# a,b,c\n" * 20 + TABLE.replace(",", ";"),
        "Checkout\nOwner: QA\nSpring\n#draft\n" + TABLE,
        TABLE + "# BSD, some day\n",
        "#,OS,Browser\n1,Linux,Firefox\n2,macOS,Safari\n",
    ],
)
def test_titles_and_comments_are_skipped(text):
    assert values(read(text)) == VALUES


def test_cells_may_look_like_comments_and_like_pict():
    model = read("# of users,At\n#1,9:00\n[none],9:30\n")
    assert values(model) == {"# of users": ["#1", "[none]"], "At": ["9:00", "9:30"]}
    assert values(read("Word,N\nfor,1\nif,\nnot\n"))["Word"] == ["for", "if", "not"]
    assert list(values(read("At,Zone\n9:00,UTC\n9:30,CET\n"))) == ["At", "Zone"]


@pytest.mark.parametrize("name", ["m.csv", "<stdin>"])
@pytest.mark.parametrize(
    "text",
    [
        (MODELS / "csv-constraint.csv").read_text(),
        TABLE + 'Constraints:\n# why\nif [os] in {"linux",\n"linux"}\nthen [browser] = "firefox";',
        TABLE + RULE.replace(" ", "\n"),
        f"OS,Linux,macOS\nBrowser,Firefox,Safari\n{RULE}",
        *(saved([*csv.reader(TABLE.split()), ["", ""], [RULE, ""]], mark) for mark in ",;\t"),
    ],
)
def test_rules_below_a_sheet_are_applied(text, name):
    model = read(text, name)
    assert values(model) == VALUES and len(dtk.encode_model(model).formula.soft) == 3


def test_a_rule_in_the_table_is_no_value():
    with pytest.raises(dtk.InputError, match=":2: a cell holds a rule"):
        read(saved([["OS", "Browser", "Notes"], ["Linux", "Safari", RULE]], ","))


def test_a_sheet_of_blanks_is_bad_input():
    with pytest.raises(dtk.InputError, match="no parameters"):
        read("\N{NO-BREAK SPACE}")


@pytest.mark.parametrize("line", ["# old,Edge", "\nNotes: ask Bo about Edge,"])
def test_a_remark_that_looks_like_a_row_gets_a_warning(line, caplog):
    dtk.read_model(stream(f"OS,Browser\nLinux,Firefox\n{line}\n"), format="csv")
    assert "if it is a remark" in caplog.text


def test_a_rule_without_brackets_is_no_value():
    with pytest.raises(dtk.InputError, match="lack brackets"):
        dtk.read_model(stream('OS,B\nx,y\n\nIF OS = "x" THEN B <> "y";\n'), format="csv")
