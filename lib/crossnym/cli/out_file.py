"""The file that --out names, which is replaced only if an earlier call of the same kind wrote it."""

import tarfile
import zipfile
from collections.abc import Callable, Iterable
from pathlib import Path

from crossnym.errors import InputError

Recogniser = Callable[[Path], bool]


def check_replaceable(
    file: Path, kind: str, is_that_kind: Recogniser, force: bool, inputs: Iterable[Path | str | None] = ()
) -> None:
    """Refuse to overwrite what is not `kind`, unless the user forces it. The command's own `inputs` are never lost."""
    if file.is_dir():
        raise InputError(f"{file}: is a folder. Name a file to write.")
    if not file.is_file() or not file.stat().st_size:
        return
    if any(Path(own).is_file() and file.samefile(own) for own in inputs if own):
        raise InputError(f"{file}: is an input of this command, or of its run. Write to another name.")
    try:
        replaceable = force or is_that_kind(file)
    except (OSError, ValueError, LookupError, EOFError, zipfile.BadZipFile, tarfile.TarError):
        replaceable = False
    if not replaceable:
        raise InputError(f"{file}: exists, and is not {kind}. Write to another name, or replace it with --force.")


def opening_with(*starts: bytes) -> Recogniser:
    def recognise(file: Path) -> bool:
        with file.open("rb") as stream:
            return stream.read(1000).startswith(starts)

    return recognise


def model_with(array: str) -> Recogniser:
    """Recognise a kind of model by an array that only it has."""

    def recognise(file: Path) -> bool:
        with zipfile.ZipFile(file) as archive:
            return {"format_version.npy", f"{array}.npy"} <= set(archive.namelist())

    return recognise


def is_packed_environment(file: Path) -> bool:
    with tarfile.open(file) as archive:
        first = archive.next()
        launcher = archive.extractfile(first) if first and first.name == "bin/python" and first.isfile() else None
        return bool(launcher and b"CROSSNYM_PYTHON" in launcher.read(1000))
