"""The constants and functions that a script may use to write a matrix."""

from __future__ import annotations

import re
from dataclasses import replace
from fractions import Fraction

from exact_trop.arithmetic.extended import INF, NEG_INF
from exact_trop.arithmetic.parsing import parse_number
from exact_trop.formats.scripts.tokens import Language
from exact_trop.formats.scripts.values import Array, Calculator, Value, as_array, whole_number
from exact_trop.support.errors import InputError, quoted

_MODULE = re.compile(r"^(?:np|numpy|math|sp|sym|sympy|fractions|decimal|et|exact_trop)\.")
_ALIASES = {"NINF": "-inf", "PINF": "inf", "%0": "mp0", "%1": "mp1"}
_FILLS: dict[str, Value] = {"zeros": Fraction(0), "ones": Fraction(1), "inf": INF, "Inf": INF}
_UNCHANGED = ("float", "double", "Float64", "big", "Decimal", "Fraction", "Rational", "sym", "S")
_ARRAYS = ("array", "asarray", "matrix", "Matrix")
_MAX_PLUS_TYPES = ("MP", "maxplus")


def constant(name: str) -> Value:
    bare = _MODULE.sub("", name)
    if bare in ("None", "nothing"):
        return None
    if bare in ("eps", "%eps"):
        raise InputError(f"{name} is a tiny number, not −∞; write -inf, or assign eps = -inf first")
    try:
        if bare == "e" and bare != name:
            raise InputError("irrational")
        value = parse_number(_ALIASES.get(bare, bare))
    except InputError:
        known = "is not a number" if bare.lower() in ("nan", "%nan") else "has no known value"
        raise InputError(f"{quoted(name)} {known}") from None
    is_max_plus = value == 0 or (value is NEG_INF and bare != "NINF")
    return Array([[value]], has_arithmetic=False) if is_max_plus else value


def call(name: str, arguments: list[Value], language: Language, calculator: Calculator) -> Value:
    bare = _MODULE.sub("", name)
    match arguments:
        case [value] if bare in _UNCHANGED:
            return value
        case [Array() as array] if bare in _ARRAYS:
            return replace(array, has_arithmetic=not name.startswith(("et.", "exact_trop.")))
        case [value] if bare in _MAX_PLUS_TYPES:
            return replace(as_array(value), has_arithmetic=False)
        case [value] if bare == "transpose":
            return calculator.transposed(value, keeps_flat=language is Language.PYTHON)
        case [top, bottom] if bare in ("Fraction", "Rational"):
            return calculator.combine("/", top, bottom)
        case [shape, value] if bare == "full":
            return calculator.filled(_shape([shape], Language.PYTHON), value)
        case [value, *shape] if bare == "fill" and shape:
            return calculator.filled(_shape(shape, Language.JULIA), value)
        case [_, *_] if bare in _FILLS and not name.startswith(("sp.", "sym")):
            return calculator.filled(_shape(arguments, language), _FILLS[bare])
    raise InputError(f"the call of {quoted(name)} is not read; write out the entries")


def _shape(arguments: list[Value], language: Language) -> list[int]:
    sizes = [
        whole_number(size) for item in arguments for row in as_array(item).rows for size in row
    ]
    if len(sizes) != 1 or language in (Language.PYTHON, Language.JULIA):
        return sizes
    if language is Language.MATLAB:
        return sizes * 2
    raise InputError("give both the rows and the columns, since languages differ on one size")
