"""What linking needs of a results folder, in a form that travels to the executors."""

import hashlib
import logging
import tempfile
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from crossnym.errors import InputError
from crossnym.languages import Language, language
from crossnym.output.layout import DECISIONS, LEXICON, LEXICON_TEXT, LINKER, RECORD, ROLES, UNREVIEWED
from crossnym.output.results import Results
from crossnym.readers.corpus.records import Reading
from crossnym.settings import Settings

_FILES = (RECORD, LEXICON_TEXT, LEXICON, DECISIONS, UNREVIEWED, LINKER)

log = logging.getLogger("crossnym")


@dataclass(frozen=True)
class Lexicon:
    """Two are equal if their files are, so that an executor prepares each only once."""

    digest: str
    folder: str = field(compare=False)
    languages: list[str] = field(compare=False)
    rows: list[dict[str, Any]] = field(compare=False)
    accepted: set[tuple[str, str]] = field(compare=False)
    rejected: set[tuple[str, int]] = field(compare=False)
    """The targets that a reviewer has denied to an entity."""
    linker: bytes | None = field(compare=False)
    """None in the results of an older release, or of a method that does not tell who is meant."""

    @classmethod
    def read(cls, folder: str, fetch: Callable[[str], bytes | None]) -> "Lexicon":
        """`fetch` returns a file of the folder, or None if there is none."""
        files = {name: content for name in _FILES if (content := fetch(name)) is not None}
        if RECORD not in files:
            raise InputError(f"{folder}: holds no {RECORD}. Give the --out folder of a finished `crossnym mine`.")
        with tempfile.TemporaryDirectory(prefix="crossnym-") as scratch:
            for name in files.keys() - {LINKER}:
                Path(scratch, name).write_bytes(files[name])
            try:
                results = Results(scratch)
                reviewed = _reviewed(results, folder)
            except InputError as error:
                raise InputError(str(error).replace(scratch, folder)) from None
        digest = hashlib.sha256(b"".join(files.values())).hexdigest()
        return cls(digest, folder, results.languages, *reviewed, files.get(LINKER))

    def language(self, role: str) -> Language:
        return language(self.languages[ROLES.index(role)])

    def reading(self, role: str, settings: Settings) -> Reading:
        return Reading(self.language(role), getattr(settings, role), f"{role}.")


def _reviewed(results: Results, folder: str) -> tuple[list[dict[str, Any]], set[tuple[str, str]], set[tuple[str, int]]]:
    """Take the rows as lexicon.tsv has them now. One that a user has added there goes by its source's entity."""
    stored = {(row["source"], row["target"]): row for row in results.rows(LEXICON)}
    of_source = {source: row for (source, _), row in reversed(stored.items())}
    accepted, rows = {(row["source"], row["target"]) for row in results.rows(DECISIONS) if row["accepted"]}, []
    for pair in results.pairs:
        if row := stored.get(pair[:2]):
            rows.append(row)
        elif row := of_source.get(pair.source):
            rows.append(row | {"target": pair.target, "extent": pair.extent, "score": 1.0})
            accepted.add(pair[:2])
        else:
            log.warning("%s has no entity yet, and is not linked. Run: crossnym apply %s", pair.source, folder)
    kept, names = {(row["source"], row["target"]) for row in rows}, {(row["target"], row["entity_id"]) for row in rows}
    once = (*stored.values(), *results.rows(UNREVIEWED))
    gone = {(row["target"], row["entity_id"]) for row in once if (row["source"], row["target"]) not in kept}
    return rows, accepted, gone - names
