"""No-break spaces and other Unicode blanks in graph files."""

import pytest
from graph_reading import read, warnings


@pytest.mark.parametrize("blank", ["\u00a0", "\u2003", "\u202f", "\u3000"])
@pytest.mark.parametrize(
    ("text", "format"),
    [
        ("1_2\n2_3\n", None),
        ("# a note\n1_2\n2 3_\n", None),
        ("1_ 2\n_2 _3\n", None),
        ("2_1_3\n1\n", "adjlist"),
        ("1 2\n2 1_3\n", "adjlist"),
        ("1:_2\n2:_1,_3\n3:_2\n", None),
        ("1_pp_2\n2_pp_3\n", "sif"),
        ("0_1_0\n1_0_1\n0_1_0\n", None),
        ("c a note\np_edge_3_2\ne_1_2\ne 2_3\n", None),
        ("3_2\n2\n1_3\n2\n", None),
        ("*Vertices_3\n*Edges\n1_2\n2_3\n", None),
        ("1_1\n2_2\n3_3\n#_\n1_2\n2_3\n", None),
    ],
)
def test_they_separate_where_blanks_do(text, format, blank, caplog):
    assert read(text.replace("_", blank), format=format)[1] == "1-2 2-3"
    assert not warnings(caplog)


def test_they_separate_words_too(caplog):
    assert read("a\xa0b\xa0c\nb\xa0c\n", format="adjlist")[1] == "a-b a-c b-c"
    assert read("a b\xa0c\nb c\nc\n", format="adjlist")[1] == "a-b a-c b-c"
    assert not warnings(caplog)


@pytest.mark.parametrize("format", [None, "adjlist"])
@pytest.mark.parametrize("line", ["{}\t{}\n", "{},{}\n", '"{}" "{}"\n'])
def test_a_name_between_separators_keeps_them(line, format, caplog):
    text = line.format("Ann\xa0Lee", "Bo") + line.format("Bo", "Cy")
    assert read(text, format=format)[0] == ["Ann\xa0Lee", "Bo", "Cy"]
    assert not warnings(caplog)


def test_a_name_among_plain_blanks_keeps_them_with_a_warning(caplog):
    text = "Ann\xa0Lee Bo\nBo Cy\xa0\n"
    assert read(text, separator=" ")[0] == ["Ann\xa0Lee", "Bo", "Cy"] and not warnings(caplog)
    assert read(text)[0] == ["Ann\xa0Lee", "Bo", "Cy"]
    assert r"'Ann\xa0Lee' is read as one name" in caplog.text


@pytest.mark.parametrize("text", ["a,b\nb\xa0,c\n", "a\tb\xa0c\nb\tc\n"])
def test_a_name_made_of_other_names_is_pointed_out(text, caplog):
    read(text, format="adjlist")
    assert "is a vertex of its own" in caplog.text


def test_a_label_in_pajek_keeps_them():
    assert read("*Vertices 2\n1 Ann\xa0Lee 0.1 0.2\n2\xa0Bo\n")[0] == ["Ann\xa0Lee", "Bo"]
