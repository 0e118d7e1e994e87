"""The manual says what the product does."""

import argparse
import doctest
import importlib
import re
import shutil

import pytest
from helpers import COMMANDS, EXAMPLES, ROOT, need_program, sh

import dtk_tools

PAGES = sorted(ROOT.glob("man/*/*"))
README = (ROOT / "README.md").read_text(encoding="utf-8")
SESSION = r"^\$ (.*)\n((?:(?!\$ |```).*\n)*)"
SESSIONS = re.findall(SESSION, README, re.MULTILINE)


def options_of(parser):
    found = set()
    for action in parser._actions:
        found.update(action.option_strings)
        if isinstance(action, argparse._SubParsersAction):
            found.update(*map(options_of, action.choices.values()))
    return found


@pytest.mark.parametrize("command", COMMANDS)
def test_a_man_page_has_exactly_the_options_of_its_command(command):
    parser = importlib.import_module(f"dtk_tools.cli.{command.replace('-', '_')}").make_parser()
    page = (
        (ROOT / "man" / "man1" / f"{command}.1")
        .read_text()
        .replace("\\-", "-")
        .replace("\\fB", " ")
    )
    headings = " ".join(re.findall(r"^\.TP\n(.*)", page, re.MULTILINE))
    assert set(re.findall(r"(?<= )--?[a-z][a-z-]*", headings)) == options_of(parser)


def test_the_man_pages_pass_a_lint():
    need_program("mandoc")
    assert sh(f"mandoc -T lint -W warning {' '.join(map(str, PAGES))}").stdout == b""


@pytest.mark.parametrize(("line", "shown"), SESSIONS, ids=range(len(SESSIONS)))
def test_the_readme_examples_print_what_they_show(line, shown):
    printed = sh(f"set -o pipefail; {line}", cwd=ROOT).stdout.decode().splitlines()
    assert printed == shown.strip().splitlines()


def test_the_library_page_runs_and_names_everything_public():
    page = ROOT / "docs" / "library.md"
    text = page.read_text(encoding="utf-8")
    assert doctest.testfile(str(page), module_relative=False, encoding="utf-8").failed == 0
    assert all(f"`{name}" in text and getattr(dtk_tools, name) for name in dtk_tools.__all__)


def test_the_example_recipes(tmp_path):
    shutil.copytree(EXAMPLES, tmp_path, dirs_exist_ok=True, ignore=shutil.ignore_patterns("out"))
    sh("make -j2 all out/suite.png LIMIT=0.2 SEEDS='1 2'", cwd=tmp_path, env={"MAKEFLAGS": ""})
    assert (tmp_path / "out" / "suite.tsv").read_text().startswith("OS\tBrowser\t")
    assert "5 cliques cover" in (tmp_path / "out" / "merged.txt").read_text()
    assert (tmp_path / "out" / "suite.png").read_bytes().startswith(b"\x89PNG")


@pytest.mark.skipif(not (ROOT / ".venv").exists(), reason="the launchers need `make`")
def test_the_launchers_work_from_any_folder_and_through_links(tmp_path):
    (tmp_path / "link").symlink_to(ROOT / "bin" / "memkc")
    line = "dtk-gen formula --vars 3 --hard 3 | ./link -k 2 | decode-solution"
    assert b"2 of 3" in sh(line, cwd=tmp_path, env={"PATH": f"{ROOT / 'bin'}:/usr/bin:/bin"}).stdout


def test_the_guide_for_testers_prints_what_it_shows(tmp_path):
    guide = (ROOT / "docs" / "testing.md").read_text(encoding="utf-8")
    for name, text in re.findall(r"as\s`(\S+)`:\n\n```\w+\n(.*?)```", guide, re.DOTALL):
        (tmp_path / name).write_text(text)
    sessions = re.findall(SESSION, guide, re.MULTILINE)
    printed = [
        sh(f"({line}) 2>&1", code=None, cwd=tmp_path).stdout.decode() for line, _ in sessions
    ]
    assert printed == [shown for _, shown in sessions] and len(sessions) > 5
    assert (tmp_path / "matrix.json").read_text().startswith('{"include":[')
