"""The scores of pairs: reading one, and keeping the pairs that pass a threshold."""

from __future__ import annotations

import math
import re
from collections.abc import Collection, Iterable, Sequence

from dtk_tools.errors import counted, suggestion
from dtk_tools.formats.graphs.parsed import Choices
from dtk_tools.formats.source import Source
from dtk_tools.native import _core
from dtk_tools.native._core import EdgeList

SCORE_NAME = re.compile(
    r"(\w+[ _.-])?(weight|score|similarity|correlation|distance|strength)s?"
    r"|value|corr?|sim|dist|rho|r|w",
    re.IGNORECASE,
)
THOUSANDS = re.compile(r"[-+]?[1-9][0-9]{0,2},[0-9]{3}")
NEARLY_ALL = 0.9  # of the pairs; rounding turns a few scores into 0


def score_of(text: str) -> float | None:
    """NaN for NA and its like. None for text that is no score.

    >>> [score_of(text) for text in ("0,5", "-1e2", "NA", "high")]
    [0.5, -100.0, nan, None]
    """
    return _core.score_of(text.strip().encode(errors="replace"))


def read_scores(source: Source, texts: Sequence[str]) -> list[float]:
    known: dict[str, float] = {}
    for text in dict.fromkeys(texts):
        if (score := score_of(text)) is None:
            raise source.error(
                f"expected a score, found '{text[:30]}'; write a plain number or NA",
            )
        known[text] = score
    check_commas(source, known)
    return [known[text] for text in texts]


def check_commas(source: Source, texts: Iterable[str]) -> None:
    """One score like 0,5 shows that the commas are decimal."""
    with_comma = [text for text in texts if "," in text]
    if with_comma and all(map(THOUSANDS.fullmatch, with_comma)):
        source.warn(
            f"the score {with_comma[0]} is read with a decimal comma; "
            "if that marks thousands, write the scores without it"
        )


def vary(texts: Iterable[str]) -> bool:
    """Whether these are scores, and not all the same one."""
    values = {score_of(text) for text in set(texts)}
    numbers = [value for value in values if value is not None and not math.isnan(value)]
    return None not in values and len(numbers) > 1


def score_attribute(source: Source, choices: Choices, known: Collection[str]) -> str:
    """Which of the attributes that the edges have is the score."""
    listed = ", ".join(known)
    if not known:
        raise source.error(f"the edges have no scores; add them, or leave out {choices.bound}")
    if choices.score is not None:
        if choices.score not in known:
            advice = suggestion(choices.score, known, f"use one of {listed}")
            raise source.error(f"no edge has the attribute '{choices.score}'; {advice}")
        return choices.score
    likely = [name for name in known if SCORE_NAME.fullmatch(name)]
    if len(likely) != 1:
        raise source.error(
            f"it is unclear which attribute is the score; name one of {listed} with --score"
        )
    return likely[0]


def sift(source: Source, edges: EdgeList, choices: Choices) -> tuple[EdgeList, int, list[str]]:
    """The edges that pass, the number of pairs that do not, and remarks for the summary."""
    least = -math.inf if choices.threshold is None else choices.threshold
    most = math.inf if choices.at_most is None else choices.at_most
    sifted = _core.sift(edges, least, most)
    if sifted.unscored and math.isnan(sifted.lowest):
        raise source.error(f"no pair has a score; add them, or leave out {choices.bound}")
    if sifted.outside and len(sifted.kept) == sifted.kept.loops():
        source.warn(
            f"no pair passes, since the scores run from {_shown(sifted.lowest)} "
            f"to {_shown(sifted.highest)}; check {choices.bound}"
        )
    if sifted.disputed:
        source.warn(
            f"kept {counted(sifted.disputed, 'pair')} with one score that passes and one that "
            "fails; to be stricter, give each pair one score, the same in both directions"
        )
    sides = (("below", choices.threshold), ("above", choices.at_most))
    failing = " or ".join(f"{side} {_shown(bound)}" for side, bound in sides if bound is not None)
    remark = f"dropped {counted(sifted.outside, 'pair')} {failing}"
    if sifted.unscored:
        remark += f" and {sifted.unscored:,} without a score"
    return sifted.kept, sifted.outside + sifted.unscored, [remark]


def _shown(score: float) -> str:
    return repr(score).removesuffix(".0")


def warn_of_all_pairs(source: Source, edges: int, pairs: int) -> None:
    outcome = (
        "every pair has a score, so the graph is complete"
        if edges == pairs
        else f"{edges:,} of {pairs:,} pairs are edges, however weak their scores"
    )
    source.warn(
        f"{outcome}; keep the strong pairs with --threshold X, or for distances --at-most X"
    )


def check_listed_pairs(source: Source, size: int, edges: int) -> None:
    """Of a list with scores. A small one may be dense by chance."""
    pairs = math.comb(size, 2)
    if size > 2 and edges >= (NEARLY_ALL * pairs if size > 6 else pairs):
        warn_of_all_pairs(source, edges, pairs)
