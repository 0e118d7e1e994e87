"""Models that are only numbers: --levels, CASA and DIMACS feature models."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable

from dtk_tools.errors import InputError, counted, log
from dtk_tools.formats.source import Source
from dtk_tools.instances.model import (
    AnyOf,
    Cnf,
    Condition,
    Constraint,
    Model,
    Not,
    Parameter,
    has_value,
)
from dtk_tools.instances.tuples.wanted import require_few_values
from dtk_tools.native._core import Ragged

_LITERALS = re.compile(r"[ \t]*(-?[0-9]{1,9}([ \t]+|$))*+")
_PROJECTION = re.compile(r"\s*c\s+(?:ind|p\s+show)((?:\s+-?[0-9]+)+)\s*", re.IGNORECASE)
_KIND = re.compile(r"((choice|hidden)_)?((non)?bool|boolean|tristate|string|int|hex)|\[\(.*")


def parse_levels(text: str) -> list[int]:
    """
    >>> parse_levels("3^2,2")
    [3, 3, 2]
    """
    levels: list[int] = []
    for part in re.split(r"\s*,\s*|\s+", text.strip()):
        found = re.fullmatch(r"0*([1-9][0-9]{0,29})(?:\^0*([1-9][0-9]{0,29}))?", part)
        if not found:
            raise InputError(
                f"--levels: '{part[:30]}' is no count of values from 1; write it like 2,2,3 or 3^13,2^4"
            )
        level, times = int(found[1]), int(found[2] or 1)
        require_few_values(len(levels) + level * times)
        levels += [level] * times
    return levels


class _Words:
    def __init__(
        self, source: Source, lines: Iterable[tuple[int, str]], pattern: str = r"\S+"
    ) -> None:
        self._source = source
        self._words: list[tuple[int, str]] = [
            (number, word) for number, line in lines for word in re.findall(pattern, line)
        ]
        self._words.reverse()
        self.line = 1

    def __bool__(self) -> bool:
        return bool(self._words)

    def word(self, what: str, pattern: str) -> str:
        if not self._words:
            raise self._source.error(
                f"expected {what}, found the end; was the file cut short?", self.line
            )
        self.line, word = self._words.pop()
        if not re.fullmatch(pattern, word):
            raise self._source.error(f"expected {what}, found '{word[:30]}'; correct it", self.line)
        return word

    def number(self, what: str, least: int = 0, most: int | None = None) -> int:
        value = int(self.word(what, "-?[0-9]{1,30}"))
        if value < least or (most is not None and value > most):
            allowed = f"from {least}" + ("" if most is None else f" to {most}")
            raise self._source.error(
                f"expected {what} {allowed}, found {value}; correct it", self.line
            )
        return value

    def end(self, what: str) -> None:
        if self._words:
            raise self._source.error(
                f"more than the announced {what}; correct their number", self._words[-1][0]
            )


def read_casa(source: Source) -> Model:
    words = _Words(source, source.lines())
    strength, count = words.number("the strength", 1), words.number("the number of parameters", 1)
    model = Model.from_levels([words.number("a number of values", 1) for _ in range(count)])
    words.end("parameters")
    model.strength = strength
    return model


def read_casa_constraints(source: Source, model: Model) -> None:
    """Clauses over values that are numbered through all parameters. `- 0` is a literal."""
    values = [
        (column, value) for column, level in enumerate(model.levels) for value in range(level)
    ]
    words = _Words(source, source.lines(), r"[-+]|[^-+\s]+")
    for _ in range(words.number("the number of clauses")):
        literals: list[Condition] = []
        size, text = words.number("the length of a clause"), []
        for _ in range(size):
            sign, number = (
                words.word("'+' or '-'", "[-+]"),
                words.number("a value", 0, len(values) - 1),
            )
            atom = has_value(*values[number])
            literals.append(atom if sign == "+" else Not(atom))
            text.append(f"{sign} {number}")
        model.constraints.append(
            Constraint(AnyOf(literals), source.name, words.line, " ".join(text))
        )
    words.end("clauses")


def read_feature_model(source: Source, features: str | None = None) -> Model:
    """Each variable is a parameter with values 0 and 1, named by a line `c [varname] ID NAME`.

    Without `features`, those count that `c ind` and `c p show` lines list, or else all."""
    if features == "leaves":
        raise source.error("DIMACS has no tree, so no leaves; use --features all or concrete")
    names: dict[int, list[str]] = {}
    concrete, lines, projection = set(), [], []
    for number, line in enumerate(source.data.decode().split("\n"), 1):
        if line.lstrip()[:1] not in ("c", "C", "%"):
            lines.append((number, line))
        elif named := re.match(r"\s*[cC]\s+([0-9]{1,9})(\$?)\s+(\S.*)", line):
            names.setdefault(int(named[1]) - 1, named[3].split())
            concrete |= set() if named[2] else {int(named[1]) - 1}
        elif named := re.match(r"\s*c\s+varname\s+([0-9]{1,9})\s+(\S.*)", line):
            names[int(named[1]) - 1] = [named[2].strip()]
            concrete.add(int(named[1]) - 1)
        elif listed := _PROJECTION.fullmatch(line):
            projection.append((number, listed[1]))
        elif line.strip() == "%":
            break
        elif line.lstrip()[0] == "%":
            lines.append((number, line))
    top = next((at for at, (_, line) in enumerate(lines) if line.strip()), 0)
    words = _Words(source, lines[top : top + 1])
    words.word("'p cnf'", "[pP]")
    words.word("'p cnf'", "(?i)cnf")
    count, declared = (
        words.number("the number of variables", 1),
        words.number("the number of clauses"),
    )
    lines[top] = (lines[top][0], " ".join(lines[top][1].split()[4:]))
    require_few_values(2 * count)
    model = Model([Parameter.plain(name, "01") for name in _feature_names(names, count)])
    model.cnf = _clauses(source, lines[top:], count)
    if len(model.cnf.lines) != declared:
        source.warn(
            f"the header says {declared} clauses, but there are {len(model.cnf.lines)}",
            lines[top][0],
        )
    if features == "concrete":
        model.hidden = frozenset(range(count)) - concrete
        if len(model.hidden) == count:
            raise source.error(
                "no feature has a name line, so none is concrete; use --features all"
            )
    elif features is None:
        model.hidden = _unlisted(source, projection, count)
    return model


def _unlisted(source: Source, projection: list[tuple[int, str]], count: int) -> frozenset[int]:
    words, listed = _Words(source, projection), set()
    while words:
        listed.add(words.number("a variable", 0, count) - 1)
    listed.discard(-1)  # a 0 ends each line
    if not 0 < len(listed) < count:
        return frozenset()
    log.info(
        "%s: its 'c ind' or 'c p show' lines say to count %s of %s; for all, use --features all",
        source.name, f"{len(listed):,}", counted(count, "variable"),
    )  # fmt: skip
    return frozenset(range(count)) - listed


def _clauses(source: Source, lines: list[tuple[int, str]], count: int) -> Cnf:
    cnf, clause = Cnf(Ragged(), source.name, []), list[int]()
    for number, line in lines:
        literals = list(map(int, line.split())) if _LITERALS.fullmatch(line) else [count + 1]
        if literals and max(max(literals), -min(literals)) > count:
            words, literals = _Words(source, [(number, line)]), []
            while words:
                literals.append(words.number("a literal", -count, count))
        for literal in literals:
            if literal:
                clause.append(literal)
                continue
            cnf.clauses.append(clause)
            cnf.lines.append(number)
            clause.clear()
    if clause:
        raise source.error(
            "expected a literal, found the end; was the file cut short?", lines[-1][0]
        )
    return cnf


def _feature_names(words: dict[int, list[str]], count: int) -> list[str]:
    """A Kconfig kind and what follows it are dropped, unless it takes them to tell two apart."""
    full = [words.get(at, [f"p{at}"]) for at in range(count)]
    short = [name[0] if _KIND.fullmatch("".join(name[1:2])) else " ".join(name) for name in full]
    uses = Counter(short)
    names = [
        own if uses[own] == 1 else " ".join(name) for own, name in zip(short, full, strict=True)
    ]
    uses = Counter(names)
    return [name if uses[name] == 1 else f"{name} ({at})" for at, name in enumerate(names, 1)]
