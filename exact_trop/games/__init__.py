"""Mean-payoff games: the arena, the kernels, values, strategies and cycle means."""

from exact_trop.games.cycles import max_cycle_mean
from exact_trop.games.matrix_game import solve_game

__all__ = ["max_cycle_mean", "solve_game"]
