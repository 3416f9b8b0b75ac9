"""Worked solutions, pictures and exercises."""

__all__: list[str] = []
