"""`match-graphs` and `graph` from the command line."""

from collections.abc import Mapping, Sequence
from typing import Any

from rich.console import Console
from rich.table import Table
from rich.text import Text

from crossnym.cli.job import check_file, path_here, settings_from, spark_job
from crossnym.engine.redaction import redact
from crossnym.graphs.graph_files import table_in
from crossnym.output.results import Results

_ROWS_SHOWN = 5
_CONFIDENT = 0.5


def run_matching(
    source: str,
    target: str,
    out: str,
    master: str | None,
    conf: str | None,
    options: Mapping[str, Any],
    assignments: Sequence[str],
) -> None:
    settings = settings_from(conf, options, assignments)
    for folder in (source, target):
        if here := path_here(folder):
            for stem in ("entities", "edges"):
                table_in(folder, [file.name for file in here.glob("*")], stem)
    check_file(settings.match_graphs.seeds, "--seeds")
    check_file(settings.dictionary, "--dictionary")
    with spark_job(master, out) as spark:
        from crossnym.api import match_graphs

        matches = match_graphs(spark, source, target, out, settings_from(conf, options, assignments, spark))
        count, confident = matches.count(), matches.where(matches["score"] > _CONFIDENT).count()
    print(f"{count:,} entities in {redact(out).rstrip('/')}/matches.tsv; {confident:,} score over {_CONFIDENT}.")


def run_analysis(results: str, out: str, jars: str | None, master: str | None) -> None:
    if path_here(results):
        Results(results)
    with spark_job(master, out) as spark:
        from crossnym.api import analyse_graphs

        tables = analyse_graphs(spark, results, out, jars)
        stories, unmatched = tables["stories"].collect(), tables["unmatched"]
        alone = {
            side: unmatched.where(unmatched["side"] == side).head(3 * _ROWS_SHOWN) for side in ("source", "target")
        }
    console, table = Console(), Table("story", "covered by", "source", "target", box=None, header_style="bold")
    for side in ("both", "source", "target"):
        for row in [row for row in stories if row.covered_by == side][:_ROWS_SHOWN]:
            table.add_row(str(row.story), side, Text(row.source_names), Text(row.target_names))
    if stories:
        console.print("", table, "")
    for side, rows in alone.items():
        if rows:
            console.print(Text(f"Without a counterpart, in the {side}: {'; '.join(row.name for row in rows)}"))
    console.print(Text(f"{len(stories):,} stories; the tables and GraphML are in {redact(out)}."), soft_wrap=True)
