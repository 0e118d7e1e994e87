"""What an answer claims, one claim after another."""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction
from functools import cached_property
from math import ceil, comb

import numpy as np

from dtk_tools.checking.proofs.asking import Effort
from dtk_tools.checking.proofs.ceilings import ceiling
from dtk_tools.checking.proofs.colourings import Conflicts
from dtk_tools.checking.proofs.counting import first_holders, truths
from dtk_tools.checking.proofs.cubes import Cube, Cubes
from dtk_tools.checking.proofs.doubts import Array, Doubt, Wrong, bits, flat, insist, wholes
from dtk_tools.checking.proofs.encodings import conflicts_of, graph_of
from dtk_tools.checking.proofs.graphs import Graph
from dtk_tools.checking.proofs.lists import SetList
from dtk_tools.checking.proofs.prices import Family
from dtk_tools.checking.proofs.tuples import Rows, Tuples, table_of
from dtk_tools.instances.answer import Answer
from dtk_tools.instances.graphs.instance import GraphInstance
from dtk_tools.instances.instance import ClauseInstance, Instance
from dtk_tools.instances.tuples.instance import TupleInstance


def _require(holds: object, otherwise: str) -> None:
    if not holds:
        raise Wrong(otherwise)


class Claims:
    def __init__(self, instance: Instance, answer: Answer, effort: Effort) -> None:
        self._instance, self._answer, self._effort = instance, answer, effort
        self._formula, self._reasons = instance.formula, answer.notes.reasons or {}
        self._obligatory = self._covered = 0

    def each(self) -> Iterator[str]:
        """Names a claim, and then checks it."""
        answer = self._answer
        yield "the solutions"
        _require(len(answer.gains) == len(answer.solutions) <= answer.k, "they are more than k")
        is_solved = bool(answer.solutions) or answer.k == 0
        _require(is_solved == (answer.status in ("optimal", "feasible")), "the status denies them")
        first = self._first
        yield "the counts"
        _require(answer.notes.missing is None or answer.notes.implicit, "'missing' does not fit")
        if isinstance(self._instance, TupleInstance):
            _require(answer.notes.unfinished in (None, "list", "count"), "'unfinished' is unknown")
            total = self._count_tuples()
        else:
            _require(
                not (answer.notes.unfinished or answer.notes.implicit),
                "only tuples may be left uncounted",
            )
            total = self._count(first, self._formula.weights.tolist())
        yield "the total"
        is_exact = answer.notes.implicit is None or answer.notes.implicit.settled
        _require(answer.total == total if is_exact else answer.total >= total, f"it is {total:,}")
        if answer.status == "unsatisfiable":
            yield '"unsatisfiable"'
            _require(self._cubes.asker("unsatisfiable").model([]) is None, "there is a solution")
            return
        yield "the bound"
        _require(answer.bound <= answer.cost, f"the solutions cost only {answer.cost:,}")
        insist(answer.status != "optimal" or answer.bound == answer.cost, "it is below the optimum")
        most = total + self._obligatory - answer.bound
        if answer.bound:
            self._require_below("bound", answer.k, most + 1)
        if (goal := answer.notes.fewest) is not None:
            yield "the share"
            _require(0 <= goal.cover <= 100, "it is no percentage")
            if isinstance(self._space, Cubes):
                self._space.settle()
            possible, covered = self._space.possible(), self._covered + self._obligatory
            reaches = is_solved and covered >= self._target(goal.cover, possible)
            _require(reaches or not goal.reached, "the solutions do not reach it")
            is_plain = answer.covered + self._obligatory >= self._target(goal.cover, most)
            _require(goal.reached or not (reaches and is_plain and is_exact), "it is reached")
            yield "k_bound"
            count = len(answer.solutions)
            _require(not reaches or goal.k_bound <= count, f"{count:,} reach the share")
            if goal.k_bound > (possible == 0):  # an answer has a solution even if that is of no use
                self._require_below("k_bound", goal.k_bound - 1, self._target(goal.cover, possible))

    @cached_property
    def _graph(self) -> tuple[Graph, Array]:
        if not isinstance(self._instance, GraphInstance):
            return graph_of(self._formula, self._effort)
        heads, tails = flat((graph := self._instance.graph).neighbours)
        edges = tails[tails < heads], heads[tails < heads]
        return Graph(self._effort, graph.weights.tolist(), *edges), np.arange(-1, len(graph))

    @cached_property
    def _cubes(self) -> Cubes:
        if isinstance(self._instance, TupleInstance):
            return Tuples(self._instance, self._effort)
        return Cubes.of(self._formula, self._effort)

    @cached_property
    def _set_list(self) -> SetList | None:
        is_said = self._reasons.get("shape") == "sets" or self._instance.notes.kind == "sets"
        is_plain = isinstance(self._instance, ClauseInstance)
        return SetList.of(self._formula, self._effort) if is_said and is_plain else None

    @cached_property
    def _space(self) -> Cubes | Graph | Conflicts | Family:
        """With what the solutions, and any witnesses, show to be possible."""
        if self._reasons.get("shape", "sets") == "sets" and self._set_list:
            return self._set_list.family
        if self._reasons.get("shape") == "cliques" or self._lists_cliques:
            return self._graph[0]
        if self._reasons.get("shape") == "conflicts" and not isinstance(
            self._instance, TupleInstance
        ):
            return conflicts_of(self._formula, self._effort)
        space = self._cubes
        if not isinstance(space, Tuples):
            held = np.maximum(self._first, self._witnessed[1])
            space.seen.update(space.cubes[at] for at in np.flatnonzero(held >= 0))
        if self._reasons.get("shape") == "rows":
            if not space.columns:
                space.set_columns(self._reasons["columns"])
            space.settle()
        return space

    @cached_property
    def _witnessed(self) -> tuple[Array, Array]:
        """The witnesses, and the first of them for each soft clause."""
        size = self._formula.num_vars
        lists = [wholes(some, size + 1) for some in self._reasons.get("witnesses", ())]
        table = table_of(lists, size)
        try:
            return table, first_holders(self._formula, table, self._effort, self._cubes.defined)
        except Wrong:
            raise Doubt("a witness breaks a hard clause") from None

    @property
    def _lists_cliques(self) -> bool:
        is_linear = self._answer.notes.abridged and self._answer.notes.encoding == "linear"
        return is_linear or isinstance(self._instance, GraphInstance)

    @cached_property
    def _first(self) -> Array:
        """For each soft clause, the first solution that has it. All are checked on the way."""
        solutions = self._answer.solutions
        if self._set_list:
            return self._set_list.first_holders(
                [*map(solutions.true_variables, range(len(solutions)))]
            )
        if not self._lists_cliques:
            defined = self._cubes.defined if self._answer.notes.abridged else {}
            return first_holders(self._formula, map(truths, solutions), self._effort, defined)
        (graph, vertex_of), (soft, owners) = self._graph, flat(self._formula.soft)
        insist((soft > 0).all() and (vertex_of[soft] >= 0).all(), "the encoding is not linear")
        chosen = (vertex_of[solutions.true_variables(at)] for at in range(len(solutions)))
        cliques = [sorted(some[some >= 0].tolist()) for some in chosen]
        if (at := graph.non_clique(cliques)) is not None:
            raise Wrong(f"solution {at + 1:,} is no clique")
        by_vertex, first = np.full(len(graph.weights), -1), np.full(len(self._formula.soft), -1)
        for at in reversed(range(len(cliques))):
            by_vertex[cliques[at]] = at
        first[owners] = by_vertex[vertex_of[soft]]
        return first

    def _count(self, first: Array, weights: list[int]) -> int:
        gains = np.zeros(len(self._answer.solutions) + 1, np.uint64)
        np.add.at(gains, first, np.array(weights, np.uint64))
        self._require_gains(gains[:-1].tolist())
        missed = ((first < 0) + np.uint8(ord("0"))).tobytes()
        _require(
            self._answer.missed == missed or self._answer.notes.unfinished, "others are missed"
        )
        return sum(weights)

    def _require_gains(self, gains: list[int]) -> None:
        self._covered, may_be_low = sum(gains), self._answer.notes.unfinished == "count"
        for at, (found, claimed) in enumerate(zip(gains, self._answer.gains, strict=True), 1):
            holds = found >= claimed if may_be_low else found == claimed
            _require(holds, f"solution {at:,} adds {found:,}, not {claimed:,}")

    def _count_tuples(self) -> int:
        space, answer = self._cubes, self._answer
        assert isinstance(space, Tuples)
        table, size = [*map(truths, answer.solutions), *self._witnessed[0]], len(answer.solutions)
        rows = Rows(np.array(table, bool).reshape(len(table), space.num_vars + 1))
        holders = [rows.having(cube) for cube in space.cubes]
        space.seen.update(cube for cube, some in zip(space.cubes, holders, strict=True) if some)
        first = np.array([(some & -some).bit_length() - 1 for some in holders], int)
        first[first >= size] = -1
        first, required = np.split(first, [len(first) - len(space.required)])
        _require(not size or (required >= 0).all(), "a required row is missing")
        self._obligatory = space.obligatory
        _require(bool(space.strength) == bool(answer.notes.implicit), "'implicit' does not fit")
        if not space.strength:
            return self._count(first, [1] * len(first))
        gains, missed = space.count(rows, size)
        self._require_gains(gains)
        if answer.notes.missing is not None:
            found = ([x - 1 for x in (*own, last)] for own in missed for last in bits(missed[own]))
            given = ([v for v in own if v < space.num_shown] for own in answer.notes.missing)
            _require(sorted(found) == sorted(given), "other tuples are missed")
        if not answer.notes.unfinished:
            self._require_missed(missed, space)
        return sum(mask.bit_count() for mask in space.wanted.values())

    def _require_missed(self, missed: dict[Cube, int], space: Tuples) -> None:
        """Each prefix has a line of bits, in colexicographic order. Invalid tuples may be among
        them until the total is settled."""
        given, width = self._answer.missed, 8 * -(-space.num_shown // 64)
        for prefix, mask in missed.items():
            start = width * sum(comb(value - 1, at) for at, value in enumerate(prefix, 1))
            line = int.from_bytes(given[start : start + width], "little") << 1
            _require(line & mask == mask, "a missed tuple is not listed")
        ones = int.from_bytes(given).bit_count()
        _require(ones == space.strength * self._answer.cost, "other tuples are missed")

    def _target(self, percent: float, possible: int) -> int:
        """What existing tests cover counts on both sides."""
        share, existing = Fraction(str(percent)) / 100, self._instance.notes.existing
        fixed, before = self._obligatory, existing.covered if existing else 0
        return fixed + max(0, ceil(share * (possible - fixed + before)) - before)

    def _require_below(self, key: str, k: int, weight: int) -> None:
        """No k solutions cover `weight`."""
        if k == 0 or self._space.possible() < weight:
            return _require(weight > 0, "no solution is needed")
        insist(key in self._reasons, "it has no reason; use dtk-solve or memkc with --certify")
        most = ceiling(self._space, self._reasons[key], k)
        insist(most < weight, f"its reason allows {k:,} to cover {most - weight + 1:,} too much")
