"""What every layer needs and no mathematics: errors, limits, the clock, progress and files."""

from exact_trop.support.errors import InputError

__all__ = ["InputError"]
