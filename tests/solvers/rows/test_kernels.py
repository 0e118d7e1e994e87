"""The counts, symmetries and parts on which answers and proofs for rows rest."""

from collections import Counter
from itertools import combinations, count, product
from random import Random

import pytest
from helpers import coverable_by, stream

import dtk_tools as dtk
from dtk_tools.instances.formula import as_lists
from dtk_tools.instances.solutions import Solutions
from dtk_tools.instances.tuples.listing import in_lattice
from dtk_tools.instances.tuples.validity import settled
from dtk_tools.native._core import Budget, Ragged, Refuter, TupleCheck, part_of_rows
from dtk_tools.solvers.rows import tunables
from dtk_tools.solvers.rows.shape import census_of
from dtk_tools.solvers.shapes import recognise
from dtk_tools.turns import finish, until


def instance_of(levels, strength, rules=(), existing=None):
    text = "".join(f"p{c}: {str(list(range(n)))[1:-1]}\n" for c, n in enumerate(levels))
    text += "".join(" OR ".join(f"[p{c}] <> {v}" for c, v in rule) + ";\n" for rule in rules)
    model = dtk.read_model(stream(text), format="pict", existing=existing)
    return dtk.encode_model(model, strength, encoding="implicit")


def values_of(levels, row):
    return [sum(levels[:column]) + value for column, value in enumerate(row)]


def legal_rows(levels, rules):
    every = product(*map(range, levels))
    return [r for r in every if not any(all(r[c] == v for c, v in rule) for rule in rules)]


@pytest.mark.parametrize(
    ("levels", "strength", "size"),
    [
        ([2] * 40 + [30, 27], 2, 200),
        ([3] * 23, 2, 5),
        ([2, 3, 9, 2, 4] * 2, 3, 150),
        ([3] * 6, 4, 70),
    ],
)
def test_the_census_and_the_check_count_as_a_counter_does(levels, strength, size):
    random, native = Random(size), recognise(instance_of(levels, strength)).native
    rows = [[int(level * random.random() ** 2) for level in levels] for _ in range(size)]
    held, gains = Counter(), []
    for row in rows:
        before = len(held)
        held.update(combinations(values_of(levels, row), strength))
        gains.append(len(held) - before)
    packed = [native.row_of_values(row, 0) for row in rows]
    census = census_of(native, packed)
    check = TupleCheck(native.solutions(packed), Ragged(), sum(levels), strength)
    check.begin(range(size))
    finish(until(check.run))
    assert census.gains == gains == check.gains
    missed = set(map(tuple, in_lattice(census.missed(), levels, strength).tolist()))
    assert len(missed) == native.total - len(held) and missed.isdisjoint(held)
    rare = set(map(tuple, as_lists(census.rare_tuples(10**9, 0))))
    assert rare == missed | {values for values, times in held.items() if times == 1}


def test_sorting_twin_columns_refutes_no_size_that_will_do():
    for seed in range(60):
        random, levels, existing = Random(seed), [2] * 5, None
        # Rules that hold for several columns alike make twins, and a further one may part them.
        alike, (own, other) = (
            random.sample(range(1, 5), random.randint(0, 4)),
            random.choices([0, 1], k=2),
        )
        rules = [[(0, own), (column, other)] for column in alike]
        rules += [[(c, random.randrange(2)) for c in random.sample(range(5), 3)]] * (seed % 3 == 0)
        rows = legal_rows(levels, rules)
        covers = [frozenset(combinations(values_of(levels, row), 2)) for row in rows]
        wanted = frozenset().union(*covers)
        if seed % 2:
            wanted -= covers[at := random.randrange(len(rows))]
            existing = stream("p0,p1,p2,p3,p4\n" + ",".join(map(str, rows[at])))
        native, pinned = settled(recognise(instance_of(levels, 2, rules, existing)).native), []
        for pair in random.sample(sorted(wanted), len(wanted))[: random.choice([1, 9, 99])]:
            if not any(pair in cover and member in cover for member in pinned for cover in covers):
                pinned.append(pair)
        least = next(k for k in count(1) if coverable_by(k, covers, wanted))
        for k in range(max(len(pinned), least - 1), least + 1):
            refuter = Refuter(native, native, k, Ragged(pinned), Ragged(), seed)
            assert refuter.run(Budget(10**8, None)) == (1 if k == least else -1), seed


def test_twins_behind_features_that_do_not_count():
    for seed in range(60):
        random = Random(seed)
        cnf = []
        for _ in range(random.randint(2, 6)):
            variables = [random.randint(6, 8), *random.sample(range(1, 6), random.randint(1, 2))]
            cnf.append([random.choice([-1, 1]) * variable for variable in variables])
        text = "".join(f"c {v} f{v}\n" for v in range(1, 6)) + f"p cnf 8 {len(cnf)}\n"
        text += "".join(f"{' '.join(map(str, clause))} 0\n" for clause in cnf)
        rules = [[(abs(literal) - 1, int(literal < 0)) for literal in clause] for clause in cnf]
        rows = {row[:5] for row in legal_rows([2] * 8, rules)}
        covers = [frozenset(combinations(values_of([2] * 5, row), 2)) for row in sorted(rows)]
        wanted = frozenset().union(*covers)
        least = next(k for k in count(1) if coverable_by(k, covers, wanted))
        model = dtk.read_model(stream(text), format="dimacs", features="concrete")
        native = settled(recognise(dtk.encode_model(model, encoding="implicit")).native)
        refuter = Refuter(native, native, least, Ragged([min(wanted)]), Ragged(), seed)
        assert native.total == len(wanted) and refuter.run(Budget(10**8, None)) == 1, seed


@pytest.mark.parametrize("encoding", ["compact", "implicit"])
def test_shrunk_triples_are_legal_and_complete(encoding):
    model = dtk.read_model(levels="4,3^3,2^9", existing=stream("p0,p1,p2,p3\n0,1,2,0\n3,0,0,1"))
    instance = dtk.encode_model(model, 3, encoding=encoding)
    first, answer = (dtk.solve(instance, threads=1, max_steps=steps) for steps in (0, 300_000))
    assert answer.cost == 0 and answer.k_bound <= len(answer.solutions) < len(first.solutions)


def test_a_part_has_the_rows_of_the_whole_and_the_tuples_of_its_columns():
    levels, columns = [2, 3, 2, 4, 3, 3], [1, 3, 4, 5]
    rules = [[(0, 1), (3, 2)], [(0, 0), (4, 1)], [(1, 0), (5, 2), (2, 1)]]
    shape, rows = recognise(instance_of(levels, 3, rules)), legal_rows(levels, rules)
    part = part_of_rows(shape.formula, settled(shape.native), columns)
    tuples = {t for row in rows for t in combinations([(c, row[c]) for c in columns], 3)}
    solutions = shape.solutions([shape.native.row_of_values(row, 0) for row in rows])
    moved = list(map(part.row, solutions))
    assert Solutions(part.solutions(moved)) == solutions
    assert part.total == len(tuples) == sum(census_of(part, moved).gains) == settled(part).total


def test_rows_that_come_from_the_wide_columns_are_legal_and_complete(monkeypatch):
    monkeypatch.setattr(tunables, "WIDE_AFTER", 0)
    instance = instance_of([6, 2, 2, 6, 2, 6, 2, 2, 6, 2, 2, 2, 2], 2, [[(0, 1), (1, 0)]])
    answer = dtk.solve(instance, threads=1, max_steps=400_000)
    assert answer.cost == 0 and answer.k_bound <= len(answer.solutions) < 40


def test_a_complete_start_settles_the_total_with_little_work():
    instance = instance_of([5] * 4, 2, [[(0, 0), (1, 0), (2, v)] for v in range(5)])
    first = dtk.solve(instance, threads=1, max_steps=50_000)
    again = dtk.solve(instance, start=[first], threads=1, max_steps=0)
    assert (again.total, again.cost) == (6 * 25 - 1, 0) and again.k <= first.k


def test_a_required_row_is_never_taken_for_a_usual_tuple():
    text = "a: 0, 1\nb: 0, ~1\nc: 0, 1\nd: 0, 1, ~2\n{ b, c, d } @ 1"
    rows = "a,b,c,d\n" + "".join(f"{a},,{c},\n" for a in (0, 1) for c in (0, 1))
    model = dtk.read_model(
        stream(text), format="pict", existing=stream(f"{rows}0,0,,0\n1,0,,1"), require=stream(rows)
    )
    native = recognise(dtk.encode_model(model, encoding="implicit")).native
    assert native.unit == 1 and sum(weight > 1 for weight in native.weights.tolist()) == 4
