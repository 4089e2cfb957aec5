"""Dictionaries, name pairs and gold lists, as users keep them."""

import math
import re
import unicodedata
from collections import defaultdict
from pathlib import Path
from typing import NamedTuple, TypeVar

from crossnym.errors import InputError
from crossnym.languages import Language
from crossnym.models import cedict, edict
from crossnym.models.dictionary import Entry
from crossnym.readers.text import sheets, term_bases
from crossnym.readers.text.bilingual import TERM_BASE, BilingualTable
from crossnym.readers.text.decoding import Line
from crossnym.readers.text.encodings import UNDECODABLE
from crossnym.readers.text.renderings import renderings

T = TypeVar("T")

MAX_BAD_SHARE = 0.01
_TYPES = {"PERSON": "PER", "LOCATION": "LOC", "GPE": "LOC", "ORGANIZATION": "ORG", "ORGANISATION": "ORG", "": "ANY"}


class GoldName(NamedTuple):
    """A name with its right answers. A count is None where the list does not give one."""

    source: str
    type: str
    source_count: int | None
    full: tuple[str, ...]
    full_count: int | None
    partial: tuple[str, ...]
    partial_count: int | None


def read_dictionary(path: Path, source: Language, target: Language) -> list[Entry]:
    """Read general words. Weights above 1 are counts, and become shares of their source's total."""
    found = _opened(path, source, target)
    if isinstance(found, list):
        return found

    def senses(row: dict[str, str]) -> list[Entry]:
        weight = _number(row.get("weight") or "1")
        return [Entry(*pair, weight) for pair in _pairs(row, found.is_exact)]

    entries = [entry for row in found.read(senses, MAX_BAD_SHARE) for entry in row]
    if any(entry.weight > 1 for entry in entries):
        totals: dict[str, float] = defaultdict(float)
        for entry in entries:
            totals[entry.source] += entry.weight
        entries = [entry._replace(weight=entry.weight / (totals[entry.source] or 1)) for entry in entries]
    # Capitals mark names on a side that has case (not merely T恤 and the like), unless nearly all entries have them.
    capitals = [[entry.source[0].isupper() for entry in entries], [entry.target[0].isupper() for entry in entries]]
    telling = [side for side in capitals if max(map(sum, capitals)) / 4 < sum(side) < 0.9 * len(side)]
    names = map(all, zip(*telling, strict=True)) if telling else [False] * len(entries)
    return _some(path, [Entry(*entry[:3], is_name) for entry, is_name in zip(entries, names, strict=True)])


def read_pairs(path: Path, source: Language, target: Language) -> list[tuple[str, str]]:
    """Read name pairs, in the file's order. Of CC-CEDICT and EDICT, these are the entries that are names."""
    found = _opened(path, source, target)
    if isinstance(found, list):
        return [(entry.source, entry.target) for entry in found if entry.is_name]
    return _some(
        path, [pair for row in found.read(lambda row: _pairs(row, found.is_exact), MAX_BAD_SHARE) for pair in row]
    )


def read_gold(path: Path, source: Language, target: Language) -> list[GoldName]:
    """Read a gold list. A source's answers may be parted by `|` or stand in rows of their own, and may be none."""
    found = _opened(path, source, target)
    if isinstance(found, list):
        rows = [_gold({"source": entry.source, "target": entry.target}, True) for entry in found]
    else:
        rows = found.read(lambda row: _gold(row, found.is_exact), 0)
    names: dict[str, GoldName] = {}
    for row in rows:
        first = names.get(row.source, row)
        full, partial = (tuple(dict.fromkeys(forms)) for forms in (first.full + row.full, first.partial + row.partial))
        names[row.source] = first._replace(full=full, partial=partial)
    return _some(path, list(names.values()))


def _gold(row: dict[str, str], is_exact: bool) -> GoldName:
    source_count, full_count, partial_count = (
        int(_number(row[key])) if row.get(key) else None for key in ("source_count", "full_count", "partial_count")
    )
    full, partial = (tuple(_names(row.get(key, ""), row["source"], is_exact)) for key in ("target", "partial"))
    kind = row.get("type", "").upper()
    return GoldName(row["source"], _TYPES.get(kind, kind), source_count, full, full_count, partial, partial_count)


def _opened(path: Path, source: Language, target: Language) -> BilingualTable | list[Entry]:
    try:
        if sheets.is_workbook(path) and path.is_file():
            return BilingualTable(path, sheets.workbook_rows(path), source, target, "")
        lines = sheets.text_lines(path, (source, target))
    except OSError as error:
        raise InputError(f"{path}: {error.strerror}. Check the path.") from error
    if term_bases.is_xml(lines):
        rows = [(0, ["source", "target"]), *term_bases.term_rows(path, lines, source, target)]
        return BilingualTable(path, rows, source, target, TERM_BASE)
    lines = [line for line in lines if not line[1].startswith(("# ", '"# ', "#!", "##", "```")) and line[1] != "#"]
    if (entries := _published(path, lines, source, target)) is not None:
        return entries
    rows, separator = sheets.text_rows(lines, (source, target))
    return BilingualTable(path, rows, source, target, separator)


def _published(path: Path, lines: list[Line], source: Language, target: Language) -> list[Entry] | None:
    """Read CC-CEDICT or EDICT, and return None for any other list."""
    sample = [text for _, text in lines[:100]]
    for name, code, form, read in (("CC-CEDICT", "zh", cedict.LINE, cedict), ("EDICT", "ja", edict.LINE, edict)):
        if sum(bool(form.match(text)) for text in sample) > len(sample) / 2:
            if code not in (source.code, target.code):
                raise InputError(f"{path}: {name} does not serve {source.code}-{target.code}. Check --languages.")
            bad = [number for number, text in lines if UNDECODABLE in text or not form.match(text)]
            if bad := bad[1:] if bad[:1] == [1] else bad:  # EDICT opens with its title
                raise InputError(f"{path}, line {bad[0]}: not an entry of {name}. Mend or remove it.")
            entries = read.entries(text for _, text in lines)
            return entries if target.code == code else [Entry(e.target, e.source, *e[2:]) for e in entries]
    return None


def _names(cell: str, opposite: str, is_exact: bool) -> list[str]:
    return [form for form in map(str.strip, cell.split("|")) if form] if is_exact else renderings(cell, opposite)


def _pairs(row: dict[str, str], is_exact: bool) -> list[tuple[str, str]]:
    sources, targets = _names(row["source"], row["target"], is_exact), _names(row["target"], row["source"], is_exact)
    if not (sources and targets):
        raise ValueError("no translation")
    return [(source, target) for source in sources for target in targets]


def _number(cell: str) -> float:
    """Read 0.5, 0,5 and 1,200."""
    text = unicodedata.normalize("NFKC", cell)
    try:
        number = float(text.replace(",", "" if re.fullmatch(r"[1-9]\d{0,2}(,\d{3})+", text) else "."))
    except ValueError:
        number = math.nan
    if not 0 <= number < math.inf:
        raise ValueError(f"{cell[:30]!r} is not a number of 0 or more")
    return number


def _some(path: Path, items: list[T]) -> list[T]:
    if not items:
        raise InputError(f"{path}: holds no pairs. Check the path.")
    return items
