"""Families of random problems."""

from __future__ import annotations

import numpy as np

from exact_trop.algebra.entries import Entries
from exact_trop.algebra.integers import indices
from exact_trop.optimize.problem import Problem


def random_problem(
    rng: np.random.Generator,
    n: int,
    m: int,
    spread: int,
    density: float = 1.0,
    quadratic: bool = False,
) -> Problem:
    """The paper's family: integers uniform in ±`spread`, each finite with probability `density`."""
    shapes = {"U": (m, n), "V": (m, n), "b": (m, 1), "d": (m, 1), "p": (n, 1), "q": (n, 1)}
    if quadratic:
        shapes["C"] = (n, n)
    return Problem.from_dict(
        {key: _random_entries(rng, shape, spread, density) for key, shape in shapes.items()}
    )


def _random_entries(
    rng: np.random.Generator, shape: tuple[int, int], spread: int, density: float
) -> Entries:
    rows, columns = np.nonzero(rng.random(shape) < density)
    values = rng.integers(-spread, spread, len(rows), endpoint=True)
    return Entries.of_integers(shape, indices(rows), indices(columns), values)
