"""The lexicon in the formats of other tools."""

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

from crossnym.errors import SettingsError
from crossnym.output.exports import glossaries, search, sheets, xml
from crossnym.output.exports.batch import Batch
from crossnym.output.exports.usage import Usage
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
    usage: Usage | None = None,
    ambiguous: bool = False,
    labels: Mapping[str, str] | None = None,
) -> Exported:
    """Write pairs in a format. `partial` says whether to keep rows of that extent; each format has its default.

    `ambiguous` keeps in a glossary the sources that it would force on sentences that mean something else.
    """
    if format_name not in FORMATS:
        raise SettingsError(f"--format: {format_name!r} is not known. Choose from {', '.join(FORMATS)}.")
    chosen = FORMATS[format_name]
    tidied = [pair._replace(source=_tidy(pair.source), target=_tidy(pair.target)) for pair in pairs]
    usage = usage or Usage()
    rows = _in_order(list(map(_reversed, tidied)) if reverse else tidied, usage, reverse)
    source, target = reversed(languages) if reverse else languages
    batch = Batch(rows, source, target, usage, ambiguous)
    batch.labels = labels or {}
    batch.keep("a name is blank", lambda pair: bool(pair.source and pair.target))
    if min_score is not None:
        batch.keep("under --min-score", lambda pair: pair.score >= min_score)
    if partial is False or (partial is None and chosen.translates):
        batch.keep("partial (--partial keeps them)", lambda pair: pair.extent != "partial")
    content = chosen.write(batch)
    return Exported(content, len(batch.pairs), batch.left_out)


def _in_order(rows: list[Pair], usage: Usage, is_reversed: bool) -> list[Pair]:
    """Put the best first, since a format that takes one translation, or only so many, keeps the first.

    Each source's rows then change places among themselves, for the chosen outlets or for what it most often means.
    """

    def merit(pair: Pair) -> tuple[int, ...]:
        if is_reversed:
            return pair.extent == "full", usage.documents(pair.source, pair.entity_id), pair.target_count or 0
        return (usage.preferred.get(pair.target, 0) * (pair.extent == "full"),)

    ranked = sorted(rows, key=lambda pair: (-pair.score, -(pair.target_count or 0)))
    # Another sense of a source stays behind its first, whatever an outlet writes more of.
    groups = [(pair.source, "" if is_reversed else pair.entity_id) for pair in ranked]
    members = defaultdict(list)
    for group, pair in zip(groups, ranked, strict=True):
        members[group].append(pair)
    ordered = {group: iter(sorted(own, key=merit, reverse=True)) for group, own in members.items()}
    return [next(ordered[group]) for group in groups]


def _tidy(name: str) -> str:
    return _CONTROLS.sub(" ", name).strip()


def _reversed(pair: Pair) -> Pair:
    return pair._replace(
        source=pair.target, target=pair.source, source_count=pair.target_count, target_count=pair.source_count
    )
