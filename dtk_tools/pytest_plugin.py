"""`@pytest.mark.covering`: run only a covering subset of a test's stacked parameters.

pytest loads this in every run, so the engine is imported only once a test has the mark.
"""

from __future__ import annotations

from collections.abc import Generator, Iterator, Sequence
from itertools import product
from math import prod
from typing import TYPE_CHECKING, Any, NamedTuple

import pytest

if TYPE_CHECKING:
    from dtk_tools.problems.models.thinning import Axis, Case

_SETTINGS = ("strength", "k", "constraints")


class Stack(NamedTuple):
    """The cases of one test function. pytest makes them in the order of `itertools.product`."""

    layers: list[tuple[list[str], int]]  # the names and the size of each `parametrize`
    calls: list[Any]
    marks: list[pytest.Mark]  # the closest first
    num_own: int  # of those, on the function itself


class Tally(NamedTuple):
    cases: int = 0
    left_out: int = 0
    forbidden: int = 0


_STACKS, _TALLY = pytest.StashKey[list[Stack]](), pytest.StashKey[Tally]()


def pytest_addoption(parser: pytest.Parser) -> None:
    group = parser.getgroup("covering", "covering subsets of parameters (dtk-tools)")
    group.addoption(
        "--covering",
        choices=("subset", "all"),
        default="subset",
        help="of a test with the mark `covering`, run a subset (default), or all legal cases",
    )
    group.addoption(
        "--covering-seed", type=int, default=0, metavar="N", help="gives other subsets (default: 0)"
    )


def pytest_configure(config: pytest.Config) -> None:
    config.stash[_STACKS] = []
    config.addinivalue_line(
        "markers",
        "covering(strength=2, k=None, constraints=()): run only enough cases to have every "
        "combination of `strength` parameters",
    )


@pytest.hookimpl(hookwrapper=True)
def pytest_generate_tests(metafunc: Any) -> Generator[None, Any, None]:
    """Marks, fixtures and other plugins all call `parametrize`. Only `_calls` tells how it grew."""
    if not (marks := list(metafunc.definition.iter_markers("covering"))):
        yield
        return
    layers, parametrize = list[tuple[list[str], int]](), metafunc.parametrize

    def noting(*given: Any, **named: Any) -> None:
        before, known = len(metafunc._calls) or 1, {name for own, _ in layers for name in own}
        parametrize(*given, **named)
        names = [name for call in metafunc._calls[:1] for name in call.params if name not in known]
        layers.append((names, len(metafunc._calls) // before))

    metafunc.parametrize = noting
    yield
    if metafunc._calls and len(metafunc._calls) == prod(size for _, size in layers):
        num_own = sum(mark.name == "covering" for mark in metafunc.definition.own_markers)
        metafunc.config.stash[_STACKS].append(Stack(layers, list(metafunc._calls), marks, num_own))


@pytest.hookimpl(trylast=True)
def pytest_collection_modifyitems(config: pytest.Config, items: list[pytest.Item]) -> None:
    """After -k and -m, so that what those select is covered."""
    if not config.stash[_STACKS]:
        return
    item_of = {id(getattr(item, "callspec", None)): item for item in items}
    tally, dropped = Tally(), list[pytest.Item]()
    for stack in config.stash[_STACKS]:
        cases = zip(product(*(range(size) for _, size in stack.layers)), stack.calls, strict=True)
        own = {case: item_of[id(call)] for case, call in cases if id(call) in item_of}
        legal, chosen = _choose(stack, own, config) if own else (set(), set())
        dropped += (item for case, item in own.items() if case not in chosen)
        tally = Tally(tally.cases + len(own), len(dropped), tally.forbidden + len(own) - len(legal))
    config.stash[_TALLY] = tally
    if hasattr(config, "workeroutput"):
        config.workeroutput["covering"] = tuple(tally)
    if dropped:
        config.hook.pytest_deselected(items=dropped)
        gone = set(dropped)
        items[:] = [item for item in items if item not in gone]


def _choose(
    stack: Stack, items: dict[Case, pytest.Item], config: pytest.Config
) -> tuple[set[Case], set[Case]]:
    """The legal cases, and those to run."""
    test = next(iter(items.values())).nodeid.partition("[")[0]
    settings = {key: value for mark in stack.marks[::-1] for key, value in mark.kwargs.items()}
    if any(mark.args for mark in stack.marks) or set(settings).difference(_SETTINGS):
        raise pytest.UsageError(f"{test}: covering takes {', '.join(_SETTINGS)}, each by its name")
    runs_all = config.getoption("covering") == "all"
    if runs_all and "constraints" not in settings:
        return set(items), set(items)
    from dtk_tools.problems.models.thinning import Thinning

    try:
        thinning = Thinning(list(_axes(stack)))
        for at, mark in reversed(list(enumerate(stack.marks))):
            thinning.constrain(mark.kwargs.get("constraints", ()), is_shared=at >= stack.num_own)
        legal, seed = thinning.legal(items), config.getoption("covering_seed")
        chosen = (
            legal
            if runs_all
            else thinning.covering(legal, settings.get("strength"), settings.get("k"), seed)
        )
    except Exception as error:  # also from the user's own constraint
        raise pytest.UsageError(f"{test}: covering: {type(error).__name__}: {error}") from error
    return legal, chosen | {case for case in legal if _is_asked_for(items[case], config)}


def _is_asked_for(item: pytest.Item, config: pytest.Config) -> bool:
    """By its id, or as one that failed last time."""
    if config.getoption("lf", False) and item.nodeid in config.cache.get("cache/lastfailed", {}):
        return True
    return any(str(word).endswith(f"::{item.name}") for word in config.args)


def _axes(stack: Stack) -> Iterator[Axis]:
    from dtk_tools.problems.models.thinning import Axis

    stride = len(stack.calls)
    for names, size in stack.layers:
        stride //= size
        calls = stack.calls[: stride * size : stride]
        doomed = frozenset(at for at, call in enumerate(calls) if _is_doomed(call, calls))
        yield Axis({name: [call.params[name] for call in calls] for name in names}, size, doomed)


def _is_doomed(call: Any, others: Sequence[Any]) -> bool:
    """These calls differ in one layer, so a mark that not all of them have is that layer's."""
    return any(
        _applies(mark) and not all(any(mark is x for x in other.marks) for other in others)
        for mark in call.marks
    )


def _applies(mark: pytest.Mark) -> bool:
    conditions = [mark.kwargs["condition"]] if "condition" in mark.kwargs else mark.args
    return mark.name == "skip" or (
        mark.name in ("skipif", "xfail") and (not conditions or any(conditions))
    )


@pytest.hookimpl(optionalhook=True)
def pytest_testnodedown(node: Any) -> None:
    """Under xdist only the workers collect, and each the same."""
    if tally := getattr(node, "workeroutput", {}).get("covering"):
        node.config.stash[_TALLY] = Tally(*tally)


def pytest_terminal_summary(terminalreporter: Any, config: pytest.Config) -> None:
    cases, left_out, forbidden = config.stash.get(_TALLY, Tally())
    if not left_out:
        return
    line = f"covering: left out {left_out:,} of {cases:,} cases"
    line += f", {forbidden:,} of them by constraints" * bool(forbidden)
    if left_out > forbidden:
        line += f" (seed {config.getoption('covering_seed')}; --covering=all runs every legal one)"
    terminalreporter.write_line(line)
