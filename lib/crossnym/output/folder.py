"""A job's output folder, whose results are replaced as a set and whose other files are left alone.

A run uploads all its files beside the old ones. Then, holding the lock, it commits them by making one empty file, which
every store does in one step, and moves each into place. If it dies among those few renames, the next run finishes
them. run.json lists the files that are ours, and is moved last.
"""

import json
import re
import tempfile
import threading
import time
import uuid
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

from crossnym.engine.file_systems import storage_errors
from crossnym.engine.files import Files
from crossnym.engine.redaction import redact
from crossnym.engine.scratch import Scratch
from crossnym.errors import InputError, SetupError, check_format
from crossnym.output.layout import FORMAT_VERSION, PREVIOUS, PROGRAM, RECORD

_UPLOAD = ".crossnym-upload-"
_LOCK = ".crossnym-lock-"
_DEAD_LOCK = 120_000  # milliseconds, after which a ticket is taken for that of a dead run
_RENEWALS = 6  # in that time
# What an upload holds: the results, and a mark for each step that must not be taken twice.
_RESULTS = "results"
_COMMITTED = "committed"
_CLEARED = "cleared"
# What a dead run of release 0.1 left: its committed results, and its unfinished ones.
_FORMER_READY = ".crossnym-ready"
_FORMER_UPLOAD = re.compile(rf"{re.escape(_UPLOAD)}[0-9a-f]+")


class OutputFolder:
    def __init__(self, files: Files, path: str, job: str) -> None:
        self._files, self._job = files, job
        self._root = files.qualified(path)
        self._shown = redact(path.rstrip("/"))
        self._uploads = Scratch(files, self._root, _UPLOAD)

    def claim(self, names: Iterable[str]) -> None:
        """Check, before the work is done, that files of these names can be published here."""
        with self._faults():
            if self._files.exists(self._root) and not self._files.info(self._root).is_folder:
                raise InputError(f"{self._shown}: this is a file. Give --out a folder.")
            self._files.make_folder(self._root)
            with self._lock():
                self._finish_earlier_runs()
                self._check_ours(names)

    @contextmanager
    def replace(
        self,
        record: dict[str, Any],
        folders: Mapping[str, Callable[[str], None]] | None = None,
        kept: Iterable[str] = (),
    ) -> Iterator[Path]:
        """Yield an empty local folder. What is written there is published, with `record` as run.json.

        `folders` are results too large for the driver: each name has a function that writes it to a given path.
        `kept` are earlier results that stay, unless they are written anew. All the others are removed.
        """
        with self._faults(), tempfile.TemporaryDirectory(prefix="crossnym-") as scratch:
            local = Path(scratch)
            yield local
            names = sorted({*(file.name for file in local.iterdir()), *(folders or ()), *kept})
            head = {"program": PROGRAM, "format_version": FORMAT_VERSION, "job": self._job, "files": names}
            text = json.dumps(head | redact(record) | head, ensure_ascii=False, indent=2, default=str)
            (local / RECORD).write_text(text + "\n", encoding="utf-8")
            with self._uploads.folder(kept_with=_COMMITTED) as upload:
                self._files.upload(local, f"{upload}/{_RESULTS}")
                for name, write in (folders or {}).items():
                    write(f"{upload}/{_RESULTS}/{name}")
                with self._lock():
                    self._finish_earlier_runs()
                    self._check_ours(names)
                    self._uploads.check_unswept(upload)
                    self._hand_on_permissions(f"{upload}/{_RESULTS}")
                    self._files.write_bytes(f"{upload}/{_COMMITTED}", b"")
                    self._move_into_place(upload, f"{upload}/{_RESULTS}")

    def _hand_on_permissions(self, results: str) -> None:
        """A file is no more open than the one it replaces, and a previous lexicon no more than the lexicon was."""
        there = self._listing(self._root)
        for name in self._listing(results):
            if model := next((own for own in (name.removeprefix(PREVIOUS), name) if own in there), None):
                self._files.copy_permissions(f"{self._root}/{model}", f"{results}/{name}")

    def _check_ours(self, names: Iterable[str]) -> None:
        if foreign := sorted(({*names, RECORD} & self._listing(self._root)) - self._published(self._root)):
            raise InputError(
                f"{self._shown}/{foreign[0]}: no run of crossnym recorded this file, so it will not be overwritten. "
                "Move it away, or choose another --out."
            )

    def _published(self, folder: str) -> set[str]:
        """Return the names of the files that the folder's run.json vouches for, its own included."""
        path = f"{folder}/{RECORD}"
        if not self._files.exists(path) or self._files.info(path).is_folder:
            return set()
        try:
            record = json.loads(self._files.read_bytes(path))
        except ValueError:
            return set()
        if not isinstance(record, dict) or record.get("program") != PROGRAM:
            return set()
        check_format(f"{self._shown}/{RECORD}", record.get("format_version"), FORMAT_VERSION)
        if record["job"] != self._job:
            raise InputError(f"{self._shown}: holds the results of `crossnym {record['job']}`. Choose another --out.")
        return {RECORD, *record["files"]}

    def _finish_earlier_runs(self) -> None:
        """Publish what a dead run had committed, and remove what it had not."""
        for child in self._files.children(self._root):
            if child.name == _FORMER_READY:
                self._move_into_place(child.path, child.path)
            elif _FORMER_UPLOAD.fullmatch(child.name):
                self._files.delete(child.path)
            elif child.name.startswith(_UPLOAD) and self._files.exists(f"{child.path}/{_COMMITTED}"):
                self._move_into_place(child.path, f"{child.path}/{_RESULTS}")
        self._uploads.sweep()

    def _move_into_place(self, upload: str, results: str) -> None:
        if new := self._published(results):
            if not self._files.exists(f"{upload}/{_CLEARED}"):
                old, written = self._published(self._root), self._listing(results)
                for child in self._files.children(self._root):
                    if child.name in old and (child.name not in new or (child.is_folder and child.name in written)):
                        self._files.delete(child.path)
                self._files.write_bytes(f"{upload}/{_CLEARED}", b"")
            for name in sorted(self._listing(results) & new, key=lambda name: (name == RECORD, name)):
                self._move(f"{results}/{name}", f"{self._root}/{name}")
        self._files.delete(upload)

    def _move(self, old: str, new: str) -> None:
        if self._files.info(old).is_folder and self._files.exists(new):
            # An object store moves a folder file by file, and a run died among them.
            for name in self._listing(old):
                self._move(f"{old}/{name}", f"{new}/{name}")
        elif not self._files.rename(old, new):  # the local disk replaces a file in one step; the others refuse to
            self._files.delete(new)
            if not self._files.rename(old, new):
                raise OSError(f"{new.rsplit('/', 1)[-1]} could not be moved into place")

    @contextmanager
    def _lock(self) -> Iterator[None]:
        """Put down a ticket, and go on once it is the only one. This needs no atomic create, which few stores have."""
        ticket = f"{_LOCK}{uuid.uuid4().hex}"
        path = f"{self._root}/{ticket}"
        try:
            while True:
                self._files.write_bytes(path, b"")
                rivals = self._live_tickets(now=self._files.info(path).modified) - {ticket}
                if not rivals:
                    break
                if min(rivals) < ticket:  # all but one step back, or they would wait for each other
                    self._files.delete(path)
                time.sleep(0.2)
            with self._renewed(path):
                yield
        finally:
            self._files.delete(path)

    @contextmanager
    def _renewed(self, ticket: str) -> Iterator[None]:
        """Keep a ticket alive, since an object store may take minutes to move one folder."""
        done = threading.Event()

        def renew() -> None:
            while not done.wait(_DEAD_LOCK / 1000 / _RENEWALS):
                with suppress(*storage_errors()):  # The next attempt is still in time.
                    self._files.write_bytes(ticket, b"")

        renewer = threading.Thread(target=renew, daemon=True)
        renewer.start()
        try:
            yield
        finally:
            done.set()
            renewer.join()

    def _live_tickets(self, now: int) -> set[str]:
        """Remove the tickets of dead runs, by the file system's own clock, and return the others."""
        tickets = set()
        for child in self._files.children(self._root):
            if child.name.startswith(_LOCK) and now - child.modified > _DEAD_LOCK:
                self._files.delete(child.path)
            elif child.name.startswith(_LOCK):
                tickets.add(child.name)
        return tickets

    def _listing(self, folder: str) -> set[str]:
        return {child.name for child in self._files.children(folder)}

    @contextmanager
    def _faults(self) -> Iterator[None]:
        try:
            yield
        except storage_errors() as error:
            reason = cause.toString() if (cause := getattr(error, "java_exception", None)) else str(error)
            raise SetupError(
                f"{self._shown}: cannot write the results ({redact(reason.splitlines()[0])}). "
                "Check the permissions and the free space, here and in the temporary folder."
            ) from error
