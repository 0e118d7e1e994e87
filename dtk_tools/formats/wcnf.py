"""The instance stream: WCNF in the classic or the 2022 dialect."""

from __future__ import annotations

from typing import IO, Literal

from dtk_tools import limits
from dtk_tools.arguments import require, require_choice
from dtk_tools.errors import InputError
from dtk_tools.formats.comments import (
    Comments,
    comment_lines,
    cut_short,
    notes_in,
    parse_comments,
    whole_numbers,
)
from dtk_tools.formats.graph_stream import read_if_graph, write_graph
from dtk_tools.formats.misplaced import (
    binary_dimacs_preamble,
    is_list_of_sets,
    is_pairs,
    refuse,
    require_content,
)
from dtk_tools.formats.sink import Target, open_sink
from dtk_tools.formats.source import Input, Source
from dtk_tools.formats.tuple_stream import tuple_instance, without_header, write_tuples
from dtk_tools.formats.unread import refuse_text
from dtk_tools.instances.expanding import Expansion
from dtk_tools.instances.graphs.instance import GraphInstance
from dtk_tools.instances.instance import ClauseInstance, Instance
from dtk_tools.instances.notes import Notes
from dtk_tools.instances.tuples.instance import TupleInstance
from dtk_tools.native import _core
from dtk_tools.native._core import Formula

Dialect = Literal["classic", "2022"]


def read_instance(file: Input = None) -> Instance:
    """Reads WCNF or CNF, plain or compressed, from a path, a binary stream or stdin."""
    return parse_instance(Source.open(file))


def parse_instance(source: Source) -> Instance:
    if binary_dimacs_preamble(source) or is_pairs(source):
        raise refuse(source, "graph")
    if graph := read_if_graph(source):
        return graph
    data, implicit = without_header(source)
    try:
        with source.native_errors():
            formula, comments, header_line, num_vars, num_clauses, past_top = _core.read_wcnf(
                data, limits.MAX_VARIABLES
            )
    except InputError:
        _refuse_by_name(source)
        raise
    notes = parse_comments(source, comments)
    clauses = len(formula.hard) + len(formula.soft)
    if past_top:
        weightless = ", and a soft clause weighs 0" if formula.weights.has_zero else ""
        source.warn(
            f"this weight exceeds top, so its clause is hard{weightless}; "
            "if it is meant to be soft, raise top in the 'p' line",
            past_top,
        )
    if notes:
        _check_own_stream(source, formula, notes)
        if implicit:
            return tuple_instance(source, formula, notes, implicit)
        if "implicit" in notes:
            raise cut_short(source, detail=" (no 'p tuples' line)")
        if header_line and (num_vars, num_clauses) != (formula.num_vars, clauses):
            raise cut_short(source, header_line, " (its 'p' line has other counts)")
    elif header_line:
        if formula.num_vars > num_vars:
            source.warn(
                f"the header says {num_vars} variables, but {formula.num_vars} occurs", header_line
            )
        if clauses != num_clauses:
            source.warn(
                f"the header says {num_clauses} clauses, but there are {clauses}", header_line
            )
        formula.widen(num_vars)
    elif not clauses:
        # Every line began like a comment, as those of a CSV file or a model may.
        for number, line in source.lines():
            if line.strip() and line.split()[0] not in ("c", "C"):
                _refuse_by_name(source)
                raise source.error("no clause in the whole input; give a CNF or WCNF file", number)
    return ClauseInstance(formula, notes_in(source, notes, "size") if notes else Notes())


def _refuse_by_name(source: Source) -> None:
    """Of an input that is no instance, says what it is, if that can be told."""
    refuse_text(source.data, source.name)
    require_content(source, "instance", unsure=True)
    if is_list_of_sets(source):
        raise refuse(source, "sets")


def _check_own_stream(source: Source, formula: Formula, notes: Comments) -> None:
    if "answer" in notes:
        require_content(source, "instance")
    num_vars, hard, soft = whole_numbers(
        source, notes, "size", vars=limits.MAX_VARIABLES, hard=2**31, soft=2**31
    )
    if (hard, soft) != (len(formula.hard), len(formula.soft)) or formula.num_vars > num_vars:
        raise source.error(
            f"the stream was cut short or altered: it announces {hard} hard and {soft} soft clauses "
            f"on {num_vars} variables, and has {len(formula.hard)} and {len(formula.soft)}; rerun "
            "the command that wrote it, or after an edit remove its 'c dtk' lines",
            source.data.count(b"\n", 0, -1) + 1,
        )
    if "expansion" in notes:
        whole_numbers(source, notes, "expansion", k=limits.MAX_K, ordering=hard)
    formula.widen(num_vars)


def write_instance(
    instance: Instance | Expansion, file: Target = None, *, dialect: Dialect = "classic"
) -> None:
    """Writes to a path (whole or not at all), a binary stream or stdout."""
    require("instance", instance, Instance, Expansion)
    require_choice("dialect", dialect, ("classic", "2022"))
    with open_sink(file) as stream:
        match instance:
            case Expansion():
                write_wcnf(instance, stream, dialect, expanded=True)
            case GraphInstance():
                write_graph(instance, stream)
            case TupleInstance():
                write_tuples(instance, stream)
            case _:
                write_wcnf(Expansion(instance.spelled_out(), 1), stream, dialect)


def write_wcnf(
    expansion: Expansion,
    stream: IO[bytes],
    dialect: Dialect,
    *,
    expanded: bool = False,
    comments: bool = True,
) -> None:
    formula, k = expansion.instance.formula, expansion.k
    ordering = expansion.ordering_clauses()
    num_vars, hard, soft = (
        k * formula.num_vars,
        k * len(formula.hard) + len(ordering),
        len(formula.soft),
    )
    if comments:
        notes = expansion.instance.notes.as_json()
        if expanded:
            notes["expansion"] = {"k": k, "ordering": len(ordering)}
        # The size comes last, so that a stream which has it has all its notes.
        notes["size"] = {"vars": num_vars, "hard": hard, "soft": soft}
        stream.writelines(comment_lines(notes))
    mark = "h"
    if dialect == "classic":
        mark = str(formula.weights.total + 1)
        stream.write(f"p wcnf {num_vars} {hard + soft} {mark}\n".encode())
    _core.write_clauses(formula, k, ordering, mark, stream.write)
