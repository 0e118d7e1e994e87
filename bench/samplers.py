"""Other people's generators of complete suites, and a check that shares no code with our engine."""

from __future__ import annotations

import re
import shutil
import subprocess
import threading
import time
from collections.abc import Iterable, Iterator
from itertools import accumulate
from pathlib import Path

import dtk_tools as dtk
from bench.peers import pict_rows
from dtk_tools.formats.source import Source
from dtk_tools.instances.formula import batches
from dtk_tools.instances.model import Model
from dtk_tools.instances.tuples.instance import TupleInstance

# Both would otherwise call a preprocessor that is built apart.
_PLAIN = ("-seed", "1", "-use_formula_simplification", "0")


def timed_lines(command: list[str | Path], seconds: float) -> Iterator[tuple[float, str]]:
    """What a program prints within the time, and when. It ends when the caller stops reading."""
    started = time.monotonic()
    with subprocess.Popen(
        command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True
    ) as process:
        (timer := threading.Timer(seconds, process.kill)).start()
        try:
            yield from ((time.monotonic() - started, line) for line in process.stdout or ())
        finally:
            timer.cancel()
            process.kill()


def pict(model: Model, seconds: float, folder: Path) -> int | None:
    try:
        return len(pict_rows(model, seconds, folder))
    except subprocess.SubprocessError:
        return None


def tca(path: Path, strength: int, least: int, seconds: float, folder: Path) -> int | None:
    """On a CASA model, whose first number is the strength. It is ended at the `least` possible."""
    (folder / "model").write_text(" ".join([str(strength), *path.read_text().split()[1:]]))
    constraints = path.with_suffix(".constraints")
    lines = timed_lines(
        ["tca", folder / "model", constraints, str(round(seconds) + 1), "1"], seconds
    )
    size = None
    for _, line in lines:
        if len(words := line.split()) == 3 and (size := int(words[1])) <= least:
            break
    return size


def campactor(path: Path, seconds: float, folder: Path) -> tuple[int, float] | None:
    """After SamplingCA: the smallest size, and when it was reached."""
    cnf, first, started = _plain_cnf(path, folder), folder / "first", time.monotonic()
    list(
        timed_lines(
            ["samplingca", "-input_cnf_path", cnf, "-output_testcase_path", first, *_PLAIN], seconds
        )
    )
    spent = time.monotonic() - started
    if spent >= seconds or not first.exists():
        return None
    sizes = [(first.read_text().count("\n"), spent)]
    command: list[str | Path] = [
        "campactor",
        "--seed",
        "1",
        "-i",
        cnf,
        "--init_PCA_path",
        first,
        "-o",
        folder / "last",
        "--nosimplcnf",
    ]
    for moment, line in timed_lines(command, seconds - spent):
        if found := re.search(r"current PCA size: (\d+)", line):
            sizes.append((int(found[1]), spent + moment))
    return min(sizes)


def ls_sampling(path: Path, k: int, seconds: float, folder: Path) -> int | None:
    """The pairs that its k rows cover, by its own count."""
    command: list[str | Path] = [
        "ls-sampling",
        "-input_cnf_path",
        _plain_cnf(path, folder),
        "-k",
        str(k),
        "-output_testcase_path",
        folder / "rows",
        *_PLAIN,
    ]
    for _, line in timed_lines(command, seconds):
        if found := re.search(r"2-tuple number.*: (\d+)", line):
            return int(found[1])
    return None


def has(*programs: str) -> bool:
    return all(map(shutil.which, programs))


def _plain_cnf(path: Path, folder: Path) -> Path:
    plain = folder / "model.cnf"  # LS-Sampling aborts on a name without this suffix
    plain.write_bytes(Source.open(path).data)
    return plain


def is_complete(model: Model, strength: int, rows: list[list[int]]) -> bool:
    """python-sat finds each row legal, and each tuple that they lack illegal."""
    from pysat.solvers import Solver

    instance = dtk.encode_model(model, strength, encoding="implicit")
    assert isinstance(instance, TupleInstance)
    levels = instance.tuples.shown_levels
    firsts = list(accumulate(levels, initial=1))
    literals = [
        [first + value for first, value in zip(firsts[:-1], row, strict=True)] for row in rows
    ]
    holders = [0] * firsts[-1]
    for at, row in enumerate(literals):
        for literal in row:
            holders[literal] |= 1 << at
    clauses = [clause for batch in batches(instance.formula.hard) for clause in batch]
    with Solver("glucose4", clauses) as sat:

        def lacks_none(chosen: list[int], common: int, further: Iterable[int]) -> bool:
            """Of the tuples that start with `chosen`. An illegal start is not followed up."""
            held = []
            for value in further:
                if common & holders[value]:
                    held.append(value)
                elif sat.solve([*chosen, value]):
                    return False
            return len(chosen) + 1 == strength or all(
                lacks_none([*chosen, value], common & holders[value], held[at + 1 :])
                for at, value in enumerate(held)
            )

        return lacks_none([], -1, range(1, firsts[-1])) and all(map(sat.solve, literals))
