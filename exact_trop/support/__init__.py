"""What every layer needs and no mathematics: errors, limits, the clock, progress and files."""
