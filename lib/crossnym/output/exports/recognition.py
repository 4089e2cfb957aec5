"""Telling an earlier export from any other file."""

import io
import re
import zipfile
from collections.abc import Iterator
from itertools import product
from pathlib import Path

from crossnym.languages import language
from crossnym.output.exports import export
from crossnym.output.exports.usage import Usage, in_script
from crossnym.output.layout import LEXICON_TEXT, PREVIOUS, WRITTEN
from crossnym.output.lexicon_text import Pair, read_lexicon
from crossnym.output.results import Results

_OPENINGS = {
    "csv": r"\ufeffsource,target,type,score,extent,",
    "jsonl": r'\{"source": .*, "extent": ',
    "tmx": r'(?s).*<header creationtool="crossnym"',
    "tbx": r"(?s).*<p>Names mined by crossnym ",
    "elasticsearch": r'\{\n "synonyms_set": \[',
    "spacy": r'\{"label": "\w+", "pattern": ".*", "id": ',
}
_OPENING = 5000  # characters


def is_export(file: Path, format_name: str, results: Results) -> bool:
    if format_name == "xlsx":
        with zipfile.ZipFile(file) as book:
            sheets = re.findall(rb'<sheet name="([^"]*)"', book.read("xl/workbook.xml"))
            return sheets == [b"lexicon"] and b"<t>source_count</t>" in book.read("xl/sharedStrings.xml")
    with file.open(encoding="utf-8") as stream:
        if format_name in _OPENINGS:
            return bool(re.match(_OPENINGS[format_name], stream.read(_OPENING)))
        lines = stream.readlines(10_000_000)
    # These formats have no room for a mark of ours. Most lines of an earlier export are still the lexicon's.
    ours = _lines(format_name, results)
    return lines[0].count("\t") == (format_name == "deepl") and sum(line in ours for line in lines) > len(lines) / 2


def _of_pairs(pairs: list[Pair], format_name: str, results: Results) -> Iterator[str]:
    usage = Usage.of(results)
    for partial, reverse in product((False, True), repeat=2):
        content = export(pairs, results.languages, format_name, None, partial, reverse, usage, ambiguous=True).content
        yield from io.StringIO(content.decode())


def _lines(format_name: str, results: Results) -> set[str]:
    """Return the lines that the lexicon and the one before it give, under any options."""
    lines: set[str] = set()
    for path in filter(Path.is_file, (results.folder / f"{prefix}{LEXICON_TEXT}" for prefix in ("", PREVIOUS))):
        has_spellings = WRITTEN in path.read_text("utf-8").partition("\n")[0]
        for pairs in (read_lexicon(path, written) for written in {False, has_spellings}):
            lines.update(_of_pairs(pairs, format_name, results))
    for script in (name for code in results.languages for name, _ in language(code).other_scripts):
        lines.update(_of_pairs(in_script(results, script)[0], format_name, results))
    return lines
