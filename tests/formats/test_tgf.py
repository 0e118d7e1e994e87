"""yEd's Trivial Graph Format, which looks much like an edge list."""

import pytest
from graph_reading import GRAPHS, read, warnings

import dtk_tools as dtk


def test_it_is_recognised_with_or_without_its_name(caplog):
    path = GRAPHS / "yed.tgf"
    wanted = (["Ann Lee", "Bo", "Cy", "4"], "Ann Lee-Bo Bo-Cy")
    assert read(path) == read(path.read_bytes()) == wanted
    assert read(path, label="id")[1] == "1-2 2-3"
    assert read("1\n2\n3\n#\n1 2\n") == (["1", "2", "3"], "1-2")
    assert read("1 a\n2 b\n#\n") == (["a", "b"], "")
    assert not warnings(caplog)


def test_edge_labels_are_scores():
    assert read("1 a\n2 b\n3 c\n#\n1 2 0.9\n2 3 0.1\n", threshold=0.5)[1] == "a-b"


def test_an_edge_list_with_an_empty_comment(caplog):
    assert read("1 2\n1 3\n#\n2 3\n")[1] == "1-2 1-3 2-3"
    assert read("a b\nb c\n#\nc d\n")[1] == "a-b b-c c-d"
    assert not warnings(caplog)
    read("1 2\n2 3\n3 1\n#\n1 3\n")
    assert "--from edges" in caplog.text


def test_an_end_that_is_no_vertex():
    with pytest.raises(dtk.InputError, match=":5: expected the ids"):
        read("1 a\n2 b\n#\n1 2\n2 9\n")
