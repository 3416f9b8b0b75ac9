import tests.conftest  # noqa: F401  (it sets the Hypothesis profiles)
