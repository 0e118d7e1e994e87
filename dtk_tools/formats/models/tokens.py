"""What the parsers of the two constraint languages share."""

from __future__ import annotations

import operator
import re
from bisect import bisect
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from itertools import accumulate
from typing import Any, NamedTuple

from dtk_tools.errors import InputError
from dtk_tools.formats.source import Source
from dtk_tools.instances.model import Atom, Model
from dtk_tools.limits import MAX_NESTING

RELATIONS: dict[str, Callable[[Any, Any], bool]] = {
    "=": operator.eq,
    "<>": operator.ne,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
}


class Token(NamedTuple):
    kind: str  # the name of the group of the pattern that matched, or "end"
    text: str
    line: int


class Tokens:
    def __init__(
        self, source: Source, lines: Iterable[tuple[int, str]], pattern: re.Pattern[str]
    ) -> None:
        """The pattern must match every character that is not blank. Tokens may span lines."""
        self.source = source
        numbered = list(lines)
        ends = list(accumulate(len(line) + 1 for _, line in numbered))
        self._tokens = [
            Token(
                found.lastgroup or "",
                found[0].replace("\n", ""),
                numbered[bisect(ends, found.start())][0],
            )
            for found in pattern.finditer("\n".join(line for _, line in numbered))
        ]
        self._tokens.append(Token("end", "", self._tokens[-1].line if self._tokens else 0))
        self.at = 0
        self._depth = 0

    @property
    def next(self) -> Token:
        return self._tokens[self.at]

    def ahead(self, count: int) -> Token:
        return self._tokens[min(self.at + count, len(self._tokens) - 1)]

    def take(self) -> Token:
        token = self.next
        self.at += token.kind != "end"
        return token

    def accept(self, text: str) -> bool:
        """Takes this keyword, in any case, or this sign, if it comes next."""
        found = self.next.text.upper() == text
        self.at += found
        return found

    def expect(self, text: str) -> None:
        if not self.accept(text):
            raise self.unexpected(f"'{text}'")

    def unexpected(self, wanted: str) -> InputError:
        found = f"'{self.next.text[:40]}'" if self.next.text else "the end"
        return self.source.error(
            f"expected {wanted}, found {found}; correct the constraint", self.next.line
        )

    def text_since(self, start: int) -> str:
        return " ".join(token.text for token in self._tokens[start : self.at])

    def require_shallow(self, depth: int) -> None:
        if depth > MAX_NESTING:
            raise self.source.error(
                f"the constraint is nested more deeply than the limit of {MAX_NESTING}; split it",
                self.next.line,
            )

    @contextmanager
    def nested(self) -> Iterator[None]:
        self._depth += 1
        self.require_shallow(self._depth)
        yield
        self._depth -= 1

    def atom(self, model: Model, columns: Sequence[int], test: Callable[..., bool]) -> Atom:
        try:
            return model.atom(columns, test)
        except InputError as error:
            raise self.source.error(str(error), self._tokens[self.at - 1].line) from None
