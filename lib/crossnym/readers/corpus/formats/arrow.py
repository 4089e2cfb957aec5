"""Arrow streams and files: Feather, and what Hugging Face's `save_to_disk` writes."""

import base64
import io
import json
from collections.abc import Iterable, Iterator
from typing import Any

import pyarrow as pa

from crossnym.errors import InputError
from crossnym.readers.corpus import columns
from crossnym.readers.corpus.listing import SourceFile
from crossnym.readers.corpus.records import BYTES, Reading, Record
from crossnym.readers.text.compression import as_stream

_FILE = b"ARROW1"  # and then padding, and a stream
_OLD_FEATHER = b"FEA1"
_ROWS_AT_A_TIME = 500


def parse(chunks: Iterator[bytes], file: SourceFile, reading: Reading) -> Iterator[Record]:
    try:
        yield from batch_records(_batches(as_stream(chunks)), file.path, reading)
    except (pa.ArrowException, OSError, ValueError, OverflowError, MemoryError) as error:
        cause = " ".join(str(error).split())[:100]
        raise InputError(f"{file.path}: damaged, or not Arrow ({cause}). Copy it again.") from error


def field_paths(schema: pa.Schema, name: str, reading: Reading) -> columns.Paths:
    paths = columns.find(schema.names, reading.settings.columns)
    if fault := columns.lacking(list(paths), schema.names, reading):
        raise InputError(f"{name}: {fault}")
    return paths


def batch_records(batches: Iterable[pa.RecordBatch], name: str, reading: Reading) -> Iterator[Record]:
    for batch in batches:
        paths = field_paths(batch.schema, name, reading)
        wanted = batch.select(sorted({batch.schema.names.index(path[0]) for path in paths.values()}))
        wanted.validate(full=True)  # damaged offsets would otherwise crash the process
        for start in range(0, len(wanted), _ROWS_AT_A_TIME):
            for row in json.loads(json.dumps(wanted.slice(start, _ROWS_AT_A_TIME).to_pylist(), default=_as_json)):
                yield Record(None, dict(columns.fields_of(row, paths)), file=name)


def _batches(stream: io.BufferedReader) -> Iterable[pa.RecordBatch]:
    """Read a file from its start as a stream, since its index lies at an end that cannot always be sought."""
    if stream.peek(len(_FILE)).startswith(_OLD_FEATHER):
        from pyarrow import feather

        return feather.read_table(pa.BufferReader(stream.read())).to_batches()
    if stream.peek(len(_FILE)).startswith(_FILE):
        stream.read(len(_FILE))
        while stream.peek(1).startswith(b"\0"):
            stream.read(1)
    return pa.ipc.open_stream(stream)


def _as_json(value: Any) -> Any:
    return {BYTES: base64.b64encode(value).decode()} if isinstance(value, bytes) else str(value)
