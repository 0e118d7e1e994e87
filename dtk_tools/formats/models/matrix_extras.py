"""What a YAML or JSON model may have beside its lists: `constraints` and `weights`."""

from __future__ import annotations

import re
from typing import Any

from dtk_tools.formats.models.documents import Scalar, line_of
from dtk_tools.formats.models.pict import add_pict_rules
from dtk_tools.formats.models.spellings import column_named, value_named
from dtk_tools.formats.source import Source
from dtk_tools.instances.model import Model

_LIKE_A_RULE = r"(?i)\s*(if\s.*[=<>].*\sthen\s|\[.*\]\s+(<>|[<>]?=|[<>])\s)"


def take_extras(document: dict[str, Any], matrix: dict[str, Any]) -> dict[str, Any]:
    """Out of the document. A list of values under one of these names stays a parameter."""
    rules, weights = document.get("constraints"), document.get("weights")
    is_extra = {
        "constraints": isinstance(rules, Scalar)
        or (isinstance(rules, list) and (document is not matrix or _are_rules(rules, matrix))),
        "weights": isinstance(weights, dict),
    }
    return {key: document.pop(key) for key in is_extra if is_extra[key]}


def _are_rules(entries: list[Any], matrix: dict[str, Any]) -> bool:
    names = "|".join(map(re.escape, matrix))
    rule = (
        rf"(?is)\[\s*({names})\s*\].*?([=<>]|\bin\b|\blike\b)|^\s*if\b.*\[.*\bthen\b|^\{{.*\}}\s*@"
    )
    return not entries or any(isinstance(e, Scalar) and re.search(rule, e.text) for e in entries)


def add_extras(source: Source, extras: dict[str, Any], model: Model, case_sensitive: bool) -> None:
    rules = extras.get("constraints", [])
    for rule in rules if isinstance(rules, list) else [rules]:
        if not isinstance(rule, Scalar):
            raise source.error("expected a rule as text; put it in single quotes", line_of(rule))
        lines = list(enumerate(rule.text.splitlines(), rule.line + ("\n" in rule.text)))
        if len(lines) == 1 and re.match(r"\s*#.*\[.*\]", rule.text):
            source.warn(
                "this text is one comment, and no rule; to keep its lines, start with |", rule.line
            )
        add_pict_rules(source, lines, model, case_sensitive)
    for parameter in model.parameters:
        if any(re.match(_LIKE_A_RULE, names[0]) for names in parameter.values):
            source.warn(
                f"'{parameter.name}' is read as a parameter; rules go under 'constraints', "
                "with parameters in brackets"
            )
    for name, weights in extras.get("weights", {}).items():
        _add_weights(source, name, weights, model)


def _add_weights(source: Source, name: str, weights: Any, model: Model) -> None:
    column = column_named(model, name, source.name, line_of(weights))
    if not isinstance(weights, dict):
        raise source.error(
            f"the weights of '{name}' are no map; write them like {{linux: 10}}", line_of(weights)
        )
    for value, weight in weights.items():
        parameter, line = model.parameters[column], line_of(weight)
        if not isinstance(weight, Scalar) or not re.fullmatch("[1-9][0-9]{0,17}", weight.text):
            raise source.error(
                f"the weight of '{value}' is no whole number from 1; correct it", line
            )
        place = value_named(parameter, value, source.name, line)
        model.parameters[column] = parameter.weighing({place: int(weight.text)})
