"""Time limits. Long loops call `check_clock`; the clock stops work but decides nothing."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from time import monotonic

_deadline: ContextVar[float | None] = ContextVar("deadline", default=None)


class TimeUp(BaseException):
    """The time limit has passed. Like KeyboardInterrupt, it passes through `except Exception`."""


@contextmanager
def time_limited(seconds: float | None) -> Iterator[None]:
    token = _deadline.set(None if seconds is None else monotonic() + seconds)
    try:
        yield
    finally:
        _deadline.reset(token)


def check_clock() -> None:
    deadline = _deadline.get()
    if deadline is not None and monotonic() >= deadline:
        raise TimeUp
