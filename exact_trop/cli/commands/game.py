"""Solve a mean-payoff game: the value at every node, and optimal strategies."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace

from exact_trop.arithmetic.germs import value_text
from exact_trop.cli.common import Exit, add_file, answer
from exact_trop.formats.loading import load_matrices
from exact_trop.formats.source import source_name
from exact_trop.games.matrix_game import GameResult, Strategy, solve_game
from exact_trop.support.errors import located


def configure(parser: ArgumentParser) -> None:
    add_file(parser, "the matrices A and B")


def run(args: Namespace) -> Exit:
    A, B = load_matrices(args.file, ("A", "B"), args.floats)
    with located(source_name(args.file)):
        result = solve_game(A, B, floats=args.floats)
    answer(args, result.to_dict, lambda: _text(result))
    return Exit.OK


def _text(result: GameResult) -> str:
    return (
        f"values per turn: ({', '.join(map(value_text, result.values))})\n"
        f"Max, from row to column: {_moves(result.sigma)}\n"
        f"Min, from column to row: {_moves(result.tau)}"
    )


def _moves(strategy: Strategy) -> str:
    return ", ".join(f"{u}→{'none' if v is None else v + 1}" for u, v in enumerate(strategy, 1))
