"""Optional dependencies."""

from __future__ import annotations

import importlib
from typing import Any

from exact_trop.support.errors import InputError


def import_extra(module: str, extra: str, purpose: str) -> Any:
    """Import an optional module, or say which extra brings it."""
    try:
        return importlib.import_module(module)
    except ImportError:
        raise InputError(
            f"{purpose} needs the '{extra}' extra: "
            f'run pip install ".[{extra}]" in the exact_trop checkout'
        ) from None
