"""One folder for each language, named by its ISO 639 code. Nothing here imports Spark.

A language is loaded only when it is asked for, so neither its code nor its libraries count for another's results.
"""

import importlib
import pkgutil

from crossnym.errors import SettingsError
from crossnym.languages.base import Language

__all__ = ["Language", "codes", "language"]


def codes() -> list[str]:
    return sorted(module.name for module in pkgutil.iter_modules(__path__) if len(module.name) <= 3)


def language(code: str) -> Language:
    if code not in codes():
        raise SettingsError(f"--languages: {code!r} is not supported. Choose from {', '.join(codes())}.")
    return importlib.import_module(f".{code}", __name__).LANGUAGE
