"""Where examples live, and Hypothesis strategies for raw data (None is an absent entry)."""

from fractions import Fraction
from pathlib import Path

import pytest
from hypothesis import strategies as st

ROOT = Path(__file__).parent.parent
EXAMPLES = ROOT / "examples"
SHARED = ROOT.parent / "shared"
needs_shared = pytest.mark.skipif(not SHARED.is_dir(), reason="the published cases are absent")

PAPER = {
    "U": [[None, -2], [3, None]],
    "b": [None, None],
    "V": [[1, 0], [None, 1]],
    "d": [None, 1],
    "p": [0, None],
    "q": [-1, 0],
}

TIES = st.integers(-1, 1)
NUMBERS = {
    "ties": TIES,
    "small": st.integers(-9, 9),
    "fractions": st.fractions(-3, 3, max_denominator=7),
    "near 2^63": st.builds(lambda sign, gap: sign * 2**63 + gap, TIES, st.integers(-2, 2)),
    "near overflow": st.builds(lambda a, k, gap: a * 2**k + gap, TIES, st.integers(52, 62), TIES),
    "10^-30 apart": st.builds(lambda a, b: a + Fraction(b, 10**30), TIES, TIES),
}
ANY_NUMBERS = st.sampled_from(list(NUMBERS.values()))


def vectors(size, entries):
    return st.lists(entries, min_size=size, max_size=size)


def matrices(height, width, entries):
    return vectors(height, vectors(width, entries))


@st.composite
def gappy(draw, numbers):
    """Entries that are absent with a probability that is itself drawn."""
    present = draw(st.sampled_from([3, 2, 4, 1]))
    return st.builds(lambda k, value: value if k < present else None, st.integers(0, 3), numbers)


@st.composite
def raw_problems(draw, numbers=None, max_n=4, max_m=4, quadratic=True):
    numbers = draw(ANY_NUMBERS) if numbers is None else numbers
    n, m = draw(st.integers(1, max_n)), draw(st.integers(0, max_m))
    data = {key: draw(matrices(m, n, draw(gappy(numbers)))) for key in "UV"}
    for key, size in (("b", m), ("d", m), ("p", n), ("q", n)):
        data[key] = draw(vectors(size, draw(gappy(numbers))))
    if quadratic and draw(st.booleans()):
        data["C"] = draw(matrices(n, n, draw(gappy(numbers))))
    if draw(st.integers(0, 5)) == 5:
        data["r"] = draw(numbers)
    return data


@st.composite
def raw_games(draw, numbers=None, max_size=3):
    numbers = draw(ANY_NUMBERS) if numbers is None else numbers
    m, n = draw(st.integers(1, max_size)), draw(st.integers(1, max_size))
    return tuple(draw(matrices(m, n, draw(gappy(numbers)))) for _ in "AB")


@st.composite
def square_matrices(draw, numbers=None, max_size=4):
    size = draw(st.integers(1, max_size))
    return draw(
        matrices(size, size, draw(gappy(draw(ANY_NUMBERS) if numbers is None else numbers)))
    )


def small_problems(numbers=None, quadratic=True):
    """Few enough strategies to enumerate quickly."""
    return raw_problems(numbers, max_n=2, max_m=3, quadratic=quadratic)
