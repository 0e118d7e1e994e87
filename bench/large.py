"""Whole pipelines on power-law graphs with 50 planted cliques of 12, beside `wc -w`."""

from __future__ import annotations

import tempfile
from itertools import combinations
from pathlib import Path
from typing import Any

import numpy as np

from bench import pages
from bench.cases import Settings
from bench.pipelines import measure

_BATCH = 500_000


def write_graph(size: int, path: Path) -> None:
    """Each vertex gets five neighbours, drawn so that the low numbers become hubs."""
    random = np.random.default_rng(1)
    with path.open("wb") as file:
        for first in range(0, 5 * size, _BATCH):
            own = np.arange(first, min(first + _BATCH, 5 * size)) // 5
            file.write(as_lines(np.column_stack([random.random(len(own)) ** 2.2 * size, own])))
        for _ in range(50):
            file.write(
                as_lines(np.array(list(combinations(random.choice(size, 12, replace=False), 2))))
            )


def as_lines(rows: Any) -> bytes:
    rest = rows.astype(np.uint32)
    text = np.zeros((9, *rows.shape), np.uint8)
    text[8] = list(b"\n".rjust(rows.shape[1]))
    for place in range(7, -1, -1):
        text[place] = (rest % 10 + 48) * ((rest > 0) | (place == 7))
        rest //= 10
    return text.transpose(1, 2, 0).tobytes().replace(b"\0", b"")


def measure_large_graphs(settings: Settings) -> None:
    rows = []
    with tempfile.TemporaryDirectory(prefix="dtk-bench-") as folder:
        for size in (1_000_000, 10_000_000, 20_000_000)[: 3 if settings.stride == 1 else 1]:
            write_graph(size, Path(folder, "edges"))
            runs = 3 if size == 1_000_000 else 1
            counting = measure("wc -w edges", folder, runs)
            for encoding in ("auto", "implicit")[runs == 1 :]:
                stages = (
                    f"graph2dtk edges --encoding {encoding} | dtk-solve -k 50 | decode-solution"
                )
                use = measure(f"{stages} > result", folder, runs)
                verdict = Path(folder, "result").read_text().splitlines()[-1]
                rows.append(
                    [
                        f"{5 * size:,}",
                        encoding,
                        use,
                        f"{counting.seconds:.2f} s",
                        f"{use.seconds / counting.seconds:.1f}",
                        verdict,
                    ]
                )
    pages.write_page(
        settings.out / "large.md", "Large graphs", "make bench SUITE=large",
        "`graph2dtk | dtk-solve -k 50 | decode-solution` on power-law graphs with five edges a vertex and "
        "50 planted cliques of 12. Memory is that of the largest stage.",
        pages.table(["edges", "encoding", "takes", "`wc -w`", "ratio", "result"], rows),
    )  # fmt: skip
