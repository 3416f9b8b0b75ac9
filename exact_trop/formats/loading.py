"""From a file to a problem or a game."""

from __future__ import annotations

from typing import Any

from exact_trop.arithmetic.parsing import FloatMode, check_float_mode
from exact_trop.formats.json_files import read_json
from exact_trop.formats.source import source_name
from exact_trop.optimize.problem import Problem
from exact_trop.optimize.reduction import Solvable
from exact_trop.support.errors import InputError, located, unknown_name
from exact_trop.support.files import PathLike

_LABELS = ("version", "name", "comment")


def load(path: PathLike, *, floats: FloatMode = "decimal") -> Solvable:
    """Read a problem from a file, or from standard input if the path is "-"."""
    check_float_mode(floats)
    data = read_json(path, floats)
    with located(source_name(path)):
        return Problem.from_dict(data, floats=floats)


def load_matrices(path: PathLike, names: tuple[str, ...], floats: FloatMode) -> list[Any]:
    """The matrices with these names, such as a game's A and B, as `read_matrix` takes them."""
    data = read_json(path, floats)
    with located(source_name(path)):
        for key in data if isinstance(data, dict) else ():
            if key not in names + _LABELS:
                raise unknown_name("key", key, names + _LABELS)
        for name in names:
            if not isinstance(data, dict) or name not in data:
                raise InputError(f"the matrix {name} is missing")
    return [data[name] for name in names]
