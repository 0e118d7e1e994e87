"""What other MaxSAT solvers print, read as it arrives and taken as claims only."""

from __future__ import annotations

import re
from collections import deque

from dtk_tools.formats.source import Source
from dtk_tools.limits import MAX_VARIABLES
from dtk_tools.native._core import ParseError, bits_from_literals

# A signal handler's `s` line can land in the middle of a comment.
_LINES = re.compile(
    rb"^[ \t]*(?P<tag>[ov])(?:[ \t](?P<rest>.*))?$"
    rb"|(?:^[ \t]*|(?<=\S))s (?P<status>OPTIMUM FOUND|OPTIMUM|UNSATISFIABLE|SATISFIABLE|UNKNOWN)[ \t\r]*$",
    re.MULTILINE,
)
_BITS_PER_LINE = re.compile(rb"\s*[01]*\s*")
_KEPT_MODELS = 8
_LONGEST_COMMENT = 1 << 16


class SolverOutput:
    """The last few models, the last cost and the last status of one run."""

    def __init__(self, num_vars: int) -> None:
        self.cost: int | None = None
        self.status = ""
        self.garbled = False  # some `v` line was neither bits nor literals
        self._num_vars = num_vars
        self._unfinished = bytearray()
        self._models: deque[list[bytes]] = deque(maxlen=_KEPT_MODELS)
        self._open = False  # whether the next `v` line may continue the last model
        self._costs_since_model = 0
        self._values = 0  # in the last model

    def feed(self, chunk: bytes) -> None:
        end = chunk.rfind(b"\n") + 1
        if end:
            self._read(bytes(self._unfinished) + chunk[:end])
            self._unfinished.clear()
        self._unfinished += chunk[end:]
        if len(self._unfinished) > _LONGEST_COMMENT and self._unfinished[:1] != b"v":
            self._unfinished[:-64] = b"c"

    def lacks_model(self) -> bool:
        """Whether it is printing one, or has told of a cost for which it has printed none."""
        return self._unfinished[:1] == b"v" or self._costs_since_model > bool(self._models)

    def models(self) -> list[bytes]:
        """Ends the reading. Variables that a model leaves out are false."""
        self.feed(b"\n")
        found = []
        for lines in self._models:
            if all(map(self._is_bits, lines)):
                bits = b"".join(line.strip() for line in lines)
                found.append(bits[: self._num_vars].ljust(self._num_vars, b"0"))
                continue
            try:
                found.append(bits_from_literals(b" ".join(lines), self._num_vars))
            except ParseError:
                self.garbled = True
        return found

    @staticmethod
    def _is_bits(line: bytes) -> bool:
        return _BITS_PER_LINE.fullmatch(line) is not None

    def _read(self, text: bytes) -> None:
        if b"v" not in text and b"o " not in text and b"s " not in text:
            return
        for line in _LINES.finditer(text):
            rest = (line["rest"] or b"").rstrip()
            if line["tag"] == b"v":
                self._read_values(rest)
                continue
            self._open = False
            if line["status"]:
                self.status = line["status"].split()[0].decode()
            elif cost := re.match(rb"\s*(\d{1,30})(?!\S)", rest):
                self.cost = int(cost[1])
                self._costs_since_model += 1

    def _read_values(self, line: bytes) -> None:
        self._costs_since_model = 0
        words = line.split()
        in_bits = self._is_bits(line) and (not self._open or self._is_bits(self._models[-1][0]))
        starts_again = not in_bits and words[:1] in ([b"1"], [b"-1"])
        if not self._open or starts_again or (in_bits and self._values >= self._num_vars):
            if self._open and words == [b"0"] and self._num_vars == 1:
                return  # the end of "v 1", not a model of its own
            self._models.append([])
            self._values = 0
        self._models[-1].append(line)
        self._values += len(line.strip()) if in_bits else len(words)
        self._open = in_bits or words[-1:] != [b"0"]


def copies_in(source: Source, num_vars: int) -> list[bytes] | None:
    """The models of a solver's output on an expansion of unknown k, cut into their copies.

    None if their length does not fit `num_vars`.
    """
    lines = re.findall(rb"(?m)^[ \t]*v[ \t](.*)$", source.data)
    if not lines:
        raise source.error(
            "no 'v' line, so no solution; give an answer that has one, "
            "or for a table of tests use --require or --existing",
            1,
        )
    if all(map(_BITS_PER_LINE.fullmatch, lines)):
        models = [b"".join(line.strip() for line in lines)]
    else:
        largest = max(map(int, re.findall(rb"\d{1,18}", b" ".join(lines))), default=0)
        if largest > MAX_VARIABLES or not num_vars:
            return None
        # A list of literals may stop before the unused variables of the last copy.
        output = SolverOutput(-(-largest // num_vars) * num_vars)
        output.feed(source.data)
        models = output.models()
    if not num_vars or not any(models) or any(len(model) % num_vars for model in models):
        return None
    return [model[at : at + num_vars] for model in models for at in range(0, len(model), num_vars)]
