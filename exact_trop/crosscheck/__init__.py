"""Judging other solvers' answers, and hunting for wrong ones."""

from exact_trop.crosscheck.families import generate
from exact_trop.crosscheck.hunting import crosscheck
from exact_trop.crosscheck.judging import check, check_game

__all__ = ["check", "check_game", "crosscheck", "generate"]
