"""The libraries that only one language needs."""

import importlib.util

from crossnym.errors import SetupError


def require(language: str, extra: str, *modules: str) -> None:
    if any(importlib.util.find_spec(module) is None for module in modules):
        raise SetupError(f'{language} needs an extra that is not installed. Run: pip install "crossnym[{extra}]"')
