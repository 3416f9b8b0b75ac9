"""The engine: policy iteration with warm starts, and with shortcuts that never decide an answer."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace

import numpy as np

from exact_trop.algebra.integers import Indices, fitting
from exact_trop.games import kernels, runtime
from exact_trop.games.arena import Arena
from exact_trop.games.game import Game, Int64Overflow, Payoff
from exact_trop.games.shortlist import Shortlist, is_dense
from exact_trop.games.solution import Solution

# A way to solve a game from given strategies, which it improves in place.
Play = Callable[[Game, Indices], Solution]


def equilibrium(game: Game, choice: Indices) -> Solution:
    """Optimal strategies for both players."""
    return game.iterate(choice, kernels.EQUILIBRIUM)


def best_reply(game: Game, choice: Indices) -> Solution:
    """Min's best reply to Max's present strategy."""
    return game.iterate(choice, kernels.BEST_REPLY)


def nonnegative(game: Game, choice: Indices) -> Solution:
    """A strategy that secures Max gain ≥ 0 from all of Min's nodes, or else an equilibrium."""
    return game.iterate(choice, kernels.NONNEGATIVE)


class Engine:
    """Solves games on one arena, each from the strategies that the last one ended with."""

    def __init__(self, arena: Arena, essential_arcs: Indices | None = None) -> None:
        """`essential_arcs` take part in every game, however poor they look."""
        self.arena = arena
        self.choice: Indices = arena.start[:-1].copy()
        self._shortlist = Shortlist(arena, self.choice, essential_arcs) if is_dense(arena) else None

    def solve(self, payoff: Payoff, play: Play = equilibrium) -> Solution:
        if runtime.should_compile(len(self.arena.head)):
            with suppress(Int64Overflow):
                return self._solve(Game(self.arena, payoff, on_int64=True), play)
            # Too long for int64. A rounded copy finds good strategies for the exact run to finish.
            with suppress(Int64Overflow):
                self._solve(_rounded(self.arena, payoff), play)
        return self._solve(Game(self.arena, payoff, on_int64=False), play)

    def _solve(self, game: Game, play: Play) -> Solution:
        if self._shortlist is None:
            return play(game, self.choice)
        # Every round but the last lengthens the shortlist.
        while True:
            arcs = self._shortlist.arcs(self.choice)
            choice = np.searchsorted(arcs, self.choice).astype(np.uint32)
            partial = play(replace(game, arena=game.arena.restricted(arcs)), choice)
            self.choice = arcs[choice].astype(np.uint32)
            solution = replace(
                partial, arena=game.arena, choice=arcs[partial.choice].astype(np.uint32)
            )
            if not self._shortlist.extend(solution):
                return solution


def _rounded(arena: Arena, payoff: Payoff) -> Game:
    """A game on short integers that is nearly a multiple of this one, and no worse for Max."""
    copy, shift = arena.rounded
    room = 2**arena.rounding_bits
    scale = min(payoff.scale, max(room // max(copy.bound, 1), 1))
    bonus = -(-payoff.bonus.astype(object) * max(scale, 1) // (max(payoff.scale, 1) << shift))
    bonus[-1] = -1  # Max still loses where he is stuck
    # A bonus that outweighs every path acts like any other that does.
    largest = 4 * arena.size * room
    return Game(
        copy, Payoff(scale, fitting(bonus.clip(-largest, largest), largest), payoff.time), True
    )
