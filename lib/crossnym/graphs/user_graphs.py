"""The two graphs and the seed pairs of `match-graphs`, read with every bad row accounted for."""

from collections import Counter
from typing import NamedTuple

import pyarrow as pa

from crossnym.corpus.run import Run, Side
from crossnym.errors import InputError
from crossnym.graphs.graph_files import Graph, Sheet, read_graph, read_seeds, table_in
from crossnym.readers.corpus.summary import MOST_EXAMPLES
from crossnym.readers.text.scripts import script_share

_SAMPLE = 500


class UserGraphs(NamedTuple):
    source: Graph
    target: Graph
    seeds: list[tuple[int, int]]


def user_graphs(run: Run) -> UserGraphs:
    source, target = (_graph(run, side) for side in run.sides)
    if _seems_foreign(source, run.source, run.target) and _seems_foreign(target, run.target, run.source):
        raise InputError(
            f"{run.source.input}: its names are {run.target.language.name}, not {run.source.language.name}. "
            f"Pass --languages {run.target.language.code}-{run.source.language.code}."
        )
    if (path := run.settings.match_graphs.seeds) is None:
        return UserGraphs(source, target, [])
    sheet = Sheet(run.files, path, [side.language for side in run.sides])
    seeds = read_seeds(sheet, source, target)
    _account(run, run.source, sheet)
    run.counts["seeds"] = {"pairs": len(seeds)}
    return UserGraphs(source, target, seeds)


def _graph(run: Run, side: Side) -> Graph:
    folder = str(side.input)
    held = [child.name for child in run.files.children(run.files.info(run.files.qualified(folder)).path)]
    entities, edges = (
        Sheet(run.files, table_in(folder, held, stem), [side.language]) for stem in ("entities", "edges")
    )
    graph = read_graph(entities, edges)
    for sheet in (entities, edges):
        _account(run, side, sheet)
    run.counts[side.role].update(entities=len(graph), edges=edges.total - len(edges.bad), links=graph.links.nnz // 2)
    return graph


def _account(run: Run, side: Side, sheet: Sheet) -> None:
    if warning := sheet.check(side.settings.max_bad_share, f"{side.role}.max_bad_share"):
        run.warn(warning)
        run.drops[side.role] = dict(Counter(run.drops[side.role]) + Counter(bad.reason for bad in sheet.bad))
        earlier = run.tables["bad_records"].to_pylist() if "bad_records" in run.tables else []
        rows = [{"side": side.role} | bad._asdict() for bad in sheet.bad[:MOST_EXAMPLES]]
        run.tables["bad_records"] = pa.Table.from_pylist(earlier + rows)


def _seems_foreign(graph: Graph, own: Side, other: Side) -> bool:
    sample = " ".join(graph.names[:: len(graph) // _SAMPLE + 1])
    return own.settings.check_language and script_share(sample, other.language) > script_share(sample, own.language)
