"""A list of names to look up: one a line, or a column of any word list."""

import csv
from pathlib import Path

from crossnym.errors import InputError
from crossnym.languages import Language
from crossnym.readers.text import delimited, sheets, term_bases
from crossnym.readers.text.cleaning import cleaned
from crossnym.readers.text.delimited import MOST_HEADING_ROWS, heading
from crossnym.readers.text.headers import SYNONYMS, named_columns

_WHOLE = ("query", "name", "names", "fullname", "wholename", "primaryname", "sdnname", "姓名", "名称")
_SURNAME, _GIVEN = SYNONYMS["surname"].split(), f"{SYNONYMS['given']} {SYNONYMS['middle']}".split()


def read_names(path: Path, source: Language, target: Language) -> list[str]:
    rows = [[" ".join(cleaned(cell).split()) for cell in cells] for cells in _rows(path, source, target)]
    names = _by_header(rows, source, target)
    if names is None:
        width = max(map(len, rows), default=0)
        worded = (
            at for at in range(width) if 2 * sum(_is_a_name(row[at]) for row in rows if at < len(row)) > len(rows)
        )
        at = next(worded, 0)
        names = [row[at] for row in rows if at < len(row)]
    if not any(names):
        raise InputError(f"{path}: holds no names. Give one a line, or a table with a column `name`.")
    return list(filter(None, names))


def _rows(path: Path, source: Language, target: Language) -> list[list[str]]:
    sheet, lines = sheets.opened(path, (source, target))
    if sheet is not None:
        return [cells for _, cells in sheet]
    if term_bases.is_xml(lines):
        return [["source", "target"], *(cells for _, cells in term_bases.term_rows(path, lines, source, target))]
    lines = [line for line in lines if not line[1].startswith(("# ", "```"))]
    texts = [text for _, text in lines]
    if texts and texts[0].lstrip().startswith(("{", "[")) and (rows := sheets.json_rows(lines)):
        return [cells for _, cells in rows]
    # A comma with a space after it stands inside a name, unless the file has a header of several columns.
    header = next(csv.reader(texts[:1]), [])
    is_table = any(heading(cell) in (*_WHOLE, *_SURNAME, "source") for cell in header) and len(header) > 1
    usual = (sign for sign in "\t;|" if 2 * sum(sign in text for text in texts) > len(texts))
    if separator := next(usual, "," if is_table else ""):
        # A row whose quotes are broken is asked for as it stands, so that it is seen among the answers.
        numbered = dict(lines)
        return [cells or numbered[number].split(separator) for number, cells in delimited.rows(lines, separator)]
    return [
        next(csv.reader([text])) if text.startswith('"') or "," in text.replace(", ", "") else [text] for text in texts
    ]


def _by_header(rows: list[list[str]], source: Language, target: Language) -> list[str] | None:
    for at, cells in enumerate(rows[:MOST_HEADING_ROWS]):
        places = {heading(cell): place for place, cell in reversed(list(enumerate(cells)))}
        whole, surname, given = (
            [places[own] for own in names if own in places] for names in (_WHOLE, _SURNAME, _GIVEN)
        )
        named = named_columns(cells, source, target)
        whole += [named[role] for role in ("source", "target") if role in named]
        body = [[*row, *[""] * len(cells)] for row in rows[at + 1 :]]
        if surname and given:
            return [f"{row[surname[0]]}, {' '.join(row[own] for own in given)}".strip(", ") for row in body]
        if whole:
            return [next(filter(None, (row[place] for place in whole)), "") for row in body]
    return None


def _is_a_name(cell: str) -> bool:
    return sum(map(str.isalpha, cell)) > max(len(cell) / 2, 1) and "://" not in cell
