"""Rows that are built a column at a time, against an enumeration."""

from fractions import Fraction
from itertools import combinations, product
from random import Random

import pytest
from helpers import build_by_columns, sh, stream, written

import dtk_tools as dtk
from dtk_tools import limits
from dtk_tools.cli.progress import _describe
from dtk_tools.instances.solutions import Solutions
from dtk_tools.problems.models import covering
from dtk_tools.solvers.engine.descent import Fewest
from dtk_tools.solvers.rows import tunables
from dtk_tools.solvers.shapes import recognise


class RandomModel:
    """Now and then a column is wider than a word."""

    def __init__(self, random):
        levels = random.choices([1, 2, 2, 3, 4], k=random.randint(5, 7))
        levels = random.choice([levels] * 6 + [[2, 70, 2, 3], [9, 2, 17, 2], [66, 1, 2]])
        cells = [[(f"p{at}", f"v{value}") for value in range(n)] for at, n in enumerate(levels)]
        sizes = random.choices([2, 3, 3], k=random.choice([0, 3, 12]))
        banned = [{*map(random.choice, random.sample(cells, size))} for size in sizes]
        self.negative = set()
        for own in random.sample(cells, random.choice([0, 0, 1, 3])):
            self.negative.add(cell := (own[0][0], "~bad"))
            own.append(cell)
        self.strength = random.randint(1, min(6, len(cells) - 1))
        self.sets = set(combinations(range(len(cells)), self.strength))
        lines = [f"{own[0][0]}: {', '.join(value for _, value in own)}" for own in cells]
        groups = []
        for _ in range(random.choice([0, 0, 1, 3])):
            columns = sorted(random.sample(range(len(cells)), random.randint(2, len(cells))))
            groups.append((columns, size := random.randint(1, min(5, len(columns)))))
            lines.append(f"{{ {', '.join(f'p{at}' for at in columns)} }} @ {size}")
            self.sets -= set(combinations(columns, self.strength) if size < self.strength else ())
        self.sets |= {some for columns, size in groups for some in combinations(columns, size)}
        lines += [" OR ".join(f'[{p}] <> "{v}"' for p, v in sorted(some)) + ";" for some in banned]
        self.text = "\n".join(lines)
        self.rows = [
            row
            for row in product(*cells)
            if len(self.negative.intersection(row)) < 2
            and not any(some.issubset(row) for some in banned)
        ]

    def tuples_in(self, rows):
        found = set()
        for row in rows:
            own = (tuple(map(row.__getitem__, columns)) for columns in self.sets)
            bad = self.negative.intersection(row)
            found.update(some for some in own if bad.issubset(some))
        return found

    def instance(self, old=()):
        table = [[name for name, _ in self.rows[0]], *([value for _, value in row] for row in old)]
        existing = stream("\n".join(map(",".join, table))) if old else None
        model = dtk.read_model(stream(self.text), format="pict", existing=existing)
        return dtk.encode_model(model, self.strength, encoding="implicit")


@pytest.mark.parametrize("batch", range(2))
@pytest.mark.parametrize("way", ["tables", "lists"])
def test_rows_counts_and_bounds_are_true(way, batch, monkeypatch):
    build_by_columns(monkeypatch, way)
    for seed in range(30 * batch, 30 * batch + 30):
        if not (model := RandomModel(random := Random(f"{way}{seed}"))).rows:
            continue
        old = random.sample(model.rows, min(len(model.rows), random.choice([0, 0, 3])))
        instance, seen = model.instance(old), model.tuples_in(old)
        wanted, k = model.tuples_in(model.rows) - seen, random.choice([None, None, 1, 7, 60, 5000])
        answer = dtk.solve(instance, k, seed=seed, max_steps=20_000, certify=True)
        decoded = dtk.decode(answer, uncovered=True)
        for solution in decoded["solutions"]:
            new = model.tuples_in([row := tuple(solution["row"].items())]) - seen
            assert row in model.rows and solution["gain"] == len(new)
            seen |= new
        assert answer.total == len(wanted) and answer.cost == len(wanted - seen)
        assert {tuple(cells.items()) for cells in decoded["missing"]} == wanted - seen
        assert not answer.cost or k is not None
        assert dtk.check(instance, answer)


@pytest.mark.parametrize("way", ["tables", "lists"])
def test_threads_and_instructions_change_no_row(way, monkeypatch):
    build_by_columns(monkeypatch, way)
    instance = dtk.encode_model(dtk.read_model(levels="5,4,3^3,2^14"), 4, encoding="implicit")
    first = dtk.solve(instance, max_steps=0, threads=1)
    shrunk = dtk.solve(instance, max_steps=200_000, threads=2)
    monkeypatch.setattr(tunables, "PORTABLE", True)
    assert dtk.solve(instance, max_steps=200_000, threads=1) == shrunk
    assert len(shrunk.solutions) < len(first.solutions) and not shrunk.cost


def test_an_answer_to_listed_tuples_starts_a_search_on_stated_ones(monkeypatch):
    text = "a: 1, 2, ~3\nb: 1, 2\nc: 1, 2, 3\nd: 1, 2\n{ a, b, c } @ 3"
    model = dtk.read_model(stream(text), format="pict")
    listed = dtk.encode_model(model, encoding="implicit")
    monkeypatch.setattr(covering, "LISTED_TUPLES", 0)
    stated = dtk.encode_model(model, encoding="implicit")
    assert stated.tuples.strength and not listed.tuples.strength
    assert stated.spelled_out().checksum() == listed.spelled_out().checksum()
    old = dtk.solve(listed, max_steps=10_000)
    assert len(dtk.solve(stated, start=[old], max_steps=0).solutions) <= len(old.solutions)


def test_a_model_past_the_bits_gets_its_rows(monkeypatch):
    monkeypatch.setattr(limits, "MAX_IMPLICIT_WORDS", 100)
    monkeypatch.setattr(covering, "LISTED_TUPLES", 0)
    instance = dtk.encode_model(dtk.read_model(levels="5,4,3^2,2^6"), 4, encoding="implicit")
    answer = dtk.solve(instance, max_steps=0)
    assert (answer.cost, answer.k_bound) == (0, 180) and len(answer.solutions) < 220


def test_too_many_rows_or_tuples_are_refused_at_once():
    assert b"at least 2,985,984 rows" in sh("dtk-suite --levels 12^8 -t 6", code=2).stderr
    assert b"too many tuples" in sh("dtk-suite --levels 3^500 -t 5", code=2).stderr


def test_few_tuples_that_need_many_rows_are_not_listed():
    instance = dtk.encode_model(dtk.read_model(levels="2^4,11,12,15"), 6, encoding="implicit")
    answer = dtk.solve(instance, max_steps=0)
    assert (instance.tuples.strength, answer.cost, answer.k_bound) == (6, 0, 15_840)


def test_an_array_from_algebra_is_still_found():
    instance = dtk.encode_model(dtk.read_model(levels="7^8"), 4, encoding="implicit")
    answer = dtk.solve(instance, max_steps=0)
    assert (len(answer.solutions), answer.k_bound, answer.cost) == (7**4, 7**4, 0)


def test_stated_groups_and_negative_values_survive_the_stream(monkeypatch):
    monkeypatch.setattr(covering, "LISTED_TUPLES", 0)
    text = "a: 1, 2, ~3\nb: 1, 2\nc: 1, 2, 3\nd: 1, 2\n{ a, b, c } @ 3"
    instance = dtk.encode_model(dtk.read_model(stream(text), format="pict"), encoding="implicit")
    saved = written(dtk.write_instance, instance)
    assert saved.startswith(b"c dtk format 3\n")
    assert dtk.read_instance(stream(saved.decode())).checksum() == instance.checksum()
    for old, new in ((b'"negative":[2]', b'"negative":[10]'), (b"[[[0,1,2],3,", b"[[[0,1,4],3,")):
        with pytest.raises(dtk.InputError, match="altered"):
            dtk.read_instance(stream(saved.replace(old, new).decode()))


def test_a_suite_that_grows_shows_its_rows_and_coverage():
    shape = recognise(dtk.encode_model(dtk.read_model(levels="2^4"), encoding="implicit"))
    board = Fewest(shape, Fraction(1))
    board.offer([shape.native.row_of_values([value] * 4, 0) for value in (0, 1)])
    assert _describe(board.progress(1.0, None)) == "2 solutions cover at least 50.0%, 1.0 s"


def test_what_existing_rows_miss_is_counted_by_columns_and_listed_only_if_few(tmp_path):
    (tmp_path / "had").write_text("\t".join(f"p{at}" for at in range(20)) + "\n" + "0\t" * 20)
    done = sh("dtk-suite --levels 5^20 -t 5 -k 0 --existing had --format json", cwd=tmp_path)
    assert b'"existing": {"rows": 1, "covered": 15504}' in done.stdout
    assert b"are not listed" in done.stderr and b"missing" not in done.stdout


def test_an_illegal_row_is_found_among_many_of_a_wide_column():
    instance = dtk.encode_model(dtk.read_model(levels="200,2"), encoding="implicit")
    random = Random(0)
    for place in random.sample(range(150), 30):
        rows = [[random.randint(1, 200), 201] for _ in range(150)]
        assert instance.find_illegal(Solutions.with_true(rows, 202)) is None
        rows[place] = [*sorted(random.sample(range(1, 201), 2)), 202]
        assert instance.find_illegal(Solutions.with_true(rows, 202)) == place
