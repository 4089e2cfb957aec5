"""A side's documents: read once per input file, less bad records and repeated stories."""

from collections.abc import Sequence
from functools import partial
from typing import cast

import pyarrow as pa
from pyspark.sql import DataFrame
from pyspark.sql import functions as F

from crossnym.corpus.finder_recipe import finder_recipe
from crossnym.corpus.run import Run, Side
from crossnym.corpus.stages.reading import ingest, input_documents, summarise_corpus
from crossnym.engine.lazy import Lazy, derive, fingerprint
from crossnym.engine.own_session import table_of
from crossnym.engine.stored import Stored, Table, on_driver
from crossnym.engine.threads import together
from crossnym.engine.tuning import tuned
from crossnym.engine.workspace import Parts
from crossnym.errors import InputError
from crossnym.readers.corpus import tables
from crossnym.readers.corpus.listing import TABLE
from crossnym.readers.corpus.records import REPEAT, Reading
from crossnym.readers.corpus.summary import Summary
from crossnym.settings.methods import METHODS

_COLUMNS = ("doc", "id", "date", "pair_id", "text", "written", "marks", "given", "file", "outlet")
_FEW_REPEATS = 500  # which a filter names, where a join would cost every later stage a job
_CHARACTERS_A_BYTE = 3  # of a file, which may be compressed
_BAD_RECORDS = pa.schema(
    {"side": pa.string(), "file": pa.string(), "line": pa.int64(), "reason": pa.string(), "detail": pa.string()}
)


def records(run: Run, side: Side) -> Parts:
    """Return the good records: `record`, `spans` and the columns of `texts`."""
    stored = _stored(run, side)

    def good(keys: Sequence[str]) -> DataFrame:
        rows = stored.value if list(keys) == stored.keys else stored.select(keys)
        return rows.where(F.col("reason").isNull()).select("record", "spans", *_COLUMNS)

    return Parts(fingerprint(records, stored.recipe), stored.keys, good)


def texts(run: Run, side: Side) -> Table:
    """Return doc, id, date, pair_id, text, written, marks, given, file and outlet, less the repeated stories.

    `doc` is unique. `stages.annotate` makes tokens of `marks` and `given`, and `documents.as_written` reads
    `written`.
    """
    rows, repeats, read = records(run, side), _summarised(run, side)["repeats"], summary(run, side)

    def kept() -> DataFrame:
        if read.value.drops.get(REPEAT, 0) > _FEW_REPEATS:
            return rows.value.join(repeats.value, "record", "left_anti")
        few = ", ".join(map(str, on_driver(repeats).value["record"].to_pylist()))
        return rows.value.where(f"record not in ({few})") if few else rows.value

    def dated() -> DataFrame:
        documents = kept().select(*_COLUMNS)
        if not read.value.strays:
            return documents
        return documents.withColumn("date", F.when(F.col("date").between(*read.value.dates), F.col("date")))

    found = Lazy(fingerprint(texts, rows, repeats), dated)
    return run.resources.setdefault(found.fingerprint, found)


def summary(run: Run, side: Side) -> Lazy[Summary]:
    found = derive(_added_up, on_driver(_summarised(run, side)["summary"]))
    return run.resources.setdefault(found.fingerprint, found)


def _added_up(counted: pa.Table) -> Summary:
    return sum(map(Summary.model_validate_json, counted["summary"].to_pylist()), Summary())


def read_both(run: Run) -> None:
    """Read the two corpora side by side, and then `summarise` each."""

    def read(side: Side, counted: Lazy[Summary]) -> Summary:
        with tables.explained(_name(side)):
            return counted.value

    sizes = [_stored(run, side).size for side in run.sides]
    with tuned(run.spark, None if None in sizes else _CHARACTERS_A_BYTE * sum(filter(None, sizes))):
        together([partial(read, side, summary(run, side)) for side in run.sides])
    for side in run.sides:
        summarise(run, side)


def summarise(run: Run, side: Side) -> None:
    """Note what was read and what was left out, and refuse a corpus with too many bad records or another language."""
    name, reading = _name(side), _reading(side)
    with tables.explained(name):
        read = summary(run, side).value
    other = run.target if side is run.source else run.source
    warnings = read.check(name, reading) + read.check_language(name, reading, other.language)
    for warning in warnings + (read.check_case(name, reading) if METHODS[run.settings.method].finds_names else []):
        run.warn(warning)
    first, last = map(str, read.dates) if read.dates else (None, None)
    run.counts[side.role].update(
        documents=read.documents,
        characters=read.characters,
        undated=read.undated + read.strays.total(),
        first_date=first,
        last_date=last,
        encodings=sorted(read.encodings),
    )
    run.drops[side.role].update(sorted(read.drops.items()))
    if read.examples:
        earlier = run.tables.get("bad_records", _BAD_RECORDS.empty_table()).to_pylist()
        rows = [row for row in earlier if row["side"] != side.role]
        rows += [{"side": side.role} | example._asdict() for example in read.examples]
        run.tables["bad_records"] = pa.Table.from_pylist(rows, _BAD_RECORDS)


def _name(side: Side) -> str:
    return side.input if isinstance(side.input, str) else f"the {side.role} DataFrame"


def _reading(side: Side) -> Reading:
    return Reading(side.language, side.settings, f"{side.role}.")


def _summarised(run: Run, side: Side) -> dict[str, Stored]:
    return run.stage_tables(summarise_corpus, _stored(run, side), side.settings.repeat_overlap, label=side.role)


def _stored(run: Run, side: Side) -> Parts:
    """Every record, good or not. The input is looked at once a run, so that all stages see the same."""
    if (ingest, side) not in run.resources:
        with tables.explained(_name(side)):
            given = side.input
            if isinstance(given, str) and given.startswith(TABLE):
                given = table_of(run.callers_session, run.spark, given.removeprefix(TABLE))
            parts = input_documents(run.spark, given, _name(side), _reading(side), finder_recipe(run, side), run.warn)
        if not parts.keys:
            raise InputError(f"{_name(side)}: no rows. Check it, and since, until and where under `{side.role}`.")
        run.resources[ingest, side] = run.stage_parts(ingest, parts, label=side.role)
    return cast(Parts, run.resources[ingest, side])
