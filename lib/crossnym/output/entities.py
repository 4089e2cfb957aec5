"""What ties a lexicon to the user's documents: the mentions of its entities."""

from functools import reduce

import pyarrow as pa
from pyspark.sql import DataFrame
from pyspark.sql import functions as F

from crossnym.corpus.contexts import names_of
from crossnym.corpus.reading import texts, was_read
from crossnym.corpus.run import Mined, Run, Side
from crossnym.corpus.stages.mentions import count_mentions
from crossnym.engine.frames import Columns, distribute
from crossnym.engine.schemas import arrow_schema
from crossnym.output.layout import ENTITY_KEY

_MENTIONS = (
    "side string, document_id string, date date, entity_id long, name string, count int, entity_key string, "
    "extent string, file string, document_digest string"
)
_LINKS = "name_id int, entity_id long, name string, entity_key string, extent string"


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
        if was_read(run, side):
            linked = linked.join(texts(run, side).value.select("doc", "file"), "doc", "left")
        else:
            linked = linked.withColumn("file", F.lit(None))
        linked = linked.withColumn("document_digest", F.lower(F.lpad(F.hex("doc"), 16, "0")))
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
