"""The two ways to fail: the input is at fault, or we are."""

from __future__ import annotations

import difflib
from collections.abc import Iterable, Iterator
from contextlib import contextmanager

_LONGEST_QUOTE = 40


class InputError(ValueError):
    """Bad input. The message gives the cause and its place."""


class InputWarning(UserWarning):
    """The input was read, but may not say what its author meant."""


class InternalError(RuntimeError):
    """A fault of the program's own, such as a certificate that its checker rejects."""


@contextmanager
def located(place: str) -> Iterator[None]:
    """Put `place` before the message of any InputError raised inside."""
    try:
        yield
    except InputError as error:
        error.args = (f"{place}: {error}",)
        raise


def quoted(value: object) -> str:
    """A short, one-line rendering of a user's value for a message."""
    try:
        text = repr(value).replace("\n", " ")
    except (ValueError, RecursionError):  # an integer too long to print, or nesting too deep
        return f"a very large {type(value).__name__}"
    return text if len(text) <= _LONGEST_QUOTE else text[: _LONGEST_QUOTE - 1] + "…"


def unknown_name(kind: str, name: object, known: Iterable[str]) -> InputError:
    """The error for a misspelt key, method or column; it names the nearest known one."""
    choices = list(known)
    typed = str(name)[:_LONGEST_QUOTE].lower()
    nearest = max(choices, key=lambda c: difflib.SequenceMatcher(None, typed, c.lower()).ratio())
    return InputError(
        f"unknown {kind} {quoted(name)}; the nearest is {nearest!r} (known: {', '.join(choices)})"
    )
