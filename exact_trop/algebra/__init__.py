"""Max-plus matrices, residuation and the Kleene star."""
