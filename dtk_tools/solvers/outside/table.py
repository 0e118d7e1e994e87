"""How each outside solver is found and called."""

from __future__ import annotations

import math
import mmap
import os
import shlex
import shutil
import sys
from collections.abc import Iterable, Sequence
from importlib.util import find_spec
from typing import NamedTuple

from dtk_tools.errors import InputError, SolverError, suggestion
from dtk_tools.formats.wcnf import Dialect

FILE = "{}"
_PACKAGED = os.path.join(os.path.dirname(__file__), "packaged.py")
_HERMAX = "install the extra 'solvers' (the PyPI package hermax)"
_EVALUATION = "build it from the MaxSAT Evaluation's sources"
_SAT4J_JARS = ("org.ow2.sat4j.core", "org.ow2.sat4j.pb", "org.ow2.sat4j.maxsat", "commons-cli")


class Solver(NamedTuple):
    name: str
    about: str
    how_to_get: str = ""
    programs: tuple[str, ...] = ()  # its names on PATH
    arguments: tuple[str, ...] = (FILE,)
    dialect: Dialect = "classic"
    package: str = ""  # the Python package that carries it, if no program is found
    exact: bool = True  # whether it can prove anything
    cut_off: float = math.inf  # CPU seconds after which it ends by itself, without a model

    def command(self) -> list[str] | None:
        """With FILE where the formula's path goes. None if the solver is not installed."""
        for program in self.programs:
            if (path := shutil.which(program)) and not _is_namesake(program, path):
                return [path, *self.arguments]
        if self.package and find_spec(self.package):
            return [sys.executable, _PACKAGED, self.name, FILE]
        return _sat4j_command() if self.name == "sat4j" else None


SOLVERS = {
    solver.name: solver
    for solver in (
        Solver("rc2", "RC2, exact", "install python-sat", package="pysat"),
        Solver(
            "openwbo",
            "Open-WBO, exact",
            _HERMAX,
            ("open-wbo", "openwbo", "open-wbo_release", "open-wbo_static"),
            package="hermax",
        ),
        Solver(
            "evalmaxsat",
            "EvalMaxSAT, exact",
            _HERMAX,
            ("evalmaxsat", "EvalMaxSAT", "EvalMaxSAT_bin"),
            dialect="2022",
            package="hermax",
        ),
        Solver("uwrmaxsat", "UWrMaxSat, exact", _HERMAX, package="hermax"),
        Solver("cashwmaxsat", "CASHWMaxSAT, exact", _HERMAX, package="hermax"),
        Solver("wmaxcdcl", "WMaxCDCL, exact", _HERMAX, package="hermax"),
        Solver("cgss", "CGSS, exact", _HERMAX, package="hermax"),
        Solver("coretrail", "CoreTrail, exact", _HERMAX, package="hermax"),
        Solver("clasp", "clasp, exact", "install the system package clasp", ("clasp",)),
        Solver(
            "sat4j",
            "Sat4j, exact",
            "install the system packages sat4j and libcommons-cli-java, or add its jars to CLASSPATH",
            ("sat4j-maxsat",),
        ),
        Solver(
            "nuwls-c",
            "NuWLS-c, anytime",
            _EVALUATION,
            ("nuwls-c", "NuWLS-c", "NuWLS-c_static"),
            dialect="2022",
        ),
        Solver(
            "nuwls",
            "NuWLS, local search",
            "build it from its authors' sources",
            ("nuwls", "NuWLS"),
            (FILE, "1"),
            cut_off=300,
            exact=False,
        ),
        Solver(
            "spb-maxsat",
            "SPB-MaxSAT, local search",
            "build github.com/JHL-HUST/SPB-MaxSAT",
            ("spb-maxsat", "SPB-MaxSAT"),
            cut_off=300,
            exact=False,
        ),
        Solver(
            "satlike", "SATLike, local search", _EVALUATION, ("satlike", "SATLike"), exact=False
        ),
        Solver(
            "ccls",
            "CCLS, local search",
            "build it from its authors' sources",
            ("ccls", "CCLS"),
            exact=False,
        ),
        Solver(
            "dist",
            "Dist, local search (untried)",
            "ask its authors, or use 'local'",
            ("dist", "Dist"),
            exact=False,
        ),
    )
}


def lookup(name: str) -> Solver | None:
    return SOLVERS.get(name.lower().replace("open-wbo", "openwbo"))


def find_solver(name: str, other_names: Iterable[str]) -> tuple[Solver, list[str]]:
    solver = lookup(name)
    if solver is None:
        advice = suggestion(name, [*other_names, *SOLVERS], "see run-maxsat --list")
        raise InputError(f"unknown solver '{name}'; {advice}")
    command = solver.command()
    if command is None:
        on_path = f", and put '{solver.programs[0]}' on PATH" if not solver.package else ""
        raise SolverError(f"{solver.name} is not installed; {solver.how_to_get}{on_path}")
    return solver, command


def custom_solver(line: str) -> tuple[Solver, list[str]]:
    """Splits the line into words as a shell would, but no shell runs it."""
    try:
        words = shlex.split(line)
    except ValueError as error:
        raise InputError(f"--command: {error}; balance the quotes") from None
    if not words:
        raise InputError("--command is empty; write it like 'prog --flag {}'")
    if not any(FILE in word for word in words):
        words.append(FILE)
    return Solver(words[0], "given by --command"), words


def with_arguments(solver: Solver, command: list[str], arguments: Sequence[str]) -> list[str]:
    """Exact solvers take options before the file, local searches take theirs after it."""
    if _PACKAGED in command:
        raise InputError(
            f"the packaged {solver.name} takes no arguments; leave out what follows '--'"
        )
    if solver.exact and solver.name in SOLVERS:
        return [*command[:-1], *arguments, FILE]
    return [*(command if solver.exact else command[:2]), *arguments]


def availability() -> list[tuple[str, str, str]]:
    """Each solver's name, whether it is there, and what it is or how to get it."""
    rows = []
    for solver in SOLVERS.values():
        found = solver.command() is not None
        about = solver.about if found else f"{solver.about}: {solver.how_to_get}"
        rows.append((solver.name, "available" if found else "missing", about))
    return rows


def _is_namesake(program: str, path: str) -> bool:
    """Most systems' ccls is a language server for C++."""
    if program != "ccls":
        return False
    try:
        with open(path, "rb") as file, mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ) as data:
            return data.find(b"textDocument/") >= 0
    except (OSError, ValueError):
        return False


def _sat4j_command() -> list[str] | None:
    jars = [f"/usr/share/java/{name}.jar" for name in _SAT4J_JARS]
    class_path = os.environ.get("CLASSPATH", "")
    if "sat4j" not in class_path:
        class_path = os.pathsep.join(jars) if all(map(os.path.exists, jars)) else ""
    java = shutil.which("java")
    return (
        [java, "-cp", class_path, "org.sat4j.maxsat.GenericOptLauncher", FILE]
        if java and class_path
        else None
    )
