"""lexicon.tsv, as a run wrote it or as a user has saved it since.

The text is read rather than the Parquet, since it is quicker to start and holds the user's edits. A spreadsheet quotes
some cells, and rewrites dates and keys that look like numbers. The Parquet beside the file then says what they were.
"""

import math
import re
from functools import cached_property
from pathlib import Path
from typing import Any, NamedTuple

from crossnym.errors import InputError
from crossnym.output.layout import AMBIGUOUS, DATES, ENTITY_KEY, SEPARATORS, WRITTEN

_QUOTED = re.compile(r'"((?:[^"]|"")*)"')
_SHAPES = {ENTITY_KEY: re.compile("[0-9a-f]{16}"), **dict.fromkeys(DATES, re.compile(r"\d{4}-\d\d-\d\d"))}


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
    ambiguous: bool | None = None


_LATER_COLUMNS = list(Pair._field_defaults)
"""A lexicon of the first release lacks these, and so may a row that a user added."""
_NEEDED_COLUMNS = [name for name in Pair._fields if name not in _LATER_COLUMNS]


def one_line(name: str) -> str:
    """Return a name as a TSV file has it."""
    return re.sub(SEPARATORS, " ", name)


class _Original:
    """The rows that the run wrote, which are only read when a cell is in doubt."""

    def __init__(self, path: Path) -> None:
        self.path = path.with_suffix(".parquet")

    @cached_property
    def rows(self) -> dict[str, dict[str, dict[str, Any]]]:
        """By source, and then by target."""
        import pyarrow as pa
        import pyarrow.parquet as pq

        try:
            table = pq.ParquetFile(self.path).read()
        except (OSError, pa.ArrowException):  # A copy of the text alone is a lexicon too.
            return {}
        found: dict[str, dict[str, dict[str, Any]]] = {}
        for row in table.to_pylist():
            found.setdefault(one_line(row["source"]), {})[one_line(row["target"])] = row
        return found

    @cached_property
    def names(self) -> set[str]:
        return {*self.rows, *(target for own in self.rows.values() for target in own)}

    def unquoted(self, cell: str) -> str:
        quoted = _QUOTED.fullmatch(cell) if cell.startswith('"') else None
        return quoted[1].replace('""', '"') if quoted and cell not in self.names else cell

    def restored(self, cells: dict[str, str], column: str) -> str | None:
        """Return a key or a date as the run wrote it for this row, or else for another row of its source."""
        if not (cell := cells.get(column)) or _SHAPES[column].fullmatch(cell):
            return cell or None
        if not self.rows:
            raise InputError(f"{column} is {cell[:30]!r}")
        own = self.rows.get(cells["source"], {})
        value = (own.get(cells["target"]) or next(iter(own.values()), {})).get(column)
        return str(value) if value else None

    def spelling(self, cells: dict[str, str]) -> str:
        """Return the corpus's spelling, unless the user changed the target and left the old target's beside it."""
        target, written = cells["target"], cells.get(WRITTEN)
        if not written or written == target:
            return target
        if self.rows and target not in self.rows.get(cells["source"], {}) and written in self._spellings:
            return written if self._spellings[written] == target else target
        return written

    @cached_property
    def _spellings(self) -> dict[str, str]:
        return {row.get(WRITTEN, ""): target for own in self.rows.values() for target, row in own.items()}


def read_lexicon(path: Path, written: bool = False) -> list[Pair]:
    """Read the rows. With `written`, each target is as the corpus itself spells it."""
    try:
        header, *lines = path.read_text(encoding="utf-8-sig").split("\n")
    except (OSError, UnicodeDecodeError) as error:
        cause = error.strerror if isinstance(error, OSError) else "not UTF-8"
        raise InputError(f"{path}: {cause}. Give a lexicon.tsv as `crossnym mine` writes it.") from None
    columns = [name.strip('"') for name in header.split("\t")]
    if missing := [name for name in _NEEDED_COLUMNS if name not in columns]:
        raise InputError(f"{path}: has no column {missing[0]}. Give a lexicon.tsv as `crossnym mine` writes it.")
    if written and WRITTEN not in columns:
        raise InputError(
            f"{path}: has no column {WRITTEN}, which --written needs and older versions did not write. "
            "Mine again, or leave out --written."
        )
    original, pairs = _Original(path), []
    for number, line in enumerate(lines, 2):
        if not line.strip():
            continue
        fields = line.split("\t")
        cells = dict(zip(columns, map(original.unquoted, fields) if '"' in line else fields, strict=False))
        try:
            pair = _pair(cells, original)
        except InputError as error:
            raise InputError(
                f"{path}, line {number}: {error}, as a spreadsheet rewrites it. Open the file with all columns as "
                f"text and save it again, or keep {original.path.name} beside it."
            ) from None
        except (KeyError, ValueError):
            raise InputError(
                f"{path}, line {number}: expected {len(columns)} tab-separated fields, with two names and "
                "numbers for the score and the counts. Mend or remove the line."
            ) from None
        pairs.append(pair._replace(target=original.spelling(cells)) if written else pair)
    return pairs


def _pair(cells: dict[str, str], original: _Original) -> Pair:
    """A row that a user has added may have nothing but its two names."""
    source, target, score = cells["source"], cells["target"], float(cells.get("score") or 1)
    if not (source and target and math.isfinite(score)):
        raise ValueError
    first, second = (int(count) if (count := cells.get(name)) else None for name in ("source_count", "target_count"))
    kind, extent, entity = cells.get("type") or "ANY", cells.get("extent") or "full", cells.get("entity_id") or source
    key, first_seen, last_seen = (original.restored(cells, name) for name in _SHAPES)
    ambiguous = {"true": True, "false": False}.get(cells.get(AMBIGUOUS, "").lower())
    return Pair(source, target, kind, score, extent, first, second, entity, key, first_seen, last_seen, ambiguous)
