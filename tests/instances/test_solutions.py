"""Solutions are held as what they contain, and answers past the limit list that."""

import pickle
from random import Random

import networkx as nx
import pytest
from helpers import graph_instance, sh, solved, stream, written

import dtk_tools as dtk
from dtk_tools import limits
from dtk_tools.formats.source import Source
from dtk_tools.instances.solutions import Solutions, true_variables
from dtk_tools.solvers.outside.by_hand import check_output


@pytest.mark.parametrize("size", [0, 1, 63, 64, 65, 200])
def test_both_ways_to_hold_them_are_like_a_list(size):
    random = Random(size)
    spelled = [bytes(random.choices(b"01", k=size)) for _ in range(130)]
    true = list(map(true_variables, spelled))
    for held in (Solutions.of(spelled, size), Solutions.with_true(true, size)):
        assert held == spelled == pickle.loads(pickle.dumps(held)) and held != spelled[1:]
        assert (held[-1], held[3:99:7]) == (spelled[-1], spelled[3:99:7])
        assert spelled[:1] + held + spelled[:2] == spelled[:1] + spelled + spelled[:2]
        assert [held.true_variables(at) for at in range(130)] == true
        assert held.first_variables(5, size // 2) == spelled[5][: size // 2]


INSTANCES = {
    "linear": lambda: graph_instance(nx.gnp_random_graph(90, 0.1, 1), encoding="linear"),
    "negative": lambda: dtk.Instance.from_clauses([[1, 2], [2, -3]], [[-1], [-2], [3]]),
    "rows": lambda: dtk.encode_model(dtk.read_model(levels="3^7")),
}


@pytest.mark.parametrize("name", INSTANCES)
def test_an_answer_past_the_limit_is_abridged_and_loses_nothing(name, monkeypatch):
    instance = INSTANCES[name]()
    answer = dtk.solve(instance, 5, threads=1, max_steps=10_000, certify=True)
    assert written(dtk.write_answer, answer).startswith(b"c dtk format 1")
    monkeypatch.setattr(limits, "MAX_ANSWER_VALUES", 5 * answer.num_vars - 1)
    text = written(dtk.write_answer, answer)
    read = dtk.read_answer(stream(text))
    assert text.startswith(b"c dtk format 2") and written(dtk.write_answer, read) == text
    assert dtk.decode(read, uncovered=True) == dtk.decode(answer, uncovered=True)
    assert dtk.solve(instance, 5, start=[read], threads=1, max_steps=0).covered >= answer.covered
    assert dtk.check(instance, read)
    assert check_output(instance, Source(text)).covered == answer.covered


def test_thirty_thousand_cliques():
    result = solved("seq 60000 | paste - - | graph2dtk | dtk-solve")
    assert len(result["solutions"]) == result["k_bound"] == 30_000 and result["uncovered"] == 0


def test_a_damaged_note_is_named_where_the_stream_is_read():
    text = sh("ca2dtk --levels 2^3").stdout.replace(b"strength 2", b'strength "2"')
    assert b"no valid 'c dtk strength' line" in sh("dtk-solve", text, code=2).stderr
