"""Every column of the lexicon, for spreadsheets and scripts."""

import csv
import io
import json
from typing import Any

from crossnym.output.exports.batch import Batch, lines
from crossnym.output.results import Pair

_FORMULA_STARTS = tuple("=+-@＝＋－＠")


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
    from openpyxl import Workbook
    from openpyxl.cell import WriteOnlyCell

    book = Workbook(write_only=True)
    sheet = book.create_sheet("lexicon")
    sheet.freeze_panes = "A2"
    sheet.column_dimensions["A"].width = sheet.column_dimensions["B"].width = 36

    def typed(value: Any) -> Any:
        cell = WriteOnlyCell(sheet, value)
        if isinstance(value, str):
            cell.data_type = "s"
        return cell

    for row in [Pair._fields, *batch.pairs]:
        sheet.append([typed(value) for value in row])
    content = io.BytesIO()
    book.save(content)
    return content.getvalue()


def json_lines(batch: Batch) -> bytes:
    return lines(json.dumps(pair._asdict(), ensure_ascii=False) for pair in batch.pairs)
