"""Cycle means: games with one player."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np

from exact_trop.algebra.entries import Entries
from exact_trop.algebra.reading import read_matrix
from exact_trop.arithmetic.extended import Extended, Infinity
from exact_trop.arithmetic.parsing import FloatMode, check_float_mode
from exact_trop.arithmetic.text import number_text
from exact_trop.games.arena import Arena
from exact_trop.games.engine import Engine
from exact_trop.games.game import Payoff
from exact_trop.games.solution import Solution
from exact_trop.support.errors import InputError


@dataclass(frozen=True)
class CycleResult:
    """An extreme cycle mean or ratio, and the nodes of a cycle that has it (none if acyclic)."""

    value: Extended
    cycle: tuple[int, ...]

    def to_dict(self) -> dict[str, Any]:
        return {"value": number_text(self.value), "cycle": list(self.cycle)}


def max_cycle_mean(A: Any, *, floats: FloatMode = "decimal") -> CycleResult:
    """ρ(A), where A[i][j] is the weight of the arc from i to j. It is −∞ if there is no cycle.

    >>> max_cycle_mean([[None, "0.1", None], [None, None, "0.7"], ["-0.8", None, None]])
    CycleResult(value=Fraction(0, 1), cycle=(0, 1, 2))
    """
    matrix = read_square(A, floats)
    solution = solve_negated(matrix)
    value = -solution.least_gain / matrix.denominator
    cycle = () if isinstance(value, Infinity) else tuple(solution.cycle(solution.worst_node))
    return CycleResult(value, cycle)


def read_square(A: Any, floats: FloatMode) -> Entries:
    check_float_mode(floats)
    matrix = read_matrix(A, "A", floats)
    if matrix.shape[0] != matrix.shape[1]:
        raise InputError("A: a square matrix is needed, not {}×{}".format(*matrix.shape))
    return matrix


def solve_negated(matrix: Entries) -> Solution:
    """Min alone on the graph of −A: her gains are minus the cycle times of A."""
    arcs = (matrix.rows, matrix.columns, -matrix.numerators)
    arena = Arena.build(np.zeros(matrix.shape[0], bool), [arcs], matrix.bound)
    return Engine(arena).solve(Payoff.timed(np.ones(arena.size, np.int64)))
