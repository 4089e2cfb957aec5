"""Which column of a two-language table is which, by its header or else by its script."""

import logging
import re
import statistics
import unicodedata
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import TypeVar

from anyascii import anyascii

from crossnym.errors import InputError
from crossnym.languages import Language
from crossnym.readers.text.cleaning import cleaned
from crossnym.readers.text.delimited import MOST_HEADING_ROWS, Row
from crossnym.readers.text.headers import named_columns
from crossnym.readers.text.language_rows import side_by_side
from crossnym.readers.text.markup import without_html
from crossnym.readers.text.name_order import whole_name
from crossnym.readers.text.renderings import without_notation
from crossnym.readers.text.scripts import script_share

T = TypeVar("T")

LONGEST_CELL = 1000
TERM_BASE = "<"
"""In the place of a separator, for rows that came from TMX or TBX."""
_KEY = re.compile(r"(?=.*(?:\d|://))[!-~]+")
_LABEL = re.compile(
    r"per(?:son)?|loc(?:ation)?|org(?:ani[sz]ation)?|gpe|misc|any|place|city|country|company|people|noun|verb|adj"
    r"|[a-z]{1,4}\.|n|v|en|zh|(?:accept|reject)(?:ed)?|yes|no|true|false|人名|地名|人物|地点|机构名?|组织|国家|城市|名词|[男女]",
    re.IGNORECASE,
)
_TONE = re.compile("[āǎēěīǐōǒūǔǖǘǚǜ]|[a-z][1-5]\\b")
_DEFUSED = tuple(f"'{sign}" for sign in "=+-@＝＋－＠")  # so that a spreadsheet takes it for text
_MOST_LABELS = 20  # different values in a column of categories
_SAMPLE = 300
_READINGS_TRIED = 20  # rows and columns

log = logging.getLogger("crossnym")


class Untranslated(ValueError):
    """A row that has one of its two names only."""


class BilingualTable:
    """A word list's rows, by the names that `named_columns` gives."""

    def __init__(self, path: Path, rows: list[Row], source: Language, target: Language, separator: str) -> None:
        self.path, self._languages = path, (source, target)
        self.is_exact = separator == TERM_BASE
        """Whether a cell is one name as it stands, without notes or alternatives."""
        rows = side_by_side(rows, source, target) or rows
        headers = (named_columns(cells, source, target) for _, cells in rows[:MOST_HEADING_ROWS])
        found = next(((at, places) for at, places in enumerate(headers) if {"source", "target"} <= set(places)), None)
        if found and any(named_columns(cells, source, target) == found[1] for _, cells in rows[found[0] + 1 :][:1]):
            found = None  # every row holds the codes of the languages
        start = found[0] + 1 if found else 0
        if len(rows) <= start:
            self.rows, self.places, self._width = rows[:0], found[1] if found else {}, None
            return
        self.rows = rows[start:]
        # Our own lexicons and gold lists mean every character.
        self.is_exact |= bool(found and {"source_count", "partial"} & found[1].keys())
        self._sample = [cells for _, cells in self.rows[:: len(self.rows) // _SAMPLE + 1]]
        self.places = self._oriented(found[1]) if found else self._guessed()
        usual = len(rows[start - 1][1]) if found else max(statistics.multimode(map(len, self._sample)))
        # Commas and spaces occur inside names, so a cell too many means that a name was cut in two.
        self._width = usual if separator in (",", " ") else None
        if not found:
            self._drop_title()

    def read(self, convert: Callable[[dict[str, str]], T], max_bad_share: float) -> list[T]:
        """Convert each row. `convert` raises ValueError for a bad one; a few are reported, and more are an error.

        Where bad rows are allowed at all, any number may be `Untranslated`.
        """
        good, bad = [], []
        for line, cells in self.rows:
            try:
                good.append(convert(self._fields(cells)))
            except ValueError as error:
                bad.append((line, error))
        if max_bad_share and (waiting := [line for line, error in bad if isinstance(error, Untranslated)]):
            log.warning(
                "%s: left out %d rows without a translation, from line %d.", self.path, len(waiting), waiting[0]
            )
            bad = [(line, error) for line, error in bad if not isinstance(error, Untranslated)]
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
        cells = cells if self.is_exact else [without_notation(without_html(cell)) for cell in cells]
        fields = {name: _tidy(cells[place]) if place < len(cells) else "" for name, place in self.places.items()}
        if max(map(len, fields.values())) > LONGEST_CELL:
            raise ValueError(f"a cell of more than {LONGEST_CELL:,} characters")
        if (surname := fields.get("surname")) and surname.casefold() not in fields["source"].casefold().split():
            given = " ".join(filter(None, (fields["source"], fields.get("middle"))))
            fields["source"] = whole_name(surname, given, fields["target"], self._languages[1])
        if not fields["source"]:
            raise Untranslated(f"no {self._languages[0].name} side")
        return fields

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
        """Take the column of names in each script, and for the third the first after them that is mostly filled."""
        shares = [self._shares(place) for place in range(min(max(map(len, self._sample)), 100))]
        words = [place for place in range(len(shares)) if not (self._is_numeric(place) or self._is_category(place))]
        sources, targets = ([place for place in words if shares[place][side] >= 0.25] for side in (0, 1))
        if not (pairs := [(first, second) for first in sources for second in targets if first != second]):
            names = " and ".join(one.name for one in self._languages)
            raise InputError(f"{self.path}: no two columns in {names}. Check --languages, or head them source, target.")
        named = self._likeliest(pairs)
        places = self._oriented(dict(zip(("source", "target"), named, strict=True)))
        for place in range(max(named) + 1, len(shares)):
            if len(self._column(place)) >= len(self._sample) / 2:
                return places | {"weight" if self._is_numeric(place) else "decision": place}
        return places

    def _likeliest(self, pairs: list[tuple[int, int]]) -> tuple[int, int]:
        """Pass over ids, categories and readings for as long as another column is left, and then take the first."""
        for is_other in (self._is_key, self._is_repetitive, self._is_reading):
            if len(pairs) == 1:
                break
            others = set(filter(is_other, {place for pair in pairs for place in pair}))
            fewest = min(len(others & set(pair)) for pair in pairs)
            pairs = [pair for pair in pairs if len(others & set(pair)) == fewest]
        if len({frozenset(pair) for pair in pairs}) > 1 or any(map(self._is_key, pairs[0])):
            taken = " and ".join(str(place + 1) for place in sorted(pairs[0]))
            log.warning(
                "%s: took columns %s for the names. If that is wrong, head them source and target, or, for a name in "
                "two columns, surname, given name and target.",
                self.path,
                taken,
            )
        return pairs[0]

    def _is_key(self, place: int) -> bool:
        cells = self._column(place)
        return sum(bool(_KEY.fullmatch(cell)) for cell in cells) > len(cells) / 2

    def _is_repetitive(self, place: int) -> bool:
        cells = self._column(place)
        return len(cells) > 3 and len(set(cells)) <= min(_MOST_LABELS, len(cells) / 2)

    def _is_category(self, place: int) -> bool:
        cells = self._column(place)
        return sum(bool(_LABEL.fullmatch(cell)) for cell in cells) > len(cells) / 2

    def _is_reading(self, place: int) -> bool:
        """Tell pinyin by its tones, or by spelling out another cell of its row."""
        rows = [cells[:_READINGS_TRIED] for cells in self._sample[:_READINGS_TRIED]]
        rows = [cells for cells in rows if place < len(cells)]
        readers = [one for one in self._languages if one.native_syllables]

        def is_read(cells: list[str]) -> bool:
            spelled = {one.romanise(cell[:30]) for one in readers for cell in cells if script_share(cell, one) > 0.5}
            return bool(_TONE.search(cells[place])) or re.sub("[^a-z]", "", anyascii(cells[place]).lower()) in spelled

        return bool(readers) and sum(map(is_read, rows)) > len(rows) * 0.6

    def _drop_title(self) -> None:
        """Pass over first rows that hold no pair: a title, or a header in words that we do not know."""

        def is_pair(cells: Sequence[str]) -> bool:
            sides = [cells[place] for side in ("source", "target") if (place := self.places[side]) < len(cells)]
            return len(sides) == 2 and (sides[0] == sides[1] != "" or all(map(script_share, sides, self._languages)))

        first = next((at for at, (_, cells) in enumerate(self.rows[:MOST_HEADING_ROWS]) if is_pair(cells)), 0)
        if first:
            log.warning("%s: took what is above line %d for a title or a header.", self.path, self.rows[first][0])
        self.rows = self.rows[first:]


def _tidy(cell: str) -> str:
    text = " ".join(cleaned(cell).replace("\ufeff", "").split())
    return unicodedata.normalize("NFC", text[1:] if text.startswith(_DEFUSED) else text)
