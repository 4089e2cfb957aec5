"""Folders for unfinished work, which outlive a killed driver only until the next run."""

import uuid
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from crossnym.engine.file_systems import storage_errors
from crossnym.engine.files import Files
from crossnym.engine.stamps import Stamp, stamp_of, stamped
from crossnym.errors import SetupError

_LONGEST_STAGE = 24 * 3600  # seconds


class Scratch:
    """The scratch folders under one root. Each name says when, where and by which process it was made."""

    def __init__(self, files: Files, root: str, prefix: str = "_writing-") -> None:
        self._files, self._root, self._prefix = files, root, prefix

    @contextmanager
    def folder(self, kept_with: str | None = None) -> Iterator[str]:
        """Yield a new folder, and then remove it, unless it holds a file named `kept_with`."""
        path = f"{self._root}/{stamped(self._prefix)}"
        self._files.make_folder(f"{path}/unswept")
        try:
            yield path
        finally:
            with suppress(*storage_errors()):  # with Spark gone this would hide the cause; a sweep will do it
                if not (kept_with and self._files.exists(f"{path}/{kept_with}")):
                    self._files.delete(path)

    def check_unswept(self, path: str) -> None:
        """Fail if a sweep took a live folder, which Spark's tasks would then have made anew with half its files."""
        if not self._files.exists(f"{path}/unswept"):
            raise SetupError(f"{path}: was removed while it was being written. Run again; finished stages are kept.")

    def sweep(self) -> None:
        """Remove what dead runs left: at once if they ran on this machine, and after a day if elsewhere."""
        with suppress(*storage_errors()):  # another run is sweeping too, or the folder is another account's
            for path, stamp in self._folders():
                if stamp.is_dead(_LONGEST_STAGE):
                    # Moved first, so that an owner who is alive after all never sees it half gone.
                    doomed = f"{self._root}/{self._prefix}0-0-0-{uuid.uuid4().hex}"
                    self._files.rename(path, doomed)
                    self._files.delete(doomed)

    def writers(self) -> list[Stamp]:
        """Return the stamps of the folders whose owners may still be at work."""
        return [stamp for _, stamp in self._folders() if not stamp.is_dead(_LONGEST_STAGE)]

    def _folders(self) -> Iterator[tuple[str, Stamp]]:
        for child in self._files.children(self._root) if self._files.exists(self._root) else ():
            if child.name.startswith(self._prefix) and (stamp := stamp_of(child.name, self._prefix)):
                yield child.path, stamp
