"""The paper's objects, from the exhaustive checker alone."""

from fractions import Fraction
from itertools import combinations

from exact_trop.checker.exhaustive import Parametric


def phi_sigma(game, sigma):
    return min(game.secured_by_max(sigma))


def phi_tau(game, tau):
    return min(game.secured_by_min(tau))


def whole_sigma(parametric, sigma):
    """Max's moves in the constraints, followed by his forced ones in the objective."""
    return (*sigma, *range(parametric.n + 1))


def constraint_sigmas(parametric):
    return [sigma[: parametric.m] for sigma in parametric.game(0).sigmas()]


def cycle_lines(parametric):
    """(slope, intercept) of the mean of every cycle, as a function of λ."""
    game = parametric.game(0)
    cycles = {
        game.play(j, sigma, tau).cycle
        for sigma in game.sigmas()
        for tau in game.taus()
        for j in range(game.columns)
    }
    return {
        (Fraction(parametric.lambda_count(cycle), len(cycle)), game.weight(cycle) / len(cycle))
        for cycle in cycles
        if cycle
    }


def crossings(parametric):
    """Where two cycle means meet. Φ, Φ^σ and Φ_τ can bend nowhere else."""
    pairs = combinations(cycle_lines(parametric), 2)
    return sorted({(d - b) / (a - c) for (a, b), (c, d) in pairs if a != c})


def is_finite(value):
    return isinstance(value, Fraction)


def optimum(data):
    return Parametric(data).optimum()


def largest_denominator(data):
    """The paper's bound on the denominator of an optimum."""
    return len(data["p"]) + 1 if data.get("C") else 2
