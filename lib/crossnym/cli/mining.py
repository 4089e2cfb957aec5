"""A mining run from the command line, for `mine` and `demo`."""

from collections.abc import Mapping, Sequence
from operator import attrgetter
from typing import Any

from rich.console import Console
from rich.table import Table
from rich.text import Text

from crossnym.cli.job import check_file, path_here, settings_from, spark_job
from crossnym.corpus.needs import check_needs
from crossnym.engine.redaction import redact
from crossnym.readers.corpus import check_path
from crossnym.settings import FILE_SETTINGS

_PAIRS_SHOWN = 15


def run_mining(
    source: str,
    target: str,
    out: str,
    master: str | None,
    conf: str | None,
    options: Mapping[str, Any],
    assignments: Sequence[str],
) -> None:
    settings = settings_from(conf, options, assignments)
    for path in filter(path_here, (source, target)):
        check_path(path)
    for key in FILE_SETTINGS:
        check_file(attrgetter(key)(settings), key)
    if not conf or path_here(conf):  # or else the file has yet to be read
        check_needs(settings)
    with spark_job(master, out) as spark:
        from crossnym.api import mine_into
        from crossnym.output.reviewed import decisions_in_force

        result = mine_into(spark, source, target, out, settings_from(conf, options, assignments, spark))
    _show(result.lexicon[:_PAIRS_SHOWN].to_pylist(), len(result.lexicon), redact(out).rstrip("/"))
    if held := decisions_in_force(result.record):
        print(held)


def _show(rows: Sequence[Mapping[str, Any]], count: int, out: str) -> None:
    console, table = Console(), Table("source", "target", "type", "score", "extent", box=None, header_style="bold")
    for row in rows:
        table.add_row(Text(row["source"]), Text(row["target"]), row["type"], f"{row['score']:.3f}", row["extent"])
    if rows:
        console.print("", table, "")
    console.print(
        Text(f"{count:,} pairs in {out}/lexicon.tsv; see {out}/report.html for the evidence."), soft_wrap=True
    )
