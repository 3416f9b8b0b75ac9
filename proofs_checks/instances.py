"""What the claims are tried on: every instance of a tiny size, then random larger ones.

All data are integers, and None is an absent entry.
"""

from fractions import Fraction
from itertools import product

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.cases import raw_games, raw_problems

NUMBERS = st.integers(-2, 2)
# Whole and half numbers on both sides of every optimum of a tiny problem.
LAMBDAS = [Fraction(k, 2) for k in (-7, -2, -1, 0, 1, 2, 5)]


def every_matrix(height, width, entries):
    for cells in product(entries, repeat=height * width):
        yield [list(cells[i * width : (i + 1) * width]) for i in range(height)]


def every_game():
    """All 1×2 and 2×1 games over {−∞, −1, 0, 1}, and all 2×2 games over fewer entries."""
    entries = (None, -1, 0, 1)
    for shape in ((1, 2), (2, 1)):
        yield from product(every_matrix(*shape, entries), repeat=2)
    yield from product(every_matrix(2, 2, (None, 0)), every_matrix(2, 2, (None, -1, 1)))


def every_problem():
    """All 729 problems with one variable and one constraint over {absent, 0, 1}."""
    for U, b, V, d, p, q in product((None, 0, 1), repeat=6):
        yield {"U": [[U]], "b": [b], "V": [[V]], "d": [d], "p": [p], "q": [q]}


def for_all(tiny_instances, larger_instances):
    """Turn a claim about one instance into two tests."""

    def decorate(claim):
        @pytest.mark.parametrize("instances", ["all tiny", "random larger"])
        def test(instances):
            if instances == "all tiny":
                for instance in tiny_instances():
                    claim(instance)
            else:
                given(larger_instances)(claim)()

        return test

    return decorate


for_all_games = for_all(every_game, raw_games(NUMBERS))
for_all_problems = for_all(every_problem, raw_problems(NUMBERS, max_n=2, max_m=3))
for_all_pseudolinear_problems = for_all(
    every_problem, raw_problems(NUMBERS, max_n=3, max_m=2, quadratic=False)
)
