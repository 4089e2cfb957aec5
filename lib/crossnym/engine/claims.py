"""Which stages each run depends on, kept in the workspace so that `crossnym clean` spares them.

A run writes its claim on a stage, waits for any cleaner's ticket to go, and only then looks for the stage. A cleaner
puts down its ticket, reads the claims, and only then removes anything. So one of the two always sees the other, on
any file system that lists what has been written.
"""

import json
import logging
import threading
import time
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import NamedTuple

from py4j.protocol import Py4JJavaError

from crossnym.engine.files import Files, literal
from crossnym.engine.stamps import Stamp, stamp_of, stamped
from crossnym.errors import check_format

FORMAT_VERSION = 1
PARENT = ".."
"""Stands for the results folder that holds the workspace, so that the two can be moved together."""
FOLDER = "claims"
_RUN = "run-"
_TICKET = "_cleaning-"
_PATIENCE = 60  # seconds for which a run waits before it takes a cleaner's ticket away
_PAUSE = 0.2  # seconds between looks

log = logging.getLogger("crossnym")


class Claims:
    """One run's claims: a folder of numbered files, none of which is ever rewritten."""

    def __init__(self, files: Files, root: str, results: str | None) -> None:
        """A run for no results folder writes nothing."""
        self._files, self._root = files, root
        self._results = PARENT if root == f"{results}/workspace" else results
        self.name = stamped(_RUN)
        self._started, self._written = time.time(), 0
        self._paths: set[str] = set()
        self._pending: list[str] = []
        self._lock = threading.Lock()

    def add(self, paths: Iterable[str]) -> None:
        """Note stages, or parts as `stage/part`, that the run depends on, whether or not it will read them."""
        with self._lock:
            self._pending += sorted(set(paths) - self._paths)
            self._paths.update(self._pending)

    def secure(self) -> None:
        """Return once no cleaner can remove what has been added."""
        with self._lock:
            if self._pending and self._results:
                self._write(None)
                self._wait_for_cleaners()

    def finish(self) -> None:
        """Say that the results are published, so that this run takes the place of their folder's earlier ones."""
        if self._results:
            self._write(time.time())

    def _write(self, finished: float | None) -> None:
        head = {"format_version": FORMAT_VERSION, "results": self._results, "started": self._started}
        content = json.dumps(head | {"finished": finished, "paths": self._pending}).encode()
        try:
            self._files.write_bytes(f"{self._root}/{FOLDER}/{self.name}/{self._written}.json", content)
        except Py4JJavaError:  # a run may only read a workspace, and one that must write will fail with the cause
            if not self._written:
                log.warning("%s: cannot be written, so `crossnym clean` will not know of this run.", self._root)
        self._written, self._pending = self._written + 1, []

    def _wait_for_cleaners(self) -> None:
        deadline = time.monotonic() + _PATIENCE
        for found in self._files.glob(f"{literal(self._root)}/{_TICKET}*"):
            if stamp := stamp_of(found.name, _TICKET):
                while self._files.exists(found.path) and not stamp.is_dead(float("inf")):
                    if time.monotonic() > deadline:
                        break
                    time.sleep(_PAUSE)
                self._files.delete(found.path)


class Claimant(NamedTuple):
    """A run, as its claims describe it."""

    name: str
    stamp: Stamp
    results: str
    started: float
    finished: float | None
    paths: frozenset[str]


def claimants(files: Files, root: str) -> Iterator[Claimant]:
    for folder in files.glob(f"{literal(root)}/{FOLDER}/{_RUN}*"):
        if (stamp := stamp_of(folder.name, _RUN)) and (claims := list(_claims_in(files, folder.path))):
            finished = next((claim["finished"] for claim in claims if claim["finished"]), None)
            paths = frozenset(path for claim in claims for path in claim["paths"])
            yield Claimant(folder.name, stamp, claims[0]["results"], claims[0]["started"], finished, paths)


def _claims_in(files: Files, folder: str) -> Iterator[dict]:
    for file in files.glob(f"{literal(folder)}/*.json"):
        try:
            claim = json.loads(files.read_bytes(file.path))
        except ValueError:  # still being written, so its run has yet to look for our ticket
            continue
        check_format(file.path, claim.get("format_version"), FORMAT_VERSION)
        yield claim


@contextmanager
def ticket(files: Files, root: str) -> Iterator[str]:
    """Hold up new claims. A run that tires of waiting deletes the yielded path, and the cleaner must then stop."""
    path = f"{root}/{stamped(_TICKET)}"
    files.write_bytes(path, b"")
    try:
        yield path
    finally:
        files.delete(path)
