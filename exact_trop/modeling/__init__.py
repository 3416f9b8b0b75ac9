"""Named variables, SymPy expressions and schedules, each translated into a Problem."""
