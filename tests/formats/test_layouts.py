"""However a graph was written, it is read rightly, or a message names the cause."""

import csv
import io
import json
import logging
import re
from random import Random

import networkx as nx
import pytest
from helpers import QUIRKS, stream

import dtk_tools as dtk

NAMES = {
    "from 0": str,
    "from 1": lambda at: str(at + 1),
    "sparse numbers": lambda at: str(1000 + 7 * at),
    "words": lambda at: f"v{chr(97 + at)}x",
    "blanks": lambda at: f"Ann {chr(65 + at)}" if at % 2 else f"Bo{at}",
    "full names": lambda at: f"A{at} B{at}",
    "commas": lambda at: f"Lee,{chr(65 + at)}",
    "comma and blank": lambda at: f"Lee, {chr(65 + at)}" if at % 3 else f"x{at}",
    "marks": lambda at: f"#tag{at}" if at % 2 else f"user{at}",
    "quotes": lambda at: f"O'N{at}\"é" if at % 2 else f"Çağ<&{at}",
}


def table(rows, **settings):
    text = io.StringIO()
    csv.writer(text, lineterminator="\n", **settings).writerows(rows)
    return text.getvalue()


def by_networkx(write, **settings):
    def writer(graph):
        file = io.BytesIO()
        write(graph, file, **settings)
        return file.getvalue()

    return writer


def pandas(header, index, **settings):
    def writer(graph):
        rows = [[at] * index + list(edge) for at, edge in enumerate(graph.edges)]
        return table([[""] * index + header] * bool(header) + rows, **settings)

    return writer


def r(header, corner, delimiter):
    def writer(graph):
        rows = [
            [str(at), *(int(end) if end.isdigit() else end for end in edge)]
            for at, edge in enumerate(graph.edges, 1)
        ]
        return table([corner + header, *rows], delimiter=delimiter, quoting=csv.QUOTE_NONNUMERIC)

    return writer


def matrix(top, side, delimiter):
    def writer(graph):
        rows = [[u] * side + [int(graph.has_edge(u, v)) for v in graph] for u in graph]
        return table([[""] * side + list(graph)] * top + rows, delimiter=delimiter)

    return writer


WRITERS = {
    "edgelist": by_networkx(nx.write_edgelist),
    "edgelist bare": by_networkx(nx.write_edgelist, data=False),
    "edgelist tabs": by_networkx(nx.write_edgelist, delimiter="\t"),
    "edgelist weighted": by_networkx(nx.write_weighted_edgelist),
    "adjlist": by_networkx(nx.write_adjlist),
    "adjlist tabs": by_networkx(nx.write_adjlist, delimiter="\t"),
    "adjlist bare": lambda graph: "\n".join(nx.generate_adjlist(graph)),
    "multiline": by_networkx(nx.write_multiline_adjlist),
    "gml": by_networkx(nx.write_gml),
    "graphml": by_networkx(nx.write_graphml_xml),
    "gexf": by_networkx(nx.write_gexf),
    "pajek": by_networkx(nx.write_pajek),
    "graph6": by_networkx(nx.write_graph6),
    "sparse6": by_networkx(nx.write_sparse6, header=False),
    "leda": lambda graph: "LEDA.GRAPH\nstring\nint\n-2\n",
    "node-link": lambda graph: json.dumps(nx.node_link_data(graph)),
    "adjacency json": lambda graph: json.dumps(nx.adjacency_data(graph), indent=1),
    "cytoscape": lambda graph: json.dumps(nx.cytoscape_data(graph)),
    "dict of lists": lambda graph: json.dumps(nx.to_dict_of_lists(graph)),
    "pandas": pandas(["source", "target"], True),
    "pandas other words": pandas(["gene", "partner"], True),
    "pandas no index": pandas(["gene", "partner"], False),
    "pandas no header": pandas([], True),
    "pandas default header": pandas([0, 1], True, delimiter="\t"),
    "pandas semicolons": pandas([], False, delimiter=";"),
    "write.csv": r(["V1", "V2"], [""], ","),
    "write.table": r(["from", "to"], [], " "),
    "write.table other words": r(["V1", "V2"], [], " "),
    "matrix": matrix(False, False, " "),
    "matrix labelled": matrix(True, True, ","),
    "matrix of Gephi": matrix(True, True, ";"),
    "matrix with a header": matrix(True, False, ","),
    "sif": lambda graph: "".join(f"{u}\tbinds\t{v}\n" for u, v in graph.edges),
}
NAMELESS = ("graph6", "sparse6", "matrix")
# These put blanks between names, whatever the names hold.
UNQUOTED = ("edgelist", "edgelist bare", "edgelist weighted", "adjlist", "adjlist bare")


def edges_of(named):
    graph, names = named
    return {frozenset((names[u], names[v])) for u in range(len(graph)) for v in graph.neighbours[u]}


def random_graph(seed, name):
    random = Random(seed)
    size = random.randint(5, 14)
    graph = nx.gnm_random_graph(size, random.randint(size + 1, 2 * size), seed)
    graph.remove_nodes_from(list(nx.isolates(graph)))
    graph = nx.relabel_nodes(nx.convert_node_labels_to_integers(graph), name)
    for edge in graph.edges.values():
        edge["weight"] = random.choice([1, 2, 7]) if seed % 2 else random.random()
    return graph


def advice(message):
    """Each option that a message names, as arguments of read_graph."""
    for option, value in re.findall(
        r"--(from|columns|header|comments|separator) ('.'|[\w,]*\w)", message
    ):
        value = {"yes": True, "no": False}.get(value, value.strip("'"))
        yield {"format" if option == "from" else option: value}


def outcome(text, caplog, **settings):
    caplog.clear()
    try:
        edges = edges_of(dtk.read_graph(stream(text), **settings))
    except dtk.InputError as error:
        return None, str(error)
    return edges, " ".join(r.message for r in caplog.records if r.levelno >= logging.WARNING)


def leads_to(wanted, text, caplog, settings, depth=3):
    edges, message = outcome(text, caplog, **settings)
    return edges == wanted or (
        depth > 0
        and any(
            leads_to(wanted, text, caplog, settings | more, depth - 1) for more in advice(message)
        )
    )


@pytest.mark.parametrize("writer", WRITERS)
def test_every_writer_gives_the_graph_or_advice_that_leads_to_it(writer, caplog):
    wrong = []
    for kind, name in NAMES.items():
        for seed in range(6):
            graph = random_graph(seed, name)
            text = WRITERS[writer](graph)
            if writer in NAMELESS:
                graph = nx.convert_node_labels_to_integers(
                    graph, int(writer == "matrix"), "sorted" if writer == "sparse6" else "default"
                )
            wanted = {frozenset(map(str, edge)) for edge in graph.edges}
            if not leads_to(wanted, text, caplog, {}):
                message = outcome(text, caplog)[1]
                blanks = writer in UNQUOTED and any(" " in str(node) for node in graph)
                if not ("LEDA" in message or (blanks and "tabs" in message)):
                    wrong.append((kind, seed, message, text[-150:]))
    assert not wrong[:4]


@pytest.mark.parametrize(
    "line", ["{u} {v}", "{u},{v},{w}", "{u}\t{v}\t{f}\t{t}", "{u} {v} {w} {t}"]
)
@pytest.mark.parametrize("kind", ["from 0", "from 1", "sparse numbers", "words"])
def test_ordinary_edge_lists_get_no_warning(line, kind, caplog):
    for seed in range(20):
        graph, random = random_graph(seed, NAMES[kind]), Random(seed)
        text = "".join(
            line.format(u=u, v=v, w=random.randint(3, 9), f=random.random(), t=10**9 + at) + "\n"
            for at, (u, v) in enumerate(graph.edges)
        )
        edges, message = outcome(text, caplog)
        assert edges == set(map(frozenset, graph.edges))
        if nx.density(graph) == 1 and line != "{u} {v}":
            message = re.sub(r"\S+ every pair has a score.*", "", message)
        assert not message or (message.count("pandas") and text.startswith("0,1\n"))


SIZES = {
    (
        4,
        4,
    ): "index_numbers.csv index_names.csv r_write_csv.csv r_write_table.txt pace.gr arrows.txt "
    "pandas_default_header.csv nx_two_attributes.edgelist network.sif matrix.csv "
    "matrix_labelled.csv neighbours.adjlist",
    (5, 3): "two_mode.net",
    (6, 6): "out.bipartite",
    (3, 3): "triangle.txt",
    (2, 1): "small.gexf infinite.gml two_lines.gml one_line.gml unnamed_key.graphml",
    (3, 2): "coordinates.col parameter.col mixed.graphml negative.net",
    (3, 1): "zero.net vector_key.graphml",
}


@pytest.mark.parametrize(("name", "size"), [(n, s) for s in SIZES for n in SIZES[s].split()])
def test_what_common_programs_write(name, size, caplog):
    graph, _ = dtk.read_graph(QUIRKS / "graphs" / name)
    assert (len(graph), graph.num_edges, graph.weights.total) == (*size, size[0])
    assert not caplog.text


@pytest.mark.parametrize(
    ("name", "message", "settings", "names"),
    [
        ("blank_header.txt", "--header yes", {"header": True}, "ann bob cy dee"),
        ("id_first.tsv", "--columns 2,3", {"columns": "gene_a,gene_b"}, "11 12 13 14"),
        ("hashtags.txt", "--comments no", {"comments": False}, "#cats #dogs pets vets"),
        ("numeric_ids.graphml", "--label name", {"label": "name"}, "TP53 MDM2"),
    ],
)
def test_a_doubt_names_the_option_that_settles_it(name, message, settings, names, caplog):
    caplog.set_level(logging.INFO)
    dtk.read_graph(QUIRKS / "graphs" / name)
    assert message in caplog.text
    caplog.clear()
    assert list(dtk.read_graph(QUIRKS / "graphs" / name, **settings).names) == names.split()
    assert "WARNING" not in caplog.text


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ((QUIRKS / "graphs" / "small.dot").read_bytes(), "DOT.*gv2gml"),
        ((QUIRKS / "graphs" / "no_target.graphml").read_bytes(), "no target"),
        ((QUIRKS / "graphs" / "nx_tuples.edgelist").read_bytes(), "blank.*tabs"),
        ("dl n=3\nformat = edgelist1\ndata:\n1 2\n", "UCINET"),
        (b"PK\x03\x04\x14\0[Content_Types].xml", "xlsx.*CSV"),
        ('<!DOCTYPE g [<!ENTITY a "aaaa">]><gexf>&a;</gexf>', "entities"),
        ('{"nodes": 3}', "no node-link graph"),
        ("%%MatrixMarket matrix array real general\n2 2\n0\n1\n", "cut short"),
    ],
)
def test_refusals_name_the_format_or_the_cause(text, message):
    with pytest.raises(dtk.InputError, match=message):
        dtk.read_graph(stream(text))


def test_dense_matrix_market_goes_by_columns():
    whole = "%%MatrixMarket matrix array real general\n3 3\n0\n1\n0\n0\n0\n2.5\n0\n0\n0\n"
    half = "%%MatrixMarket matrix array integer symmetric\n3 3\n0\n1\n0\n0\n1\n0\n"
    for text in (whole, half):
        assert edges_of(dtk.read_graph(stream(text))) == {frozenset("12"), frozenset("23")}


def test_a_weight_with_an_unquoted_thousands_separator_is_refused():
    with pytest.raises(dtk.InputError, match=r":2: .*cell too many"):
        weights = QUIRKS / "graphs" / "weights_unquoted_thousands.csv"
        dtk.read_graph(stream("ann bob\n"), weights=weights)


def test_pajek_labels_with_and_without_escapes():
    text = '*Vertices 3\n1 "a\\"b \\\\" 0 0\n2 "C:\\dir\\"\n3 plain\n*Edges\n1 2\n'
    assert list(dtk.read_graph(stream(text)).names) == ['a"b \\', "C:\\dir\\", "plain"]
