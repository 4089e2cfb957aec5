"""Writing what `crossnym match-graphs` and `crossnym graph` hand back."""

from collections.abc import Iterable
from typing import Any

import pyarrow as pa
import pyarrow.compute as pc

from crossnym.corpus.run import Run
from crossnym.engine.files import Files
from crossnym.graphs.match_graphs import Alignment
from crossnym.output.folder import OutputFolder
from crossnym.output.graphml import write_graphml
from crossnym.output.layout import ROLES
from crossnym.output.record import job_record
from crossnym.output.tables import write_table

_MATCH_COLUMNS = ["source_id", "target_id", "score"]
_GRAPH_TABLES = ("nodes", "edges", "stories", "unmatched", "triangles")


def claim_for_matches(files: Files, out: str) -> OutputFolder:
    return _claimed(OutputFolder(files, out, "match-graphs"), ["matches"], [])


def claim_for_graphs(files: Files, out: str) -> OutputFolder:
    return _claimed(OutputFolder(files, out, "graph"), _GRAPH_TABLES, [*ROLES, "joined"])


def publish_matches(run: Run, alignment: Alignment, out: OutputFolder) -> None:
    inputs: dict[str, Any] = {side.role: side.input for side in run.sides}
    record = _record(run, inputs) | {"drops": run.drops, "convergence": alignment.convergence}
    with out.replace(record) as folder:
        for name, table in run.tables.items():
            write_table(folder, name, table)
        write_table(folder, "matches", alignment.matches, _MATCH_COLUMNS)


def publish_graphs(run: Run, results: str, tables: dict[str, pa.Table], out: OutputFolder) -> None:
    run.counts["rows"] = {name: len(table) for name, table in tables.items()}
    with out.replace(_record(run, {"results": results})) as folder:
        for name, table in tables.items():
            write_table(folder, name, table)
        write_graphml(folder / "joined.graphml", tables["nodes"], tables["edges"])
        for role in ROLES:
            nodes = tables["nodes"].filter(pc.field("side") == role)
            inside = pc.field("src").isin(nodes["id"]) & pc.field("dst").isin(nodes["id"])
            write_graphml(folder / f"{role}.graphml", nodes, tables["edges"].filter(inside))


def _claimed(folder: OutputFolder, tables: Iterable[str], graphs: Iterable[str]) -> OutputFolder:
    names = [f"{name}.{kind}" for name in tables for kind in ("tsv", "parquet")]
    folder.claim([*names, *(f"{name}.graphml" for name in graphs)])
    return folder


def _record(run: Run, inputs: dict[str, Any]) -> dict[str, Any]:
    own = {"inputs": inputs, "counts": run.counts, "warnings": run.warnings}
    return own | {"settings": run.settings.model_dump(mode="json")} | job_record(run.workspace)
