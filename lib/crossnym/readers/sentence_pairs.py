"""Sentences beside their translations."""

from pathlib import Path

from crossnym.errors import InputError
from crossnym.languages import Language
from crossnym.readers.text.cleaning import cleaned
from crossnym.readers.text.markup import without_html
from crossnym.readers.text.scripts import script_share
from crossnym.readers.text.sheets import text_lines

_SAMPLE = 300


def read_sentence_pairs(path: Path, source: Language, target: Language) -> list[tuple[list[str], list[str]]]:
    """Return the tokens of each line's two cells, which may come in either order. Quotes are part of the text."""
    if not path.is_file():
        raise InputError(f"{path}: no such file. Check the path.")
    rows = []
    for number, text in text_lines(path, [source, target]):
        cells = text.split("\t")
        if len(cells) < 2 or "".join(cells[2:]).strip():
            raise InputError(f"{path}, line {number}: {len(cells) - 1} tabs. Put one between the two sentences.")
        try:
            rows.append([cleaned(without_html(cell)) for cell in cells[:2]])
        except UnicodeError as error:
            raise InputError(f"{path}, line {number}: {error}. Save it all as UTF-8.") from None
    columns = ["".join(row[at] for row in rows[:: len(rows) // _SAMPLE + 1]) for at in (0, 1)]
    fits = [min(script_share(columns[at], source), script_share(columns[1 - at], target)) for at in (0, 1)]
    if max(fits) < 0.25:
        raise InputError(f"{path}: no sentences in {source.name} and {target.name}. Check --languages.")
    at = int(fits[1] > fits[0] + 0.1)
    return [
        (source.tokenise(source.normalise(row[at])), target.tokenise(target.normalise(row[1 - at]))) for row in rows
    ]
