"""A look at a corpus or a word list, for `inspect`. Spark starts only for what is not a local file."""

import re
import sys
from collections.abc import Callable, Sequence
from contextlib import ExitStack
from functools import partial
from typing import TYPE_CHECKING

from rich.console import Console
from rich.filesize import decimal
from rich.text import Text

from crossnym.cli.job import path_here, spark_job
from crossnym.cli.listing import printable
from crossnym.engine.files import local_path
from crossnym.errors import InputError
from crossnym.languages import Language, codes, language
from crossnym.readers.corpus import check_path, language_check
from crossnym.readers.corpus.documents import Document, located
from crossnym.readers.corpus.listing import TABLE, list_local
from crossnym.readers.corpus.records import FAULT, OTHER_LANGUAGE, UNDECODED, Reading
from crossnym.readers.corpus.sample import MOST_RECORDS, Sample, sample
from crossnym.readers.corpus.spans import Span
from crossnym.readers.corpus.summary import Summary
from crossnym.readers.word_lists import read_pairs
from crossnym.settings.corpus import CorpusSettings
from crossnym.settings.formats import FORMATS
from crossnym.settings.loading import load_settings

if TYPE_CHECKING:
    from pyspark.sql import SparkSession

_COLOURS = {"PER": "green", "LOC": "cyan", "ORG": "magenta", "ANY": "yellow"}
_SHOWN_CHARACTERS = 400
_SURVEYED_CHARACTERS = 800
_LEAST_CONFIDENCE = 0.3


def run_inspection(path: str, code: str | None, shown: int, assignments: Sequence[str], master: str | None) -> None:
    keys = [re.sub(r"^(source\.|target\.)?", "source.", assignment, count=1) for assignment in assignments]
    settings, given = load_settings(assignments=keys).source, language(code) if code else None
    facts: dict[str, str] = {}
    warnings: list[str] = []
    with ExitStack() as stack:
        if path_here(path) and not settings.where:
            check_path(path)
            found = list_local(path)
            facts["files"] = f"{len(found.files):,} ({decimal(sum(file.size for file in found.files))})"
            warnings += filter(None, [found.passed_over])
            read = partial(sample, found)
        else:
            read = partial(_through_spark, stack.enter_context(spark_job(master)), path)
        reading, drawn = (Reading(given, settings), None) if given else _detected(read, settings, path)
        drawn = drawn or read(reading)
    summary = Summary.of(drawn.documents)
    if summary.drops[FAULT]:
        summary.check(path, reading)
    console = Console(highlight=False, soft_wrap=True)
    for name, value in (facts | _facts(drawn, summary, reading.language)).items():
        console.print(Text.assemble((f"{name:<10}", "bold"), value))
    good = [document for document in drawn.documents if document.text]
    names = _names(good, reading.language) if good and shown else []
    for at in range(0, len(good), max(len(good) // max(shown, 1), 1))[:shown]:
        one = good[at]
        about = "  ".join(map(str, (one.id, one.date or "no date", located(one.file, one.line))))
        spans = names[at] if one.spans is None else one.spans
        console.print(Text(f"\n{about}", "dim"), _marked(one.text or "", spans), sep="\n")
    warnings += summary.check(path, reading) + summary.check_language(path, reading)
    for warning in warnings + summary.check_case(path, reading):
        console.print(Text(f"\n{warning}", "yellow"))


def show_pairs(path: str, languages: str | None) -> None:
    """Print a word list as `--name-pairs` reads it, with a tab between the two names."""
    if (here := local_path(path)) is None:
        raise InputError(f"{path}: --pairs runs without Spark. Copy the list to this machine.")
    chosen = load_settings(assignments=[f"languages={languages}"] if languages else []).languages
    pairs = read_pairs(here, *map(language, chosen.split("-")))
    print("".join(f"{printable(source)}\t{printable(target)}\n" for source, target in pairs), end="")
    print(f"{len(pairs):,} pairs.", file=sys.stderr)


def _detected(read: Callable[[Reading], Sample], settings: CorpusSettings, path: str) -> tuple[Reading, Sample]:
    """A legacy encoding is told by the language and the language by the text, so try until the two agree."""
    tried: dict[str, Sample] = {}
    untried = ["en", "zh", *(code for code in codes() if code not in ("en", "zh"))]
    is_foreign = False
    while untried:
        code = untried.pop(0)
        reading = Reading(language(code), settings)
        tried[code] = read(reading)
        summary = Summary.of(tried[code].documents)
        if summary.drops[FAULT] or summary.drops[OTHER_LANGUAGE] + summary.drops[UNDECODED] > summary.documents:
            continue
        found = language_check.likeliest(summary.openings) if summary.documents else reading.language
        if found and found.code == code:
            return reading, tried[code]
        is_foreign |= found is None
        if found:
            untried.sort(key=lambda other: other != found.code)
    if is_foreign:
        raise InputError(f"{path}: not in a supported language ({', '.join(codes())}). Pass --language to go on.")
    return Reading(language("en"), settings), tried["en"]


def _through_spark(spark: "SparkSession", path: str, reading: Reading) -> Sample:
    from crossnym.corpus.stages.reading import input_documents
    from crossnym.engine.frames import collect
    from crossnym.engine.own_session import own_session, table_of
    from crossnym.readers.corpus.tables import explained

    with explained(path):
        own = own_session(spark)
        given = table_of(spark, own, path.removeprefix(TABLE)) if path.startswith(TABLE) else path
        parts = input_documents(own, given, path, reading, None, lambda _: None)
        rows = collect(parts.select(parts.keys[:4]).limit(MOST_RECORDS)).to_pylist() if parts.keys else []
    spans = (row["spans"] and [Span(**span) for span in row["spans"]] for row in rows)
    documents = [Document(**row | {"spans": own}) for row, own in zip(rows, spans, strict=True)]
    return Sample(documents, [], len(parts.keys) <= 4 and len(rows) < MOST_RECORDS)


def _facts(drawn: Sample, summary: Summary, tongue: Language) -> dict[str, str]:
    scope = "" if drawn.is_whole else " in a sample"
    dates = (" to ".join(map(str, summary.dates)) or "none") + scope
    length = f", of {summary.characters // summary.documents:,} characters on average" if summary.documents else ""
    facts = {
        "format": "; ".join(FORMATS[name].description for name in drawn.formats),
        "encoding": ", ".join(sorted(summary.encodings)) or "utf-8",
        "language": f"{tongue.name} ({tongue.code})",
        "documents": f"{summary.documents:,}{scope}{length}",
        "dates": dates + (f"; {summary.undated:,} have none" if summary.dates and summary.undated else ""),
        "left out": ", ".join(f"{count:,} {reason}" for reason, count in summary.drops.most_common()),
    }
    return {name: value for name, value in facts.items() if value}


def _names(documents: Sequence[Document], tongue: Language) -> list[list[Span]]:
    """Find names as a run does, but with the evidence of the sample alone."""
    from crossnym.models.names import Recipe, corpus_wide, finder
    from crossnym.models.names.linker import Linker, NameIndex

    texts = [(document.text or "")[:_SURVEYED_CHARACTERS] for document in documents]
    found = finder(Recipe.shipped(tongue))
    tokens = found.annotate(texts)
    candidates = sorted({name for names, _ in corpus_wide.proposals(found, [tokens]) for name in names})
    verdicts = corpus_wide.settle(
        found, candidates, corpus_wide.columns(corpus_wide.survey(found, candidates, [tokens]))
    )
    verdicts = [verdict for verdict in verdicts if verdict.confidence >= _LEAST_CONFIDENCE]
    linker = Linker(found, NameIndex.of(verdicts))
    linked, types = linker.link(tokens), {verdict.name: verdict.type for verdict in verdicts}
    starts, ends, names = (
        column.to_arrow().to_pylist() for column in (linked.mention_start, linked.mention_end, linked.mention_name)
    )
    kinds = ([types[linker.names[name]] for name in row] for row in names)
    return [list(map(Span, *row)) for row in zip(starts, ends, kinds, strict=True)]


def _marked(text: str, spans: Sequence[Span]) -> Text:
    shown, done = Text(), 0
    for start, end, kind in spans:
        if start < _SHOWN_CHARACTERS:
            shown.append(text[done:start]).append(f"[{text[start:end]} {kind}]", _COLOURS[kind])
            done = end
    return shown.append(text[done:_SHOWN_CHARACTERS] + (" ..." if len(text) > max(done, _SHOWN_CHARACTERS) else ""))
