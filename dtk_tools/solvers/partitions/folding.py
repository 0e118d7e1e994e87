"""A bound on the largest independent set, by reductions that keep its size or lower it by one."""

from __future__ import annotations

from dtk_tools.instances.formula import as_lists
from dtk_tools.instances.reasons import Reduced
from dtk_tools.solvers.partitions.kernel import Kernel
from dtk_tools.turns import TURN_STEPS, Turn, Work


def fold(kernel: Kernel) -> Work[tuple[int, Reduced]]:
    """The most vertices that an independent set of the whole graph can have."""
    names, steps = kernel.vertices, as_lists(kernel.reduction.steps())
    around = dict(enumerate(map(set, as_lists(kernel.graph.neighbours))))
    due, folds, work = dict.fromkeys(sorted(around, key=lambda at: -len(around[at]))), 0, 0

    def remove(vertex: int) -> set[int]:
        for other in sorted(own := around.pop(vertex)):
            around[other].remove(vertex)
            due[other] = None
        return own

    while due:
        own = around.get(vertex := due.popitem()[0], set())
        for other in sorted(own):
            if len(own) == 1 + len(own & around[other]):
                steps.append([names[vertex], names[other]])
                remove(other)
        if len(own) == 2 and max(own) not in around[min(own)]:
            steps.append([names[vertex]])
            own |= set().union(*map(remove, sorted(own))) - {vertex}
            for other in own:
                around[other].add(vertex)
            folds += 1
        if (work := work + 2 + len(own) ** 2 // 20 + len(own)) > TURN_STEPS:
            yield Turn(work)
            work = 0
    return len(kernel.loners) + folds + len(around), Reduced(steps)
