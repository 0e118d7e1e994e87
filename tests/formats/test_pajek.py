"""Pajek's project files, relations, times and values."""

import pytest
from graph_reading import GRAPHS, read, warnings

import dtk_tools as dtk

NETWORK = "*Vertices 3\n*Edges\n1 2\n2 3\n"
PATH = (["1", "2", "3"], "1-2 2-3")


@pytest.mark.parametrize(
    "other",
    [
        "*Partition role\n*Vertices 3\n1\n1\n2\n",
        "*vector size.vec\n% note\n*vertices 3\n0.5\n1.5\n2\n",
        "*Permutation order\n*Vertices 3\n3\n1\n2\n",
        "*Cluster some\n1\n3\n",
        '*Hierarchy tree\n1 0 "root"\n',
    ],
)
def test_other_data_is_skipped_wherever_it_stands(other, caplog):
    for text in (NETWORK + other, f"{other}*Network n\n{NETWORK}{other}", other + NETWORK):
        assert read(text) == PATH
    assert not warnings(caplog)


def test_a_project_file():
    assert read(GRAPHS / "partition.paj") == (["ann", "bo", "cy"], "ann-bo bo-cy")


@pytest.mark.parametrize("title", ["*Network b\n", "*Matrix b\n", ""])
def test_the_first_of_several_networks_is_read(title, caplog):
    assert read(f"{NETWORK}{title}*Vertices 2\n*Matrix\n0 1\n1 0\n") == PATH
    assert "first of 2 networks" in caplog.text


def test_merged_relations_are_named(caplog):
    assert read(GRAPHS / "relation-prefix.net") == PATH
    assert read(GRAPHS / "two-relations.net")[1] == "ann-bo ann-cy bo-cy"
    first, second = warnings(caplog)
    assert "2 relations (1, 2) are merged" in first and "(likes, dislikes)" in second


def test_one_relation_gets_no_warning(caplog):
    assert read('*Vertices 3\n*Arcs :2 "a"\n1 2\n*Edges :3 "b"\n*Edges\n2:2 3\n') == PATH
    assert not warnings(caplog)


def test_times_are_neither_names_nor_values():
    text = "*Vertices 3\n1 [1-*]\n*Edges\n1 2 [1, 3-5]\n1 3 0.5 [2]\n*Arcslist\n2 3 [4]\n"
    assert read(text, threshold=1) == PATH


@pytest.mark.parametrize(
    "links",
    [
        "*Edges\n1 2 c Blue\n2 3 2.5 c Red\n1 3 0.5\n",
        "*Arcslist\n1 2 -3\n2 3\n",
        "*Matrix\n0 1 .5\n1 0 2\n.5 2 0\n",
    ],
)
def test_values_are_scores(links, caplog):
    assert read("*Vertices 3\n" + links, threshold=1) == PATH
    assert not warnings(caplog)
    read("*Vertices 3\n" + links)
    assert "--threshold" in caplog.text


def test_scores_between_two_modes():
    assert read("*Vertices 4 2\n*Matrix\n5 0\n1 7\n", threshold=2)[1] == "1-3 2-4"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("*Partition p\n*Vertices 2\n1\n2\n", "no network"),
        ("*Vertices 2\n*Events\nTI 1\n", r":2: '\*Events' is not supported"),
        ("*Vertices 2 3\n", ":1: .*two modes"),
        ("*Vertices 2\n*Arcs\n1:\n", ":3: expected a vertex"),
    ],
)
def test_refusals(text, message):
    with pytest.raises(dtk.InputError, match=message):
        read(text)
