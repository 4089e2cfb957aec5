"""Mine translations of names from comparable corpora, on Spark.

The names in `__all__` are the public interface. Everything else may change between releases.
"""

import importlib
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from crossnym.api import CrossnymError, Settings, analyse_graphs, graph_frames, link, match_graphs, mine

__version__ = "0.3.0"
__all__ = ["CrossnymError", "Settings", "analyse_graphs", "graph_frames", "link", "match_graphs", "mine"]


def __getattr__(name: str) -> Any:
    """Import Spark only for those who use it, so that `--help` and `lookup` answer at once."""
    if name in __all__:
        return getattr(importlib.import_module("crossnym.api"), name)
    raise AttributeError(f"module 'crossnym' has no attribute {name!r}")
