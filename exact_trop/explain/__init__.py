"""Worked solutions, pictures and exercises."""

from exact_trop.explain.plots import plot_game, plot_phi, plot_polyhedron
from exact_trop.explain.sheets import exercises
from exact_trop.explain.worked.solution import explain

__all__ = ["exercises", "explain", "plot_game", "plot_phi", "plot_polyhedron"]
