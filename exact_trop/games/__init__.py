"""Mean-payoff games: the arena, the kernels, values, strategies and cycle means."""
