"""The spectral theory of a max-plus matrix, reducible or not."""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from exact_trop.algebra.matrix import Matrix, Vector
from exact_trop.arithmetic.extended import NEG_INF, Extended
from exact_trop.arithmetic.parsing import FloatMode
from exact_trop.games.cycles import read_square, solve_negated


@dataclass(frozen=True)
class Eigenspace:
    """An eigenvalue, and a basis of its eigenvectors.

    There is one basis vector for each component of the critical graph, and `cycles` has a critical
    cycle from each. The eigenvalue −∞ belongs to empty columns, and has no cycles.
    """

    value: Extended
    vectors: tuple[Vector, ...]
    cycles: tuple[tuple[int, ...], ...]


def cycle_times(A: Any, *, floats: FloatMode = "decimal") -> Vector:
    """The growth rate of each coordinate under x ↦ A ⊗ x: the best cycle mean that it can reach.

    >>> cycle_times([[8, None], [0, 11]])
    (Fraction(8, 1), Fraction(11, 1))
    """
    matrix = read_square(A, floats)
    solution = solve_negated(matrix)
    return solution.by_node([-gain / matrix.denominator for gain in solution.classes[0]])


def eigenspaces(A: Any, *, floats: FloatMode = "decimal") -> tuple[Eigenspace, ...]:
    """All λ with A ⊗ x = λ ⊗ x for some x that is not all −∞, the largest, ρ(A), first.

    >>> [str(space.value) for space in eigenspaces([[8, None], [0, 11]])]
    ['11']
    """
    entries = read_square(A, floats)
    matrix = Matrix(entries)
    # An eigenvector is finite wherever a path leads into its support. So a node that a cycle of
    # a higher mean can reach is in no eigenvector of a lower one.
    upstream = cycle_times(matrix.transpose())
    spaces = [
        _eigenspace(matrix, [i for i, mean in enumerate(upstream) if mean <= value], value)
        for value in sorted({mean for mean in upstream if isinstance(mean, Fraction)}, reverse=True)
    ]
    units = Matrix.identity(len(matrix))
    empty = tuple(units[j] for j, column in enumerate(matrix.transpose()) if max(column) is NEG_INF)
    return (*spaces, *([Eigenspace(NEG_INF, empty, ())] if empty else []))


def _eigenspace(matrix: Matrix, kept: list[int], value: Fraction) -> Eigenspace:
    shifted = Matrix([[matrix[i, j] - value for j in kept] for i in kept])
    paths = shifted.plus()
    vectors, cycles = [], []
    critical = [k for k in range(len(kept)) if paths[k, k] == 0]
    while critical:
        first = critical[0]
        critical = [k for k in critical if paths[first, k] + paths[k, first] != 0]
        column = dict(zip(kept, (row[first] for row in paths), strict=True))
        vectors.append(tuple(column.get(i, NEG_INF) for i in range(len(matrix))))
        cycles.append(tuple(kept[k] for k in _critical_cycle(shifted, paths, first)))
    return Eigenspace(value, tuple(vectors), tuple(cycles))


def _critical_cycle(shifted: Matrix, paths: Matrix, node: int) -> list[int]:
    """Follow arcs that lie on cycles of weight 0 until a node repeats."""
    walk: list[int] = []
    while node not in walk:
        walk.append(node)
        node = next(j for j, a in enumerate(shifted[node]) if a + paths[j, node] == 0)
    return walk[walk.index(node) :]
