"""The many ways to write a graph as JSON."""

import pytest
from graph_reading import GRAPHS, read, warnings

import dtk_tools as dtk

LINKS = '[{"source": "a", "target": "b", "w": 2}, {"source": "b", "target": "c", "w": 1}]'
NESTED = LINKS.replace('"w": 2', '"attributes": {"w": 2}')
LAYOUTS = {
    "lines": '{"u": "a", "v": "b", "w": 2}\n\n{"v": "c", "u": "b", "w": 1}\n',
    "lines with roles": '{"w": 2, "dst": "b", "src": "a"}\n{"w": 1, "dst": "c", "src": "b"}',
    "lines of arrays": '["a", "b", 2]\n["b", "c", 1]\n',
    "records": '[{"u": "a", "v": "b", "w": 2},\n{"u": "b", "v": "c", "w": 1}]',
    "columns": '{"source": ["a", "b"], "target": ["b", "c"], "w": [2, 1]}',
    "indexed columns": '{"from": {"0": "a", "1": "b"}, "to": {"0": "b", "1": "c"}, "w": {"0": 2, "1": 1}}',
    "split": '{"columns": ["u", "v", "w"], "index": [0, 1], "data": [["a", "b", 2], ["b", "c", 1]]}',
    "nested attributes": f'{{"edges": {NESTED}}}',
    "wrapped": f'{{"graph": {{"nodes": {{"a": {{}}, "b": {{}}, "c": {{}}}}, "edges": {LINKS}}}}}',
    "one of graphs": f'{{"graphs": [{{"nodes": ["a", "b", "c"], "edges": {LINKS}}}]}}',
    "nodes as ends": LINKS.replace('"b"', '{"id": "b", "x": 1}'),
    "elements": f'{{"elements": {LINKS}}}',
    "map of weights": '{"a": {"b": 2}, "b": {"c": {"weight": 1}}}',
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_every_layout_gives_the_edges_and_their_scores(layout, caplog):
    assert read(LAYOUTS[layout]) == (["a", "b", "c"], "a-b b-c")
    assert read(LAYOUTS[layout], threshold=2) == (["a", "b", "c"], "a-b")
    assert not warnings(caplog)


def test_json_lines(tmp_path):
    assert read(GRAPHS / "pairs.jsonl")[1] == "p-q q-r r-s"
    (tmp_path / "one.jsonl").write_text('{"a": 1, "b": 2.50}')
    assert read(tmp_path / "one.jsonl")[1] == "1-2.50"
    (tmp_path / "list.jsonl").write_text('[\n{"a": 1, "b": 2}\n]')
    assert read(tmp_path / "list.jsonl")[1] == "1-2"


def test_graphology_keeps_labels_among_its_attributes():
    assert read(GRAPHS / "graphology.json", label="label") == (["ann", "bo"], "ann-bo")


def test_a_square_is_a_matrix_and_not_three_edges():
    assert read("[[0, 1, 0], [1, 0, 1], [0, 1, 0]]")[1] == "1-2 2-3"
    assert read("[[1, 2, 5], [2, 3, 5], [3, 4, 7]]")[1] == "1-2 2-3 3-4"


def test_doubtful_keys_are_settled_by_columns(caplog):
    text = '{"n": 1, "u": "a", "v": "b"}\n{"n": 2, "u": "b", "v": "c"}\n'
    assert read(text, columns="u,v")[1] == "a-b b-c" and not warnings(caplog)
    read(text)
    assert "--columns" in caplog.text
    read('{"id": 1, "name": "a"}\n{"id": 2, "name": "b"}\n')
    assert "table of nodes" in caplog.text


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('{"a": 1, "b": 2}\n{"a": 2, "b": 3}\n{"a": 3,', ":3: not valid JSON"),
        ('{"a": 1, "b": 2}\n{"a": 2, "b": null}\n', "edge 2 has no 'b'"),
        ('{"id": 1, "next": [2, 3]}\n{"id": 2, "next": []}\n', "no edges"),
        ("[1, 2]\n[1, 2, 3, 4]\n", "edge 2 is not two ends"),
        ('{"a": [{"to": "b"}]}', "no node-link graph"),
    ],
)
def test_refusals(text, message):
    with pytest.raises(dtk.InputError, match=message):
        read(text)
