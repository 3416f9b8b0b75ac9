"""One module a command. Each has a docstring for `--help`, `configure` and `run`."""
