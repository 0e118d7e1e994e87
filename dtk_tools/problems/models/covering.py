"""Diversified top-k covering arrays as an instance, which wants each valid tuple covered."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import accumulate
from numbers import Integral
from typing import Literal

from dtk_tools import limits
from dtk_tools.arguments import require
from dtk_tools.errors import InputError, counted, log
from dtk_tools.instances.instance import ClauseInstance, Instance
from dtk_tools.instances.model import Model, Parameter
from dtk_tools.instances.notes import Existing, Matrix, Notes, Spelled
from dtk_tools.instances.tuples.families import least_rows, num_candidates, require_few_for_columns
from dtk_tools.instances.tuples.instance import TupleInstance
from dtk_tools.instances.tuples.wanted import Tuples, count_tuples, fits_in_bits, is_sparse
from dtk_tools.native._core import Ragged
from dtk_tools.problems.models.constraints import RowClauses
from dtk_tools.problems.models.hiding import hidden_last
from dtk_tools.problems.models.validity import Legality

Encoding = Literal["auto", "compact", "implicit", "paper"]
ENCODINGS = ("auto", "compact", "implicit", "paper")
DEFAULT_STRENGTH = 2
# Up to so many, tuples that lines of bits do not suit are listed. Packing them takes a pass for
# each row, so they are not where their number times the rows is large.
LISTED_TUPLES, LISTED_VISITS = 300_000, 100_000_000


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
    stated = implicit_instance(model, strength, warns=True)
    candidates = (
        num_candidates(stated.tuples) if stated.tuples.strength else count_tuples(levels, strength)
    )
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
    if encoding == "implicit":
        size = None if stated.tuples.strength else len(stated.tuples.listed)
        log.info("%s", _summary(model, stated.notes, candidates, size))
        return stated
    instance = (
        _in_the_papers_encoding(stated, levels) if encoding == "paper" else stated.spelled_out()
    )
    log.info("%s", _summary(model, instance.notes, candidates, len(instance.formula.soft)))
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
    legality, notes = Legality(model), _notes(model, strength)
    clauses, formula = legality.clauses, legality.formula
    tuples = _statement(model, clauses, notes)
    is_stated = _stays_stated(tuples)
    if warns:
        legality.warn_of_dead_values()
    existing, required = legality.legal_values()
    instance = TupleInstance(
        formula, notes, tuples._replace(covered=Ragged(existing), required=Ragged(required))
    )
    instance, covered = (instance, instance.count_existing()) if is_stated else instance.listed()
    if required:
        instance = instance.noting(keeps_rows=True, required=len(required))
    return instance.noting(existing=Existing(len(existing), covered) if model.existing else None)


def stated_instance(model: Model, strength: int) -> TupleInstance:
    """Of a model that has only parameters, whether or not its tuples fit into lines of bits."""
    clauses, notes = RowClauses(model := hidden_last(model)), _notes(model, strength)
    return TupleInstance(clauses.formula(), notes, _statement(model, clauses, notes))


def _stays_stated(tuples: Tuples) -> bool:
    """Otherwise its tuples are best listed. Raises InputError if they are too many for either."""
    levels, strength, count = tuples.shown_levels, tuples.strength, num_candidates(tuples)
    if strength == 1 and not tuples.groups:
        return False
    if tuples.is_plain and fits_in_bits(levels, strength) and not is_sparse(levels, strength):
        return True
    if count <= min(limits.MAX_TUPLES, LISTED_TUPLES, LISTED_VISITS // max(1, least_rows(tuples))):
        return False
    try:
        require_few_for_columns(tuples)
    except InputError:
        if count <= limits.MAX_TUPLES:
            return False
        if not (tuples.is_plain and fits_in_bits(levels, strength)):
            raise
    return True


def _statement(model: Model, clauses: RowClauses, notes: Notes) -> Tuples:
    negative = [
        first + value
        for first, parameter in zip(clauses.first, model.parameters, strict=False)
        for value in sorted(parameter.negative | parameter.implies_negative)
    ]
    levels, shown = model.levels + [2] * model.has_negative, len(model.levels) - len(model.hidden)
    lists, groups = (Ragged(), Ragged(), Ragged()), notes.groups or ()
    return Tuples(levels, shown, notes.strength or 0, *lists, groups, negative)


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
        preferred=[
            (first + value, weight)
            for first, parameter in zip(
                accumulate(model.levels, initial=0), model.parameters, strict=False
            )
            for value, weight in parameter.weights.items()
        ]
        or None,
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

    instance = instance if instance.tuples.is_plain else instance.listed()[0]
    tables, notes = wanted_tables(instance.formula, instance.tuples, instance.notes)
    return ClauseInstance(
        paper_encoding(tables, levels), notes._replace(encoding="paper", preferred=None)
    )


def _summary(model: Model, notes: Notes, candidates: int, wanted: int | None) -> str:
    """`wanted` is the number of tuples, if they were listed."""
    summary = f"{counted(len(notes.shown), 'parameter')}, "
    summary += f"{len(model.hidden):,} more that do not count, " if model.hidden else ""
    summary += f"{counted(model.num_constraints, 'constraint')}, strength {notes.strength}: "
    existing = notes.existing
    if wanted is None:
        summary += "at most " if model.num_constraints or model.has_negative else ""
        summary += f"{counted(candidates, 'tuple')}, left implicit"
    else:
        valid = wanted + (existing.covered if existing else 0)
        summary += counted(valid, "valid tuple")
        summary += (
            f" ({candidates - valid:,} excluded)" if valid < candidates and not model.groups else ""
        )
    if existing:
        summary += f", of which {existing.covered:,} are covered by {counted(existing.rows, 'existing row')}"
    return summary
