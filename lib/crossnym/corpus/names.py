"""A side's names, found in its text and marked in its documents."""

from typing import NamedTuple

import pyarrow as pa

from crossnym.corpus.finder_recipe import finder_recipe
from crossnym.corpus.reading import summary, texts
from crossnym.corpus.run import Corpus, Run, Side
from crossnym.corpus.stages.link import Kept, link_names
from crossnym.corpus.stages.names import Limits, find_names, verdicts_of
from crossnym.engine.lazy import Lazy, derive
from crossnym.engine.stored import on_driver
from crossnym.readers.corpus.summary import Summary

_SMALL = 500  # documents, under which one mention makes a name
_MODEST = 5_000  # documents, under which two do
_ROOM = 2_000_000  # strings of one side that are weighed as names, unless the user has chosen a least count


class FoundNames(NamedTuple):
    """What the name finder made of one side."""

    corpus: Corpus
    kept: Lazy[Kept]
    """The names and the context words that the documents are linked to."""
    survey: Lazy[pa.Table]
    """The `Occurrences` of those names."""


def corpus(run: Run, side: Side) -> Corpus:
    return found_names(run, side).corpus


def found_names(run: Run, side: Side, vouched: Lazy[list[str]] | None = None) -> FoundNames:
    """Find a side's names, and mark them in its documents. The `vouched` ones count however rare they are."""
    settings, role, recipe, text = run.settings.names, side.role, finder_recipe(run, side), texts(run, side)
    least = min_count(run, side)
    limits = derive(Limits, least, None if settings.min_count else _ROOM, settings.max_candidates)
    found = run.stage_tables(find_names, text, recipe, limits, vouched or list[str](), label=role)
    kept = derive(_kept, on_driver(found["verdicts"]), on_driver(found["words"]))
    linked = run.stage_tables(link_names, text, recipe, kept, label=role)

    def warn_if_raised() -> None:
        if (used := on_driver(found["least"]).value["min_count"][0].as_py()) > least.value:
            run.warn(
                f"Over {_ROOM:,} {role} strings may be names, so a name needs {used} mentions. "
                "For rarer names, lower names.min_count and raise names.max_candidates together with the memory."
            )

    run.last_checks[found["least"].fingerprint] = warn_if_raised
    whole = Corpus(linked["documents"], linked["names"], linked["vocabulary"], text, found["set_aside"])
    return FoundNames(whole, kept, on_driver(found["survey"]))


def min_count(run: Run, side: Side) -> Lazy[int]:
    """Return the mentions that a name needs, unless there are too many names."""
    return derive(_min_count, summary(run, side), run.settings.names.min_count)


def _min_count(read: Summary, chosen: int | None) -> int:
    return chosen or (1 if read.documents < _SMALL else 2 if read.documents < _MODEST else 3)


def _kept(verdicts: pa.Table, words: pa.Table) -> Kept:
    return Kept(verdicts_of(verdicts), words["word"].to_pylist())
