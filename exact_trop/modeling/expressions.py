"""Maxima and minima of differences: the expressions that a model is made of."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

from exact_trop.arithmetic.text import multiple_text, sum_text

Number = Fraction | int  # whole numbers stay `int`, which is many times faster


class Term(NamedTuple):
    """constant + plus − minus. None stands for a variable that is always 0."""

    constant: Number
    plus: str | None = None
    minus: str | None = None


@dataclass(frozen=True, slots=True)
class Max:
    parts: tuple[Expression, ...]


@dataclass(frozen=True, slots=True)
class Min:
    parts: tuple[Expression, ...]


@dataclass(frozen=True, slots=True)
class Sum:
    """`rising` subtracts no variable and `falling` adds none, as in max(x, y) − max(u, v)."""

    rising: Expression
    falling: Expression


Expression = Term | Max | Min | Sum
MINUS_INFINITY, PLUS_INFINITY = Max(()), Min(())


class OutsideClass(Exception):
    """A sum is no difference of two variables. The argument, if any, is the term it comes to."""


def simplest(value: Fraction) -> Number:
    return value.numerator if value.denominator == 1 else value


def is_constant(expression: Expression) -> bool:
    return isinstance(expression, Term) and expression.plus == expression.minus


def terms_of(expression: Expression) -> Iterator[Term]:
    if isinstance(expression, Term):
        yield expression
    elif isinstance(expression, Sum):
        yield from terms_of(expression.rising)
        yield from terms_of(expression.falling)
    else:
        for part in expression.parts:
            yield from terms_of(part)


def extreme(kind: type[Max] | type[Min], arguments: Iterable[Expression]) -> Expression:
    """A maximum or a minimum, flattened, and with no infinity inside."""
    parts: list[Expression] = []
    for argument in arguments:
        if isinstance(argument, Term | Sum):
            parts.append(argument)
        elif isinstance(argument, kind):
            parts += argument.parts
        elif argument.parts:
            parts.append(argument)
        else:
            return argument
    if parts and all(isinstance(p, Term) and p.plus is p.minus is None for p in parts):
        return Term((max if kind is Max else min)(t.constant for p in parts for t in terms_of(p)))
    return parts[0] if len(parts) == 1 else kind(tuple(parts))


def negated(expression: Expression) -> Expression:
    if isinstance(expression, Term):
        return Term(-expression.constant, expression.minus, expression.plus)
    if isinstance(expression, Sum):
        return Sum(negated(expression.falling), negated(expression.rising))
    return (Min if isinstance(expression, Max) else Max)(tuple(map(negated, expression.parts)))


def excess(left: Expression, right: Expression) -> Expression:
    """left − right. Sides that are those of a row of Ux ⊕ b ≤ Vx ⊕ d stay as they were written."""
    if _is_rising(left) and _is_rising(right):
        return Sum(left, negated(right))
    return total([left, negated(right)])


def total(summands: Sequence[Expression]) -> Expression:
    """The sum, with its single terms moved inside its maxima and minima."""
    terms = [summand for summand in summands if isinstance(summand, Term)]
    nested = [summand for summand in summands if not isinstance(summand, Term)]
    constant = sum(term.constant for term in terms)
    added = [term.plus for term in terms if term.plus is not None]
    subtracted = [term.minus for term in terms if term.minus is not None]
    if not nested and len(added) <= 1 and len(subtracted) <= 1:
        return Term(constant, added[0] if added else None, subtracted[0] if subtracted else None)
    factors: dict[str, int] = {}
    for names, sign in ((added, 1), (subtracted, -1)):
        for name in names:
            factors[name] = factors.get(name, 0) + sign
    factors = {name: factor for name, factor in factors.items() if factor}
    infinities = [e for e in (MINUS_INFINITY, PLUS_INFINITY) if e in nested]
    if len(infinities) == 1:
        return infinities[0]
    if infinities or len(nested) > 2:
        raise OutsideClass
    if len(nested) == 2:
        return _rising_and_falling(nested, constant, factors)
    return _shifted(nested[0] if nested else Term(0), constant, factors)


def _shifted(expression: Expression, constant: Number, factors: Mapping[str, int]) -> Expression:
    if isinstance(expression, Sum):
        if factors:
            raise OutsideClass
        return Sum(_shifted(expression.rising, constant, {}), expression.falling)
    if not isinstance(expression, Term):
        return type(expression)(tuple([_shifted(p, constant, factors) for p in expression.parts]))
    merged = dict(factors)
    for name, sign in ((expression.plus, 1), (expression.minus, -1)):
        if name is not None:
            merged[name] = merged.get(name, 0) + sign
    merged = {name: factor for name, factor in merged.items() if factor}
    by_factor = {factor: name for name, factor in merged.items()}
    if len(by_factor) < len(merged) or not by_factor.keys() <= {1, -1}:
        raise OutsideClass(sum_text(*(multiple_text(Fraction(f), v) for v, f in merged.items())))
    return Term(expression.constant + constant, by_factor.get(1), by_factor.get(-1))


def _rising_and_falling(
    pair: Sequence[Expression], constant: Number, factors: Mapping[str, int]
) -> Sum:
    """Two nested summands as a Sum. One variable may have to move from one to the other."""
    for first, second in (pair, pair[::-1]):
        moved = {t.minus for t in terms_of(first) if t.minus is not None and t.minus != t.plus}
        rest = {**factors, **{name: factors.get(name, 0) - 1 for name in moved}}
        try:
            rising = _shifted(first, constant, dict.fromkeys(moved, 1))
            falling = _shifted(second, 0, rest)
        except OutsideClass:
            continue
        if _is_rising(rising) and _is_rising(negated(falling)):
            return Sum(rising, falling)
    raise OutsideClass


def _is_rising(expression: Expression) -> bool:
    if isinstance(expression, Term):
        return expression.minus is None
    return not isinstance(expression, Sum) and all(map(_is_rising, expression.parts))
