"""What a referee has to trust. It imports the standard library only, and nothing of the solver."""
