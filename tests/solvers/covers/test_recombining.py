"""Recombination against brute force, with equal weights (all sets at once) and with others."""

from itertools import combinations
from random import Random

import pytest

from dtk_tools.native._core import Budget, Ragged, Stop, Weights, anneal_cover


@pytest.mark.parametrize("heaviest", [1, 5])
@pytest.mark.parametrize("size", [4, 40, 255, 256])
def test_it_finds_the_best_of_a_few_sets_and_counts_them_rightly(size, heaviest):
    random = Random(size)
    for seed in range(5):
        weights = [random.randint(1, heaviest) for _ in range(3 * size)]
        k = random.randint(1, 4)
        sets = [sorted(random.sample(range(3 * size), size - at % 3)) for at in range(8)]
        padding = [sets[0][:1]] * random.choice([0, 248, 300])

        def weight(chosen, weights=weights):
            return sum(weights[element] for element in set().union(*chosen))

        listed, budget = Ragged(padding + sets), Budget(3000, Stop())
        covered, chosen = anneal_cover(listed, Weights(weights), k, [], size, 0.1, seed, budget)
        assert covered == weight(chosen) == max(map(weight, combinations(sets, k)))
        assert len(chosen) == k
