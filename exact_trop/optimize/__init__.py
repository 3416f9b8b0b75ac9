"""Problems, the three algorithms, closed forms, Φ, and the building of certificates."""
