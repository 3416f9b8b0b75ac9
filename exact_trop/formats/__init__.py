"""Files in and out, one module a format."""

from exact_trop.formats.graphs import load_graph
from exact_trop.formats.loading import load
from exact_trop.formats.saving import save

__all__ = ["load", "load_graph", "save"]
