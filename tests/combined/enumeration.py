"""What is true of a small problem whose solutions are all listed. None of this is the product's."""

import re
from fractions import Fraction
from functools import cache
from math import ceil

import numpy as np
from scipy.optimize import LinearConstraint, milp


class Universe:
    def __init__(self, covers, weights, required=(), before=0):
        """`covers` maps each solution to its elements. An answer has a solution from each set in
        `required`. `before` is covered already, and counts towards a share."""
        self.covers, self.weights, self.required, self.before = covers, weights, required, before
        self.total = sum(weights.values())
        self.coverable = self.weight(set().union(*covers.values()))
        self.most, self.least = cache(self._most), cache(self._least)

    def weight(self, elements):
        return sum(self.weights[element] for element in elements)

    def target(self, percent):
        share = Fraction(str(percent)) / 100
        return max(0, ceil(share * (self.coverable + self.before)) - self.before)

    def _most(self, k):
        """The weight that k solutions can cover."""
        return -self._minimum(0, -1, k, 0) if k else 0

    def _least(self, target):
        """The solutions that it takes to cover so much."""
        return self._minimum(1, 0, len(self.covers), target)

    def _minimum(self, price, loss, k, target):
        """Over a 0/1 choice of solutions, and then of the elements that they have."""
        n, weights = len(self.covers), np.array(list(self.weights.values()), float)
        has = [[element in cover for cover in self.covers.values()] for element in self.weights]
        none = np.zeros(len(weights))
        rules = [
            LinearConstraint([*np.ones(n), *none], ub=k),
            LinearConstraint([*np.zeros(n), *weights], lb=target),
            *(
                LinearConstraint([*(float(s in some) for s in self.covers), *none], lb=1)
                for some in self.required
            ),
        ]
        if has:
            rules.append(LinearConstraint(np.hstack([np.array(has), -np.eye(len(has))]), lb=0))
        costs = [*np.full(n, price), *(loss * weights)]
        found = milp(
            costs, constraints=rules, integrality=1, bounds=(0, 1), options={"mip_rel_gap": 0}
        )
        assert found.success
        return round(found.fun)


def check_figures(universe, result, chosen, missing, k, cover, *, filled=False, arranged=False):
    """Of the JSON `result`, whose solutions and missing elements are given in the universe's terms."""
    covered = set()
    for solution, shown in zip(chosen, result["solutions"], strict=True):
        assert shown["gain"] == universe.weight(universe.covers[solution] - covered)
        covered |= universe.covers[solution]
    gains = [shown["gain"] for shown in result["solutions"]]
    assert arranged or gains == sorted(gains, reverse=True)
    assert k is None or len(chosen) <= k
    assert filled or universe.required or all(gains[1:])
    assert (result["total"], result["covered"]) == (universe.total, universe.weight(covered))
    assert result["uncovered"] == universe.total - result["covered"]
    assert missing is None or sorted(missing) == sorted(set(universe.weights) - covered)
    assert not result["bound"] or result["bound"] <= universe.total - universe.most(result["k"])
    assert result["status"] == ("optimal" if result["bound"] == result["uncovered"] else "feasible")
    assert ("k_bound" in result) == (k != 0 and not filled and (k is None or cover is not None))
    if "k_bound" in result:
        target = universe.target(percent := 100 if cover is None else cover)
        assert result["cover"] == percent
        assert result["reached"] == (result["covered"] >= target) or result["kind"] == "wcnf"
        assert result["covered"] >= target or not result["reached"]
        assert result["reached"] or k is not None
        assert result["k_bound"] <= 1 or result["k_bound"] <= universe.least(target)
    else:
        assert result["k"] == k


def check_words(universe, result, text):
    """Each claim of the verdict on a result whose figures are right."""

    def numbers(pattern):
        return [int(digits.replace(",", "")) for digits in re.search(pattern, text).groups()]

    count, before = len(result["solutions"]), universe.before
    covered, total = before + result["covered"], before + universe.total
    figures = numbers(
        r"(\d+) (?:independent )?\w+ (?:and .*)?covers? (?:weight )?([\d,]+) of ([\d,]+)"
    )
    assert figures == [count, covered, total]
    assert numbers(r"; ([\d,]+) uncovered") == [total - covered]
    assert ("(100.0%)" in text) == (covered == total)
    if "Proven optimal" in text:
        assert result["covered"] == universe.most(*numbers(r"optimal for k=(\d+)"))
    if "Not proven best" in text:
        (more,) = numbers(r"at most ([\d,]+) more")
        assert result["covered"] + more >= universe.most(result["k"])
    if "k_bound" not in result:
        return
    least = universe.least(universe.target(result["cover"]))
    if "Proven fewest" in text:
        assert count == least and result["reached"]
    if "it takes" in text:
        assert numbers(r"it takes (?:at least )?(\d+)")[0] <= least
        assert result["cover"] == 100 or f" {result['cover']}% " in text
        assert "them" not in text or universe.coverable == universe.total
