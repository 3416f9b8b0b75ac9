"""Judging other solvers."""

__all__: list[str] = []
