"""What ties a lexicon to the user's documents and to other runs: keys, dates and mentions."""

from datetime import date
from functools import partial, reduce

import pyarrow as pa
import pyarrow.parquet as pq
from pyspark.sql import DataFrame
from pyspark.sql import functions as F

from crossnym.corpus.contexts import names_of
from crossnym.corpus.run import Corpus, Mined, Run, Side
from crossnym.corpus.stages.mentions import count_mentions, date_names
from crossnym.engine.frames import Columns, distribute
from crossnym.engine.schemas import arrow_schema
from crossnym.engine.stored import on_driver
from crossnym.engine.threads import together
from crossnym.errors import InputError
from crossnym.output.entity_keys import entity_keys
from crossnym.output.layout import DATES, ENTITY_KEY

_MENTIONS = (
    "side string, document_id string, date date, entity_id long, name string, count int, entity_key string, "
    "extent string"
)
_LINKS = "name_id int, entity_id long, name string, entity_key string, extent string"


def earlier_lexicon(run: Run, out: str) -> pa.Table | None:
    """Return the lexicon whose keys are handed on: that of `keys_from`, or else the one that this run replaces."""
    given = run.settings.keys_from
    path = f"{given or out}/lexicon.parquet"
    if not given and not run.files.exists(path):
        return None
    with run.files.fetched(path) as copy:
        try:
            lexicon = pq.read_table(copy)
        except (OSError, pa.ArrowException):
            raise InputError(f"{path}: damaged, so its entity keys cannot be kept. Restore it, or remove it.") from None
    if ENTITY_KEY in lexicon.column_names:
        return lexicon
    if given:
        raise InputError(f"{path}: has no column {ENTITY_KEY}, as an older release wrote it. Leave keys_from out.")
    return None


def with_keys_and_dates(run: Run, mined: Mined, lexicon: pa.Table, out: str) -> pa.Table:
    """Add `entity_key`, and the first and last day on which a document mentions either name of each row."""
    sources, targets = together([partial(_dates, run, *own) for own in zip(run.sides, mined.corpora, strict=True)])
    rows = zip(*(lexicon[column].to_pylist() for column in ("source", "target", "extent")), strict=True)
    # A partial target, such as a bare surname, may have meant someone else before this name was news.
    days = [
        sources.get(source, ()) + (targets.get(target, ()) if extent == "full" else ())
        for source, target, extent in rows
    ]
    lexicon = lexicon.append_column(ENTITY_KEY, pa.array(entity_keys(lexicon, earlier_lexicon(run, out)), pa.string()))
    for column, end in zip(DATES, (min, max), strict=True):
        lexicon = lexicon.append_column(column, pa.array([end(own, default=None) for own in days], pa.date32()))
    return lexicon


def _dates(run: Run, side: Side, corpus: Corpus | None) -> dict[str, tuple[date, ...]]:
    if corpus is None:
        return {}
    spans = on_driver(run.stage(date_names, corpus.documents, label=side.role)).value
    names = names_of(corpus).value["name"].take(spans["name_id"]).to_pylist()
    return dict(zip(names, zip(*(spans[column].to_pylist() for column in DATES), strict=True), strict=True))


def mentions(run: Run, mined: Mined, lexicon: pa.Table) -> DataFrame:
    """Return a row for each document, each of the lexicon's names in it, and each entity that has this name."""
    sides = [distribute(run.spark, arrow_schema(_MENTIONS).empty_table(), _MENTIONS)]
    for side, corpus in zip(run.sides, mined.corpora, strict=True):
        if corpus is None:
            run.warn(f"This method finds no names in the {side.role} corpus, so the mentions lack that side.")
            continue
        counted = run.stage(count_mentions, corpus.documents, label=side.role).value
        links = distribute(run.spark, _links(lexicon, side, names_of(corpus).value), _LINKS)
        linked = counted.join(F.broadcast(links), "name_id", "inner").withColumn("side", F.lit(side.role))
        sides.append(linked.select(sides[0].columns))
    return reduce(DataFrame.union, sides[1:] or sides)


def _links(lexicon: pa.Table, side: Side, names: pa.Table) -> Columns:
    """Tie each name to its entities, once each, however many rows do. A reviewer's own spelling may be in no text."""
    ids = {name: number for number, name in enumerate(names["name"].to_pylist())}
    extents: dict[tuple[int, int, str, str], str] = {}
    for row in lexicon.select([side.role, "entity_id", ENTITY_KEY, "extent"]).to_pylist():
        if (name := row[side.role]) in ids:
            link = ids[name], row["entity_id"], name, row[ENTITY_KEY]
            if extents.get(link) != "full":
                extents[link] = row["extent"] if side.role == "target" else "full"
    rows = [(*link, extent) for link, extent in extents.items()]
    return {column: [row[at] for row in rows] for at, column in enumerate(arrow_schema(_LINKS).names)}
