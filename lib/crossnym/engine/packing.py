"""The installed package, its models and its dependencies, as one archive that Spark unpacks on every node.

It is a copy of what the driver runs, so it needs no network and cannot differ in a version. It holds no pyspark, which
is the cluster's, and no interpreter: its `bin/python` is a script that starts the node's own.
"""

import io
import os
import platform
import re
import sys
import tarfile
import time
import uuid
from importlib import metadata
from importlib.util import cache_from_source
from pathlib import Path

from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

from crossnym.engine.files import local_path
from crossnym.engine.lazy import fingerprint
from crossnym.errors import InputError, SetupError

FOLDER = "crossnym-environment"
"""Where the archive is unpacked, in the working folder of each node. submit.sh uses the same name."""

_PACKAGE = Path(__file__).parent.parent
_NOT_SHIPPED = {"pyspark", "py4j"}
_KEPT_FOR = 7 * 24 * 3600
_LAUNCHER = """#!/bin/sh
python=${{CROSSNYM_PYTHON:-python{version}}}
if ! command -v "$python" >/dev/null; then
    echo "crossnym: $(uname -n) has no $python. Install it, or name one in spark.executorEnv.CROSSNYM_PYTHON." >&2
    exit 127
fi
if [ "$(uname -sm)" != "{machine}" ]; then
    echo "crossnym: packed on {machine}, but $(uname -n) is $(uname -sm). Run crossnym pack on a node." >&2
    exit 126
fi
export PYTHONPATH="$(cd "$(dirname "$0")/../packages" && pwd)${{PYTHONPATH:+:$PYTHONPATH}}"
# Compiled code is of use to this application only, and Spark removes its working folder.
export NUMBA_CACHE_DIR="${{NUMBA_CACHE_DIR:-$PWD/crossnym-numba}}"
exec "$python" "$@"
"""
_START_UP = b"import os, site\nsite.addsitedir(os.path.dirname(__file__))\n"
"""Runs the packages' .pth files, which PYTHONPATH does not. That of setuptools gives Spark 3.5 its distutils."""


def archive_to_ship() -> str | None:
    """Return the address of the archive for a cluster: CROSSNYM_ENVIRONMENT's, or else a cached one of our own."""
    given = os.environ.get("CROSSNYM_ENVIRONMENT")
    if not given:
        return _cached().as_uri()
    if given == "none":
        return None
    if here := local_path(given):
        _check_relocatable(here)
        return here.absolute().as_uri()
    return given


def check_suffix(archive: str) -> None:
    if not archive.lower().endswith((".tar.gz", ".tgz")):
        raise InputError(f"{archive}: Spark keeps bin/python executable only in a .tar.gz or .tgz. Use one of those.")


def pack(archive: Path) -> None:
    check_suffix(str(archive))
    partial = archive.with_name(f".{uuid.uuid4().hex}-{archive.name}")
    try:
        archive.parent.mkdir(parents=True, exist_ok=True)
        _write(partial, _contents())
        partial.replace(archive)
    except OSError as error:
        raise SetupError(f"{archive}: cannot be written ({error}). Check the permissions and the free space.") from None
    finally:
        if partial.exists():
            partial.unlink()


def _cached() -> Path:
    folder = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache", "crossnym").absolute()
    states = {name: (str(path), path.stat().st_size, path.stat().st_mtime_ns) for name, path in _contents().items()}
    archive = folder / f"environment-{fingerprint(_launcher(), _START_UP, states)}.tar.gz"
    if not archive.exists():
        for old in folder.glob("*environment-*.tar.gz"):
            if time.time() - old.stat().st_mtime > _KEPT_FOR:  # a younger one may be feeding a running job
                old.unlink(missing_ok=True)
        pack(archive)
    return archive


def _contents() -> dict[str, Path]:
    """Return each file under its name in the archive. Ours are taken from the folder, which may be a checkout."""
    files = {path.relative_to(_PACKAGE.parent): path for path in _PACKAGE.rglob("*")}
    for distribution in _dependencies():
        if distribution.files is None:
            raise SetupError(f"{distribution.name} does not list its files. Install crossnym with pip, in a venv.")
        files |= {Path(file): Path(str(file.locate())) for file in distribution.files}
    return {
        f"packages/{name.as_posix()}": path
        for name, path in sorted(files.items())
        if not {"..", "__pycache__"} & set(name.parts) and not _is_a_test(name) and path.is_file()
    }


def _is_a_test(name: Path) -> bool:
    """The rest of a `tests` folder stays, since libraries import it: scipy does on numpy 2.2."""
    return "tests" in name.parts and name.match("test_*.py")


def _dependencies() -> list[metadata.Distribution]:
    """Follow the requirements from crossnym, and from those of its extras that are installed."""
    own = metadata.distribution("crossnym")
    own_extras = set(own.metadata.get_all("Provides-Extra") or []) - {"dev"}
    found: dict[str, metadata.Distribution] = {}
    waiting = [(own, own_extras)]
    while waiting:
        distribution, extras = waiting.pop()
        for wanted in map(Requirement, distribution.requires or []):
            name = canonicalize_name(wanted.name)
            needed_by = {
                extra for extra in {"", *extras} if not wanted.marker or wanted.marker.evaluate({"extra": extra})
            }
            if not needed_by or name in _NOT_SHIPPED or (name in found and not wanted.extras):
                continue
            try:
                found[name] = metadata.distribution(name)
                waiting.append((found[name], wanted.extras))
            except metadata.PackageNotFoundError:
                if "" in needed_by:
                    raise SetupError(
                        f"{name} is not installed, so it cannot be shipped. Run: pip install {name}"
                    ) from None
    return list(found.values())


def _launcher() -> bytes:
    version, machine = "{}.{}".format(*sys.version_info), f"{platform.system()} {platform.machine()}"
    return _LAUNCHER.format(version=version, machine=machine).encode()


def _write(archive: Path, contents: dict[str, Path]) -> None:
    def for_anyone(member: tarfile.TarInfo) -> tarfile.TarInfo:
        member.uid, member.gid, member.uname, member.gname = 0, 0, "", ""
        member.mode, member.mtime = member.mode | 0o644, int(member.mtime)
        return member

    with tarfile.open(archive, "w:gz", compresslevel=1, dereference=True) as tar:
        for name, script in {"bin/python": _launcher(), "packages/sitecustomize.py": _START_UP}.items():
            member = tarfile.TarInfo(name)
            member.size, member.mode = len(script), 0o755
            tar.addfile(member, io.BytesIO(script))
        for name, path in contents.items():
            tar.add(path, name, filter=for_anyone)
            # YARN unpacks read-only, so without these every worker would compile the same modules again.
            if path.suffix == ".py" and Path(cache_from_source(str(path))).exists():
                tar.add(cache_from_source(str(path)), cache_from_source(name), filter=for_anyone)


def _check_relocatable(archive: Path) -> None:
    """Refuse an archive whose Python is a link to the machine that packed it, as venv-pack's is."""
    cure = "Make one with `crossnym pack` or conda-pack."
    try:
        with tarfile.open(archive) as tar:
            for member in tar:
                if re.fullmatch(r"(\./)?bin/python[\d.]*", member.name):
                    if member.isfile():
                        return
                    if member.linkname.startswith(("/", "../..")):
                        raise InputError(f"{archive}: {member.name} links to {member.linkname}, outside it. {cure}")
    except (OSError, EOFError, tarfile.TarError) as error:
        raise InputError(f"{archive}: {getattr(error, 'strerror', None) or 'not a tar archive'}. {cure}") from None
    raise InputError(f"{archive}: holds no bin/python. {cure}")
