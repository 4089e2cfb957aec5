"""A digest of all that decides what a module computes: its source, what it imports, their data files and libraries."""

import hashlib
import importlib
import importlib.util
import re
import sys
from collections.abc import Iterator
from contextlib import suppress
from functools import cache
from importlib import metadata, resources
from importlib.resources.abc import Traversable
from typing import NamedTuple

_PACKAGE = "crossnym"
_DATA = "data"
"""Every module is taken to read the folder of this name beside it."""
# Patterns, as parsing the modules takes ten times as long. A test holds them to what the parser finds.
_IMPORT = re.compile(r"^[ \t]*(?:from[ \t]+([\w.]+)[ \t]+)?import[ \t]+(\([^)]*\)|(?:.*\\\n)*.*)", re.MULTILINE)
_NOT_A_NAME = re.compile(r"#.*|\bas\s+\w+")
_NAME = re.compile(r"[\w.]+|\*")
_LOADED_BY_NAME = re.compile(r'(?:files|find_spec|import_module)\(\s*"([\w.]+)"')


class Source(NamedTuple):
    text: bytes
    package: str
    folder: Traversable


def _sources(folder: Traversable, package: str) -> Iterator[tuple[str, Source]]:
    for child in folder.iterdir():
        name = child.name.removesuffix(".py")
        if not name.isidentifier() or name == "__pycache__":
            continue
        if name != child.name:
            yield f"{package}.{name}".removesuffix(".__init__"), Source(child.read_bytes(), package, folder)
        elif child.is_dir():
            yield from _sources(child, f"{package}.{name}")


# Read on import, so that an upgrade under a running session cannot put the new code's key on the old code's result.
_SOURCES = dict(_sources(resources.files(_PACKAGE), _PACKAGE))


def is_ours(module: str) -> bool:
    return module.partition(".")[0] == _PACKAGE


@cache
def code_digest(module: str) -> str:
    """Return a digest that changes with any file or library that `module` can reach by imports."""
    editions = [f"{name} {_edition(name)}" for name in sorted(reached_from(module))]
    return hashlib.sha256("\n".join([str(sys.version_info[:2]), *editions]).encode()).hexdigest()


@cache
def package_digest() -> str:
    """Return a digest of every module and `data` folder of the package, wherever it is installed."""
    return hashlib.sha256("\n".join(f"{name} {_edition(name)}" for name in sorted(_SOURCES)).encode()).hexdigest()


def reached_from(module: str) -> set[str]:
    reached, waiting = {module}, [module]
    while waiting:
        new = needs(waiting.pop()) - reached
        reached |= new
        waiting += new
    return reached


@cache
def needs(module: str) -> frozenset[str]:
    """Return the modules and the libraries that one of our modules names, also inside functions."""
    if module not in _SOURCES or module == _PACKAGE:  # the top holds the version, and loads the rest only for users
        return frozenset()
    text = _SOURCES[module].text.decode()
    names = {*_imported(text, _SOURCES[module].package), *_LOADED_BY_NAME.findall(text)}
    own = set(filter(is_ours, names))
    return frozenset(own | {name.partition(".")[0] for name in names - own} - sys.stdlib_module_names)


def _imported(text: str, here: str) -> Iterator[str]:
    for origin, listed in _IMPORT.findall(text):
        package = importlib.util.resolve_name(origin, here) if origin else None
        for name in _NAME.findall(_NOT_A_NAME.sub("", listed)):
            yield f"{package}.{name}" if f"{package}.{name}" in _SOURCES else package or name


@cache
def _edition(name: str) -> str:
    if name in _SOURCES:
        return f"{hashlib.sha256(_SOURCES[name].text).hexdigest()} {_data_of(_SOURCES[name].package)}"
    return _library_version(name.partition(".")[0])


@cache
def _data_of(package: str) -> str:
    folder = next(source.folder for source in _SOURCES.values() if source.package == package) / _DATA
    return _contents(folder) if folder.is_dir() else ""


def _contents(entry: Traversable) -> str:
    if not entry.is_dir():
        return hashlib.sha256(entry.read_bytes()).hexdigest()
    visible = (child for child in entry.iterdir() if not child.name.startswith((".", "__pycache__")))
    return str(sorted((child.name, _contents(child)) for child in visible))


@cache
def _library_version(library: str) -> str:
    """Try the cheap ways first: the full map of modules to distributions reads the name of every installed file."""
    if not library.isidentifier() or library in ("__main__", *sys.stdlib_module_names):
        return ""
    with suppress(metadata.PackageNotFoundError):
        return metadata.version(library)
    if library not in sys.modules and importlib.util.find_spec(library) is None:
        return ""
    if distributions := _declared().get(library) or [*map(metadata.distribution, _inferred().get(library, []))]:
        return " ".join(sorted({distribution.version for distribution in distributions}))
    return str(getattr(importlib.import_module(library), "__version__", ""))  # bare modules, as in Spark's own zip


@cache
def _declared() -> dict[str, list[metadata.Distribution]]:
    """Return the distributions behind each module, for those that list their modules."""
    found: dict[str, list[metadata.Distribution]] = {}
    for distribution in metadata.distributions():
        for module in (distribution.read_text("top_level.txt") or "").split():
            found.setdefault(module, []).append(distribution)
    return found


_inferred = cache(metadata.packages_distributions)
