"""Compilation with numba, cached where no other account can read or plant files."""

import os
import stat
import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import TypeVar, cast

import numba

Function = TypeVar("Function", bound=Callable[..., object])


def _private_cache() -> str:
    owner = os.getuid() if hasattr(os, "getuid") else 0
    folder = Path(tempfile.gettempdir()) / f"crossnym-numba-{owner}"
    folder.mkdir(mode=0o700, exist_ok=True)
    found = folder.lstat()
    if stat.S_ISDIR(found.st_mode) and found.st_uid == owner and not found.st_mode & 0o077:
        return str(folder)
    return tempfile.mkdtemp(prefix="crossnym-numba-")


def compiled(function: Function) -> Function:
    """Compile a module-level function on its first call, once per account and machine."""
    if not numba.config.CACHE_DIR:  # type: ignore[attr-defined]
        os.environ["NUMBA_CACHE_DIR"] = _private_cache()
        numba.config.reload_config()
    return cast(Function, numba.njit(cache=True, nogil=True)(function))
