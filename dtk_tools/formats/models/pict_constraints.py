"""PICT's constraint language.

constraint = "IF" expr "THEN" expr ["ELSE" expr] ";"  |  expr ";"
expr       = unary {("AND" | "OR") unary}               AND binds tighter
unary      = "NOT" unary | "(" expr ")" | term | comparison     see pict_sums.py
"""

from __future__ import annotations

import fnmatch
import re
from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction

from dtk_tools.errors import InputError, log, suggestion
from dtk_tools.formats.models.arithmetic import Term
from dtk_tools.formats.models.pict_sums import Number, Sums
from dtk_tools.formats.models.tokens import RELATIONS, Token, Tokens
from dtk_tools.formats.source import Source
from dtk_tools.instances.model import (
    All,
    AnyOf,
    Condition,
    Constraint,
    Model,
    Not,
    all_of,
    any_of,
    implies,
)

_NUMBER = r"[-+]?(?:0[xX][0-9a-fA-F]{1,30}|(?:[0-9]{1,300}\.?[0-9]{0,300}|\.[0-9]{1,300})(?:[eE][-+]?[0-9]{1,3})?)"
_GOES_ON = r"(?!;[ \t]*\n)"  # a bracket or quote that is left open swallows no further constraint
_TOKEN = re.compile(
    r"(?P<function>(?i:is(?:negative|positive))\s*\([^()]*\))"
    rf'|(?P<parameter>\[(?:{_GOES_ON}[^\]\\]|\\.)*+\])|(?P<string>"(?:{_GOES_ON}[^"\\]|\\.)*+")'
    rf"|(?P<number>{_NUMBER})|(?P<word>\w+)|(?P<sign><>|[<>!=]=|\S)"
)
_Value = str | Fraction


class UnknownParameter(InputError):
    pass


def _as_number(text: str) -> Fraction | None:
    if not re.fullmatch(_NUMBER, text):
        return None
    return Fraction(int(text, 16) if "x" in text.lower() else text)


def _as_written(text: str) -> Number:
    number = _as_number(text) or Fraction()
    return int(number) if number.denominator == 1 and "." not in text else number


class PictConstraints:
    def __init__(
        self,
        source: Source,
        lines: Sequence[tuple[int, str]],
        model: Model,
        column: Callable[[str, int], int],
    ) -> None:
        self._source, self._model, self._column = source, model, column
        self._tokens = Tokens(source, lines, _TOKEN)
        self._sums = Sums(self._tokens, model, self._operand)
        self._typed: dict[int, Sequence[_Value]] = {}

    def read(self, *, skips: bool = False, may_end: bool = False) -> Iterator[Constraint]:
        """With `skips`, a constraint on an unknown parameter is only a warning. If it `may_end`,
        the last one needs no semicolon."""
        tokens = self._tokens
        while tokens.next.kind != "end":
            start, line = tokens.at, tokens.next.line
            try:
                condition = self._conditional() if tokens.accept("IF") else self._expression()
            except UnknownParameter as error:
                if not skips:
                    raise
                log.warning("%s (the constraint is skipped, as in PICT)", error)
                while tokens.take().text not in (";", ""):
                    pass
                continue
            text = tokens.text_since(start)
            if not may_end or tokens.next.kind != "end":
                tokens.expect(";")
            yield Constraint(condition, self._source.name, line, text)

    def _conditional(self) -> Condition:
        premise = self._expression()
        self._tokens.expect("THEN")
        then = implies(premise, self._expression())
        return (
            All([then, AnyOf([premise, self._expression()])])
            if self._tokens.accept("ELSE")
            else then
        )

    def _expression(self) -> Condition:
        alternatives = [[self._unary()]]
        while True:
            if self._tokens.accept("OR"):
                alternatives.append([])
            elif not self._tokens.accept("AND"):
                return any_of([all_of(operands) for operands in alternatives])
            alternatives[-1].append(self._unary())

    def _unary(self) -> Condition:
        tokens = self._tokens
        if tokens.accept("NOT"):
            with tokens.nested():
                return Not(self._unary())
        if self._sums.come_next():
            return self._sums.comparison()
        if tokens.accept("("):
            with tokens.nested():
                inner = self._expression()
            tokens.expect(")")
            return inner
        if tokens.next.kind == "function":
            return self._sign_test(tokens.take())
        if tokens.next.kind != "parameter":
            raise tokens.unexpected("a [parameter], NOT or '('")
        return self._term(self._parameter())

    def _sign_test(self, token: Token) -> Condition:
        function, _, name = token.text[:-1].partition("(")
        parameters = self._model.parameters
        name = name.strip().removeprefix("[").removesuffix("]")
        columns = [self._column(name, token.line)] if name else range(len(parameters))
        negative = AnyOf(
            [self._model.atom([at], parameters[at].negative.__contains__) for at in columns]
        )
        return negative if "NEGATIVE" in function.upper() else Not(negative)

    def _term(self, column: int) -> Condition:
        tokens, model, values = self._tokens, self._model, self._values(column)
        negated = tokens.accept("NOT")
        if tokens.accept("IN"):
            tokens.expect("{")
            wanted = self._matches(column)
            while tokens.accept(","):
                wanted |= self._matches(column)
            tokens.expect("}")
            return model.atom([column], lambda at: (at in wanted) != negated)
        if tokens.accept("LIKE"):
            if tokens.next.kind != "string":
                raise tokens.unexpected('a "pattern"')
            pattern = str(self._literal(column, must_occur=False)).replace("[", "[[]")
            return model.atom(
                [column], lambda at: fnmatch.fnmatchcase(str(values[at]), pattern) != negated
            )
        if negated or tokens.next.text not in RELATIONS:
            raise tokens.unexpected("IN or LIKE" if negated else "=, <>, <, <=, >, >=, IN or LIKE")
        sign = tokens.take().text
        if tokens.next.kind == "parameter":
            return self._comparison(column, RELATIONS[sign])
        if sign in ("=", "<>"):
            wanted = self._matches(column)
            return model.atom([column], lambda at: (at in wanted) == (sign == "="))
        if isinstance(values[0], Fraction):
            self._warn_of_versions(column, tokens.next.line)
        literal = self._literal(column, must_occur=False)
        return model.atom([column], lambda at: RELATIONS[sign](values[at], literal))

    def _comparison(self, column: int, relation: Callable[[_Value, _Value], bool]) -> Condition:
        token, other = self._tokens.next, self._parameter()
        left, right = self._values(column), self._values(other)
        if type(left[0]) is not type(right[0]):
            name = self._model.parameters[column].name
            raise self._source.error(
                f"of [{name}] and {token.text} only one is numeric; compare like with like",
                token.line,
            )
        if other == column:
            return self._model.atom([column], lambda at: relation(left[at], left[at]))
        return self._tokens.atom(
            self._model, [column, other], lambda a, b: relation(left[a], right[b])
        )

    def _operand(self) -> Term:
        token = self._tokens.next
        if token.kind == "number":
            number = _as_written(self._tokens.take().text)
            return Term("int", frozenset(), lambda row: number)
        if not isinstance(self._values(column := self._parameter())[0], Fraction):
            raise self._source.error(
                f"arithmetic needs numbers, and {token.text} has other values; correct the constraint",
                token.line,
            )
        numbers = list(map(_as_written, self._names(column)))
        if any(isinstance(number, Fraction) for number in numbers):
            numbers = list(map(Fraction, numbers))
        return Term("int", frozenset({column}), lambda row: numbers[row[column]])

    def _spelled(self, column: int) -> int | None:
        """A value in quotes picks one of the numbers, so that "3.10" is not 3.1."""
        token = self._tokens.next
        if token.kind != "string" or not isinstance(self._values(column)[0], Fraction):
            return None
        if self._unescaped(token) not in (names := self._names(column)):
            return None
        return names.index(self._unescaped(self._tokens.take()))

    def _matches(self, column: int) -> set[int]:
        if (place := self._spelled(column)) is not None:
            return {place}
        literal = self._literal(column, must_occur=True)
        return {at for at, value in enumerate(self._values(column)) if value == literal}

    def _warn_of_versions(self, column: int, line: int) -> None:
        names = self._names(column)
        long = next((name for name in names if re.fullmatch(r"\d+\.[1-9]\d", name)), None)
        whole = long and long.partition(".")[0]
        short = next((name for name in names if re.fullmatch(rf"{whole}\.[6-9]", name)), None)
        if long and short and long[-2] == "1":
            self._source.warn(
                f"as numbers, {long} is less than {short}; if they are versions, list them with IN",
                line,
            )

    def _parameter(self) -> int:
        token = self._tokens.take()
        return self._column(self._unescaped(token).strip(), token.line)

    def _literal(self, column: int, *, must_occur: bool) -> _Value:
        token, values, parameter = (
            self._tokens.next,
            self._values(column),
            self._model.parameters[column],
        )
        if token.text.lower() in ("true", "false"):
            token = Token("string", f'"{token.text}"', token.line)
        if token.kind not in ("string", "number"):
            raise self._tokens.unexpected('a number or a "string"')
        self._tokens.take()
        numeric = isinstance(values[0], Fraction)
        if numeric != (token.kind == "number"):
            advice = (
                "numeric; write a number without quotes"
                if numeric
                else "not numeric; put the value in quotes"
            )
            raise self._source.error(
                f"{token.text} is compared with [{parameter.name}], which is {advice}", token.line
            )
        number = _as_number(token.text)
        literal = self._folded(self._unescaped(token)) if number is None else number
        if must_occur and literal not in values:
            advice = suggestion(
                token.text.strip('"'),
                (names[0] for names in parameter.values),
                "it matches nothing",
            )
            self._source.warn(f"[{parameter.name}] has no value {token.text}; {advice}", token.line)
        spellings = {
            names[0] for names, v in zip(parameter.values, values, strict=True) if v == literal
        }
        if must_occur and numeric and len(spellings) > 1:
            self._source.warn(
                f"[{parameter.name}] is numeric, so {token.text} matches {' and '.join(sorted(spellings))}; "
                "to tell them apart, put the value in quotes",
                token.line,
            )
        return literal

    def _folded(self, text: str) -> str:
        """PICT compares in upper case, letter by letter, which matters for the order of _ and [."""
        if self._model.case_sensitive:
            return text
        return "".join(upper if len(upper := letter.upper()) == 1 else letter for letter in text)

    def _names(self, column: int) -> list[str]:
        values = self._model.parameters[column].values
        return [names[0].removeprefix(self._model.negative_prefix) for names in values]

    def _values(self, column: int) -> Sequence[_Value]:
        """As constraints see them: first names, unsigned, and numbers if all of them are."""
        if column not in self._typed:
            names = self._names(column)
            numbers = [number for number in map(_as_number, names) if number is not None]
            self._typed[column] = (
                numbers if len(numbers) == len(names) else list(map(self._folded, names))
            )
        return self._typed[column]

    def _unescaped(self, token: Token) -> str:
        def plain(escape: re.Match[str]) -> str:
            if escape[1] not in '\\"]':
                raise self._source.error(
                    f"unknown escape {escape[0]}; write a backslash as \\\\", token.line
                )
            return escape[1]

        return re.sub(r"\\(.)", plain, token.text[1:-1])
