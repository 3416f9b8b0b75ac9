"""Mean-payoff games: the arena, the kernels, values, strategies and cycle means."""

from exact_trop.games.cycles import best_cycle, max_cycle_mean
from exact_trop.games.eigen import cycle_times, eigenspaces
from exact_trop.games.graph import Graph
from exact_trop.games.graph_game import solve_graph_game, verify_game
from exact_trop.games.matrix_game import solve_game

__all__ = [
    "Graph",
    "best_cycle",
    "cycle_times",
    "eigenspaces",
    "max_cycle_mean",
    "solve_game",
    "solve_graph_game",
    "verify_game",
]
