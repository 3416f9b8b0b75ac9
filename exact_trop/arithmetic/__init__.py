"""Extended rationals, germs, bounded-denominator rounding and piecewise-linear functions."""
