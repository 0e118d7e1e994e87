"""Pairs with scores: --threshold, --at-most and --score, and the warning without them."""

import math
from random import Random

import networkx as nx
import pytest
from graph_reading import GRAPHS, read, warnings
from helpers import sh, solved, written

import dtk_tools as dtk
from dtk_tools.formats.graphs.scores import score_of

SCORES = {"12": 0.9, "13": 0.1, "14": -0.95, "23": 0.8, "24": 0, "34": 0.3}
PAIRS = [(*pair, score) for pair, score in SCORES.items()]
SQUARE = [[SCORES.get(u + v, SCORES.get(v + u, 1)) for v in "1234"] for u in "1234"]
MTX = "%%MatrixMarket matrix "


def lines(pattern):
    return "".join(pattern.format(*pair, at=at) + "\n" for at, pair in enumerate(PAIRS, 1))


def square(separator, padding=None):
    return "".join(
        separator.join(str(x if v <= u or padding is None else padding) for v, x in enumerate(row))
        + "\n"
        for u, row in enumerate(SQUARE)
    )


def by_networkx(write):
    graph = nx.Graph()
    graph.add_weighted_edges_from((u, v, float(score)) for u, v, score in PAIRS)
    return written(write, graph)


SCORED = {
    "matrix": square(" "),
    "matrix with decimal commas": square(";").replace(".", ","),
    "triangle over zeros": square(",", 0),
    "array": f"{MTX}array real general\n4 4\n" + square("\n"),
    "half an array": f"{MTX}array real symmetric\n4 4\n1\n.9\n.1\n-.95\n1\n.8\n0\n1\n.3\n1\n",
    "coordinates": f"{MTX}coordinate real symmetric\n4 4 6\n" + lines("{1} {0} {2}"),
    "third column": lines("{} {} {}"),
    "any heading": "a,b,tie\n" + lines("{},{},{}"),
    "headed elsewhere": "Score,Source,Target,Year\n" + lines("{2},{0},{1},199{at}"),
    "after a word": "from,to,type,tie\n" + lines("{},{},x,{}"),
    "after a gap": "a\tb\tnote\tweight\n" + lines("{}\t{}\t\t{}"),
    "decimal commas": "a;b;r\n" + lines("{};{};{}").replace(".", ","),
    "matrix with blanks and commas": square(" ").replace(".", ","),
    "quoted commas": "a,b,r\n" + lines('{},{},"{}"').replace(".", ","),
    "write.table": '"from" "to" "cor"\n' + lines('"{at}" {0} {1} {2}'),
    "attributes": lines("{} {} {{'note': \"'weight': 7\", 'weight': np.float64({})}}"),
    "gml": by_networkx(nx.write_gml),
    "graphml": by_networkx(nx.write_graphml_xml),
    "gexf": by_networkx(nx.write_gexf),
    "node-link": '{"links": [' + lines('{{"source": {}, "target": {}, "value": {}}},')[:-2] + "]}",
    "triples": "[" + lines("[{}, {}, {}],")[:-2] + "]",
}


@pytest.mark.parametrize("form", SCORED)
def test_every_form_keeps_the_same_pairs(form, caplog):
    text = SCORED[form]
    assert read(text, threshold=0.8) == (list("1234"), "1-2 2-3")
    assert read(text, at_most=0.1)[1] == "1-3 1-4 2-4"
    assert read(text, threshold=-0.5, at_most=0.2)[1] == "1-3 2-4"
    assert not warnings(caplog)


@pytest.mark.parametrize("form", SCORED)
def test_all_pairs_with_scores_get_a_warning(form, caplog):
    read(SCORED[form])
    assert any("--threshold" in message for message in warnings(caplog))


def test_a_correlation_matrix_gives_two_cliques():
    result = solved(f"graph2dtk --threshold 0.8 {GRAPHS / 'corr.csv'} | dtk-solve -k 5")
    cliques = [solution["vertices"] for solution in result["solutions"]]
    assert cliques == [["height", "weight", "waist"], ["income", "rent"]]


def test_the_summary_counts_pairs_and_not_lines():
    text = b"a,b,r\np,q,0.9\nq,p,0.9\np,s,0.1\ns,p,0.1\nq,s,NA\n"
    summary = sh("graph2dtk --threshold 0,5", text).stderr.decode()
    assert "3 vertices, 1 edge" in summary and "column 3 (r)" in summary
    assert "dropped 1 pair below 0.5 and 1 without a score" in summary


def test_weights_on_a_sparse_or_unscored_graph_get_no_warning(caplog):
    read("0 2 0 0\n2 0 3 1\n0 3 0 5\n0 1 5 0\n")
    read("0 1 1\n1 0 1\n1 1 0\n")
    read("a b 1\nb c 1\na c 1\n")
    assert not warnings(caplog)


def test_a_variable_without_correlations_hides_nothing(caplog):
    text = ",a,b,c,d\na,1,.9,.2,NA\nb,.9,1,.1,NA\nc,.2,.1,1,#N/A\nd,NA,NA,#N/A,NA\n"
    read(text)
    assert "--threshold" in caplog.text
    assert read(text, at_most=0.5) == (list("abcd"), "a-c b-c")


def test_a_pair_passes_by_either_direction_and_that_is_said(caplog):
    assert read(",a,b,c\na,0,9,1\nb,1,0,1\nc,2,2,0\n", threshold=5)[1] == "a-b"
    assert "kept 1 pair with one score" in caplog.text


def test_columns_in_another_order_than_the_rows():
    assert read(",c,a,b\na,1,0,9\nb,2,9,0\nc,0,1,2\n", threshold=5)[1] == "a-b"


def test_scores_are_the_nearest_doubles():
    random = Random(0)
    for _ in range(500):
        value = random.uniform(-1, 1) * 10 ** random.randint(-20, 20)
        for text in (repr(value), f"{value:.18e}", f"{value:.3f}", f"{value:.14f}"):
            assert score_of(text) == score_of(text.replace(".", ",")) == float(text)
    assert read(f"a b {0.7:.18e}\nb c 0.6999999\n", threshold=0.7)[1] == "a-b"
    assert (score_of("\u22121.5"), score_of("-Inf")) == (-1.5, -math.inf)
    assert {score_of(text) for text in ("1e", "1.2.3", "1,234.5", "5%", "0x1", "--1")} == {None}


def test_the_score_by_heading_number_or_attribute():
    text = "a,b,r,p\nx,y,0.9,0.5\ny,z,0.1,0.01\n"
    assert read(text, at_most=0.05, score="p")[1] == read(text, at_most=0.05, score=4)[1] == "y-z"
    assert read("x y {'p': 1}\ny z {}\n", threshold=1, score="p")[1] == "x-y"


def test_declared_defaults_are_scores():
    graphml = (
        '<graphml><key id="w" for="edge" attr.name="weight"><default>5</default></key><graph>'
        '<edge source="a" target="b"/><edge source="b" target="c"><data key="w">0</data></edge>'
        "</graph></graphml>"
    )
    gexf = '<gexf><graph><edge source="a" target="b"/><edge source="b" target="c" weight="0"/></graph></gexf>'
    assert read(graphml, threshold=1)[1] == read(gexf, threshold=1)[1] == "a-b"


def test_two_modes_keep_their_scores():
    assert read("% bip\n1 1 5\n1 2 1\n2 2 1\n", threshold=2)[1] == "left 1-right 1"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("a b 0.1\nb c 0.2\n", "scores run from 0.1 to 0.2"),
        ("a;b;1,234\nb;c;17\n", "decimal comma"),
        ("a b 1 0.5\nb c 2 0.7\n", "say which with --score"),
    ],
)
def test_doubtful_scores_get_a_warning(text, message, caplog):
    read(text, threshold=1)
    assert message in " ".join(warnings(caplog))


@pytest.mark.parametrize(
    ("text", "settings", "message"),
    [
        ("a b\nb c\n", {}, "no column of scores"),
        ("a b 1\nb c high\n", {}, ":2: expected a score, found 'high'"),
        ("a b NA\nb c NA\n", {}, "no pair has a score"),
        ("from,to,weight\na,b,0,9\nb,c,0,1\n", {}, ":2: .*decimal point"),
        ("from,to,weight,score\na,b,1,2\n", {}, "name one with --score"),
        ("from,to,weight\na,b,1\n", {"score": "wieght"}, "did you mean 'weight'"),
        ("a b 1\nb c 2\n", {"score": 2}, "holds an end"),
        ("a b 1\nb c 2\n", {"score": 4}, "only 3 columns"),
        ("a b {}\nb c {}\n", {}, "no scores"),
        (SCORED["matrix"], {"score": 3}, "leave out --score"),
        (SCORED["gml"], {"score": "p"}, "no edge has the attribute"),
        (f"{MTX}coordinate pattern general\n2 2 1\n1 2\n", {}, "pattern matrix"),
        ("p edge 2 1\ne 1 2 5\n", {}, "this is dimacs"),
        (b"11\np edge 4 2\n\x00\x80\x40\x00", {}, "this is dimacs"),
        ("3 2 1\n2 9\n1 9 3 7\n2 7\n", {}, "this is metis"),
        ("a b 1\n", {"at_most": 0}, "swap them"),
        ("a b 1\n", {"threshold": math.nan}, "not finite"),
        ("a b 1\n", {"threshold": "1"}, "must be a number"),
        ("a b 1\n", {"threshold": None, "score": 3}, "add --threshold"),
    ],
)
def test_a_threshold_is_never_ignored(text, settings, message):
    with pytest.raises(dtk.InputError, match=message):
        read(text, **{"threshold": 0.5} | settings)


@pytest.mark.parametrize(
    "text",
    [
        "\ta b\tc\td\na b\t1\nc\t.9\t1\nd\t.1\t.2\t1\n",
        ",a b,c,d\na b\nc,.9\nd,.1,.2\n",
        ",a.b,C,d\na b,1,.9,.1\nc,.9,1,.2\nd,.1,.2,1\n",
    ],
)
def test_short_rows_and_respelled_headings(text):
    assert read(text, threshold=0.5) == (["a b", "c", "d"], "a b-c")


def test_what_spoils_a_matrix_is_named(caplog):
    with pytest.raises(dtk.InputError, match="found '#DIV/0!'"):
        read(",a,b,c\na,1,.9,#DIV/0!\nb,.9,1,.2\nc,.1,.2,1\n")
    with pytest.raises(dtk.InputError, match="such as the row 'e'"):
        read(",a,b,c,d\na,0,1,0,0\nb,1,0,0,0\nc,0,0,0,1\ne,0,0,1,0\n")
    read("1 .9 .2\n.8 1 .1\n.3 .1 1\n")
    assert "--from matrix" in caplog.text


def test_decimal_commas_among_blanks():
    assert read("a b 0,9\nb c 0,1\na d 1\n", threshold=0.5) == (list("abcd"), "a-b a-d")
