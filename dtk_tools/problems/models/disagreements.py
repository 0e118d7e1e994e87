"""The paper's encoding of a covering array."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from dtk_tools import limits
from dtk_tools.instances.tuples import listing
from dtk_tools.instances.tuples.listing import Table
from dtk_tools.instances.tuples.spelling import with_soft_tuples
from dtk_tools.native._core import Formula, Ragged


def paper_encoding(tables: Sequence[Table], levels: Sequence[int]) -> Formula:
    """A variable for each tuple, and a clause for each two that disagree on a parameter."""
    first = listing.first_values(levels)
    column_of = np.repeat(np.arange(len(levels)), levels)
    values = np.concatenate([table.ravel() for table in tables])
    per_value = np.bincount(values, minlength=first[-1])
    per_column = np.bincount(column_of[values], minlength=len(levels))
    disagreements = int((per_value * (per_column[column_of] - per_value)).sum()) // 2
    limits.require_within(
        disagreements,
        limits.MAX_CLAUSES,
        "the paper's encoding has too many clauses",
        "use --encoding compact",
    )

    widths = np.concatenate([np.full(len(table), table.shape[1]) for table in tables])
    owners = np.repeat(np.arange(1, len(widths) + 1, dtype=np.int32), widths)
    by_value = owners[np.argsort(values, kind="stable")]
    starts = np.concatenate([[0], per_value.cumsum()])
    hard = Ragged()
    for variable, own in enumerate((row for table in tables for row in table.tolist()), 1):
        spans = [
            span
            for v in own
            for span in ((first[column_of[v]], v), (v + 1, first[column_of[v] + 1]))
        ]
        rivals = np.unique(np.concatenate([by_value[starts[a] : starts[b]] for a, b in spans]))
        rivals = rivals[rivals > variable]
        hard.extend(listing.as_ragged(-np.column_stack([np.full_like(rivals, variable), rivals])))
    return with_soft_tuples(hard, 1, len(widths))
