"""A job's output folder, whose results are replaced as a set and whose other files are left alone.

A run uploads all its files beside the old ones. Then, holding the lock, it renames them to `_READY`, which commits
them, and moves each into place. If it dies among those few renames, the next run finishes them. run.json lists the
files that are ours, and is moved last.
"""

import json
import tempfile
import time
import uuid
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from py4j.protocol import Py4JJavaError

from crossnym.engine.files import Files
from crossnym.engine.redaction import redact
from crossnym.errors import InputError, SetupError, check_format
from crossnym.output.layout import FORMAT_VERSION, PROGRAM, RECORD

_UPLOAD = ".crossnym-upload-"
_LOCK = ".crossnym-lock-"
_READY = ".crossnym-ready"
# Ages, in milliseconds, past which what a run left behind is taken for that of a dead one.
_DEAD_LOCK = 120_000  # milliseconds
_DEAD_UPLOAD = 3_600_000  # milliseconds


class OutputFolder:
    def __init__(self, files: Files, path: str, job: str) -> None:
        self._files, self._job = files, job
        self._root = files.qualified(path)
        self._shown = redact(path.rstrip("/"))

    def claim(self, names: Iterable[str]) -> None:
        """Check, before the work is done, that files of these names can be published here."""
        with self._faults():
            if self._files.exists(self._root) and not self._files.info(self._root).is_folder:
                raise InputError(f"{self._shown}: this is a file. Give --out a folder.")
            self._files.make_folder(self._root)
            with self._lock():
                self._move_into_place()
                self._check_ours(names)

    @contextmanager
    def replace(self, record: dict[str, Any]) -> Iterator[Path]:
        """Yield an empty local folder. What is written there is published, with `record` as run.json."""
        upload = f"{self._root}/{_UPLOAD}{uuid.uuid4().hex}"
        with self._faults(), tempfile.TemporaryDirectory(prefix="crossnym-") as scratch:
            local = Path(scratch)
            yield local
            names = sorted(file.name for file in local.iterdir())
            head = {"program": PROGRAM, "format_version": FORMAT_VERSION, "job": self._job, "files": names}
            text = json.dumps(head | redact(record), ensure_ascii=False, indent=2, default=str)
            (local / RECORD).write_text(text + "\n", encoding="utf-8")
            try:
                self._files.upload(local, upload)
                with self._lock():
                    self._move_into_place()
                    self._check_ours(names)
                    self._rename(upload, f"{self._root}/{_READY}")
                    self._move_into_place()
            finally:
                self._files.delete(upload)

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

    def _move_into_place(self) -> None:
        ready = f"{self._root}/{_READY}"
        if not self._files.exists(ready):
            return
        if new := self._published(ready):
            for name in (self._published(self._root) - new) & self._listing(self._root):
                self._files.delete(f"{self._root}/{name}")
            for name in sorted(self._listing(ready), key=lambda name: (name == RECORD, name)):
                # The local disk replaces a file in one step; HDFS and object stores refuse to.
                if not self._files.rename(f"{ready}/{name}", f"{self._root}/{name}"):
                    self._files.delete(f"{self._root}/{name}")
                    self._rename(f"{ready}/{name}", f"{self._root}/{name}")
        self._files.delete(ready)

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
            yield
        finally:
            self._files.delete(path)

    def _live_tickets(self, now: int) -> set[str]:
        """Clear away what dead runs left, by the file system's own clock, and return the remaining tickets."""
        tickets = set()
        for child in self._files.children(self._root):
            is_ticket, age = child.name.startswith(_LOCK), now - child.modified
            if (is_ticket and age > _DEAD_LOCK) or (child.name.startswith(_UPLOAD) and age > _DEAD_UPLOAD):
                self._files.delete(child.path)
            elif is_ticket:
                tickets.add(child.name)
        return tickets

    def _listing(self, folder: str) -> set[str]:
        return {child.name for child in self._files.children(folder)}

    def _rename(self, old: str, new: str) -> None:
        if not self._files.rename(old, new):
            raise OSError(f"{new.rsplit('/', 1)[-1]} could not be moved into place")

    @contextmanager
    def _faults(self) -> Iterator[None]:
        try:
            yield
        except (OSError, Py4JJavaError) as error:
            reason = error.java_exception.toString() if isinstance(error, Py4JJavaError) else str(error)
            raise SetupError(
                f"{self._shown}: cannot write the results ({redact(reason.splitlines()[0])}). "
                "Check the permissions and the free space, here and in the temporary folder."
            ) from error
