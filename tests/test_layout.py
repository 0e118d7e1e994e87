"""Imports and includes run downward in the layout of docs/development.md."""

import ast
import re

from helpers import ROOT

PACKAGE = ROOT / "dtk_tools"
# Top first. Rooms on one level do not know each other.
LEVELS = [
    ["cli"],
    ["problems"],
    ["solvers.maxsat"],
    ["solvers.outside"],
    ["solvers"],
    ["solvers.rows"],
    ["solvers.cliques", "solvers.general"],
    ["solvers.covers", "solvers.sat"],
    ["solvers.engine"],
    ["formats", "checking"],
    ["instances"],
    [""],
    ["native"],
]
NATIVE_LEVELS = [["formats", "cliques", "general", "rows"], ["covers", "sat"], ["base"]]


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


def test_no_include_runs_upward():
    includes = [
        (path.parent.name, folder)
        for path in (PACKAGE / "native").glob("*/*.?pp")
        for folder in re.findall(r'#include "(\w+)/', path.read_text(encoding="utf-8"))
    ]
    assert includes and all(may_use(NATIVE_LEVELS, *pair) for pair in includes)
