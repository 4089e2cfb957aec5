"""A digest of all that decides what a module computes: its source, what it imports, their data files and libraries."""

import ast
import hashlib
import importlib.util
import sys
from collections.abc import Iterator
from functools import cache
from importlib import metadata, resources
from importlib.resources.abc import Traversable
from pathlib import Path
from typing import NamedTuple

_PACKAGE = "crossnym"
_DATA = "data"
"""A module that has this string is taken to read the folder of that name beside it."""
_LOADERS = ("files", "find_spec")
"""Functions that reach a library by its name, without importing it."""


class Source(NamedTuple):
    text: bytes
    folder: Traversable


def _sources(folder: Traversable, package: str) -> Iterator[tuple[str, Source]]:
    for child in folder.iterdir():
        if child.name.endswith(".py"):
            module = f"{package}.{child.name.removesuffix('.py')}".removesuffix(".__init__")
            yield module, Source(child.read_bytes(), folder)
        elif child.name != "__pycache__" and child.is_dir():
            yield from _sources(child, f"{package}.{child.name}")


# Read on import, so that an upgrade under a running session cannot put the new code's key on the old code's result.
_SOURCES = dict(_sources(resources.files(_PACKAGE), _PACKAGE))


@cache
def code_digest(module: str) -> str:
    """Return a digest that changes with any file or library that `module` can reach by imports."""
    reached, waiting = {module}, [module]
    while waiting:
        new = _needs(waiting.pop()) - reached
        reached |= new
        waiting += new
    editions = [f"{name} {_edition(name)}" for name in sorted(reached)]
    return hashlib.sha256("\n".join([str(sys.version_info[:2]), *editions]).encode()).hexdigest()


@cache
def _needs(module: str) -> frozenset[str]:
    """Return the modules, the data folder and the libraries that one of our modules names, also inside functions."""
    if module not in _SOURCES:
        return frozenset()
    names: set[str] = set()
    for node in ast.walk(ast.parse(_SOURCES[module].text)):
        match node:
            case ast.Import(names=aliases):
                names.update(alias.name for alias in aliases)
            case ast.ImportFrom(module=str(package), names=aliases):
                inner = (f"{package}.{alias.name}" for alias in aliases)
                names.update(name if name in _SOURCES else package for name in inner)
            case ast.Call(func=ast.Attribute(attr=function), args=[ast.Constant(value=str(name))]):
                names.update([name] if function in _LOADERS else [])
            case ast.Constant(value=value) if value == _DATA:
                names.add(f"{module}/{_DATA}")
    own = {name for name in names if name.startswith(_PACKAGE)}
    return frozenset(own | {name.partition(".")[0] for name in names - own} - sys.stdlib_module_names)


@cache
def _edition(name: str) -> str:
    if name in _SOURCES:
        return hashlib.sha256(_SOURCES[name].text).hexdigest()
    if name.endswith(f"/{_DATA}"):
        folder = _SOURCES[name.removesuffix(f"/{_DATA}")].folder / _DATA
        files = sorted((file for file in folder.iterdir() if file.is_file()), key=str) if folder.is_dir() else []
        return " ".join(hashlib.sha256(file.read_bytes()).hexdigest() for file in files)
    return _library_version(name.partition(".")[0])


def _library_version(library: str) -> str:
    """A library that was shipped as bare modules has no version, and goes by its first file."""
    if distributions := _distributions().get(library):
        return " ".join(map(metadata.version, sorted(set(distributions))))
    spec = importlib.util.find_spec(library) if library not in ("__main__", *sys.stdlib_module_names) else None
    file = Path(spec.origin) if spec and spec.origin else None
    return hashlib.sha256(file.read_bytes()).hexdigest() if file and file.is_file() else ""


_distributions = cache(metadata.packages_distributions)
