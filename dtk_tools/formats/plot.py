"""Coverage against the number of solutions, as a picture."""

from __future__ import annotations

import os
from itertools import pairwise

from dtk_tools.errors import DtkError, InputError, counted, printable
from dtk_tools.formats.sink import open_sink
from dtk_tools.formats.verdicts import Decoded, coverage, percent, words_of

_TYPES = ("png", "svg", "pdf")
_INK, _FILL, _WARNING = "#1f5f8b", "#a9cce3", "#b03a2e"
_MOST_BARS = 300  # more are too thin to tell apart, and slow to draw


def picture_type(path: str) -> str:
    """Also makes sure that a picture can be drawn at all."""
    from importlib.util import find_spec

    suffix = os.path.splitext(path)[1][1:].lower()
    if suffix not in _TYPES:
        raise InputError("unknown type of picture; end the name with .png, .svg or .pdf", path)
    if find_spec("matplotlib") is None:
        raise DtkError("--plot needs matplotlib; install the extra 'plot' (pip install '.[plot]')")
    return suffix


def plot_coverage(decoded: Decoded, path: str, *, weighted: bool, title: str = "") -> None:
    suffix = picture_type(path)
    import warnings

    import matplotlib
    from matplotlib.figure import Figure
    from matplotlib.ticker import MaxNLocator, PercentFormatter

    words = words_of(decoded)
    reached, total = coverage(decoded)
    shares = [100 * part / total if total else 100.0 for part in reached]
    counts, last = range(len(shares)), len(shares) - 1
    figure = Figure(figsize=(7, 4.2), dpi=130, layout="constrained")
    axes = figure.subplots()
    gains = [after - before for before, after in pairwise(shares)]
    added = f"added by the {words.solution}"
    if last <= _MOST_BARS:
        axes.bar(counts[1:], gains, bottom=shares[:-1], color=_FILL, label=added)
    else:
        axes.fill_between(counts[1:], shares[:-1], shares[1:], step="mid", color=_FILL, label=added)
    axes.plot(
        counts, shares, color=_INK, marker="o" if last <= 40 else "", markersize=4, label="covered"
    )
    ceiling = 100 * (total - decoded["bound"]) / total if total else 100.0
    axes.axhline(
        ceiling,
        color=_WARNING,
        linestyle="--",
        linewidth=1,
        label=f"proven limit for k={decoded['k']}",
    )
    if "k_bound" in decoded:
        proven = ", proven fewest" * (decoded["reached"] and last <= decoded["k_bound"])
    else:
        proven = ", proven optimal" * (decoded["status"] == "optimal")
    summary = f"{percent(reached[-1], total)} covered with {counted(last, words.solution)}{proven}"
    axes.set_title(f"{printable(title)}: {summary}" if title else summary, parse_math=False)
    axes.set_xlabel(
        f"{words.solution}s" + (" beyond the existing ones" if "existing" in decoded else "")
    )
    axes.set_ylabel("weight covered" if weighted else f"{words.elements} covered")
    axes.set_ylim(0, 1.06 * max(ceiling, 1e-6))
    axes.xaxis.set_major_locator(MaxNLocator(integer=True))
    axes.yaxis.set_major_formatter(PercentFormatter())
    axes.spines[["top", "right"]].set_visible(False)
    axes.legend(loc="lower right", frameon=False)
    undated = {"svg": {"Date": None}, "pdf": {"CreationDate": None}}.get(suffix)
    with (
        open_sink(path) as stream,
        warnings.catch_warnings(),
        matplotlib.rc_context({"svg.hashsalt": "dtk"}),
    ):
        warnings.simplefilter("ignore")  # of letters that the font lacks
        figure.savefig(stream, format=suffix, metadata=undated)
