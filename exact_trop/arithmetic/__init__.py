"""Extended rationals, germs, bounded-denominator rounding and piecewise-linear functions."""

from exact_trop.arithmetic.extended import INF, otimes, otimes_dual
from exact_trop.arithmetic.germs import Germ
from exact_trop.arithmetic.rounding import predecessor, round_down, round_up

__all__ = ["INF", "Germ", "otimes", "otimes_dual", "predecessor", "round_down", "round_up"]
