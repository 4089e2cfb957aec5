"""Dictionaries, name pairs and gold lists, as users keep them."""

import functools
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
from crossnym.readers.text.bilingual import TERM_BASE, BilingualTable, Untranslated
from crossnym.readers.text.decoding import UNDECODABLE, Line
from crossnym.readers.text.name_order import in_usual_order
from crossnym.readers.text.renderings import is_placeholder, renderings, told_apart_by_brackets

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


class _Cells:
    """Reads the names in a table's cells."""

    def __init__(self, table: BilingualTable, source: Language, target: Language) -> None:
        self._is_exact, self._languages = table.is_exact, (source, target)
        places = [table.places.get(side, 0) for side in ("source", "target")]
        both = [
            (cells[places[0]].strip(), cells[places[1]].strip()) for _, cells in table.rows if max(places) < len(cells)
        ]
        self._whole = told_apart_by_brackets(both) | told_apart_by_brackets(pair[::-1] for pair in both)

    def in_order(self, cell: str, opposite: str, side: int) -> str:
        own, other = self._languages[side], self._languages[1 - side]
        return cell if self._is_exact else in_usual_order(cell, opposite, own, other)

    def names(self, cell: str, opposite: str, side: int) -> list[str]:
        if not self._is_exact and is_placeholder(cell, side == 1):
            return []
        if self._is_exact or cell in self._whole:
            return [form for form in map(str.strip, cell.split("|")) if form]
        return [self.in_order(name, opposite, side) for name in renderings(cell, opposite)]

    def pairs(self, row: dict[str, str]) -> list[tuple[str, str]]:
        sources, targets = self.names(row["source"], row["target"], 0), self.names(row["target"], row["source"], 1)
        if not (sources and targets):
            raise Untranslated("no translation")
        return [(source, target) for source in sources for target in targets]


def read_dictionary(path: Path, source: Language, target: Language) -> list[Entry]:
    """Read general words. Weights above 1 are counts, and become shares of their source's total."""
    found = _opened(path, source, target)
    if isinstance(found, list):
        return found

    pairs = _Cells(found, source, target).pairs

    def senses(row: dict[str, str]) -> list[Entry]:
        weight = _number(row.get("weight") or "1")
        return [Entry(*pair, weight) for pair in pairs(row)]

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
    return _some(path, [pair for row in found.read(_Cells(found, source, target).pairs, MAX_BAD_SHARE) for pair in row])


def read_gold(path: Path, source: Language, target: Language) -> list[GoldName]:
    """Read a gold list. A source's answers may be parted by `|` or stand in rows of their own, and may be none."""
    found = _opened(path, source, target)
    if isinstance(found, list):
        rows = [GoldName(entry.source, "ANY", None, (entry.target,), None, (), None) for entry in found]
    else:
        rows = found.read(functools.partial(_gold, _Cells(found, source, target)), 0)
    names: dict[str, GoldName] = {}
    for row in rows:
        first = names.get(row.source, row)
        full, partial = (tuple(dict.fromkeys(forms)) for forms in (first.full + row.full, first.partial + row.partial))
        names[row.source] = first._replace(full=full, partial=partial)
    return _some(path, list(names.values()))


def _gold(cells: _Cells, row: dict[str, str]) -> GoldName:
    source_count, full_count, partial_count = (
        int(_number(row[key])) if row.get(key) else None for key in ("source_count", "full_count", "partial_count")
    )
    full, shorter = (tuple(cells.names(row.get(key, ""), row["source"], 1)) for key in ("target", "partial"))
    name = cells.in_order(row["source"], row["target"], 0)
    kind = row.get("type", "").upper()
    return GoldName(name, _TYPES.get(kind, kind), source_count, full, full_count, shorter, partial_count)


def _opened(path: Path, source: Language, target: Language) -> BilingualTable | list[Entry]:
    sheet, lines = sheets.opened(path, (source, target))
    if sheet is not None:
        return BilingualTable(path, sheet, source, target, "")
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
            return entries if target.code == code else [entry.turned() for entry in entries]
    return None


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
