"""Every column of the lexicon, for spreadsheets and scripts."""

import csv
import io
import json
from itertools import count

from crossnym.output.exports.batch import Batch, lines
from crossnym.output.lexicon_text import Pair

_FORMULA_STARTS = tuple("=+-@＝＋－＠")
_MOST_ROWS = 1_048_576  # of a sheet, with its header
_LONGEST_CELL = 32_767


def csv_for_excel(batch: Batch) -> bytes:
    """Excel takes a CSV for UTF-8 only if it has a byte-order mark, and runs a cell that looks like a formula."""
    text = io.StringIO()
    rows = ([_defused(value) for value in pair] for pair in batch.pairs)
    csv.writer(text, dialect="excel").writerows([Pair._fields, *rows])
    return text.getvalue().encode("utf-8-sig")


def _defused(value: object) -> object:
    return f"'{value}" if isinstance(value, str) and value.startswith(_FORMULA_STARTS) else value


def workbook(batch: Batch) -> bytes:
    """Unlike a CSV, a workbook can say that a cell is text, so 7-11 stays a name and nothing needs an apostrophe."""
    from xlsxwriter import Workbook  # openpyxl goes through a scratch file, which a full disk may cut silently

    batch.keep("a name is too long for a cell", lambda pair: max(len(pair.source), len(pair.target)) <= _LONGEST_CELL)
    places = count(1)
    batch.keep("more rows than a sheet holds", lambda _: next(places) < _MOST_ROWS)
    content = io.BytesIO()
    with Workbook(content, {"in_memory": True, "nan_inf_to_errors": True}) as book:
        sheet = book.add_worksheet("lexicon")
        sheet.freeze_panes(1, 0)
        sheet.set_column(0, 1, 36)
        for row, values in enumerate([Pair._fields, *batch.pairs]):
            for column, value in enumerate(values):
                (sheet.write_string if isinstance(value, str) and value else sheet.write)(row, column, value)
    return content.getvalue()


def json_lines(batch: Batch) -> bytes:
    return lines(json.dumps(pair._asdict(), ensure_ascii=False) for pair in batch.pairs)
