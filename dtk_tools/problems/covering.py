"""Diversified top-k covering arrays as an instance: a soft clause for each valid tuple."""

from __future__ import annotations

from collections.abc import Sequence
from numbers import Integral
from typing import Literal

import numpy as np

from dtk_tools import limits
from dtk_tools.arguments import (
    require,
)
from dtk_tools.errors import InputError, counted, located, log
from dtk_tools.formats.comments import pack_bits
from dtk_tools.formula import Instance, Notes
from dtk_tools.model import Model
from dtk_tools.native._core import Formula, Ragged, Weights
from dtk_tools.problems import tuples
from dtk_tools.problems.constraints import RowClauses
from dtk_tools.problems.tuples import Mask, Table
from dtk_tools.problems.validity import Validity, conflicting, no_row_error, quote

Encoding = Literal["compact", "paper"]
DEFAULT_STRENGTH = 2
_SHOWN_VALUES = 8


def encode_model(
    model: Model, strength: int | None = None, *, encoding: Encoding = "compact"
) -> Instance:
    """`strength` overrides the model's own. Tuples that existing tests cover are left out."""
    require("model", model, Model)
    require("strength", strength, Integral, None)
    levels = model.levels
    if strength is None:
        strength = model.strength or min(DEFAULT_STRENGTH, len(levels))
    if not 1 <= strength <= len(levels):
        raise InputError(
            f"strength {strength} with {counted(len(levels), 'parameter')}; use -t from 1 to {len(levels)}"
        )
    if encoding not in ("compact", "paper"):
        raise InputError(f"unknown encoding '{encoding}'; use compact or paper")
    groups = [
        group._replace(strength=group.strength or min(strength, len(group.columns)))
        for group in model.groups
    ]
    tables = tuples.candidate_tuples(levels, strength, groups)
    clauses = RowClauses(model)
    if encoding == "paper" and (model.constraints or clauses.negative):
        raise InputError(
            "the paper's encoding cannot express constraints or negative values; use --encoding compact"
        )

    rules = _Rules(
        model, clauses, [(range(len(levels)), strength), *(group[:2] for group in groups)]
    )
    valid = [rules.valid(table) for table in tables]
    rows = rules.legal_tests()
    wanted = [mask & ~rules.covered(table, rows) for table, mask in zip(tables, valid, strict=True)]
    candidates, num_valid, num_wanted = (sum(map(len, tables)), _count(valid), _count(wanted))

    notes: Notes = {"kind": "ca", "encoding": encoding, **_names(model), "strength": strength}
    if groups:
        notes["groups"] = groups
    if num_wanted < candidates:
        notes["tuples"] = pack_bits((np.concatenate(wanted).astype(np.uint8) + ord("0")).tobytes())
    summary = (
        f"{counted(len(levels), 'parameter')}, {counted(len(model.constraints), 'constraint')}, "
    )
    summary += f"strength {strength}: {counted(num_valid, 'valid tuple')}"
    summary += f" ({candidates - num_valid:,} excluded)" if num_valid < candidates else ""
    if model.existing:
        notes["existing"] = {"rows": len(rows), "covered": num_valid - num_wanted}
        summary += f", of which {num_valid - num_wanted:,} are covered by {counted(len(rows), 'existing row')}"
    log.info("%s", summary)
    tables = [table[mask] for table, mask in zip(tables, wanted, strict=True)]
    return Instance(
        _compact(tables, clauses) if encoding == "compact" else _paper(tables, levels), notes
    )


def _count(masks: Sequence[Mask]) -> int:
    return sum(int(mask.sum()) for mask in masks)


def _names(model: Model) -> Notes:
    if model.parameters == Model.from_levels(model.levels).parameters:
        return {"levels": model.levels}
    spelled = [
        [p.name, [names[0] if len(names) == 1 else names for names in p.values]]
        for p in model.parameters
    ]
    return {"parameters": spelled}


class _Rules:
    """What the constraints and the negative values mean for tuples and for existing tests."""

    def __init__(
        self, model: Model, clauses: RowClauses, wanted: Sequence[tuple[Sequence[int], int]]
    ) -> None:
        self._model, self._clauses = model, clauses
        self._size = clauses.first[-1]
        self._any = self._positive = None
        if model.constraints or clauses.negative:
            self._any = self._positive = Validity(clauses)
            if not self._any.allows(()):
                raise no_row_error(model, clauses)
            if clauses.negative:
                self._positive = Validity(clauses, positive_rows=True)
            for validity in {self._any, self._positive}:
                for columns, strength in wanted:
                    validity.explore(columns, strength)
            self._warn_of_dead_values(self._any)

    def valid(self, table: Table) -> Mask:
        """A tuple of positive values has to be in a row of positive values."""
        if self._any is None or self._positive is None:
            return np.ones(len(table), bool)
        invalid = tuples.containing(table, self._any.excluded, self._size)
        if self._clauses.negative:
            positive = ~_has_negative(table, self._clauses)
            invalid |= positive & tuples.containing(table, self._positive.excluded, self._size)
        return ~invalid

    def legal_tests(self) -> list[list[int]]:
        rows = []
        for test in self._model.existing:
            values = [self._clauses.first[column] + value for column, value in test.cells.items()]
            if self._any is None or self._any.allows(values):
                rows.append(values)
                continue
            broken = quote(conflicting(self._model, self._clauses, values))
            cause = (
                f"breaks the constraint {broken}" if broken else "has more than one negative value"
            )
            log.warning("%s", located(f"this row {cause}; it is not counted", test.file, test.line))
        return rows

    def covered(self, table: Table, rows: list[list[int]]) -> Mask:
        covered = np.zeros(len(table), bool)
        negative = _has_negative(table, self._clauses)
        for values in rows:
            counts = negative if set(values).intersection(self._clauses.negative) else True
            covered |= tuples.within(table, values, self._size) & counts
        return covered

    def _warn_of_dead_values(self, validity: Validity) -> None:
        labels = [f"{p.name}={names[0]}" for p in self._model.parameters for names in p.values]
        dead = [labels[values[0]] for values in sorted(validity.excluded) if len(values) == 1]
        if dead:
            more = (
                f" and {len(dead) - _SHOWN_VALUES} more values" if len(dead) > _SHOWN_VALUES else ""
            )
            log.warning("no row can have %s%s", ", ".join(dead[:_SHOWN_VALUES]), more)


def _has_negative(table: Table, clauses: RowClauses) -> Mask:
    return np.asarray(np.isin(table, clauses.negative).any(axis=1))


def _ragged(table: Table) -> Ragged:
    starts = np.arange(len(table) + 1, dtype=np.uint32) * np.uint32(table.shape[1])
    return Ragged.from_bytes(table.astype(np.int32).tobytes(), starts.tobytes())


def _with_soft_tuples(hard: Ragged, first: int, count: int) -> Formula:
    soft = _ragged(np.arange(first, first + count, dtype=np.int32).reshape(-1, 1))
    return Formula(first + count - 1, hard, soft, Weights([1] * count))


def _compact(tables: Sequence[Table], clauses: RowClauses) -> Formula:
    """The value variables, helpers, and then a variable for each tuple, which implies its values."""
    hard = Ragged([*clauses.structure, *clauses.rules()])
    variable = first = clauses.num_vars + 1
    for table in tables:
        implied = table + 1
        if clauses.negative:
            sign = np.where(
                _has_negative(table, clauses), clauses.one_negative, clauses.all_positive
            )
            implied = np.column_stack([implied, sign.astype(np.int32)])
        own = np.repeat(
            np.arange(variable, variable + len(table), dtype=np.int32), implied.shape[1]
        )
        hard.extend(_ragged(np.column_stack([-own, implied.ravel()])))
        variable += len(table)
    return _with_soft_tuples(hard, first, variable - first)


def _paper(tables: Sequence[Table], levels: Sequence[int]) -> Formula:
    """A variable for each tuple, and a clause for each two that disagree on a parameter."""
    first = tuples.first_values(levels)
    column_of = np.repeat(np.arange(len(levels)), levels)
    values = np.concatenate([table.ravel() for table in tables])
    per_value = np.bincount(values, minlength=first[-1])
    per_column = np.bincount(column_of[values], minlength=len(levels))
    disagreements = int((per_value * (per_column[column_of] - per_value)).sum()) // 2
    limits.require_within(
        disagreements,
        limits.MAX_CLAUSES,
        "the paper's encoding has too many clauses",
        "use --encoding compact",
    )

    widths = np.concatenate([np.full(len(table), table.shape[1]) for table in tables])
    owners = np.repeat(np.arange(1, len(widths) + 1, dtype=np.int32), widths)
    by_value = owners[np.argsort(values, kind="stable")]
    starts = np.concatenate([[0], per_value.cumsum()])
    hard = Ragged()
    for variable, own in enumerate((row for table in tables for row in table.tolist()), 1):
        spans = [
            span
            for v in own
            for span in ((first[column_of[v]], v), (v + 1, first[column_of[v] + 1]))
        ]
        rivals = np.unique(np.concatenate([by_value[starts[a] : starts[b]] for a, b in spans]))
        rivals = rivals[rivals > variable]
        hard.extend(_ragged(-np.column_stack([np.full_like(rivals, variable), rivals])))
    return _with_soft_tuples(hard, 1, len(widths))
