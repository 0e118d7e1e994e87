"""Graph files, the two encodings, and the search on them."""

import networkx as nx
import pytest
from helpers import sh, solved

import dtk_tools as dtk

PATH = {("1", "2"), ("2", "3")}
PEOPLE = {("Ann Lee", "Bo"), ("Bo", "Çağ")}


@pytest.fixture
def read(tmp_path):
    def read(text, name="graph", **settings):
        path = tmp_path / name
        path.write_bytes(text.encode() if isinstance(text, str) else text)
        graph, names = dtk.read_graph(path, **settings)
        edges = {(names[u], names[v]) for u in range(len(graph)) for v in graph.neighbours[u]}
        return list(names), {edge for edge in edges if edge[0] < edge[1]}

    return read


NUMBERED = {
    "dimacs": "c hi\np edge 4 2\ne 1 2\ne 2 3\n",
    "dimacs-twice-loop-end": "P COL 4 5\nE 1 2\ne 2 1\ne 3 3\ne 2 3\ne 3 2\nEND",
    "dimacs-binary": b"11\np edge 4 2\n\x00\x80\x40\x00",
    "count-then-pairs": "4\t\r\n1\t2\r\n2\t3\r\n",
    "matrix-market": "%%MatrixMarket matrix coordinate real general\n% note\n4 4 2\n2 1 .5\n3 2 1e3\n",
    "one-percent-banner": "%MatrixMarket matrix coordinate pattern symmetric\n4 4 2\n2 1\n3 2\n",
    "size-line-only": "4 4 2\n2 1\n3 2\n",
    "metis": "% note\n4 2\n2\n1 3\n2\n\n",
    "metis-edge-weights": "4 2 1\r\n2 9\r\n1 9 3 7\r\n2 7\r\n\r\n",
    "pajek-lists": "*Vertices 4\n*Edgeslist\n2 1 3\n",
    "pajek-matrix": "*Vertices 4\n*Matrix\n0 1 0 0\n0 0 1.0 0\n0 0 0 0\n0 0 0 0\n",
    "pajek-same-labels": '*Vertices 4\n1 "x"\n2 "x"\n*Arcs\n1 2\n*Edges\n2 3 0.5\n',
}


@pytest.mark.parametrize("quirk", NUMBERED)
def test_numbered_formats_keep_isolated_vertices(read, quirk):
    assert read(NUMBERED[quirk]) == (["1", "2", "3", "4"], PATH)


NAMED = {
    "csv": "Source,Target\nAnn Lee,Bo\nBo,Çağ\n",
    "no-header": "Ann Lee,Bo\nBo,Çağ",
    "tsv-extra-columns": "Ann Lee\tBo\t3\t\nBo\tÇağ\t4\tx\n",
    "title": "Friends, as of May\n\nfrom,to\nAnn Lee,Bo\n,\nBo,Çağ\n",
    "semicolons-quotes": 'sep=;\n"who";"whom";"w"\n"Ann Lee";"Bo";0,5\n"Bo" ; "Çağ";1,5\n',
    "columns-elsewhere": ",target,kind,source\n0,Ann Lee,x,Bo\n1,Bo,x,Çağ\n",
    "blanks-and-quotes": '# note\n"Ann Lee" Bo\nBo Çağ\n',
    "utf-16": "Source\tTarget\r\nAnn Lee\tBo\r\nBo\tÇağ\r\n".encode("utf-16"),
    "gml": 'graph [ node [ id 0 label "Ann Lee" ] node [ id 1 label "Bo" ] node [ id 2 label "Çağ" ]\n'
    "edge [ source 0 target 1 ] edge [ source 1 target 0 ] edge [ source 2 target 1 ] ]",
    "graphml": '<?xml version="1.0"?><graphml xmlns="http://graphml.graphdrawing.org/xmlns"><graph>'
    '<edge source="Ann Lee" target="Bo"/><edge source="Bo" target="Çağ"/></graph></graphml>',
    "pajek": '% note\n*Vertices 3\n1 "Ann Lee" 0.1\n2 Bo\n3 "Çağ"\n*Edges\n1 2\n2 3\n',
}


@pytest.mark.parametrize("quirk", NAMED)
def test_names_are_kept_as_spelled(read, quirk):
    names, edges = read(NAMED[quirk])
    assert (sorted(names), edges) == (["Ann Lee", "Bo", "Çağ"], PEOPLE)


def test_numbers_with_gaps_and_leading_zeros(read):
    assert read("# FromNodeId ToNodeId\n70 0\n0 9\n")[0] == ["0", "9", "70"]
    assert read("7 07\n07 7\n")[0] == ["7", "07"]
    assert read("id_x,id_y\n1,2\n2,3\n")[1] == read("e 1 2\ne 2 3\n")[1] == PATH


def test_names_that_only_look_alike_are_pointed_out(read, caplog):
    assert len(read("\u00e9 a\ne\u0301 a\n")[0]) == 3
    assert "are two vertices" in caplog.text


@pytest.mark.parametrize("slip", ["ANN", "Ann."])
def test_slips_in_a_name_are_pointed_out(read, caplog, slip):
    read("a A\nA b\nb B\n")
    assert not caplog.text
    read(f"Ann Bo\nBo {slip}\n")
    assert f"'{slip}' and 'Ann' are two vertices" in caplog.text


def test_printed_tuples_are_pointed_out(read, caplog):
    read("(0,0)\t(0,1)\n(0,1)\t(1,1)\n")
    assert not caplog.text
    read("(1, 2)\n(2, 3)\n")
    assert "remove the brackets" in caplog.text


def test_graph6(read):
    assert read(nx.to_graph6_bytes(nx.path_graph(3), header=False)) == (
        ["0", "1", "2"],
        {("0", "1"), ("1", "2")},
    )


def test_a_count_line_is_no_edge_and_a_doubtful_one_is_named(read):
    assert read("3 4\n0 1\n1 0\n1 2\n2 1\n")[0] == ["0", "1", "2"]
    square = "4 3\n1 2\n2 3\n1 4\n"
    with pytest.raises(dtk.InputError, match=r":1: .*--header"):
        read(square)
    assert len(read(square, header=False)[1]) == 4 and len(read(square, header=True)[1]) == 3


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("p edge 3 1\ne 1 4\n", ":2: vertex '4' is outside"),
        ("p edge 3 1\ne 1\n", ":2: expected a vertex"),
        ("p edge 3 1\nn 1 -2\n", ":2: negative weight"),
        ("p edge 3 1\nx 1 2\n", ":2: expected a line"),
        ("p edge 2000000000 1\n", ":1: more vertices than the limit"),
        ("2000000000\n1 2\n", "too many vertices"),
        ("*Vertices 2000000000\n", "too many vertices"),
        ("Source,Target\n", "no edge"),
        ("é,ü\nö,".encode() + b"\xff", ":2: a byte here is not UTF-8"),
        ("c only a comment\n", "only comments"),
        ("a b\nb c\nd\n", ":3: an edge needs two"),
        ('a,b\nb,"c\n', ":2: a quotation mark"),
        (b"11\np edge 4 2\n\x00\x80", "ends early"),
        ("%%MatrixMarket matrix coordinate pattern general\n2 3 1\n1 3\n", ":2: .*not square"),
        ("graph [ node [ id 0 ", "not valid GML"),
        ('<!DOCTYPE g [<!ENTITY x SYSTEM "file:///secret">]><graphml>&x;</graphml>', "entities"),
        ("p wcnf 1 1 2\n1 1 0\n", "this is an instance"),
    ],
)
def test_malformed_graphs_are_named(read, text, message):
    with pytest.raises(dtk.InputError, match=message):
        read(text)


@pytest.mark.parametrize(
    "text",
    [
        "Ann Lee 5\nÇağ 7\n",
        "name,weight\nAnn Lee,5\nÇağ,7.0\n",
        "Ann Lee\t5\nÇağ\t7",
        "Weight;Name\n5E+00;Ann Lee\n7;Çağ",
    ],
)
def test_weights_by_name(tmp_path, text):
    (tmp_path / "w").write_text(text, encoding="utf-8")
    result = solved("graph2dtk --weights w | dtk-solve -k 1", NAMED["csv"].encode(), cwd=tmp_path)
    assert (result["total"], result["solutions"]) == (13, [{"gain": 8, "vertices": ["Bo", "Çağ"]}])


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Bob 1", "did you mean 'Bo'"),
        ("Bo 1.5", "fractional"),
        ("Bo -1", "negative"),
        ("Bo 1\nBo 2", ":2: a second"),
    ],
)
def test_bad_weights(read, tmp_path, text, message):
    (tmp_path / "w").write_text(text)
    with pytest.raises(dtk.InputError, match=message):
        read(NAMED["csv"], weights=tmp_path / "w")


def test_the_summary_says_what_was_dropped():
    summary = sh("graph2dtk", NUMBERED["dimacs-twice-loop-end"].encode()).stderr
    assert (
        summary
        == b"graph2dtk: <stdin>: DIMACS, 4 vertices, 2 edges; dropped 1 loop and 2 repeated edges\n"
    )
