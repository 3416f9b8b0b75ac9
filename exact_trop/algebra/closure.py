"""The transitive closure A⁺ = A ⊕ A² ⊕ ⋯, on scaled integers."""

from __future__ import annotations

from fractions import Fraction

import numpy as np

from exact_trop.algebra.entries import Entries
from exact_trop.algebra.integers import indices, magnitude, zeros
from exact_trop.arithmetic.text import cycle_text, number_text
from exact_trop.support.errors import InputError


class PositiveCycleError(InputError):
    """A Kleene star does not exist. `cycle` lists the nodes of a cycle of positive `weight`."""

    def __init__(self, cycle: tuple[int, ...], weight: Fraction) -> None:
        route = cycle_text(cycle)
        super().__init__(
            f"the Kleene star diverges: the cycle {route} has weight {number_text(weight)} > 0"
        )
        self.cycle, self.weight = cycle, weight

    def __reduce__(self) -> tuple[type, tuple[tuple[int, ...], Fraction]]:
        return type(self), (self.cycle, self.weight)


def transitive_closure(matrix: Entries) -> Entries:
    """Floyd–Warshall, in O(n³). Raises PositiveCycleError where the series diverges."""
    size = matrix.shape[0]
    # Until a positive cycle shows, every weight is that of two simple paths at most.
    weight = zeros((size, size), 2 * size * matrix.bound)
    weight[matrix.rows, matrix.columns] = matrix.numerators
    reaches = np.zeros((size, size), bool)
    reaches[matrix.rows, matrix.columns] = True
    for via in range(size):
        if np.any(reaches.diagonal() & (weight.diagonal() > 0)):
            raise _positive_cycle(matrix)
        through = weight[:, via, None] + weight[via]
        better = reaches[:, via, None] & reaches[via] & (~reaches | (through > weight))
        weight[better] = through[better]
        reaches |= better
    rows, columns = np.nonzero(reaches)
    numerators = weight[reaches]
    bound = magnitude(numerators)
    return Entries(
        matrix.shape, indices(rows), indices(columns), numerators, matrix.denominator, bound
    )


def _positive_cycle(matrix: Entries) -> PositiveCycleError:
    """Bellman–Ford, given that such a cycle exists."""
    size = matrix.shape[0]
    arcs = list(
        zip(matrix.rows.tolist(), matrix.columns.tolist(), matrix.numerators.tolist(), strict=True)
    )
    best = [0] * size
    step: dict[int, tuple[int, int]] = {}
    node = 0
    for _ in range(size):
        for tail, head, weight in arcs:
            if weight + best[head] > best[tail]:
                best[tail], step[tail], node = weight + best[head], (head, weight), tail
    # What still improves in the last round leads into a cycle of steps, and those are positive.
    for _ in range(size):
        node = step[node][0]
    cycle = [node]
    while step[cycle[-1]][0] != node:
        cycle.append(step[cycle[-1]][0])
    first = cycle.index(min(cycle))
    total = sum(step[member][1] for member in cycle)
    return PositiveCycleError((*cycle[first:], *cycle[:first]), Fraction(total, matrix.denominator))
