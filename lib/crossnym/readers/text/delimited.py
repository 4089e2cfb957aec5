"""Rows of CSV and TSV, where one stray quote costs one row and not the rest of the file."""

import csv
import re
from collections import deque
from collections.abc import Iterable, Iterator

from crossnym.readers.text.decoding import Line

SEPARATORS = "\t;,|"
HIVE = "\x01"
MOST_HEADING_ROWS = 20
_MOST_LINES_IN_A_ROW = 20_000
_ENDS_A_CELL = re.compile(r'(?:[^"\t]|"")*+"\t')
_ESCAPED = re.compile(r'\\(["\\])')

Row = tuple[int, list[str]]
"""The number of a row's first line, and its cells: none if its quotes are broken."""


def heading(name: str) -> str:
    """Return a column's name without case, spaces or punctuation, so that `Pair ID` is `pair_id`."""
    return re.sub(r"[\W_]+", "", name.casefold())


def rows(lines: Iterable[Line], separator: str, width: int | None = None) -> Iterator[Row]:
    """Yield the rows that are not blank. Between tabs, quotes that do not enclose a cell are part of its text.

    A quote inside a cell is doubled, or else has a backslash before it, as Spark writes it. The second reading is taken
    for a row that the first finds broken or, where the `width` is known, of another width.
    """
    csv.field_size_limit(max(csv.field_size_limit(), 1 << 26))
    unread: deque[Line] = deque()
    source = iter(lines)

    def next_line() -> Line | None:
        return unread.popleft() if unread else next(source, None)

    def continued(taken: list[Line]) -> Iterator[str]:
        yield taken[0][1] + "\n"
        tabs = taken[0][1].count("\t") if separator == "\t" else 0
        while len(taken) < _MOST_LINES_IN_A_ROW and (line := next_line()):
            taken.append(line)
            if tabs and line[1].count("\t") == tabs and not _ENDS_A_CELL.match(line[1]):
                return  # a whole row of its own, so the quote above opened nothing
            yield line[1] + "\n"

    def attempt(first: Line, escaped: bool) -> tuple[list[str], list[Line]]:
        """Return the cells, if any, and the lines that they take, which stay unread."""
        taken = [first]
        texts = map(_doubled, continued(taken)) if escaped else continued(taken)
        try:
            cells = next(csv.reader(texts, delimiter=separator, skipinitialspace=True, strict=True))
        except csv.Error:
            cells = []
        unread.extendleft(reversed(taken[1:]))
        return cells, taken

    while first := next_line():
        number, text = first
        cells = text.split(separator)
        if '"' in text and separator != HIVE:
            quoted, taken = attempt(first, escaped=False)
            if any('\\"' in line for _, line in taken) and not (quoted and len(quoted) == width):
                other, its_lines = attempt(first, escaped=True)
                if other and (not quoted or width in (None, len(other))):
                    quoted, taken = other, its_lines
            for _ in taken[1:] if quoted else ():
                unread.popleft()
            cells = quoted or (cells if separator == "\t" else [])
        if not cells or "".join(cells).strip():
            yield number, cells


def _doubled(line: str) -> str:
    return _ESCAPED.sub(lambda escape: '""' if escape[1] == '"' else escape[1], line)
