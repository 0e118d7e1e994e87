"""Diversified top-k covering arrays as an instance, which wants each valid tuple covered."""

from __future__ import annotations

from collections.abc import Sequence
from numbers import Integral
from typing import Literal

from dtk_tools import limits
from dtk_tools.arguments import require
from dtk_tools.errors import InputError, counted, log
from dtk_tools.instances.formula import as_lists
from dtk_tools.instances.instance import ClauseInstance, Instance
from dtk_tools.instances.model import Model, Parameter
from dtk_tools.instances.notes import Existing, Matrix, Notes, Spelled
from dtk_tools.instances.solutions import Solutions
from dtk_tools.instances.tuples.instance import TupleInstance
from dtk_tools.instances.tuples.wanted import (
    Tuples,
    count_tuples,
    fits_in_bits,
    lattice_words,
    require_few_for_columns,
)
from dtk_tools.native._core import Ragged
from dtk_tools.problems.models.constraints import RowClauses
from dtk_tools.problems.models.hiding import hidden_last
from dtk_tools.problems.models.validity import Legality, values_of

Encoding = Literal["auto", "compact", "implicit", "paper"]
ENCODINGS = ("auto", "compact", "implicit", "paper")
DEFAULT_STRENGTH = 2


def encode_model(
    model: Model, strength: int | None = None, *, encoding: Encoding = "auto"
) -> Instance:
    """`strength` overrides the model's own. Tuples that existing tests cover are left out."""
    require("model", model, Model)
    require("strength", strength, Integral, None)
    if encoding not in ENCODINGS:
        raise InputError(f"unknown encoding '{encoding}'; use {', '.join(ENCODINGS)}")
    strength = checked_strength(model, strength)
    levels = [level for column, level in enumerate(model.levels) if column not in model.hidden]
    candidates = count_tuples(levels, strength)
    if encoding == "auto":
        large = candidates > min(limits.MAX_TUPLES, limits.MAX_TUPLE_CELLS // strength)
        encoding = "implicit" if large or model.required else "compact"
    if encoding == "paper" and (model.num_constraints or model.has_negative):
        raise InputError(
            "the paper's encoding cannot express constraints or negative values; use --encoding compact"
        )
    if encoding != "implicit":
        limits.require_within(
            candidates,
            limits.MAX_TUPLES,
            "the model has too many tuples",
            "use --encoding implicit, or lower -t",
        )
    stated = implicit_instance(model, strength, warns=True)
    if encoding == "implicit":
        size = None if stated.tuples.strength else len(stated.tuples.listed)
        log.info("%s", _summary(model, stated.notes, levels, strength, size))
        return stated
    instance = (
        _in_the_papers_encoding(stated, levels) if encoding == "paper" else stated.spelled_out()
    )
    log.info("%s", _summary(model, instance.notes, levels, strength, len(instance.formula.soft)))
    return instance


def checked_strength(model: Model, strength: int | None) -> int:
    count = len(model.parameters) - len(model.hidden)
    if strength is None:
        strength = model.strength or min(DEFAULT_STRENGTH, count)
    if not 1 <= strength <= count:
        raise InputError(
            f"strength {strength} with {counted(count, 'parameter')}; use -t from 1 to {count}"
        )
    limits.require_within(strength, limits.MAX_STRENGTH, "the strength is too high", "lower -t")
    return strength


def implicit_instance(model: Model, strength: int, *, warns: bool = False) -> TupleInstance:
    """With `warns`, values that no row can have are named."""
    model = hidden_last(model)
    is_stated = _can_be_stated(model, strength)
    clauses = RowClauses(model)
    formula = clauses.formula()
    legality = Legality(model, clauses, formula)
    if warns:
        legality.warn_of_dead_values()
    tuples = _given_rows(legality.with_legal_tests(), clauses, strength)
    notes, num_rows = _notes(model, strength), len(tuples.covered)
    if is_stated:
        rows = Solutions.with_true(
            ([v + 1 for v in row] for row in as_lists(tuples.covered)), formula.num_vars
        )
        covered = TupleInstance(formula, notes, tuples._replace(covered=Ragged())).covered_by(rows)
    else:
        from dtk_tools.problems.models.listed import Signs, listed_tuples

        listed, bitmap, covered = listed_tuples(
            formula, Signs(model, clauses), tuples, notes.groups or []
        )
        tuples = Tuples(tuples.levels, len(tuples.levels), 0, Ragged(), listed, tuples.required)
        notes = notes._replace(tuples=bitmap)
    if tuples.required:
        notes = notes._replace(keeps_rows=True, required=len(tuples.required))
    if model.existing:
        notes = notes._replace(existing=Existing(num_rows, covered))
    return TupleInstance(formula, notes, tuples)


def stated_instance(model: Model, strength: int) -> TupleInstance:
    """Of a model that has only parameters, whether or not its tuples fit into lines of bits."""
    clauses = RowClauses(model := hidden_last(model))
    return TupleInstance(
        clauses.formula(), _notes(model, strength), _given_rows(model, clauses, strength)
    )


def _can_be_stated(model: Model, strength: int) -> bool:
    """Whether simply all tuples of the strength are wanted, and are best held as bits."""
    if strength == 1 or model.groups or model.has_negative:
        return False
    levels = model.levels[: len(model.parameters) - len(model.hidden)]
    # A high strength on few columns has far fewer tuples than lines of bits.
    few = min(limits.MAX_TUPLES, lattice_words(sum(levels), strength) // 8)
    if count_tuples(levels, strength) <= few:
        return False
    if not fits_in_bits(levels, strength):
        require_few_for_columns(levels, strength)
    return True


def _given_rows(model: Model, clauses: RowClauses, strength: int) -> Tuples:
    rows = [values_of(test, clauses) for test in model.existing]
    required = sorted({tuple(values_of(test, clauses)) for test in model.required} - {()})
    levels, shown = (
        model.levels + [2] * model.has_negative,
        len(model.parameters) - len(model.hidden),
    )
    return Tuples(levels, shown, strength, Ragged(rows), Ragged(), Ragged(required))


def _notes(model: Model, strength: int) -> Notes:
    def spelled(parameters: Sequence[Parameter]) -> list[Spelled]:
        return [
            (p.name, [names[0] if len(names) == 1 else names for names in p.values])
            for p in parameters
        ]

    shown = len(model.parameters) - len(model.hidden)
    counting, levels = model.parameters[:shown], model.levels[:shown]
    is_plain = counting == Model.from_levels(levels).parameters
    groups = [
        g._replace(strength=g.strength or min(strength, len(g.columns))) for g in model.groups
    ]
    return Notes(
        "ca",
        "implicit",
        levels=levels if is_plain else None,
        parameters=None if is_plain else spelled(counting),
        hidden=spelled(model.parameters[shown:]) or None,
        order=model.order if model.hidden else None,
        matrix=_matrix(model) if any(parameter.typed for parameter in model.parameters) else None,
        strength=strength,
        groups=groups or None,
    )


def _matrix(model: Model) -> Matrix:
    return Matrix(
        {parameter.name: list(parameter.typed) for parameter in model.parameters},
        [entry.written for entry in model.includes],
        [(entry.rows, entry.keys) for entry in model.includes] or None,
    )


def _in_the_papers_encoding(instance: TupleInstance, levels: Sequence[int]) -> ClauseInstance:
    from dtk_tools.instances.tuples.spelling import wanted_tables
    from dtk_tools.problems.models.disagreements import paper_encoding

    tables, notes = wanted_tables(instance.formula, instance.tuples, instance.notes)
    return ClauseInstance(paper_encoding(tables, levels), notes._replace(encoding="paper"))


def _summary(
    model: Model, notes: Notes, levels: list[int], strength: int, wanted: int | None
) -> str:
    """`wanted` is the number of tuples, if they were listed."""
    summary = f"{counted(len(levels), 'parameter')}, "
    summary += f"{len(model.hidden):,} more that do not count, " if model.hidden else ""
    summary += f"{counted(model.num_constraints, 'constraint')}, strength {strength}: "
    existing, candidates = notes.existing, count_tuples(levels, strength)
    if wanted is None:
        summary += f"{'at most ' if model.num_constraints else ''}{counted(candidates, 'tuple')}, left implicit"
    else:
        valid = wanted + (existing.covered if existing else 0)
        summary += counted(valid, "valid tuple")
        summary += (
            f" ({candidates - valid:,} excluded)" if valid < candidates and not model.groups else ""
        )
    if existing:
        summary += f", of which {existing.covered:,} are covered by {counted(existing.rows, 'existing row')}"
    return summary
