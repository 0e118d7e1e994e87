"""Diversified top-k partial MaxSAT.

The names in `__all__` are the public interface, and docs/library.md describes them. Everything
else may change. They load on first use, since each command of a pipeline pays for its imports.
"""

from __future__ import annotations

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from dtk_tools.checking.verdicts import Verdict, check
    from dtk_tools.errors import DtkError, InputError, SolverError
    from dtk_tools.formats.answers import read_answer, write_answer
    from dtk_tools.formats.graphs import read_graph
    from dtk_tools.formats.models import read_model
    from dtk_tools.formats.wcnf import read_instance, write_instance
    from dtk_tools.instances.answer import Answer
    from dtk_tools.instances.expanding import expand
    from dtk_tools.instances.instance import Instance
    from dtk_tools.problems.decoding import decode
    from dtk_tools.problems.graphs.cliques import encode_graph
    from dtk_tools.problems.graphs.networks import clique_cover, colour, top_k_cliques
    from dtk_tools.problems.models.covering import encode_model
    from dtk_tools.problems.models.parametrizing import suite
    from dtk_tools.problems.sets import top_k_sets
    from dtk_tools.solvers.exact import memkc
    from dtk_tools.solvers.maxsat import run_maxsat
    from dtk_tools.solvers.solving import solve

__version__ = "0.1.0"

__all__ = [
    "Answer", "DtkError", "InputError", "Instance", "SolverError", "Verdict", "check", "clique_cover",
    "colour", "decode", "encode_graph", "encode_model", "expand", "memkc", "read_answer",
    "read_graph", "read_instance", "read_model", "run_maxsat", "solve", "suite", "top_k_cliques",
    "top_k_sets", "write_answer", "write_instance",
]  # fmt: skip

_HOMES = {
    "instances.answer": ("Answer",),
    "checking.verdicts": ("Verdict", "check"),
    "errors": ("DtkError", "InputError", "SolverError"),
    "instances.expanding": ("expand",),
    "formats.answers": ("read_answer", "write_answer"),
    "formats.graphs": ("read_graph",),
    "formats.models": ("read_model",),
    "formats.wcnf": ("read_instance", "write_instance"),
    "instances.instance": ("Instance",),
    "problems.graphs.cliques": ("encode_graph",),
    "problems.models.covering": ("encode_model",),
    "problems.decoding": ("decode",),
    "problems.graphs.networks": ("clique_cover", "colour", "top_k_cliques"),
    "problems.models.parametrizing": ("suite",),
    "problems.sets": ("top_k_sets",),
    "solvers.solving": ("solve",),
    "solvers.exact": ("memkc",),
    "solvers.maxsat": ("run_maxsat",),
}


def __getattr__(name: str) -> object:
    for home, names in _HOMES.items():
        if name in names:
            return getattr(import_module(f"{__name__}.{home}"), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
