"""`crossnym link`: in this process for a few local files, and on Spark for anything else."""

import io
import sys
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import pyarrow as pa
import pyarrow.parquet as pq

from crossnym.cli.job import path_here, settings_from, spark_job
from crossnym.cli.listing import printable
from crossnym.cli.out_file import check_replaceable
from crossnym.engine.files import write_whole
from crossnym.engine.redaction import redact
from crossnym.engine.schemas import column_types
from crossnym.errors import SettingsError
from crossnym.linking.lexicon import Lexicon
from crossnym.linking.linker import LINKS
from crossnym.linking.local import Totals, linked_here
from crossnym.readers.corpus.listing import TABLE, Listing, list_local
from crossnym.settings import Settings

_BYTES_WITHOUT_SPARK = 8 << 20
_UNKNOWN_SHOWN = 20
_LEAST_DOCUMENTS = 2  # of a name that the lexicon lacks


def run_linking(
    folder: str,
    sides: Mapping[str, str],
    out: str,
    table: str | None,
    master: str | None,
    conf: str | None,
    options: Mapping[str, Any],
    assignments: Sequence[str],
) -> None:
    if not sides:
        raise SettingsError("Give articles with --source, --target or both.")
    settings, results, file = settings_from(conf, options, assignments), path_here(folder), path_here(out)
    local = {role: list_local(path) for role, path in sides.items() if path_here(path) and not path.startswith(TABLE)}
    is_small = sum(own.size for found in local.values() for own in found.files) <= _BYTES_WITHOUT_SPARK
    needs_spark = table or master or (conf and not path_here(conf)) or settings.source.where or settings.target.where
    if results and file and not file.is_dir() and len(local) == len(sides) and is_small and not needs_spark:
        totals = _here(results, local, file, settings)
    else:
        with spark_job(master) as spark:
            from crossnym.linking.job import link_corpora

            totals = link_corpora(spark, folder, sides, out, table, settings_from(conf, options, assignments, spark))
    for role, own in totals.items():
        _tell(role, own)
    print(f"The mentions are in {redact(out)}{f' and in {table}' if table else ''}.")


def _here(folder: Path, found: Mapping[str, Listing], out: Path, settings: Settings) -> dict[str, Totals]:
    inputs = [own.path for listing in found.values() for own in listing.files]
    columns = list(column_types(LINKS))
    check_replaceable(out, "of `link`", lambda file: pq.read_schema(file).names == columns, settings.force, inputs)
    lexicon = Lexicon.read(
        str(folder), lambda name: (folder / name).read_bytes() if (folder / name).is_file() else None
    )
    linked = list(linked_here(lexicon, {role: (own, lexicon.reading(role, settings)) for role, own in found.items()}))
    content = io.BytesIO()
    pq.write_table(pa.concat_tables(mentions for _, mentions, _ in linked), content)
    write_whole(out, content.getvalue())
    return {role: totals for role, _, totals in linked}


def _tell(role: str, totals: Totals) -> None:
    print(f"Linked the {role} articles, {totals.documents:,} in all.")
    if totals.bad:
        print(printable(f"{totals.bad:,} records could not be read, such as {totals.first_bad}"), file=sys.stderr)
    ranked = sorted(totals.unknown.items(), key=lambda own: (-own[1], own[0]))[:_UNKNOWN_SHOWN]
    if lacking := [f"{name} ({count:,})" for name, count in ranked if count >= _LEAST_DOCUMENTS]:
        print(printable(f"Frequent names that the lexicon lacks, with their articles: {', '.join(lacking)}"))
