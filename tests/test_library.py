"""The public calls take what a programmer would hand them, and name what they cannot take."""

import inspect
import io

import networkx as nx
import pytest
from helpers import EXAMPLES

import dtk_tools as dtk


def test_weights_by_attribute_function_or_mapping():
    graph = nx.path_graph(4)
    graph.nodes[3]["size"] = 5.0
    for weight in ("size", lambda node: 5 if node == 3 else 1, {3: 5}):
        assert dtk.top_k_cliques(graph, 1, weight=weight) == [[2, 3]]
    for weight, message in (
        ("sise", "did you mean 'size'"),
        ({"3": 5}, "none of"),
        ({3: 0.5}, "whole"),
    ):
        with pytest.raises(dtk.InputError, match=message):
            dtk.top_k_cliques(graph, 1, weight=weight)


def test_graphs_and_files_of_every_kind_fit_together():
    with open(EXAMPLES / "trees.csv", encoding="utf-8") as file:
        assert "Douglas fir" in dtk.top_k_cliques(dtk.read_graph(file), 1)[0]
    text = io.StringIO()
    dtk.write_instance(dtk.encode_graph(nx.path_graph("ab")), text)
    answer = dtk.solve(dtk.read_instance(io.StringIO(text.getvalue())), 1)
    assert dtk.decode(answer)["solutions"] == [{"gain": 2, "vertices": ["a", "b"]}]


@pytest.mark.parametrize("name", [n for n in dtk.__all__ if n.islower()])
def test_a_wrong_type_is_named(name):
    instance = dtk.Instance.from_clauses([], [[1]])
    call = getattr(dtk, name)
    parameters = inspect.signature(call).parameters
    files = {
        "read_graph": "trees.csv",
        "read_model": "browsers.pict",
        "read_instance": "wishes.wcnf",
    }
    good = {
        "instance": instance,
        "k": 1,
        "answer": dtk.solve(instance, 1),
        "graph": nx.path_graph(2),
        "named": nx.path_graph(2),
        "model": dtk.read_model(levels="2,2"),
        "parameters": {"a": [1, 2]},
        "sets": [[1]],
        "file": EXAMPLES / files[name] if name in files else io.BytesIO(),
    }
    for wrong, parameter in parameters.items():
        if "bool" not in parameter.annotation or "Callable" in parameter.annotation:
            arguments = {key: good[key] for key in parameters if key in good}
            with pytest.raises(dtk.InputError):
                call(**arguments | {wrong: object()})
