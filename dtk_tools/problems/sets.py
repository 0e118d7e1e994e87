"""The best k of a program's own sets, and the way back from an answer to the names of sets."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from typing import Any

from dtk_tools.arguments import wrong_type
from dtk_tools.errors import InputError
from dtk_tools.instances.formula import make_weights
from dtk_tools.instances.graphs.names import Names
from dtk_tools.instances.notes import Notes
from dtk_tools.instances.sets import NamedSets
from dtk_tools.instances.solutions import Solutions, true_variables
from dtk_tools.native._core import Ragged

Weight = Callable[[Any], Any] | Mapping[Any, Any] | None


class Chosen(list[Any]):
    """The keys of sets, the one that adds most first, with what is proven about them."""

    covered: int  # the weight of their elements
    ceiling: int  # no k sets cover more
    bound: int | None  # where the fewest were sought: no fewer will do
    optimal: bool


def top_k_sets(
    sets: Mapping[Any, Iterable[Hashable]] | Sequence[Iterable[Hashable]],
    k: int | None = None,
    *,
    weight: Weight = None,
    cover: float | None = None,
    time_limit: float | None = None,
    seed: int = 0,
    threads: int | None = None,
    max_steps: int | None = None,
) -> Chosen:
    """The keys of up to k sets that together have the most elements, or without k, of the fewest
    that have them all. The keys of a list are its indices.

    `weight` is a function of an element or a mapping, and gives whole numbers; an element that the
    mapping lacks has its default, or else weighs 1. The other arguments are those of `solve`.

    >>> chosen = top_k_sets({"a": {1, 2, 3, 4, 5}, "b": {1, 2, 3, 6}, "c": {4, 5, 7}}, 2)
    >>> chosen, chosen.covered, chosen.optimal
    (['b', 'c'], 7, True)
    """
    from dtk_tools.solvers.solving import solve

    keys, holders = _holders(sets)
    # Sorted, since the order within a Python set differs from one process to the next.
    weighed = sorted(zip(holders.values(), _weights(holders, weight), strict=True))
    size, lists = max(1, len(keys)), Ragged(own for own, _ in weighed)
    named = NamedSets(lists, Names.counting(len(lists)), Names.counting(size)).transposed()
    answer = solve(
        named._replace(weights=make_weights(w for _, w in weighed)).encoded(), k, cover=cover,
        time_limit=time_limit, seed=seed, threads=threads, max_steps=max_steps,
    )  # fmt: skip
    chosen = Chosen(keys[at] for at, _ in _places(answer.solutions, answer.gains, size))
    chosen.covered, chosen.ceiling = answer.covered, answer.total - answer.bound
    chosen.bound, chosen.optimal = None, answer.status == "optimal"
    if goal := answer.notes.fewest:
        chosen.bound = goal.k_bound if chosen else 0
        chosen.optimal = goal.reached and len(chosen) <= chosen.bound
    return chosen


def _holders(sets: Any) -> tuple[list[Any], dict[Hashable, list[int]]]:
    if isinstance(sets, str | bytes) or not (isinstance(sets, Sequence) or hasattr(sets, "items")):
        raise wrong_type("sets", sets, "a mapping from keys to sets, or a list of sets")
    keys, holders = [], dict[Hashable, list[int]]()
    for at, (key, members) in enumerate(
        enumerate(sets) if isinstance(sets, Sequence) else sets.items()
    ):
        if isinstance(members, str | bytes) or not isinstance(members, Iterable):
            raise wrong_type(f"set {key!r}", members, "a collection of elements")
        for member in members:
            try:
                holders.setdefault(member, []).append(at)
            except TypeError:
                raise wrong_type(f"an element of set {key!r}", member, "hashable") from None
        keys.append(key)
    return keys, holders


def _weights(elements: Mapping[Hashable, object], weight: Weight) -> list[int]:
    if weight is None:
        return [1] * len(elements)
    if callable(weight):
        return make_weights(list(map(weight, elements))).tolist()
    if not hasattr(weight, "get"):
        raise wrong_type("weight", weight, "a function or a mapping")
    if hasattr(weight, "__missing__"):
        return make_weights(weight[element] for element in elements).tolist()
    if elements and not any(element in weight for element in elements):
        raise InputError("weight has none of the elements as a key; check their type")
    return make_weights(weight.get(element, 1) for element in elements).tolist()


def _places(solutions: Solutions, gains: list[int], size: int) -> list[tuple[int, int]]:
    """Of the sets that add something, with what they add."""
    return [
        (solutions.true_variables(at, size)[0] - 1, gain) for at, gain in enumerate(gains) if gain
    ]


class SetDecoder:
    def __init__(self, notes: Notes, num_soft: int) -> None:
        self._names, self._elements = Names(notes.sets or []), Names(notes.names or [])
        if len(self._elements) != num_soft:
            raise ValueError("the names do not fit the instance")
        self.extras: dict[str, Any] = {}
        if had := notes.existing:
            self.extras["existing"] = {"sets": had.rows, "covered": had.covered}

    def solutions(self, solutions: Solutions, gains: list[int]) -> list[dict[str, Any]]:
        places = _places(solutions, gains, len(self._names))
        return [{"gain": gain, "set": self._names[at]} for at, gain in places]

    def elements(self, bits: bytes) -> list[Any]:
        return [self._elements[clause - 1] for clause in true_variables(bits)]
