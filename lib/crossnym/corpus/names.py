"""One side of a run, with its names found and its text turned into integers."""

from typing import NamedTuple

import pyarrow as pa
import pyarrow.compute as pc

from crossnym.corpus.finder_recipe import finder_recipe
from crossnym.corpus.reading import summary, texts
from crossnym.corpus.run import Corpus, Run, Side
from crossnym.corpus.stages.link import (
    Kept,
    count_ids,
    count_names,
    count_words,
    kept_of,
    link_documents,
    lost_strings,
    tally_mentions,
)
from crossnym.corpus.stages.names import (
    fitting_count,
    propose_names,
    settle_names,
    survey_strings,
    verdicts_of,
    within_limit,
)
from crossnym.engine.lazy import Lazy, derive
from crossnym.engine.stored import Table, on_driver
from crossnym.kernels.strings import Strings
from crossnym.models.names.base import Verdict
from crossnym.readers.corpus.summary import Summary

_SMALL = 500  # documents, under which one mention makes a name
_MODEST = 5_000  # documents, under which two do
_ROOM = 2_000_000  # strings of one side that are weighed as names, unless the user has chosen a least count


class _Steps(NamedTuple):
    proposed: Lazy[pa.Table]
    survey: Table
    verdicts: Lazy[list[Verdict]]
    kept: Lazy[Kept]


def corpus(run: Run, side: Side) -> Corpus:
    """Find a side's names, and mark them in its documents."""
    kept = kept_strings(run, side)
    documents = run.stage(link_documents, texts(run, side), finder_recipe(run, side), kept, label=side.role)
    counted = derive(count_ids, documents, kept)
    names, vocabulary = (run.stage(count, counted, kept, label=side.role) for count in (count_names, count_words))
    return Corpus(documents, names, vocabulary)


def kept_strings(run: Run, side: Side) -> Lazy[Kept]:
    """Return the names and the context words that a side's documents are linked to."""
    return _steps(run, side).kept


def set_aside(run: Run, side: Side) -> Table:
    """Return the strings that were weighed as names and are none, each with the step that lost it."""
    steps = _steps(run, side)
    return run.stage(lost_strings, steps.proposed, steps.verdicts, steps.kept, label=side.role)


def name_survey(run: Run, side: Side) -> Table:
    """Return the `Occurrences` of all strings that were weighed as names."""
    return _steps(run, side).survey


def _steps(run: Run, side: Side) -> _Steps:
    settings, role, recipe = run.settings.names, side.role, finder_recipe(run, side)
    annotated = texts(run, side)
    least = derive(_min_count, summary(run, side), settings.min_count)
    room = None if settings.min_count else _ROOM
    counted = on_driver(run.stage(propose_names, annotated, recipe, least, room, label=role))
    min_count = derive(fitting_count, counted, least, room)
    proposed = derive(_often_enough, counted, min_count)

    def checked() -> Strings:
        return Strings(
            sorted(within_limit(proposed.value, settings.max_candidates, min_count.value)["name"].to_pylist())
        )

    if min_count.value > least.value:
        run.warn(
            f"Over {_ROOM:,} {role} strings may be names, so a name needs {min_count.value} mentions. "
            "For rarer names, lower names.min_count and raise names.max_candidates together with the memory."
        )
    survey = run.stage(survey_strings, annotated, Lazy(proposed.fingerprint, checked), recipe, label=role)
    settled = run.stage(settle_names, on_driver(survey), recipe, label=role)
    verdicts = derive(verdicts_of, on_driver(settled))
    tally = run.stage(tally_mentions, annotated, recipe, verdicts, min_count, label=role)
    return _Steps(proposed, survey, verdicts, derive(kept_of, on_driver(tally), verdicts))


def _min_count(read: Summary, chosen: int | None) -> int:
    return chosen or (1 if read.documents < _SMALL else 2 if read.documents < _MODEST else 3)


def _often_enough(counted: pa.Table, min_count: int) -> pa.Table:
    return counted.filter(pc.field("count") >= min_count)
