"""What the `c dtk` comments carry from stage to stage. dtk-streams(5) defines them."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import Any, NamedTuple, TypeVar

from dtk_tools import limits
from dtk_tools.instances.graphs.names import Run
from dtk_tools.instances.tuples.wanted import Group, require_few_values

T = TypeVar("T")
# A parameter's name and values, each of which is a name or a list of aliases.
Spelled = tuple[str, list[str | list[str]]]
# Of an entry of a CI matrix's `include`: the values of the rows that it extends, or None for a job
# of its own, and the keys that it adds.
Matched = tuple[dict[str, list[str]] | None, dict[str, str]]


class Matrix(NamedTuple):
    """Every value is a piece of JSON text."""

    typed: dict[str, list[str]]
    include: list[dict[str, str]]
    matched: list[Matched] | None = None


class Existing(NamedTuple):
    rows: int
    covered: int


class Copies(NamedTuple):
    k: int
    ordering: int  # the last so many hard clauses break the symmetry


class Total(NamedTuple):
    settled: bool  # whether each uncovered tuple is known to be valid


class Goal(NamedTuple):
    """Where the fewest solutions were sought."""

    cover: float
    reached: bool
    k_bound: int


def _a(*kinds: type) -> Callable[[Any], Any]:
    def checked(value: Any) -> Any:
        if type(value) not in kinds or (type(value) is int and value < 0):
            raise TypeError(value)
        return value

    return checked


_text, _whole, _flag, _list, _map = _a(str), _a(int), _a(bool), _a(list), _a(dict)


def _each(parse: Callable[[Any], T]) -> Callable[[Any], list[T]]:
    return lambda values: list(map(parse, _list(values)))


def _record(kind: Callable[..., T], **parts: Callable[[Any], Any]) -> Callable[[Any], T]:
    return lambda given: kind(
        **{key: parts[key](given[key]) for key in parts if key in _map(given)}
    )


def _names(runs: Any) -> Any:
    for run in () if set(map(type, _list(runs))) <= {str} else runs:
        if type(run) is not str and len(_each(_whole)(run)) != 2:
            raise ValueError(run)
    return runs


def _parameter(given: Any) -> Spelled:
    name, values = _list(given)
    return _text(name), [v if type(v) is str else _each(_text)(v) for v in _list(values)]


def _group(given: Any) -> Group:
    columns, strength, replaces = _list(given)
    return Group(tuple(_each(_whole)(columns)), _whole(strength), _flag(replaces))


def _preference(given: Any) -> tuple[int, int]:
    value, weight = _each(_whole)(given)
    return value, min(weight, limits.MAX_PREFERENCE)


_PARSERS: dict[str, Callable[[Any], Any]] = {
    "kind": _text,
    "encoding": _text,
    "names": _names,
    "complement": _flag,
    "sets": _names,
    "levels": _each(_whole),
    "parameters": _each(_parameter),
    "hidden": _each(_parameter),
    "order": _each(_text),
    "matrix": _record(Matrix, typed=_map, include=_list, matched=_list),
    "strength": _whole,
    "groups": _each(_group),
    "preferred": _each(_preference),
    "tuples": _text,
    "keeps_rows": _flag,
    "required": _whole,
    "existing": _record(Existing, rows=_whole, covered=_whole),
    "set_ups": _whole,
    "source": _text,
    "expansion": _record(Copies, k=_whole, ordering=_whole),
    "unfinished": _text,
    "missing": _each(_each(_whole)),
    "implicit": _record(Total, settled=_flag),
    "abridged": _flag,
    "reasons": _map,
    "fewest": _record(Goal, cover=_a(int, float), reached=_flag, k_bound=_whole),
}


class Notes(NamedTuple):
    """Streams have them in this order. Solvers take no more than a hint from them."""

    kind: str | None = None  # a foreign formula has none
    encoding: str | None = None
    # Of a graph.
    names: list[Run] | None = None
    complement: bool = False
    # Of listed sets, whose elements have the `names`.
    sets: list[Run] | None = None
    # Of a test model.
    levels: list[int] | None = None
    parameters: list[Spelled] | None = None
    hidden: list[Spelled] | None = None
    order: list[str] | None = None
    matrix: Matrix | None = None
    strength: int | None = None
    groups: list[Group] | None = None
    preferred: list[tuple[int, int]] | None = None  # values, each with its weight
    tuples: str | None = None
    keeps_rows: bool = False
    required: int | None = None
    existing: Existing | None = None
    set_ups: int | None = None
    # Of any instance.
    source: str | None = None
    expansion: Copies | None = None
    # Of an answer.
    unfinished: str | None = None
    missing: list[list[int]] | None = None  # the uncovered tuples, where there are no bits for them
    implicit: Total | None = None
    abridged: bool = False
    fewest: Goal | None = None
    reasons: Mapping[str, Any] | None = None  # as they stand in the stream, for dtk-check to judge
    unknown: Mapping[str, Any] = {}  # to be passed on

    @classmethod
    def parse(cls, given: dict[str, Any]) -> Notes:
        """Raises ValueError with the key of a note that is not what it should be."""
        known = {}
        for key in _PARSERS.keys() & given:
            try:
                known[key] = _PARSERS[key](given[key])
            except (TypeError, ValueError):
                raise ValueError(key) from None
        return cls(**known, unknown={key: given[key] for key in given if key not in known})

    def as_json(self) -> dict[str, Any]:
        notes: dict[str, Any] = {"kind": "wcnf"}
        for key, value in self._asdict().items():
            if isinstance(value, Matrix | Existing | Copies | Total | Goal):
                notes[key] = {
                    name: part for name, part in value._asdict().items() if part is not None
                }
            elif key in _PARSERS and value is not None and value is not False:
                notes[key] = value
        return notes | dict(self.unknown)

    @property
    def shown(self) -> list[Spelled]:
        """The parameters that count. Those that have only levels are p0, p1 and so on."""
        if self.levels is None:
            return self.parameters or []
        require_few_values(sum(self.levels))
        values: dict[int, list[str | list[str]]] = {
            n: [*map(str, range(n))] for n in {*self.levels}
        }
        return [(f"p{at}", values[level]) for at, level in enumerate(self.levels)]

    @property
    def lists_vertices(self) -> bool:
        return (self.kind, self.encoding) == ("clique", "implicit")


NO_NOTES = Notes()
