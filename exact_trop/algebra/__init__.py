"""Max-plus matrices, residuation and the Kleene star."""

from exact_trop.algebra.closure import PositiveCycleError
from exact_trop.algebra.matrix import Matrix

__all__ = ["Matrix", "PositiveCycleError"]
