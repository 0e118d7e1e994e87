"""The options that commands share, and the types of their values."""

from __future__ import annotations

import argparse
import math
import re
from collections.abc import Callable, Sequence
from typing import Any, NoReturn

from dtk_tools import __version__
from dtk_tools.errors import InputError

MAX_THREADS = 1024


class Parser(argparse.ArgumentParser):
    may_write_folder = False  # then the command itself checks its -o

    def __init__(
        self, prog: str, description: str = "", example: str = "", **settings: Any
    ) -> None:
        super().__init__(
            prog, description=description, epilog=f"example:\n  {example}\n\nSee also: man {prog.split()[0]}",
            formatter_class=_formatter, allow_abbrev=False, **settings,
        )  # fmt: skip
        self._negative_number_matcher = re.compile(r"-\.?\d")  # argparse takes -1e-3 for an option

    def add_input(self, what: str, name: str = "FILE") -> None:
        self.add_argument(
            "file", nargs="?", metavar=name, help=f"{what}, plain or compressed (default: stdin)"
        )

    def add_text_encoding(self) -> None:
        self.add_argument(
            "--text-encoding", metavar="NAME", help="of the files, as cp1251 (default: recognised)"
        )

    def add_k(self) -> None:
        self.add_argument("-k", type=whole(1), required=True, help="the most solutions to choose")

    def add_k_or_cover(self, least: int = 1) -> None:
        self.add_argument("-k", type=whole(least), help="the most solutions to choose")
        self.add_argument(
            "--cover",
            type=percentage,
            metavar="PERCENT",
            help="find the fewest that cover this share of what can be (default without -k: 100)",
        )

    def add_carrying_on(self) -> None:
        self.add_argument(
            "--start",
            action="append",
            default=[],
            metavar="FILE",
            help="an earlier answer to carry on from; repeatable",
        )
        self.add_argument(
            "--cluster", metavar="ADDRESS", help="of a Dask scheduler whose workers search too"
        )

    def add_dialect(self) -> None:
        self.add_argument(
            "--dialect",
            choices=("classic", "2022"),
            default="classic",
            help="of the WCNF written (default: classic)",
        )

    def add_time_limit(self, default: str) -> None:
        self.add_argument(
            "--time-limit",
            type=seconds,
            metavar="S",
            help=f"seconds after reading; 0 is none (default: {default})",
        )

    def add_engine(self) -> None:
        self.add_argument(
            "--seed", type=int, default=0, metavar="N", help="of the random numbers (default: 0)"
        )
        self.add_argument(
            "--threads", type=whole(1, MAX_THREADS), metavar="N", help="default: all cores"
        )
        self.add_argument(
            "--max-steps",
            type=whole(0),
            metavar="N",
            help="stop after this much counted work; a million is about a second",
        )

    def add_certify(self, does: str = "put the reasons for the bounds into the answer") -> None:
        self.add_argument("--certify", action="store_true", help=does)

    def add_common(self, *, nested: bool = False) -> Parser:
        """`nested` for a subcommand, which must not undo what was given before it."""
        unset: dict[str, Any] = {"default": argparse.SUPPRESS} if nested else {}
        self.add_argument(
            "-o",
            "--output",
            metavar="FILE",
            help="written whole or not at all (default: stdout)",
            **unset,
        )
        self.add_argument(
            "-q", "--quiet", action="store_true", help="print only errors on stderr", **unset
        )
        self.add_argument(
            "--version",
            action="version",
            version=f"{self.prog.split()[0]} (dtk-tools) {__version__}",
        )
        return self

    def parse(self, words: Sequence[str]) -> argparse.Namespace:
        return self.parse_args(words)

    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message}; see {self.prog} --help")


def _formatter(prog: str) -> argparse.HelpFormatter:
    # A fixed width spares the import of shutil that argparse would make for every option.
    return argparse.RawDescriptionHelpFormatter(prog, max_help_position=28, width=100)


def whole(least: int, most: float = math.inf) -> Callable[[str], int]:
    def convert(text: str) -> int:
        if text.isascii() and text.isdigit() and len(text) < 40 and least <= int(text) <= most:
            return int(text)
        upto = f" to {most}" if most < math.inf else ""
        raise argparse.ArgumentTypeError(
            f"expected a whole number from {least}{upto}, found '{text}'"
        )

    return convert


def number(most: float, what: str, unit: str = "") -> Callable[[str], float]:
    def convert(text: str) -> float:
        try:
            if 0 <= (value := float(text.removesuffix(unit))) <= most:
                return value
        except ValueError:
            pass
        raise argparse.ArgumentTypeError(f"expected {what}, found '{text}'")

    return convert


seconds = number(math.inf, "seconds, 0 or more")
percentage = number(100, "a percentage from 0 to 100", "%")
