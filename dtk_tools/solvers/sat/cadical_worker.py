"""The program that cadical.py starts. It works only when asked, and ends with its input."""

from __future__ import annotations

import os
import pickle
import sys
from contextlib import suppress

from pysat.solvers import Solver


def main() -> None:
    solver = Solver(name="cadical195")
    with suppress(EOFError, OSError, pickle.UnpicklingError):
        while True:
            clauses, conflicts = pickle.load(sys.stdin.buffer)
            solver.append_formula(clauses)
            solver.conf_budget(conflicts)
            verdict = solver.solve_limited() if conflicts else None
            pickle.dump((verdict, solver.get_model() if verdict else []), sys.stdout.buffer)
            sys.stdout.flush()
    os._exit(0)


if __name__ == "__main__":
    main()
