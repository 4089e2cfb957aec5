"""Which column of a two-language table is which, by its header or else by its script."""

import logging
import statistics
import unicodedata
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import TypeVar

from crossnym.errors import InputError
from crossnym.languages import Language
from crossnym.readers.text.cleaning import cleaned
from crossnym.readers.text.delimited import MOST_HEADING_ROWS, Row, heading
from crossnym.readers.text.scripts import script_share

T = TypeVar("T")

LONGEST_CELL = 1000
_SYNONYMS = {
    "source": "source src sourceterm sourcename sourcetext sourceword term name word headword 原文 源语言",
    "target": "full target targets tgt trg targetterm targetname targettext targetword translation translations "
    "transliteration meaning 译文 译名 目标语言",
    "weight": "weight probability prob p score count frequency freq",
    "decision": "decision verdict",
    "type": "type",
    "partial": "partial",
    "source_count": "sourcecount",
    "full_count": "fullcount",
    "partial_count": "partialcount",
}
_SAMPLE = 300

log = logging.getLogger("crossnym")


class BilingualTable:
    """A word list's rows, by the names in `_SYNONYMS`."""

    def __init__(self, path: Path, rows: list[Row], source: Language, target: Language, separator: str) -> None:
        self.path, self._languages = path, (source, target)
        headers = (self._named(cells) for _, cells in rows[:MOST_HEADING_ROWS])
        found = next(((at, places) for at, places in enumerate(headers) if {"source", "target"} <= set(places)), None)
        start = found[0] + 1 if found else 0
        if len(rows) <= start:
            self.rows, self.places, self._width = rows[:0], found[1] if found else {}, None
            return
        self.rows = rows[start:]
        self._sample = [cells for _, cells in self.rows[:: len(self.rows) // _SAMPLE + 1]]
        self.places = self._oriented(found[1]) if found else self._guessed()
        usual = len(rows[start - 1][1]) if found else max(statistics.multimode(map(len, self._sample)))
        # Commas and spaces occur inside names, so a cell too many means that a name was cut in two.
        self._width = usual if separator in (",", " ") else None
        if not found:
            self._drop_title()

    def read(self, convert: Callable[[dict[str, str]], T], max_bad_share: float) -> list[T]:
        """Convert each row. `convert` raises ValueError for a bad one; a few are reported, and more are an error."""
        good, bad = [], []
        for line, cells in self.rows:
            try:
                good.append(convert(self._fields(cells)))
            except ValueError as error:
                bad.append((line, error))
        if len(bad) > max_bad_share * len(self.rows):
            others = f" and {len(bad) - 1:,} more" if len(bad) > 1 else ""
            raise InputError(f"{self.path}, line {bad[0][0]}: {bad[0][1]}. Mend or remove this row{others}.")
        if bad:
            listed = "; ".join(f"line {line}: {error}" for line, error in bad[:10])
            log.warning("%s: %d of %d rows are bad and left out (%s).", self.path, len(bad), len(self.rows), listed)
        return good

    def _fields(self, cells: list[str]) -> dict[str, str]:
        if not cells:
            raise ValueError("broken quotes")
        if self._width and "".join(cells[self._width :]).strip():
            raise ValueError(f"{len(cells)} cells, not {self._width}; tabs between the cells would avoid that")
        fields = {name: _tidy(cells[place]) if place < len(cells) else "" for name, place in self.places.items()}
        if max(map(len, fields.values())) > LONGEST_CELL:
            raise ValueError(f"a cell of more than {LONGEST_CELL:,} characters")
        if not fields["source"]:
            raise ValueError(f"no {self._languages[0].name} side")
        return fields

    def _named(self, cells: list[str]) -> dict[str, int]:
        names = {heading(cell): place for place, cell in reversed(list(enumerate(cells)))}
        own = {
            side: f"{one.code} {one.name.lower()} {one.name.lower()}name {one.headings} "
            for side, one in zip(("source", "target"), self._languages, strict=True)
        }
        places = {
            field: next((names[word] for word in (own.get(field, "") + words).split() if word in names), None)
            for field, words in _SYNONYMS.items()
        }
        return {field: place for field, place in places.items() if place is not None}

    def _column(self, place: int) -> list[str]:
        return [cells[place].strip() for cells in self._sample if place < len(cells) and cells[place].strip()]

    def _is_numeric(self, place: int) -> bool:
        cells = self._column(place)
        return sum(not any(map(str.isalpha, cell.replace("e", ""))) for cell in cells) > len(cells) / 2

    def _shares(self, place: int) -> list[float]:
        """Return how much of a column is in the source's script, and how much in the target's."""
        cells = self._column(place)
        return [script_share("".join(cells), one) * len(cells) / len(self._sample) for one in self._languages]

    def _oriented(self, places: dict[str, int]) -> dict[str, int]:
        """Turn round a list that was written for the other direction."""
        first, second = self._shares(places["source"]), self._shares(places["target"])
        if first[1] + second[0] <= first[0] + second[1] + 0.1:
            return places
        if "partial" in places:
            raise InputError(f"{self.path}: its sources are {self._languages[1].name}. Check --languages.")
        return places | {"source": places["target"], "target": places["source"]}

    def _guessed(self) -> dict[str, int]:
        """Take the first column in each script, and for the third the first after them that is mostly filled."""
        shares = [self._shares(place) for place in range(min(max(map(len, self._sample)), 100))]
        words = [place for place in range(len(shares)) if not self._is_numeric(place)]
        sources, targets = ([place for place in words if shares[place][side] >= 0.25] for side in (0, 1))
        if not (pairs := [(first, second) for first in sources for second in targets if first != second]):
            names = " and ".join(one.name for one in self._languages)
            raise InputError(f"{self.path}: no two columns in {names}. Check --languages, or head them source, target.")
        places = self._oriented(dict(zip(("source", "target"), pairs[0], strict=True)))
        for place in range(max(pairs[0]) + 1, len(shares)):
            if len(self._column(place)) >= len(self._sample) / 2:
                return places | {"weight" if self._is_numeric(place) else "decision": place}
        return places

    def _drop_title(self) -> None:
        """Pass over first rows that hold no pair: a title, or a header in words that we do not know."""

        def is_pair(cells: Sequence[str]) -> bool:
            sides = [cells[place] for side in ("source", "target") if (place := self.places[side]) < len(cells)]
            return len(sides) == 2 and (sides[0] == sides[1] or all(map(script_share, sides, self._languages)))

        first = next((at for at, (_, cells) in enumerate(self.rows[:MOST_HEADING_ROWS]) if is_pair(cells)), 0)
        if first:
            log.warning("%s: took what is above line %d for a title or a header.", self.path, self.rows[first][0])
        self.rows = self.rows[first:]


def _tidy(cell: str) -> str:
    return unicodedata.normalize("NFC", " ".join(cleaned(cell).replace("\ufeff", "").split()))
