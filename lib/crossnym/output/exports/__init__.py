"""The lexicon in the formats of other tools."""

import re
from collections import Counter
from collections.abc import Callable, Sequence
from typing import NamedTuple

from crossnym.errors import SettingsError
from crossnym.output.exports import glossaries, search, sheets, xml
from crossnym.output.exports.batch import Batch, Forms
from crossnym.output.lexicon_text import Pair


class Format(NamedTuple):
    write: Callable[[Batch], bytes]
    translates: bool
    """Whether its tool puts the target in the source's place, where a longer or shorter name would be wrong."""
    advice: str = ""
    """What must be set in its tool, without which the file would be of no use."""


FORMATS = {
    "csv": Format(sheets.csv_for_excel, translates=False),
    "xlsx": Format(sheets.workbook, translates=False),
    "jsonl": Format(sheets.json_lines, translates=False),
    "tmx": Format(xml.tmx, translates=True),
    "tbx": Format(xml.tbx, translates=True),
    "muse": Format(glossaries.muse, translates=True),
    "deepl": Format(glossaries.deepl, translates=True),
    "google": Format(glossaries.google, translates=True),
    "solr": Format(search.solr, translates=False, advice=search.SOLR_ADVICE),
    "elasticsearch": Format(search.elasticsearch, translates=False, advice=search.ORDER_ADVICE),
    "spacy": Format(search.spacy, translates=False),
}

# XML cannot hold these, DeepL refuses them, and to the rest they may end a line.
_CONTROLS = re.compile(r"[\x00-\x1f\x7f-\x9f\u2028\u2029\ufffe\uffff]+")


class Exported(NamedTuple):
    content: bytes
    written: int
    left_out: Counter[str]
    """How many pairs are not in it, by reason."""


def export(
    pairs: Sequence[Pair],
    languages: Sequence[str],
    format_name: str,
    min_score: float | None = None,
    partial: bool | None = None,
    reverse: bool = False,
    forms: Forms | None = None,
) -> Exported:
    """Write pairs in a format. `partial` says whether to keep rows of that extent; each format has its default."""
    if format_name not in FORMATS:
        raise SettingsError(f"--format: {format_name!r} is not known. Choose from {', '.join(FORMATS)}.")
    chosen = FORMATS[format_name]
    tidied = [pair._replace(source=_tidy(pair.source), target=_tidy(pair.target)) for pair in pairs]
    rows = list(map(_reversed, tidied)) if reverse else tidied
    # Best first, since a format that takes one translation, or only so many, keeps the first.
    rows.sort(key=lambda pair: (-pair.score, -(pair.target_count or 0)))
    source, target = reversed(languages) if reverse else languages
    batch = Batch(rows, source, target, forms or {})
    batch.keep("a name is blank", lambda pair: bool(pair.source and pair.target))
    if min_score is not None:
        batch.keep("under --min-score", lambda pair: pair.score >= min_score)
    if partial is False or (partial is None and chosen.translates):
        batch.keep("partial (--partial keeps them)", lambda pair: pair.extent != "partial")
    content = chosen.write(batch)
    return Exported(content, len(batch.pairs), batch.left_out)


def _tidy(name: str) -> str:
    return _CONTROLS.sub(" ", name).strip()


def _reversed(pair: Pair) -> Pair:
    return pair._replace(
        source=pair.target, target=pair.source, source_count=pair.target_count, target_count=pair.source_count
    )
