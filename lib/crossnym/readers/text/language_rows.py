"""Word lists with a row for each name and language, as GeoNames and Wikidata give them."""

import re
from collections import defaultdict

from crossnym.languages import Language
from crossnym.readers.text.delimited import Row
from crossnym.readers.text.scripts import script_share

_LONG_CODES = {"eng": "en", "zho": "zh", "chi": "zh", "cmn": "zh", "jpn": "ja", "rus": "ru", "fra": "fr", "fre": "fr"}
_LONG_CODES |= {"kor": "ko", "ara": "ar", "arb": "ar"}
_ID = re.compile(r"\d$|://")
_TAG = re.compile(r"(?:[a-z]{2,4}(?:[-_]\w+)*)?")
_MOSTLY = 0.8
_MOST_COLUMNS = 20
_MOST_NAMES = 10  # that one thing has in one language, on average


def language_code(tag: str) -> str:
    """Return zh for zh-Hans, ZH_CN or zho."""
    code = re.split("[-_]", tag.strip().lower())[0]
    return _LONG_CODES.get(code, code)


def side_by_side(rows: list[Row], source: Language, target: Language) -> list[Row]:
    """Return a header and a row for each pair, or nothing if no column says which language a row is in."""
    width = min(max((len(cells) for _, cells in rows[:1000]), default=0), _MOST_COLUMNS)
    sides = {tag: side for side, one in enumerate((source, target)) for tag in (one.code, one.name.lower())}
    for column in range(width if width > 2 else 0):
        tags = [cells[column].strip().lower() for _, cells in rows[:1000] if column < len(cells)]
        if sum(tag in sides or bool(_TAG.fullmatch(tag)) for tag in tags) < _MOSTLY * len(tags):
            continue
        tagged = (
            (line, cells, cells[column]) for line, cells in rows if column < len(cells) and len(cells[column]) < 12
        )
        own = [
            (line, [*cells, *[""] * width], sides[code])
            for line, cells, tag in tagged
            if (code := language_code(tag)) in sides
        ]
        if {side for _, _, side in own} != {0, 1}:
            continue
        others = [place for place in range(width) if place != column]

        theirs = [cells for _, cells, side in own if side][:1000]
        words = {place: {cells[place] for cells in theirs if not _ID.search(cells[place])} for place in others}
        name = max((sum(script_share(cell, target) for cell in words[place]), place) for place in others)[1]
        # The column that joins the rows is the one with the most values that both languages share.
        groups = max((_grouped(own, key, name) for key in others if key != name), key=len)
        if len(own) > 2 and len(groups) > len(theirs) / _MOST_NAMES:
            pairs = [(line, [first, second]) for one, other in groups for line, first in one for _, second in other]
            return [(0, ["source", "target"]), *pairs]
    return []


def _grouped(rows: list[tuple[int, list[str], int]], key: int, name: int) -> list[list[list[tuple[int, str]]]]:
    groups = defaultdict[str, list[list[tuple[int, str]]]](lambda: [[], []])
    for line, cells, side in rows:
        groups[cells[key].strip()][side].append((line, cells[name]))
    return [group for value, group in groups.items() if value and all(group)]
