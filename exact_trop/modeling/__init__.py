"""Named variables, SymPy expressions and schedules, each translated into a Problem."""

from exact_trop.modeling.symbolic import maximize, minimize

__all__ = ["maximize", "minimize"]
