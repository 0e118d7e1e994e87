"""Times and memory of whole commands, each beside a yardstick from the same run."""

from __future__ import annotations

import os
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from bench import pages
from bench.runner import is_installed


class Use(NamedTuple):
    seconds: float
    megabytes: float  # of the largest process

    def __str__(self) -> str:
        return f"{self.seconds:.2f} s, {self.megabytes:.0f} MB"


# Peak memory is inherited across a fork, so a small process has to do the measuring.
_MEASURE = """
import os, sys, time
start = time.perf_counter()
_, status, use = os.wait4(os.spawnlp(os.P_NOWAIT, "bash", "bash", "-o", "pipefail", "-c", sys.argv[1]), 0)
print(time.perf_counter() - start, use.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3), file=sys.stderr)
sys.exit(status != 0)
"""


def measure(line: str, folder: str, runs: int = 5) -> Use:
    """The median run."""
    environment = {
        **os.environ,
        "PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}",
    }
    uses = []
    for _ in range(runs):
        done = subprocess.run(
            [sys.executable, "-S", "-c", _MEASURE, line],
            cwd=folder,
            env=environment,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.PIPE,
            text=True,
            check=True,
        )
        uses.append(Use(*map(float, done.stderr.split()[-2:])))
    return sorted(uses)[runs // 2]


def _comparisons(folder: str, data: Path | None) -> Iterator[tuple[str, Use, str, Use]]:
    def use(line: str, runs: int = 5) -> Use:
        return measure(line, folder, runs)

    def public(path: str, generator: str) -> tuple[str, str]:
        """A public instance, or a generated one of its size: (its name, a command to print it)."""
        if data and (data / path).exists():
            return Path(path).name, f"cat '{(data / path).resolve()}'"
        return f"`{generator}`", generator

    stages = "graph2dtk {} | ee-encode -k {} | run-maxsat {} | decode-solution"
    use("dtk-gen graph -n 8 -p 0.5 > tiny", 1)
    yield (
        "four stages on 8 vertices",
        use(stages.format("tiny", 2, ""), 21),
        "`import numpy`",
        use("python -c 'import numpy'", 21),
    )

    name, source = public(
        "formulas/rand172_l2.wcnf.gz",
        "dtk-gen formula --vars 11000 --hard 75000 --length 3 --mixed",
    )
    use(f"{source} > formula", 1)
    writing, counting = use("ee-encode -k 50 formula > expansion"), use("wc -w expansion")
    yield f"`ee-encode -k 50` of {name}", writing, "`wc -w` of its output", counting
    yield (
        "reading that output",
        use("python -c 'import dtk_tools; dtk_tools.read_instance(\"expansion\")'"),
        "the same",
        counting,
    )
    solve = "dtk-solve --time-limit 2 formula -k"
    yield "`dtk-solve -k 50` of that formula", use(f"{solve} 50", 1), "`-k 5`", use(f"{solve} 5", 1)

    use("dtk-gen formula --vars 20000 --hard 76000 --length 3 --mixed > walk", 1)
    yield (
        "a full first answer at k=3 for random 3-SAT on 20,000 variables",
        use(
            "python -c 'import dtk_tools as d; d.solve(d.read_instance(\"walk\"), 3, max_steps=0)'",
            1,
        ),
        "`import numpy`",
        use("python -c 'import numpy'"),
    )

    if is_installed("openwbo"):
        name, source = public("random/n40-p10.col", "dtk-gen graph -n 40 -p 0.1")
        use(f"{source} > sparse", 1)
        yield (
            f"proof for {name} at k=4",
            use(stages.format("sparse", 4, "")),
            "the same through Open-WBO",
            use(stages.format("sparse", 4, "openwbo"), 1),
        )


def measure_pipelines(data: Path | None, out: Path) -> None:
    with tempfile.TemporaryDirectory(prefix="dtk-bench-") as folder:
        rows = [
            [what, ours, yardstick, theirs, f"{ours.seconds / theirs.seconds:.2g}"]
            for what, ours, yardstick, theirs in _comparisons(folder, data)
        ]
    table = pages.table(["job", "takes", "yardstick", "takes", "ratio of times"], rows)
    pages.write_page(
        out / "pipelines.md",
        "Whole commands",
        "make bench SUITE=pipelines",
        "Memory is that of the largest process.",
        table,
    )
