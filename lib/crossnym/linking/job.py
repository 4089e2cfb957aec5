"""The `link` job on Spark: any corpus that `mine` reads, into Parquet and into a catalog table."""

import json
import uuid
from collections import Counter
from collections.abc import Iterator, Mapping
from functools import reduce

from pyspark.sql import DataFrame, Observation, SparkSession
from pyspark.sql import functions as F

from crossnym.engine.files import Files, literal
from crossnym.engine.own_session import own_session, table_of
from crossnym.engine.redaction import redact
from crossnym.engine.schemas import column_types
from crossnym.errors import InputError, SetupError
from crossnym.linking.frames import Records, table_records, with_totals
from crossnym.linking.lexicon import Lexicon
from crossnym.linking.linker import LINKS
from crossnym.linking.local import Totals
from crossnym.output.catalog import append_links, claim_table
from crossnym.readers.corpus import tables, transport
from crossnym.readers.corpus.listing import TABLE, in_parts
from crossnym.readers.corpus.records import Reading
from crossnym.settings import Settings


def link_corpora(
    callers: SparkSession, results: str, sides: Mapping[str, str], out: str, table: str | None, settings: Settings
) -> dict[str, Totals]:
    """Write the mentions to the folder `out`, and add them to `table`."""
    spark, files = own_session(callers), Files(callers)
    root, out = files.qualified(results), files.qualified(out)
    lexicon = Lexicon.read(
        redact(results), lambda name: files.read_bytes(f"{root}/{name}") if files.exists(f"{root}/{name}") else None
    )
    if files.exists(out) and not settings.force and not _holds_links(spark, out):
        raise InputError(
            f"{redact(out)}: exists, and is not of `link`. Write to another name, or replace it with --force."
        )
    if table:
        claim_table(callers, table, "links", "-".join(lexicon.languages))
    readings, frames = {role: lexicon.reading(role, settings) for role in sides}, []
    for role, path in sides.items():
        if f"{files.qualified(path)}/".startswith(f"{out}/"):
            raise InputError(f"{redact(out)}: holds an input of this command. Write to another name.")
        with tables.explained(path):
            feeds = list(_feeds(callers, spark, path, readings[role]))
        frames += [with_totals(frame, records, lexicon, role, readings[role]) for frame, records in feeds]
    staged = f"{out.rpartition('/')[0]}/_crossnym-{uuid.uuid4().hex}"
    try:
        # The totals are lines of one string, since Spark 3.5 gives Python no observed array.
        told, lines = Observation(), F.concat_ws("\n", F.collect_list("totals"))
        rows = reduce(DataFrame.union, frames).observe(told, lines.alias("totals"))
        rows.where("totals is null").select(*column_types(LINKS)).write.parquet(f"{staged}/mentions")
        totals = _totals(told.get["totals"], sides)
        for role, path in sides.items():
            totals[role].check(redact(path), readings[role])
        files.delete(out)
        if not files.rename(f"{staged}/mentions", out):
            raise SetupError(f"{redact(out)}: cannot be written. Check the permissions.")
    finally:
        files.delete(staged)
    if table:
        append_links(callers.read.parquet(literal(out)), table, "-".join(lexicon.languages))
    return totals


def _feeds(
    callers: SparkSession, spark: SparkSession, path: str, reading: Reading
) -> Iterator[tuple[DataFrame, Records]]:
    if path.startswith(TABLE):
        yield (
            tables.selected(table_of(callers, spark, path.removeprefix(TABLE)), path, reading, F.lit(path)),
            table_records,
        )
        return
    found = transport.list_files(spark, path)
    if kind := found.columnar(reading.settings.format):
        parts = tables.from_files(spark, found, kind, reading)
        feeds = [transport.Feed(parts.select(parts.keys), table_records)] if parts.keys else []
    else:
        files = [file for part in in_parts(tables.wanted_files(spark, found, reading)).values() for file in part]
        feeds = list(transport.feeds(spark, files, reading))
    if not feeds:
        raise InputError(f"{redact(path)}: no articles. Check it, and since, until and where.")
    yield from feeds


def _totals(lines: str, sides: Mapping[str, str]) -> dict[str, Totals]:
    told = [json.loads(line) for line in lines.split("\n") if line]
    return {
        role: Totals.summed(Totals(count, Counter(names), *bad) for side, count, names, *bad in told if side == role)
        for role in sides
    }


def _holds_links(spark: SparkSession, path: str) -> bool:
    try:
        with tables.explained(path):
            return spark.read.parquet(literal(path)).columns == list(column_types(LINKS))
    except InputError:
        return False
