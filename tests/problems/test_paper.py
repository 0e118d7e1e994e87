"""The paper's examples and its Table 5."""

import pytest
from helpers import SQUARE, clauses, sh, solved, stream, through_expansion, written

import dtk_tools as dtk


def test_example_1_expands_to_the_papers_clauses():
    instance = dtk.Instance.from_clauses([[1, 2], [-1, -2]], [[1], [2]])
    formula = dtk.read_instance(
        stream(written(dtk.write_instance, dtk.expand(instance, 2)))
    ).formula
    assert formula.num_vars == 4
    assert clauses(formula.hard) == [[1, 2], [3, 4], [-1, -2], [-3, -4]]
    assert clauses(formula.soft) == [[1, 3], [2, 4]]


def test_example_2_encodes_a_four_cycle():
    formula = dtk.read_instance(stream(sh("graph2dtk", SQUARE).stdout)).formula
    assert clauses(formula.hard) == [[-1, -3], [-2, -4]]
    assert clauses(formula.soft) == [[1], [2], [3], [4]]


def test_example_3_has_the_two_clauses_that_the_paper_omits():
    formula = dtk.read_instance(stream(sh("ca2dtk --levels 1,1,2 --encoding paper").stdout)).formula
    assert clauses(formula.hard) == [[-2, -3], [-2, -5], [-3, -4], [-4, -5]]
    assert clauses(formula.soft) == [[1], [2], [3], [4], [5]]


TABLE_5 = {
    ("2^3", 2): [9, 6, 3, 0, 0, 0],
    ("2^4", 2): [18, 12, 7, 2, 0, 0],
    ("2^4", 3): [28, 24, 20, 16, 12, 8],
    ("2^5", 2): [30, 20, 12, 4, 2, 0],
    ("2^5", 3): [70, 60, 50, 40, 32, 24],
}


@pytest.mark.parametrize("encoding", ["compact", "paper"])
@pytest.mark.parametrize(("levels", "strength"), TABLE_5)
def test_table_5_is_proven(levels, strength, encoding):
    instance = dtk.encode_model(dtk.read_model(levels=levels), strength, encoding=encoding)
    for k, cost in enumerate(TABLE_5[levels, strength], 1):
        for answer in (dtk.memkc(instance, k), through_expansion(instance, k, time_limit=100)):
            assert (answer.status, answer.cost) == ("optimal", cost)


@pytest.mark.parametrize(
    "solver", ["memkc -k 4", "memkc --plain -k 2", "ee-encode -k 2 | run-maxsat rc2"]
)
def test_rows_come_back_whole(solver):
    result = solved(f"ca2dtk --levels 2^4 -t 3 --encoding paper | {solver}")
    assert result["covered"] == 4 * result["k"] and result["status"] == "optimal"
    assert all(
        list(solution["row"]) == ["p0", "p1", "p2", "p3"] for solution in result["solutions"]
    )
