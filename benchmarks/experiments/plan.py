"""Which points are measured."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import product

from benchmarks.experiments.trials import Point

# The range of the entries, and the percentage that is finite.
FAMILIES = list(product((500, 500_000), (100, 30)))
RECTANGULAR_FAMILIES = [(500, 100), (500_000, 30)]
RECTANGULAR_ROWS = 50

Sizes = tuple[Sequence[int], int]  # the values of n, and the problems at each

# The paper does not say how many rectangular problems it drew; we take as many as square ones.
_FULL: dict[tuple[str, int], Sizes] = {
    ("iterations", 0): (range(1, 401), 1),
    ("square", 0): (range(1, 71), 2000),
    ("rectangular", 0): (range(35, 91), 2000),
    ("large", 0): (range(1, 401), 20),
    ("iterations", 1): (range(1, 401), 1),
    ("square", 1): (range(1, 71), 200),
}
_QUICK: dict[tuple[str, int], Sizes] = {
    ("iterations", 0): (range(20, 401, 20), 1),
    ("square", 0): ((1, 2, 3, 5, 10, 20, 30, 50, 70), 100),
    ("rectangular", 0): (range(35, 91, 11), 100),
    ("large", 0): (range(100, 401, 100), 10),
    ("iterations", 1): (range(40, 401, 40), 1),
    ("square", 1): ((1, 2, 3, 5, 10, 20, 30, 50, 70), 30),
}


def points(is_full: bool, seed: int) -> Iterator[Point]:
    for (experiment, quadratic), (sizes, problems) in (_FULL if is_full else _QUICK).items():
        is_rectangular = experiment == "rectangular"
        for family, n in product(RECTANGULAR_FAMILIES if is_rectangular else FAMILIES, sizes):
            m = RECTANGULAR_ROWS if is_rectangular else n
            yield Point(experiment, quadratic, *family, m, n, problems, seed)
