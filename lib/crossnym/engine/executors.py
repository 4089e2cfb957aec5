"""Refusing executors whose crossnym is not the driver's, since their results would be stored under its fingerprints."""

import operator
from collections.abc import Callable
from typing import Any

import crossnym
from crossnym.engine.code import package_digest
from crossnym.errors import SetupError


class OnTheDriversCode:
    """A task's function, which an executor can unpickle only if it has the same crossnym as the driver.

    The check comes before the function is unpickled, as another release may lack the names that the function uses.
    Every task makes it, so it also holds for an executor that joins later. A worker computes its digest once.
    """

    def __init__(self, function: Callable[[Any], Any]) -> None:
        self._function = function

    def __call__(self, batches: Any) -> Any:
        return self._function(batches)

    def __reduce__(self) -> tuple[Any, ...]:
        return operator.getitem, ((_Check(), self._function), 1)


class _Check:
    def __reduce__(self) -> tuple[Any, ...]:
        def check(version: str, digest: str) -> None:
            """An inner function travels as code, so this runs on releases that never had it."""
            import platform

            if crossnym.__version__ == version:
                from crossnym.engine import code

                if code.package_digest() == digest:
                    return
                difference = f"a crossnym {version} whose code or models differ from the driver's"
            else:
                difference = f"crossnym {crossnym.__version__}, but the driver has {version}"
            raise SetupError(
                f"The executor on {platform.node()} has {difference} ({crossnym.__path__[0]}). Install the driver's "
                "there, or ship a new archive from `crossnym pack`. After an upgrade, start a new session."
            )

        return check, (crossnym.__version__, package_digest())
