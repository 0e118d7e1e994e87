"""Imports and includes run downward in the layout of docs/development.md."""

import ast
import re
from graphlib import TopologicalSorter

from helpers import ROOT

PACKAGE = ROOT / "dtk_tools"
# Top first. Rooms on one level do not know each other.
LEVELS = [
    ["cli", "pytest_plugin"],
    ["problems"],
    ["solvers.maxsat"],
    ["solvers.outside"],
    ["solvers"],
    ["solvers.columns"],
    ["solvers.rows"],
    ["solvers.cliques", "solvers.general", "solvers.sets"],
    ["solvers.partitions"],
    ["solvers.covers", "solvers.sat"],
    ["solvers.engine"],
    ["formats", "checking"],
    ["instances"],
    [""],
    ["native"],
]
NATIVE_LEVELS = [
    ["columns"],
    ["formats", "cliques", "general", "rows"],
    ["covers", "sat", "partitions"],
    ["base"],
]


def room(module):
    rooms = [r for level in LEVELS for r in level if f"{module}.".startswith(f"{r}.") or not r]
    return max(rooms, key=len)


def may_use(levels, user, used):
    depth = {name: at for at, level in enumerate(levels) for name in level}
    return user == used or depth[user] < depth[used]


def imports(path):
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.ImportFrom):
            assert not node.level, f"{path} has a relative import"
            yield from (f"{node.module}.{alias.name}" for alias in node.names)
        elif isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)


def test_no_import_runs_upward():
    upward = [
        (str(path.relative_to(PACKAGE)), name)
        for path in PACKAGE.rglob("*.py")
        if path != PACKAGE / "__init__.py"  # it names the public interface
        for own in [".".join(path.relative_to(PACKAGE).with_suffix("").parts)]
        for name in imports(path)
        if name.startswith("dtk_tools.")
        and not may_use(LEVELS, room(own), room(name.removeprefix("dtk_tools.")))
    ]
    assert not upward


def test_no_imports_form_a_circle():
    """Inside functions and for type checking too. A package that loads its modules by name is taken
    to import them all."""
    paths = {
        ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__"): path
        for path in PACKAGE.rglob("*.py")
    }

    def used_by(module):
        for name in imports(paths[module]):
            yield name if name in paths else name.rpartition(".")[0]
            if name == "importlib.import_module" and module != "dtk_tools":
                yield from (other for other in paths if other.startswith(f"{module}."))

    needs = {module: paths.keys() & used_by(module) for module in paths}
    assert len(list(TopologicalSorter(needs).static_order())) > 100


def test_no_include_runs_upward():
    includes = [
        (path.parent.name, folder)
        for path in (PACKAGE / "native").glob("*/*.?pp")
        for folder in re.findall(r'#include "(\w+)/', path.read_text(encoding="utf-8"))
    ]
    assert includes and all(may_use(NATIVE_LEVELS, *pair) for pair in includes)
