"""The graph whose cliques are exactly the solutions of a formula, if it is encoded as ours are."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from dtk_tools.checking.proofs.asking import Effort
from dtk_tools.checking.proofs.colourings import Conflicts
from dtk_tools.checking.proofs.doubts import Array, Doubt, flat, insist
from dtk_tools.checking.proofs.graphs import Graph
from dtk_tools.native._core import Formula

_UNLIKE = "the clauses do not encode a graph"


class _Reading(NamedTuple):
    weights: list[int]
    vertex_of: Array  # for each variable, or -1
    conflicts: Array | None  # of vertices, or else it has the linear encoding's
    edges: Array | None


def graph_of(formula: Formula, effort: Effort) -> tuple[Graph, Array]:
    """With the vertex of each variable, or -1."""
    weights, vertex_of, conflicts, edges = _read(formula)
    if conflicts is not None:
        free = np.ones((len(weights), len(weights)), bool)
        free[conflicts, conflicts[::-1]] = False
        edges = np.array(np.nonzero(np.triu(free, 1)))
    assert edges is not None
    return Graph(effort, weights, *edges), vertex_of


def conflicts_of(formula: Formula, effort: Effort) -> Conflicts:
    if (found := _read(formula)).conflicts is None:
        raise Doubt(_UNLIKE)
    return Conflicts(effort, found.weights, found.conflicts)


def _read(formula: Formula) -> _Reading:
    """Vertices go in the order of their soft clauses."""
    (literals, clause), (soft, owners) = flat(formula.hard), flat(formula.soft)
    lengths = np.bincount(clause, minlength=len(formula.hard))
    insist(_are_distinct(owners) and lengths.all(), _UNLIKE)
    # Conflicts: each variable has a value that satisfies all its hard clauses and no soft one.
    signs = np.zeros((2, formula.num_vars + 1), bool)
    for some in (literals, -soft):
        signs[(some > 0).astype(np.int8), np.abs(some)] = True
    has_conflicts = (lengths <= 2).all() and not signs.all(0).any()
    lasts = lengths.cumsum() - 1
    pairs = np.abs([literals[lasts - lengths + 1], literals[lasts]])
    banned = set(pairs[0, pairs[0] == pairs[1]].tolist() if has_conflicts else ())
    weights, given = dict[int, int](), formula.weights.tolist()
    for variable, at in zip(np.abs(soft).tolist(), owners.tolist(), strict=True):
        if variable not in banned:
            weights[variable] = weights.get(variable, 0) + given[at]
    vertex_of, size = np.full(formula.num_vars + 1, -1, np.int32), len(weights)
    vertex_of[list(weights)] = range(size)
    if has_conflicts:
        ends = vertex_of[pairs]
        return _Reading(list(weights.values()), vertex_of, ends[:, (ends >= 0).all(0)], None)
    insist((soft > 0).all(), _UNLIKE)
    edges = np.array(_linear_edges(literals, clause, lengths, vertex_of, size))
    return _Reading(list(weights.values()), vertex_of, None, edges)


def _are_distinct(numbers: Array) -> bool:
    return bool(np.diff(np.sort(numbers)).all())


def _linear_edges(
    literals: Array, clause: Array, lengths: Array, vertex_of: Array, size: int
) -> tuple[Array, Array]:
    """A vertex sets its counter, which sets the next of its colour and forbids that one's vertex.
    For each lower colour, a vertex and its last counter call for a neighbour of that colour."""
    variables = np.abs(literals)
    kinds = 2 * (vertex_of[variables] < 0) + (literals < 0)
    counts, last = np.zeros((2, 4, len(lengths)), np.int32)
    np.add.at(counts, (kinds, clause), np.int32(1))
    last[kinds, clause] = variables
    (_, no_vertex, counter, no_counter), vertex = counts == 1, vertex_of[last[1]]
    sets, steps = (lengths == 2) & counter & no_vertex, (lengths == 2) & counter & no_counter
    guards = no_vertex & no_counter & (counts[2] == 0)
    insist((sets | steps | guards).all() and sets.sum() == size, _UNLIKE)
    owner, following = np.full(len(vertex_of), -1), np.full(size, -1)
    owner[last[2, sets]] = vertex[sets]
    before, after = owner[last[3]], owner[last[2]]
    for some in (vertex[sets], last[2, sets], before[steps], after[steps]):
        insist(_are_distinct(some) and (some >= 0).all(), _UNLIKE)
    following[before[steps]] = after[steps]
    colour, leaders = np.full(size, -1), np.setdiff1d(range(size), after[steps]).astype(int)
    for at, member in enumerate(leaders):
        while member >= 0:
            colour[member], member = at, following[member]
    insist((colour >= 0).all() and (before[guards] >= 0).all(), _UNLIKE)
    inner = guards & (colour[vertex] == colour[before])
    insist(
        (lengths[inner] == 2).all() and (following[before[inner]] == vertex[inner]).all(), _UNLIKE
    )
    insist(len(set(vertex[inner].tolist())) == size - len(leaders), _UNLIKE)
    outer = guards & ~inner
    askers, asked = vertex[outer].astype(np.int64), colour[before[outer]]
    below = np.bincount(askers, minlength=size)
    rank = below[leaders]
    insist(_are_distinct(rank) and _are_distinct(askers * size + asked), _UNLIKE)
    insist((below == rank[colour]).all() and (rank[asked] < below[askers]).all(), _UNLIKE)
    named = outer[clause] & (kinds == 0)
    tails, heads = vertex[clause[named]], vertex_of[variables[named]]
    is_last = following[before[outer]] < 0
    insist(is_last.all() and (colour[heads] == colour[before[clause[named]]]).all(), _UNLIKE)
    edges = np.sort(tails.astype(np.int64) * size + heads)
    return np.divmod(edges[np.diff(edges, prepend=-1) > 0], size)
