"""Parquet, ORC, catalog tables and the caller's DataFrames, as rows of `part`, `record`, `file` and JSON `fields`."""

import datetime
import json
import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import reduce
from typing import Any
from urllib.parse import unquote

from py4j.protocol import Py4JJavaError
from pyspark.errors import PySparkException
from pyspark.sql import Column, DataFrame, SparkSession, Window
from pyspark.sql import functions as F
from pyspark.sql import types as T

from crossnym.engine.files import literal
from crossnym.engine.frames import spread
from crossnym.engine.lazy import fingerprint
from crossnym.engine.workspace import Parts
from crossnym.errors import InputError, SettingsError
from crossnym.readers.corpus import columns
from crossnym.readers.corpus.listing import Listing, SourceFile, in_parts
from crossnym.readers.corpus.partitions import Partition, partition_of
from crossnym.readers.corpus.records import BYTES, Reading

_UNREADABLE = re.compile(r"(?:while reading file|footer for file:|Malformed ORC file) (?:\w+\{path=)?(.+?)[.;](?:\s|$)")
_NOT_PARQUET = re.compile(r"(\w+:/.+?) is not a Parquet file")  # Spark 3.5 says no more than this
_ISO_DAY = r"^((?:19|20)\d\d)-?(0[1-9]|1[0-2])-?(\d\d)(?=$|[T ]|[0-2]\d$)"
_WITHOUT_CHECKSUMS = {"fs.file.impl": "org.apache.hadoop.fs.RawLocalFileSystem", "fs.file.impl.disable.cache": "true"}
"""Hadoop cannot name the checksum file of a local file that has a colon in its name."""
_SLICES = 32
_FILE = "_metadata.file_path"
_SECONDS_A_DAY = 86_400
_FOLDER = "crossnym_folder"


@contextmanager
def explained(name: str) -> Iterator[None]:
    """Turn Spark's pages about a damaged file, a missing table or a wrong condition into one line."""
    try:
        yield
    except (PySparkException, Py4JJavaError) as error:
        if damaged := _UNREADABLE.search(str(error)) or _NOT_PARQUET.search(str(error)):
            raise InputError(f"{unquote(damaged[1])}: damaged, or unlike the other files. Copy it again.") from error
        if type(error).__name__ in ("AnalysisException", "ParseException"):
            raise InputError(f"{name}: {str(error).strip().splitlines()[0].split(' SQLSTATE')[0]}") from error
        raise


def from_files(spark: SparkSession, found: Listing, kind: str, reading: Reading) -> Parts:
    """Read Parquet or ORC. Folders such as `dt=2022-03-05` are columns, and those that are not wanted stay closed."""
    base, settings, files = _base(found), reading.settings, found.files
    partitioned = any("=" in file.path[len(base) :].rpartition("/")[0] for file in files)
    access = _WITHOUT_CHECKSUMS if any(":" in file.path.rpartition("/")[2] for file in files) else {}
    options = access | ({"basePath": base} if partitioned else {"recursiveFileLookup": "true"})
    if settings.where or (partitioned and (settings.since or settings.until)):
        latest = spark.read.load(literal(files[-1].path), kind, **access).schema
        frame = spark.read.load([literal(file.path) for file in files], kind, latest, **options)
        # Dates inside the files are judged once they are read, since the files may differ in where they keep them.
        if partitioned and "date" not in columns.find(latest.names, settings.columns):
            rows = selected(frame, found.root, reading, F.col(_FILE)).select("file")
        else:
            rows = frame.where(settings.where or "true").select(_FILE)
        wanted = {_plain(row[0]) for row in rows.distinct().collect()}
        files = [file for file in files if _plain(file.path, False) in wanted]
    parts = in_parts(files)

    def select(keys: Sequence[str]) -> DataFrame:
        part_of = {_plain(file.path, False): key for key in keys for file in parts[key]}
        paths = [file.path for key in keys for file in parts[key]]
        alike = [group for frame in _merged(spark, paths, kind, options) for group in _by_columns(frame, reading)]
        rows = reduce(DataFrame.union, (selected(frame, _plain(own[0]), reading, F.col(_FILE)) for frame, own in alike))
        return _in_parts(rows, F.col("file"), {file: part_of[_plain(file)] for _, own in alike for file in own})

    return Parts(kind, list(parts), select)


def _merged(spark: SparkSession, paths: list[str], kind: str, options: dict[str, str]) -> list[DataFrame]:
    """Read files with all the columns that any of them has. Those that give a column other types are read apart."""
    try:
        return [spark.read.load(list(map(literal, paths)), kind, mergeSchema=True, **options)]
    except (PySparkException, Py4JJavaError) as error:
        if len(paths) == 1 or "merg" not in str(error).lower() or _UNREADABLE.search(str(error)):
            raise
    half = len(paths) // 2
    return _merged(spark, paths[:half], kind, options) + _merged(spark, paths[half:], kind, options)


def _by_columns(frame: DataFrame, reading: Reading) -> list[tuple[DataFrame, list[str]]]:
    """Group files by the columns that they fill, as one may call the text `body` and the next `text`."""
    named = {(own or "").partition(".")[0] for own in reading.settings.columns.model_dump().values()}
    usual = [name for name in columns.usual(frame.columns) if name not in named]
    filled = frame.groupBy(_FILE).agg(F.count("*"), *(F.count(_column(name)) for name in usual)).collect()
    groups: dict[tuple[str, ...], list[str]] = {}
    for file, _, *counts in sorted(filled):
        groups.setdefault(tuple(name for name, count in zip(usual, counts, strict=True) if not count), []).append(file)
    if not groups:
        return [(frame, list(map(_spelled, frame.inputFiles())))]
    return [(frame.where(F.col(_FILE).isin(own)).drop(*unfilled), own) for unfilled, own in groups.items()]


def wanted_files(spark: SparkSession, found: Listing, reading: Reading) -> list[SourceFile]:
    """Return the files of any other format whose partition folders meet `where`, `since` and `until`."""
    files, condition = found.files, reading.settings.where
    if reading.settings.since or reading.settings.until:
        files = [file for file in files if not Partition(file.path, reading).is_outside_dates()]
    if not condition or not files:
        return files
    folders = {file.path.rpartition("/")[0]: partition_of(file.path) for file in files}
    if not (keys := sorted({key for values in folders.values() for key in values})):
        raise SettingsError(
            f"{reading.prefix}where needs Parquet, ORC, a table or folders such as lang=en, and {found.root} has none."
        )
    rows = _literal_table(spark, [_FOLDER, *keys], [{_FOLDER: folder, **values} for folder, values in folders.items()])
    kept = {row[0] for row in rows.where(condition).select(_FOLDER).collect()}
    return [file for file in files if file.path.rpartition("/")[0] in kept]


def _literal_table(spark: SparkSession, names: list[str], rows: list[dict[str, str | None]]) -> DataFrame:
    """Make a small table of strings. `createDataFrame` would make `spark` the active session of every thread."""
    schema = T.ArrayType(T.StructType([T.StructField(name, T.StringType()) for name in names]))
    return spark.range(1, numPartitions=1).select(F.inline(F.from_json(F.lit(json.dumps(rows)), schema)))


def _base(found: Listing) -> str:
    """Return the folder below which partitions begin: the last one before any pattern or `key=value`."""
    base = found.root
    while not found.files[0].path.startswith(f"{base}/") or "=" in base.rpartition("/")[2]:
        base = base.rpartition("/")[0]
    return base


def _spelled(address: str) -> str:
    """`inputFiles` says file:///a where `_metadata` says file:/a."""
    return address.replace(":///", ":/", 1)


def _plain(address: str, escaped: bool = True) -> str:
    return _spelled(unquote(address) if escaped else address).removeprefix("file:")


def from_frame(frame: DataFrame, name: str, reading: Reading) -> Parts:
    """Read a table. Nothing cheaper than its content is sure to change with it, so a part is a month's digest."""
    rows = selected(frame, name, reading, F.lit(name))
    digest = F.sum(F.xxhash64("fields").cast("decimal(38)")).cast("string")
    months = rows.groupBy("month").agg(F.count("*"), digest).collect()
    parts = {fingerprint(*month): month[0] for month in months}
    return Parts(name, list(parts), lambda keys: _in_parts(rows, F.col("month"), {parts[key]: key for key in keys}))


def selected(frame: DataFrame, name: str, reading: Reading, file: Column) -> DataFrame:
    """Give the wanted rows as `file`, `month` and JSON `fields`, with no action and no shuffle."""
    settings = reading.settings
    paths = columns.find(frame.columns, settings.columns)
    if fault := columns.lacking(list(paths), frame.columns, reading):
        raise InputError(f"{name}: {fault}")
    fields = {field: _column(*path) for field, path in paths.items()}
    if "unused_date" in fields:
        fields["unused_date"] = F.lit(paths["unused_date"][0])
    if "date" not in fields and settings.columns.date is None and (parts := columns.date_parts(frame.columns)):
        fields["date"] = _date_of(*(_column(part).cast("string") for part in parts))
    types = dict(zip(fields, (field.dataType for field in frame.select(*fields.values()).schema), strict=True))
    if settings.where:
        frame = frame.where(settings.where)
    if settings.since or settings.until:
        if "date" not in fields:
            raise InputError(f"{name}: no date column to filter by. Name it with {reading.flag('columns.date=NAME')}.")
        frame = frame.where(_may_be_within(fields["date"], types["date"], reading))
    if isinstance(types.get("date"), T.TimestampType):  # Its day is that of UTC, whatever the session's time zone is.
        fields["date"] = F.date_from_unix_date(F.floor(F.unix_seconds(fields["date"]) / _SECONDS_A_DAY).cast("int"))
    values = (_with_bytes_marked(column, types[field]).alias(field) for field, column in fields.items())
    month = F.coalesce(F.substring(_day(fields.get("date", F.lit(None))), 1, 6), F.lit(""))
    return frame.select(file.alias("file"), month.alias("month"), F.to_json(F.struct(*values)).alias("fields"))


def _date_of(year: Column, month: Column, day: Column) -> Column:
    """A folder may repeat those above it, as in year=2022/month=202203/day=20220305."""
    month = F.regexp_replace(month, r"^\d{4}\D?", "")
    date = F.regexp_replace(F.concat(year, F.lit("-"), month, F.lit("-"), day), r"-(\d)(?!\d)", "-0$1")
    return F.when(F.length(day) > 2, day).otherwise(date)


def _with_bytes_marked(column: Column, kind: T.DataType) -> Column:
    if isinstance(kind, T.ArrayType) and isinstance(kind.elementType, T.BinaryType):
        return F.transform(column, lambda item: _with_bytes_marked(item, T.BinaryType()))
    return F.when(column.isNotNull(), F.struct(column.alias(BYTES))) if isinstance(kind, T.BinaryType) else column


def _column(*path: str) -> Column:
    return F.col(".".join(f"`{key.replace('`', '``')}`" for key in path))


def _day(date: Column) -> Column:
    """Return yyyymmdd for a date that is written with the year first, and "" for any other."""
    return F.regexp_replace(F.regexp_extract(date.cast("string"), _ISO_DAY, 0), "-", "")


def _may_be_within(date: Column, kind: T.DataType, reading: Reading) -> Column:
    """Compare the bare column where its type allows, since only that prunes in every catalog."""
    since, until = reading.settings.since, reading.settings.until
    if isinstance(kind, T.TimestampType):
        within = date >= _midnight(since) if since else F.lit(True)
        return within & (date < _midnight(until, days_later=1)) if until else within
    if isinstance(kind, T.DateType | T.TimestampNTZType):
        within = date >= F.lit(since).cast(kind) if since else F.lit(True)
        return within & (date < F.date_add(F.lit(until), 1).cast(kind)) if until else within
    first, last = (day.isoformat().replace("-", "") if day else end for day, end in ((since, "0"), (until, "9")))
    return (_day(date) == "") | _day(date).between(first, last)  # other spellings are judged once they are parsed


def _midnight(day: datetime.date, days_later: int = 0) -> Column:
    return F.timestamp_seconds(F.lit(((day - datetime.date(1970, 1, 1)).days + days_later) * _SECONDS_A_DAY))


def _in_parts(rows: DataFrame, bucket: Column, parts: dict[Any, str]) -> DataFrame:
    """Keep the rows of some buckets, spread over the cores, and number them by their content."""
    lookup = _literal_table(
        rows.sparkSession, ["bucket", "part"], [{"bucket": bucket, "part": part} for bucket, part in parts.items()]
    )
    keyed = rows.where(bucket.isin(*parts)).join(F.broadcast(lookup), bucket == F.col("bucket"), "inner")
    keyed = keyed.withColumn("hash", F.xxhash64("file", "fields")).withColumn("slice", F.col("hash") % (_SLICES // 2))
    copy = F.row_number().over(Window.partitionBy("part", "slice", "hash").orderBy("hash"))
    return spread(keyed, "part", "slice").select("part", F.xxhash64("hash", copy).alias("record"), "file", "fields")
