"""A side's documents: read once per input file, less bad records and repeated stories."""

from collections.abc import Sequence
from functools import reduce

from pyspark.sql import DataFrame
from pyspark.sql import functions as F

from crossnym.methods.run import Run, Side
from crossnym.stages.reading import read_documents
from crossnym.stages.repeats import repeats
from crossnym.storage.files import literal
from crossnym.storage.lazy import Lazy, fingerprint
from crossnym.storage.workspace import Parts, Table

_FIELDS = ("id", "date", "pair_id", "title", "text")


def records(run: Run, side: Side) -> Parts:
    """Return the good records: part, record, doc, id, date, pair_id, text and spans."""
    frames: dict[str, DataFrame] = {}
    if isinstance(side.input, str):
        found = run.files.info(run.files.qualified(side.input))
        schema = ", ".join(f"{name} string" for name in _FIELDS)
        for file in run.files.children(found.path) if found.is_folder else [found]:
            frames[fingerprint(file)] = run.spark.read.schema(schema).json(literal(file.path))
    else:
        given = side.input.columns
        frame = side.input.select([(F.col(f) if f in given else F.lit(None)).cast("string").alias(f) for f in _FIELDS])
        digest = frame.agg(F.sum(F.xxhash64(*_FIELDS).cast("decimal(38)"))).collect()[0][0]
        frames[fingerprint(str(digest))] = frame

    def select(keys: Sequence[str]) -> DataFrame:
        rows = reduce(DataFrame.union, (frames[key].withColumn("part", F.lit(key)) for key in keys))
        return rows.withColumn("record", F.xxhash64("part", F.monotonically_increasing_id()))

    return run.stage_parts(read_documents, Parts("input", list(frames), select), side.language, label=side.role)


def without_repeats(run: Run, side: Side, rows: Table) -> Table:
    """Return any table that has a `record` column, less the repeated stories."""
    later = run.stage(repeats, records(run, side), label=side.role)
    return Lazy(
        fingerprint("without_repeats", rows, later), lambda: rows.value.join(later.value, "record", "left_anti")
    )


def texts(run: Run, side: Side) -> Table:
    """Return the records less the repeated stories. `doc` is unique among them."""
    return without_repeats(run, side, records(run, side))


def summarise(run: Run, side: Side) -> None:
    """Note what was read and what was left out."""
    count, first, last = texts(run, side).value.agg(F.count("*"), F.min("date"), F.max("date")).collect()[0]
    run.counts[side.role].update(documents=count, first_date=first and str(first), last_date=last and str(last))
