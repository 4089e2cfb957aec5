"""A finished run's folder, read without Spark and without any library that is slow to import."""

import json
import math
import re
from collections.abc import Iterable
from functools import cached_property
from pathlib import Path
from typing import Any, NamedTuple
from unicodedata import normalize

from crossnym.engine.files import local_path
from crossnym.engine.redaction import redact
from crossnym.errors import InputError, check_format
from crossnym.output.layout import FORMAT_VERSION, PROGRAM, RECORD, WRITTEN

_TYPED_DIFFERENTLY = re.compile(r"[\u0300-\u036f\s.'’·•‧・∙⋅‐-]")


class Pair(NamedTuple):
    """A row of lexicon.tsv."""

    source: str
    target: str
    type: str
    score: float
    extent: str
    source_count: int | None
    target_count: int | None
    entity_id: str
    entity_key: str | None = None
    first_seen: str | None = None
    last_seen: str | None = None


_LATER_COLUMNS = list(Pair._field_defaults)
"""A lexicon of the first release lacks these, and so may a row that a user added."""
_NEEDED_COLUMNS = [name for name in Pair._fields if name not in _LATER_COLUMNS]


class Results:
    def __init__(self, path: str) -> None:
        self.folder = on_this_machine(path)
        if not (self.folder / RECORD).is_file():
            cause = f"holds no {RECORD}" if self.folder.is_dir() else "no such folder"
            raise InputError(f"{path}: {cause}. Give the --out folder of a finished `crossnym mine`.")
        self.record = read_record(self.folder / RECORD)
        self.languages: list[str] = self.record["settings"]["languages"].split("-")

    @cached_property
    def pairs(self) -> list[Pair]:
        return read_lexicon(self.folder / "lexicon.tsv")

    @cached_property
    def written_pairs(self) -> list[Pair]:
        """The same, with each target as the corpus itself spells it."""
        return read_lexicon(self.folder / "lexicon.tsv", written=True)

    def spellings(self, name: str, known: Iterable[str]) -> list[str]:
        """Return those of `known` that `name` means: itself, or else what differs in case, accents, dots or script."""
        names = dict.fromkeys(known)
        if name in names:
            return [name]
        from crossnym.languages import language

        # Only a name in another script can need its language's own folding, which takes a while to load.
        forms = [name] if name.isascii() else [language(code).normalise(name) for code in self.languages]
        wanted = set(map(folded, forms))
        return [other for other in names if folded(other) in wanted]


def by_source(pairs: Iterable[Pair]) -> dict[str, list[Pair]]:
    groups: dict[str, list[Pair]] = {}
    for pair in pairs:
        groups.setdefault(pair.source, []).append(pair)
    return groups


def folded(name: str) -> str:
    return _TYPED_DIFFERENTLY.sub("", normalize("NFKD", name)).casefold()


def pairs_at(path: str) -> list[Pair]:
    """Read the lexicon of a results folder, or a copy of one that was kept as a file."""
    here = on_this_machine(path)
    return read_lexicon(here) if here.is_file() else Results(path).pairs


def read_lexicon(path: Path, written: bool = False) -> list[Pair]:
    """Read the TSV rather than the Parquet, which is quicker to start and honours a user's edits."""
    try:
        header, *lines = path.read_text(encoding="utf-8-sig").split("\n")
    except (OSError, UnicodeDecodeError) as error:
        cause = error.strerror if isinstance(error, OSError) else "not UTF-8"
        raise InputError(f"{path}: {cause}. Give a lexicon.tsv as `crossnym mine` writes it.") from None
    columns = header.split("\t")
    if missing := [name for name in _NEEDED_COLUMNS if name not in columns]:
        raise InputError(f"{path}: has no column {missing[0]}. Give a lexicon.tsv as `crossnym mine` writes it.")
    if written and WRITTEN not in columns:
        raise InputError(
            f"{path}: has no column {WRITTEN}, which --written needs and older versions did not write. "
            "Mine again, or leave out --written."
        )
    places, pairs = [columns.index(name) for name in _NEEDED_COLUMNS], []
    for number, line in enumerate(lines, 2):
        if line.strip():
            fields = line.split("\t")
            try:
                pair = _pair(*[fields[place] for place in places])
                cells = dict(zip(columns, fields, strict=False))
                pair = Pair._make([*pair[: len(places)], *(cells.get(name) or None for name in _LATER_COLUMNS)])
                spelling = cells.get(WRITTEN) if written else None
                pairs.append(pair._replace(target=spelling) if spelling else pair)
            except (IndexError, ValueError):
                raise InputError(
                    f"{path}, line {number}: expected {len(columns)} tab-separated fields, with two names and "
                    "numbers for the score and the counts. Mend the line, or mine again."
                ) from None
    return pairs


def _pair(source: str, target: str, kind: str, score: str, extent: str, first: str, second: str, entity: str) -> Pair:
    if not (source and target and math.isfinite(float(score))):
        raise ValueError
    counts = int(first) if first else None, int(second) if second else None
    return Pair(source, target, kind, float(score), extent, *counts, entity)


def on_this_machine(path: str) -> Path:
    here = local_path(path)
    if here is None:
        raise InputError(f"{redact(path)}: this command runs without Spark. Use a path on this machine.")
    return here


def read_record(path: Path) -> dict[str, Any]:
    try:
        record = json.loads(path.read_bytes())
    except (OSError, ValueError) as error:
        raise InputError(f"{path}: cannot be read ({error}). Mine again.") from None
    if not isinstance(record, dict) or record.get("program") != PROGRAM or record.get("job") != "mine":
        raise InputError(f"{path}: was not written by `crossnym mine`. Give the --out folder of such a run.")
    check_format(path, record.get("format_version"), FORMAT_VERSION)
    return record
