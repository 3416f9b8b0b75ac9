"""For integer data and λ on the grid of possible optima, a strategy that is optimal at λ − ε is
left-optimal at λ, where ε is 1/(4(n + 1)), or with a C 1/(n + 1)³.

The paper shows that no breakpoint is nearer than ε, which leaves one at exactly λ − ε open. That
needs both denominators at their largest and coprime, but the larger is a multiple of the smaller.
So the shortcuts hold. Germs, which the solver uses, need no such bound.
"""

from fractions import Fraction

import pytest

import exact_trop as et
from exact_trop.checker.exhaustive import Parametric
from proofs_checks.definitions import crossings, largest_denominator, phi_sigma, whole_sigma
from proofs_checks.instances import for_all_problems


@pytest.mark.parametrize("n", range(1, 9))
@pytest.mark.parametrize("has_C", [False, True])
def test_no_possible_breakpoint_is_as_near_as_epsilon(n, has_C):
    N = n + 1 if has_C else 2
    epsilon = Fraction(1, N * N * (n + 1))
    for lam in {Fraction(top, bottom) for bottom in range(1, N + 1) for top in range(bottom)}:
        for bottom in range(1, N * (n + 1) + 1):
            nearest_on_the_left = Fraction(-(-lam * bottom // 1) - 1, bottom)
            assert lam - nearest_on_the_left > epsilon


def optimal_sigmas(parametric, lam):
    game = parametric.game(lam)
    values = {sigma: phi_sigma(game, sigma) for sigma in game.sigmas()}
    return {sigma for sigma, value in values.items() if value == max(values.values())}


@for_all_problems
def test_the_shortcut_and_germs_choose_the_same_strategies(data):
    parametric, N = Parametric(data), largest_denominator(data)
    epsilon = Fraction(1, N * N * (parametric.n + 1))
    # The hardest grid points: the one nearest to a crossing on its left, and one on a crossing.
    gaps = sorted((et.round_up(at, N) - at, et.round_up(at, N)) for at in crossings(parametric))
    for _, lam in gaps[:1] + [pair for pair in gaps if pair[0] > 0][:1]:
        by_germs = optimal_sigmas(parametric, et.Germ(lam, -1))
        assert optimal_sigmas(parametric, lam - epsilon) == by_germs
        found = et.spectral_point(et.Problem(**data), lam).sigma
        assert whole_sigma(parametric, found) in by_germs
