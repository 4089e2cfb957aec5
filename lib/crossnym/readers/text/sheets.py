"""A word list's rows of cells, from a workbook or from text with any usual separator."""

import itertools
import json
import logging
import warnings
import zipfile
from collections.abc import Iterable, Sequence
from pathlib import Path

from crossnym.errors import InputError
from crossnym.languages import Language
from crossnym.readers.text import delimited
from crossnym.readers.text.compression import unpacked
from crossnym.readers.text.decoding import Decoder, Line, lines
from crossnym.readers.text.delimited import SEPARATORS, Row
from crossnym.readers.text.scripts import LETTER
from crossnym.readers.text.spaced import own_script, spaced_rows

MOST_ROWS = 10_000_000
LONGEST_LINE = 32_000_000  # characters; some tools write a whole TMX or JSON file on one
LARGEST_WORKBOOK = 500 << 20
_MOST_COLUMNS = 100
_SAMPLE = 500

log = logging.getLogger("crossnym")


def opened(path: Path, languages: Sequence[Language]) -> tuple[list[Row] | None, list[Line]]:
    """Return the rows of a workbook, or else None and the lines of a text."""
    try:
        if path.suffix.lower() in (".xlsx", ".xlsm") and path.is_file():
            return _workbook_rows(path), []
        return None, text_lines(path, languages)
    except OSError as error:
        raise InputError(f"{path}: {error.strerror}. Check the path.") from error


def text_lines(path: Path, languages: Sequence[Language]) -> list[Line]:
    """Return the lines that are not blank."""
    decoder = Decoder(str(path), languages)
    with path.open("rb") as stream:
        found = lines(decoder.decode(unpacked(stream, str(path), path.stat().st_size)), str(path), LONGEST_LINE)
        wanted = (line for line in found if line[1].strip())
        kept = list(itertools.islice(wanted, MOST_ROWS + 1))
    if len(kept) > MOST_ROWS:
        raise InputError(f"{path}: more than {MOST_ROWS:,} rows. Keep the likeliest entries.")
    return kept


def text_rows(found: list[Line], languages: Sequence[Language] = ()) -> tuple[list[Row], str]:
    """Return the rows and their separator: the one that most lines hold, or else a space, as in MUSE's lists.

    With `languages`, a name may have spaces of its own, since the change of script shows where it ends.
    """
    sample = [text.strip() for _, text in found[:_SAMPLE]]
    holding = {sign: sum(sign in text for text in sample) for sign in SEPARATORS}
    separator = next(sign for sign in SEPARATORS if holding[sign] >= 0.6 * max(holding.values()))
    if sample and sample[0].startswith(("{", "[")) and (rows := json_rows(found)):
        return rows, ""
    if holding[separator] < len(sample) / 3 or (separator != "\t" and _is_inside_cells(separator, sample, languages)):
        return spaced_rows(found, languages), " "
    return list(delimited.rows(found, separator)), separator


def _is_inside_cells(separator: str, sample: list[str], languages: Sequence[Language]) -> bool:
    """Tell `Kyiv 基辅;基辅市` from `Kyiv;基辅`: in the first, no cell is in Latin letters alone."""
    if not (script := own_script(languages)):
        return False
    is_parted = (
        any(LETTER.search(cell) and not script.search(cell) for cell in text.split(separator)) and separator in text
        for text in sample
    )
    return sum(is_parted) < len(sample) / 3


def json_rows(found: list[Line]) -> list[Row]:
    """Read objects, one a line or in an array, under a header of their keys; or one object of names."""
    try:
        try:
            whole = json.loads("\n".join(text for _, text in found))
            items = [(found[0][0], item) for item in (whole if isinstance(whole, list) else [whole])]
        except ValueError:
            items = [(number, json.loads(text)) for number, text in found]
    except (ValueError, RecursionError):
        return []

    def cell(value: object) -> str:
        return "|".join(map(str, value)) if isinstance(value, list) else "" if value is None else str(value)

    if not all(isinstance(item, dict) for _, item in items):
        return [(number, list(map(cell, item if isinstance(item, list) else [item]))) for number, item in items]
    keys = list(dict.fromkeys(key for _, item in items[:_SAMPLE] for key in item))
    if len(items) == 1 and not {"source", "en"} & set(keys):
        return [(items[0][0], [key, cell(value)]) for key, value in items[0][1].items()]
    return [(0, keys), *((number, [cell(item.get(key)) for key in keys]) for number, item in items)]


def _workbook_rows(path: Path) -> list[Row]:
    """Return the rows of the sheet that holds the longest table."""
    import openpyxl

    try:
        with zipfile.ZipFile(path) as archive:
            if sum(member.file_size for member in archive.infolist()) > LARGEST_WORKBOOK:
                raise InputError(f"{path}: unpacks to more than {LARGEST_WORKBOOK >> 20} MB. Save it as CSV.")
        with warnings.catch_warnings(action="ignore"), path.open("rb") as stream:  # they are about styles
            sheets = {}
            for sheet in openpyxl.load_workbook(stream, read_only=True, data_only=True).worksheets:
                sheet.reset_dimensions()  # some exporters declare a size of one cell
                sheets[sheet.title] = _filled(sheet.iter_rows(max_col=_MOST_COLUMNS, values_only=True))
    except InputError:
        raise
    except Exception as error:  # openpyxl passes on whatever its parts raise
        raise InputError(f"{path}: not a readable workbook ({error}). Save it again, or as CSV.") from error
    pairs = {title: sum(sum(map(bool, cells)) > 1 for _, cells in rows) for title, rows in sheets.items()}
    best = max(pairs, key=pairs.__getitem__, default="")
    if others := [title for title in pairs if title != best and pairs[title] > 1]:
        log.warning("%s: read the sheet %r, and not %s.", path, best, ", ".join(map(repr, others)))
    return sheets.get(best, [])


def _filled(values: Iterable[Sequence[object]]) -> list[Row]:
    rows = []
    for number, row in enumerate(itertools.islice(values, 1 << 20), 1):  # a sheet's own limit
        cells = ["" if value is None else str(value) for value in row] if row.count(None) < len(row) else []
        while cells and not cells[-1].strip():
            cells.pop()
        if cells:
            rows.append((number, cells))
    return rows
