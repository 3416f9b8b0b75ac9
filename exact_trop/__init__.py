"""Exact tropical (max-plus) optimisation by mean-payoff games, with certificates.

>>> import exact_trop as et
>>> et.solve(et.Problem(p=[3], q=[0]))
<Result: optimal, value 3/2, x = (3/2)>
"""

import importlib
import sys
from types import ModuleType
from typing import Any

__version__ = "0.1.0"

_PACKAGES = ("support", "arithmetic", "algebra", "games", "optimize", "formats", "modeling")
_PACKAGES += ("explain", "crosscheck")  # type: ignore[assignment]


class _Package(ModuleType):
    """Loads each public name on first use, so that the checker and `--help` start at once."""

    def __getattr__(self, name: str) -> Any:
        for package in _PACKAGES:
            try:
                module = importlib.import_module(f"{__name__}.{package}")
            except ModuleNotFoundError:
                continue
            if name in module.__all__:
                self.__dict__[name] = getattr(module, name)
                return self.__dict__[name]
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")

    def __setattr__(self, name: str, value: Any) -> None:
        # Importing a subpackage must not hide the function of the same name.
        if not (name in ("explain", "crosscheck") and isinstance(value, ModuleType)):
            super().__setattr__(name, value)


sys.modules[__name__].__class__ = _Package
