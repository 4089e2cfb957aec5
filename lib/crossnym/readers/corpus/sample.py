"""Local files, or their first documents, read without Spark."""

import itertools
from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

from crossnym.errors import InputError
from crossnym.readers.corpus.documents import Document, prepare
from crossnym.readers.corpus.file_reader import FileReader
from crossnym.readers.corpus.formats.arrow import batch_records, field_paths
from crossnym.readers.corpus.listing import Listing, SourceFile
from crossnym.readers.corpus.partitions import Partition
from crossnym.readers.corpus.records import Reading, Record

MOST_RECORDS = 600
_MOST_FILES = 60
_MOST_CHARACTERS = 10_000_000


class Sample(NamedTuple):
    documents: list[Document]
    formats: list[str]
    is_whole: bool


def sample(found: Listing, reading: Reading) -> Sample:
    """Draw on files from the first to the last, so that the dates and the formats are those of the whole."""
    wanted = [file for file in found.files if not Partition(file.path, reading).is_outside_dates()]
    found = found._replace(files=wanted or found.files)
    count = min(len(found.files), _MOST_FILES)
    files = [found.files[step * (len(found.files) - 1) // max(count - 1, 1)] for step in range(count)]
    kind = found.columnar(reading.settings.format)
    documents: list[Document] = []
    formats: Counter[str] = Counter()
    is_whole = count == len(found.files)
    for file in files:
        reader, characters = FileReader(file, reading), 0
        records = _columnar(file, kind, reading, MOST_RECORDS + 1) if kind else reader.local()
        for record in itertools.islice(records, MOST_RECORDS // count):
            documents.append(prepare(record, reading))
            if (characters := characters + documents[-1].length) > _MOST_CHARACTERS / count:
                break
        is_whole &= next(records, None) is None
        formats[kind or reader.format] += 1
    return Sample(documents, [name for name, _ in formats.most_common() if name != "auto"], is_whole)


def local_records(found: Listing, reading: Reading) -> Iterator[Record]:
    kind = found.columnar(reading.settings.format)
    for file in found.files:
        yield from _columnar(file, kind, reading, None) if kind else FileReader(file, reading).local()


def _columnar(file: SourceFile, kind: str, reading: Reading, most: int | None) -> Iterator[Record]:
    import pyarrow as pa
    from pyarrow import dataset

    partition = Partition(file.path, reading)
    try:
        rows = dataset.dataset([file.path], format=kind)
        paths = field_paths(rows.schema, file.path, partition.reading)
        columns = sorted({path[0] for path in paths.values()})
        batches = rows.head(most, columns=columns).to_batches() if most else rows.to_batches(columns=columns)
        records = partition.added(batch_records(batches, file.path, partition.reading))
        yield from (record._replace(file=file.path) for record in records)
    except (pa.ArrowException, OSError, UnicodeError) as error:
        raise InputError(f"{file.path}: damaged, or not {kind} ({error}). Copy it again.") from error
