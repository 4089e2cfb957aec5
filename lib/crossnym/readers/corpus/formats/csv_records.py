"""CSV, TSV and Hive's text tables, with the separator that makes a header of one of the first rows."""

import itertools
import re
import statistics
from collections.abc import Iterator
from typing import NamedTuple

from crossnym.errors import InputError
from crossnym.readers.corpus import columns
from crossnym.readers.corpus.dates import parse_date
from crossnym.readers.corpus.listing import SourceFile
from crossnym.readers.corpus.records import HEADING, Reading, Record, quoted
from crossnym.readers.text.decoding import Line, lines
from crossnym.readers.text.delimited import HIVE, MOST_HEADING_ROWS, SEPARATORS, rows
from crossnym.readers.text.scripts import script_share
from crossnym.settings.corpus import ColumnSettings

_SEPARATORS = HIVE + SEPARATORS
_NULL = "\\N"  # as Hive and databases write it
_HIVE_ESCAPE = re.compile(r"\\[nr\\]|[\x02\x03]")
_LONGEST_HEADING = 40  # bytes
_IS_A_DATE = re.compile(r"\s*(?:(?:19|20)\d\d[-/.年]\d\d?[-/.月]\d|(?:19|20)\d{6}\s*$)")
_IS_A_KEY = re.compile(r"[\w:./-]*\d[\w:./-]*(?: [\d:.]+)?", re.ASCII)


class _Layout(NamedTuple):
    separator: str
    header_line: int
    """0 if there is none, and the columns go by number."""
    names: list[str]


def recognises(head: str, file: SourceFile, reading: Reading) -> bool:
    """Find a table under any name: by a header of usual names, or by rows that all have the same cells."""
    first = [line for line in enumerate(head.split("\n", 2 * MOST_HEADING_ROWS)[:-1] or [head], 1) if line[1].strip()]
    if not first:
        return False
    if reading.settings.columns.text or all(HIVE in text for _, text in first):
        return True
    for separator in (sign for sign in SEPARATORS if any(sign in text for _, text in first)):
        found = [cells for _, cells in rows(first, separator)]
        for at, cells in enumerate(found[:MOST_HEADING_ROWS]):
            if len(cells) > 1 and not _is_data(cells) and "text" in (known := columns.find(cells, ColumnSettings())):
                below = [len(row) == len(cells) for row in found[at + 1 :]]
                if len(known) > 1 or (at == 0 and sum(below) > len(below) / 2):
                    return True
        if _is_headless_table(found, separator):
            return True
    return False


def _is_headless_table(found: list[list[str]], separator: str) -> bool:
    """Prose has commas, and tabs as indents, but no column of dates or ids."""
    if len(found) < 2 or len({len(cells) for cells in found}) > 1 or len(found[0]) < 2:
        return False
    body = found[1:] if len(found) > 2 else found  # the first may be a header in unknown words
    pattern = _IS_A_KEY if separator == "\t" else re.compile(r"\d+|(?:19|20)\d\d-\d\d-\d\d.*")
    return any(all(map(pattern.fullmatch, column)) for column in zip(*body, strict=True))


def parse(chunks: Iterator[str], file: SourceFile, reading: Reading) -> Iterator[Record]:
    numbered = lines(chunks, file.path, reading.longest_record)
    head = list(itertools.islice(itertools.dropwhile(lambda line: not line[1].strip(), numbered), MOST_HEADING_ROWS))
    if not head:
        return
    (separator, header_line, names), paths, note = _understood(head, file.path, reading)
    yield from (Record(number, {}, HEADING, quoted(text)) for number, text in head if number < header_line and text)
    body = itertools.chain((line for line in head if line[0] > header_line), numbered)
    places = {path[0]: names.index(path[0]) for path in paths.values()}
    paths = {field: path[:1] for field, path in paths.items()}
    for number, cells in rows(body, separator, len(names)):
        if not cells:
            yield Record(number, {}, "broken quotes", 'a quote inside a quoted cell must be doubled ("") or escaped.')
        elif len(cells) <= places[paths["text"][0]] or "".join(cells[len(names) :]).strip():
            detail = f"{len(cells)} cells, not {len(names)}. Quote a cell that holds {separator!r} or a line break."
            yield Record(number, {}, "wrong number of cells", detail)
        else:
            row = {name: _value(cells[place], separator) for name, place in places.items() if place < len(cells)}
            yield Record(number, dict(columns.fields_of(row, paths)), detail=note)


def _value(cell: str, separator: str) -> str:
    if cell == _NULL:
        return ""
    return _HIVE_ESCAPE.sub(lambda found: "\\" if found[0] == "\\\\" else "\n", cell) if separator == HIVE else cell


def _understood(head: list[Line], name: str, reading: Reading) -> tuple[_Layout, columns.Paths, str | None]:
    """Return the layout, the column of each field, and what the user should know if those were guessed."""
    mapped = reading.settings.columns
    split = [
        _Layout(sign, number, cells)
        for line in head
        for sign in _SEPARATORS
        if sign != HIVE or HIVE in line[1]
        for number, cells in rows([line], sign)
    ]
    first = _first_row(head)
    if not (mapped.text or "").isdigit():
        headers = [(row, found) for row in split if "text" in (found := columns.find(row.names, mapped))]
        if headers:
            header, found = max(headers, key=lambda one: (len(one[1]), -one[0].header_line, len(one[0].names)))
            if fault := columns.lacking(list(found), header.names, reading):
                raise InputError(f"{name}: {fault}")
            return header, found, None
        if mapped.text or not (first.separator == HIVE or _is_data(first.names)):
            fault = columns.lacking([], first.names, reading)
            raise InputError(f"{name}: {fault} Without a header, give the column's number.")
    layout = _Layout(first.separator, 0, [str(place + 1) for place in range(len(first.names))])
    guessed = {} if mapped.text else _guessed(head, layout, reading)
    found = columns.find(layout.names, mapped.model_copy(update=guessed))
    if fault := columns.lacking(list(found), layout.names, reading):
        raise InputError(f"{name}: {fault}")
    taken = " and ".join(f"column {number} for the {field}" for field, number in guessed.items())
    note = f"has no header, so took {taken}. Name the columns by number, as in {reading.flag('columns.title=2')}."
    return layout, found, note if guessed else None


def _first_row(head: list[Line]) -> _Layout:
    """Prefer the separators that prose lacks, then one that gives every row as many cells, then the most cells."""

    def merit(sign: str) -> tuple[bool, bool, bool, int]:
        widths = [len(cells) for _, cells in tables[sign]]
        is_even = statistics.mode(widths) == widths[0] > 1
        return sign == HIVE and widths[0] > 1, sign == "\t" and widths[0] > 1, is_even, widths[0]

    tables = {sign: list(rows(head, sign)) or [(0, [])] for sign in ("\t", ",", *_SEPARATORS)}
    separator = max(tables, key=merit)
    return _Layout(separator, *tables[separator][0])


def _is_data(cells: list[str]) -> bool:
    return any(len(cell.encode(errors="replace")) > _LONGEST_HEADING or _IS_A_DATE.match(cell) for cell in cells)


def _guessed(head: list[Line], layout: _Layout, reading: Reading) -> dict[str, str]:
    """Take the column with the most words of the language for the text, and the first that is all dates."""
    found = [cells for _, cells in rows(head, layout.separator) if len(cells) == len(layout.names)]
    cells = dict(zip(layout.names, zip(*found, strict=True), strict=False))

    def letters(name: str) -> float:
        text = "".join(cell for cell in cells[name] if not cell.startswith("http"))
        return script_share(text, reading.language) * sum(map(str.isalpha, text))

    guessed = {"text": max(cells, key=letters)} if cells else {}
    dated = [name for name, column in cells.items() if name != guessed["text"] and _are_dates(column)]
    return guessed | ({"date": dated[0]} if dated and reading.settings.columns.date is None else {})


def _are_dates(column: tuple[str, ...]) -> bool:
    try:
        return all(_IS_A_DATE.match(cell) or not parse_date(cell) for cell in column) and any(map(parse_date, column))
    except ValueError:
        return False
