"""Graphs that come as a scipy sparse matrix or a numpy array of edges."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from typing import Any

import numpy as np

from dtk_tools import limits
from dtk_tools.errors import InputError
from dtk_tools.native._core import EdgeList


def edges_of_array(graph: Any) -> tuple[EdgeList, Sequence[Hashable]]:
    """A matrix has a node for each row, and an edge for each entry that is not 0."""
    nodes: Sequence[Hashable]
    if hasattr(graph, "tocoo"):
        if len(graph.shape) != 2 or graph.shape[0] != graph.shape[1]:
            raise InputError(f"the matrix has the shape {graph.shape}; give a square one")
        ends, nodes = np.column_stack(graph.tocsr().nonzero()), range(graph.shape[0])
    else:
        ends, nodes = _numbered(np.asarray(graph))
    limits.require_within(len(nodes), limits.MAX_VERTICES, "too many vertices", "split the graph")
    return EdgeList.from_bytes(len(nodes), ends.astype(np.int32, copy=False).tobytes()), nodes


def _numbered(pairs: Any) -> tuple[Any, Sequence[Hashable]]:
    if pairs.ndim != 2 or pairs.shape[1] != 2:
        raise InputError(
            f"an array of edges needs two columns, and this has the shape {pairs.shape}; "
            "transpose it, or give an adjacency matrix as a scipy sparse matrix"
        )
    if (
        pairs.dtype.kind in "iu"
        and pairs.size
        and pairs.min() >= 0
        and pairs.max() < 4 * pairs.size
    ):
        used = np.zeros(int(pairs.max()) + 1, bool)
        used[pairs] = True
        if used.all():
            return pairs, range(len(used))
        return (np.cumsum(used, dtype=np.int32) - 1)[pairs], np.flatnonzero(used).tolist()
    try:
        nodes, ends = np.unique(pairs, return_inverse=True)
        if (nodes != nodes).any():
            raise TypeError
    except TypeError:
        raise InputError(
            "an end is missing, or the ends are of mixed types; clean the array"
        ) from None
    return ends, nodes.tolist()
