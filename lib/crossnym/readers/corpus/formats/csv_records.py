"""CSV and TSV, with the separator that makes a header of one of the first rows."""

import itertools
from collections.abc import Iterator

from crossnym.errors import InputError
from crossnym.readers.corpus import columns
from crossnym.readers.corpus.listing import SourceFile
from crossnym.readers.corpus.records import HEADING, Reading, Record, quoted
from crossnym.readers.text.decoding import Line, lines
from crossnym.readers.text.delimited import MOST_HEADING_ROWS, SEPARATORS, rows


def recognises(head: str, file: SourceFile, reading: Reading) -> bool:
    return False


def parse(chunks: Iterator[str], file: SourceFile, reading: Reading) -> Iterator[Record]:
    name = file.path
    numbered = itertools.dropwhile(lambda line: not line[1].strip(), lines(chunks, name, reading.longest_record))
    head = list(itertools.islice(numbered, MOST_HEADING_ROWS))
    if not head:
        return
    separator, header_line, names = _header(head, name, reading)
    places = {field: names.index(path[0]) for field, path in columns.find(names, reading.settings.columns).items()}
    yield from (Record(number, {}, HEADING, quoted(text)) for number, text in head if number < header_line and text)
    for number, cells in rows(itertools.chain((line for line in head if line[0] > header_line), numbered), separator):
        if not cells:
            yield Record(number, {}, "broken quotes", 'a quote inside a quoted cell must be doubled ("").')
        elif len(cells) <= places["text"] or "".join(cells[len(names) :]).strip():
            detail = f"{len(cells)} cells, not {len(names)}. Quote a cell that holds {separator!r} or a line break."
            yield Record(number, {}, "wrong number of cells", detail)
        else:
            yield Record(number, {field: cells[place] for field, place in places.items() if place < len(cells)})


def _header(head: list[Line], name: str, reading: Reading) -> tuple[str, int, list[str]]:
    """Return the separator, the header's line and the names. Columns that are given by number have no header."""
    mapped = reading.settings.columns
    split = [(sign, number, cells) for line in head for sign in SEPARATORS for number, cells in rows([line], sign)]
    first = [row for row in split if row[1] == head[0][0]] or [(",", 0, [])]
    separator, _, widest = next((row for row in first if row[0] == "\t" and len(row[2]) > 1), None) or max(
        first, key=lambda row: len(row[2])
    )
    if mapped.text and mapped.text.isdigit():
        header = separator, 0, [str(place + 1) for place in range(len(widest))]
    else:
        headers = [(row, found) for row in split if "text" in (found := columns.find(row[2], mapped))]
        header = max(headers, key=lambda one: (len(one[1]), -one[0][1], len(one[0][2])))[0] if headers else first[0]
    names = header[2] if "text" in columns.find(header[2], mapped) else widest
    if fault := columns.lacking(list(columns.find(header[2], mapped)), names, reading):
        raise InputError(f"{name}: {fault} Without a header, give the column's number.")
    return header
