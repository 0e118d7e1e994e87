"""The library's `check`, and the one line that says how it went."""

from __future__ import annotations

import os
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from pathlib import Path
from threading import Event
from typing import Literal, NamedTuple

from dtk_tools.arguments import require, require_amounts, require_callables
from dtk_tools.checking.proofs.asking import Effort
from dtk_tools.checking.proofs.claims import Claims
from dtk_tools.checking.proofs.doubts import Doubt, Wrong
from dtk_tools.errors import DtkError, InputError, counted
from dtk_tools.instances.answer import Answer
from dtk_tools.instances.instance import Instance

# The notes that an answer need not share with its instance.
_OWN = {
    "source",
    "keeps_rows",
    "unfinished",
    "missing",
    "implicit",
    "abridged",
    "fewest",
    "reasons",
}


class Verdict(NamedTuple):
    """True if every claim holds. As text, it is what dtk-check says."""

    status: Literal["verified", "false", "unverified"]
    claim: str  # the first that does not hold, or what all are about
    detail: str

    def __bool__(self) -> bool:
        return self.status == "verified"

    def __str__(self) -> str:
        lead = "could not verify" if self.status == "unverified" else f"{self.status}:"
        return f"{lead} {self.claim}: {self.detail}"


def check(
    instance: Instance,
    answer: Answer,
    *,
    time_limit: float | None = None,
    proofs: str | os.PathLike[str] | None = None,
    interrupted: Callable[[], bool] | None = None,
) -> Verdict:
    """Verifies all that an answer claims, by code that shares nothing with the solvers.

    Each SAT question goes into the folder `proofs`, as DIMACS with a DRAT proof.
    """
    require("instance", instance, Instance)
    require("answer", answer, Answer)
    require("proofs", proofs, str, os.PathLike, None)
    require_callables(interrupted=interrupted)
    require_amounts(time_limit=time_limit, whole=False)
    if instance.notes.expansion:
        raise InputError("this is an expansion; give the instance that ee-encode was given")
    if proofs is not None and any(Path(proofs).glob("*.drat")):
        raise InputError("it has proofs already; name a new folder", os.fspath(proofs))
    is_left = Event()
    effort = Effort(
        time_limit, proofs is not None, lambda: is_left.is_set() or (interrupted or bool)()
    )
    # In the main thread, python-sat would take Ctrl-C for itself.
    with ThreadPoolExecutor(1) as pool:
        try:
            return pool.submit(_verdict, instance, answer, effort, proofs).result()
        finally:
            is_left.set()


def _verdict(
    instance: Instance, answer: Answer, effort: Effort, proofs: str | os.PathLike[str] | None
) -> Verdict:
    claim, exported = "the instance", ""
    try:
        for claim in Claims(_answered(instance, answer), answer, effort).each():  # noqa: B007
            effort.go_on()
        if proofs is not None:
            claim = "the SAT questions for export"
            exported = f"; wrote {counted(_export(effort, Path(proofs)), 'DRAT proof')}"
    except Wrong as error:
        return Verdict("false", claim, str(error))
    except Doubt as error:
        return Verdict("unverified", claim, str(error))
    except (TypeError, ValueError, LookupError, OverflowError, RecursionError):
        if answer.notes.reasons is None:
            raise
        return Verdict("unverified", claim, "its reason is malformed")
    subject, detail = _summary(answer)
    return Verdict("verified", subject, detail + exported)


def _answered(instance: Instance, answer: Answer) -> Instance:
    """memkc and outside solvers answer the spelled-out form of an implicit instance."""
    if answer.notes.encoding != instance.notes.encoding:
        with suppress(InputError):
            instance = instance.spelled_out()
    if not answer.is_to(instance) or answer.solutions.num_vars != answer.num_vars:
        raise Wrong("this is an answer to another one")
    given, own = (it.notes._replace(unknown={}).as_json() for it in (instance, answer))
    for key in sorted((given.keys() | own.keys()) - _OWN):
        if given.get(key) != own.get(key):
            raise Wrong(f"the answer has other '{key}'")
    return instance


def _export(effort: Effort, folder: Path) -> int:
    try:
        folder.mkdir(parents=True, exist_ok=True)
        for number, asker in enumerate(effort.exported or (), 1):
            asker.export(folder / f"{number}-{asker.topic}")
        return len(list(folder.glob("*.drat")))
    except OSError as error:
        raise DtkError(
            f"cannot write: {error.strerror}; name another folder", str(folder)
        ) from None


def _summary(answer: Answer) -> tuple[str, str]:
    if answer.status == "unsatisfiable":
        return '"unsatisfiable"', "the hard clauses have no solution"
    if answer.status == "unknown":
        return "no solution", f"the answer claims only that none costs below {answer.bound:,}"
    share = f"{answer.covered:,} of {answer.total:,} covered"
    if answer.notes.unfinished == "count":
        share = f"at least {share}"
    if answer.notes.implicit and not answer.notes.implicit.settled:
        share = share.replace(" of ", " of at most ")
    parts = [share, f"a cost below {answer.bound:,} is impossible"][: 1 + bool(answer.bound)]
    if (goal := answer.notes.fewest) is not None and answer.covered:
        parts.append(f"{goal.cover}% takes at least {goal.k_bound:,}")
    elif answer.status == "optimal":
        parts.append("optimal")
    parts += ["all for the chosen set-ups"] * bool(answer.notes.set_ups)
    return counted(len(answer.solutions), "solution"), ", ".join(parts)
