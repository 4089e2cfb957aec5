"""Compilation with numba, cached where no other account can read or plant files."""

import os
import stat
import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from numba.core.caching import FunctionCache

from crossnym.kernels.reach import reach_digest

Function = TypeVar("Function", bound=Callable[..., object])


def _private_cache() -> str:
    owner = os.getuid() if hasattr(os, "getuid") else 0
    folder = Path(tempfile.gettempdir()) / f"crossnym-numba-{owner}"
    folder.mkdir(mode=0o700, exist_ok=True)
    found = folder.lstat()
    if stat.S_ISDIR(found.st_mode) and found.st_uid == owner and not found.st_mode & 0o077:
        return str(folder)
    return tempfile.mkdtemp(prefix="crossnym-numba-")


class _CacheByReach(FunctionCache):
    """numba's own cache looks only at a function's file, though it stores the code of all that the function calls."""

    def __init__(self, kernel: Any) -> None:
        super().__init__(kernel.py_func)
        self._kernel = kernel

    def _index_key(self, sig: Any, codegen: Any) -> tuple[Any, ...]:
        """numba asks on the first call, by when the functions further down the module are defined too."""
        return *super()._index_key(sig, codegen), reach_digest(self._kernel)


def compiled(function: Function) -> Function:
    """Compile a module-level function on its first call, and again only when something that it uses has changed."""
    if numba.config.DISABLE_JIT:  # type: ignore[attr-defined]
        return function
    if not numba.config.CACHE_DIR:  # type: ignore[attr-defined]
        os.environ["NUMBA_CACHE_DIR"] = _private_cache()
        numba.config.reload_config()
    kernel: Any = numba.njit(nogil=True)(function)
    kernel._cache = _CacheByReach(kernel)  # in place of cache=True, as numba has no public way to add to the key
    return cast(Function, kernel)
