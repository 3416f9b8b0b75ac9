"""Progress for people who are watching: on standard error, and only on a terminal."""

from __future__ import annotations

import sys
import time

_QUIET_SECONDS = 0.5
_REFRESH_SECONDS = 0.1
_CLEAR_LINE = "\r\x1b[K"


def _on_terminal() -> bool:
    return sys.stderr is not None and sys.stderr.isatty()


def notify(message: str) -> None:
    """Explain a wait, on a terminal or in a notebook."""
    if _on_terminal():
        print(_CLEAR_LINE + message, file=sys.stderr, flush=True)
    elif "ipykernel" in sys.modules:
        print(message, file=sys.stderr, flush=True)


class Progress:
    """One line that is rewritten in place and erased at the end. Short work shows nothing."""

    def __init__(self) -> None:
        self._next_refresh = time.monotonic() + _QUIET_SECONDS
        self._shown = False

    def show(self, message: str) -> None:
        now = time.monotonic()
        if now >= self._next_refresh and _on_terminal():
            print(_CLEAR_LINE + message[:78], end="", file=sys.stderr, flush=True)
            self._next_refresh = now + _REFRESH_SECONDS
            self._shown = True

    def __enter__(self) -> Progress:
        return self

    def __exit__(self, *exception: object) -> None:
        if self._shown:
            print(_CLEAR_LINE, end="", file=sys.stderr, flush=True)
