"""Which combinations of options are tried, and how they reach the commands."""

import json
import os
from pathlib import Path
from random import Random

import dtk_tools as dtk

# Each has every three options together at least once, in its own way and on its own inputs.
BATCHES = range(int(os.environ.get("DTK_TOOLS_BATCHES", "8")))


def drawn(options, rules):
    """A function from a batch to its cases, each with its own random numbers."""

    def batch(number):
        for at, case in enumerate(dtk.suite(options, constraints=rules, strength=3, seed=number)):
            print(f"seed {(seed := 1000 * number + at)}: {case}")
            yield case, Random(seed)

    return batch


def goal(case):
    words = [] if case["k"] is None else ["-k", case["k"]]
    return words + ([] if case["cover"] is None else ["--cover", case["cover"]])


def effort(case, random):
    return ["--threads", 1, "--max-steps", case["steps"], "--seed", random.randrange(99)]


def earlier_answer(command, case, random):
    """To the file `instance`, as options."""
    if not case["start"]:
        return []
    size = ["-k", random.randint(4, 9)] if random.random() < 0.6 else []
    command("dtk-solve", "instance", *size, "--threads", 1, "--max-steps", 0, "-o", "earlier")
    return ["--start", "earlier"]


def solve_instance(command, case, random):
    """The file `instance`, by the case's solver. Returns the JSON and the text."""
    certify = ["--certify"] * case["certify"]
    if case["solver"] == "memkc":
        command("memkc", "instance", *goal(case), *certify, "-o", "answer")
    elif case["solver"] == "run-maxsat":
        command("ee-encode", "instance", *goal(case), "-o", "expansion")
        command("run-maxsat", "dtk", "expansion", *effort(case, random), "-o", "answer")
    else:
        options = [*goal(case), *effort(case, random), *earlier_answer(command, case, random)]
        command("dtk-solve", "instance", *options, *certify, "-o", "answer")
    if certify:
        assert "verified: " in command("dtk-check", "instance", "answer", "-o", "answer")
    command("decode-solution", "answer", "-o", "text")
    command("decode-solution", "answer", "--format", "json", "--uncovered", "-o", "json")
    return json.loads(Path("json").read_text()), Path("text").read_text()


def takes_only_k(solver, k, cover, start):
    return solver not in ("memkc", "run-maxsat") or (k in (1, 2, 4) and not cover and not start)


def has_reasons(solver, certify):
    return solver != "run-maxsat" or not certify
