"""A finished run's entity graphs, joined by its lexicon: who is prominent, and which stories the sides share."""

from typing import TYPE_CHECKING, NamedTuple

import pyarrow as pa
from pyspark.sql import SparkSession
from pyspark.sql import functions as F

from crossnym.corpus.names import corpus
from crossnym.corpus.run import Mined, Run
from crossnym.engine.files import literal
from crossnym.engine.frames import collect
from crossnym.engine.lazy import Lazy, fingerprint
from crossnym.engine.stored import Stored, on_driver
from crossnym.graphs.model.stories import stories_of, unmatched_of
from crossnym.graphs.stages import graph_analysis
from crossnym.methods.holistic.graphs import entity_graph

if TYPE_CHECKING:
    from graphframes import GraphFrame


class EntityGraphs(NamedTuple):
    """Three GraphFrames with the same columns and ids, in which every edge runs both ways.

    Vertices have `id`, `side`, `name`, `type`, `count`, `documents`, `counterpart` and `confidence` (that it is a
    name). Edges have `src`, `dst`,
    `relationship` (`co-occurs`, or `translates` between the sides) and `weight`.
    """

    source: "GraphFrame"
    target: "GraphFrame"
    joined: "GraphFrame"


class JoinedGraph(NamedTuple):
    vertices: Stored
    edges: Stored


def joined_graph(run: Run, mined: Mined, lexicon_path: str) -> JoinedGraph:
    """Use the names that the run's method found, or find them if it mined words instead."""
    pairs = run.spark.read.parquet(literal(lexicon_path)).select("source", "target", "score")
    lexicon = Lazy(fingerprint(run.files.read_bytes(lexicon_path)), lambda: pairs)
    corpora = [found or corpus(run, side) for found, side in zip(mined.corpora, run.sides, strict=True)]
    source, target = (entity_graph(run, side, found) for side, found in zip(run.sides, corpora, strict=True))
    min_counts = [run.counts[side.role]["min_count"] for side in run.sides]
    vertices = run.stage(graph_analysis.joined_vertices, corpora[0].names, corpora[1].names, min_counts, lexicon)
    return JoinedGraph(vertices, run.stage(graph_analysis.joined_edges, source.edges, target.edges, vertices, lexicon))


def as_graph_frames(graph: JoinedGraph, spark: SparkSession) -> EntityGraphs:
    vertices, edges = (table.read_by(spark) for table in graph)
    joined = graph_analysis.graph_frame(vertices, graph_analysis.undirected(edges))
    source, target = (joined.filterVertices(F.col("side") == side) for side in ("source", "target"))
    return EntityGraphs(source, target, joined)


def analysed(run: Run, graph: JoinedGraph) -> dict[str, pa.Table]:
    """Return the tables of `crossnym graph`, by name."""
    nodes = graph.vertices.value
    for analysis in (graph_analysis.page_ranks, graph_analysis.communities):
        nodes = nodes.join(run.stage(analysis, *graph).value, "id", "inner")
    matched = run.stage(graph_analysis.matched_edges, *graph)
    triangles = collect(run.stage(graph_analysis.matched_triangles, graph.vertices, matched).value)
    ranked = collect(nodes, bounded=True).sort_by([("pagerank", "descending"), ("id", "ascending")])
    stories, placed = stories_of(ranked)
    return {
        "nodes": placed.drop_columns("confidence"),
        "edges": on_driver(graph.edges).value.sort_by([("src", "ascending"), ("dst", "ascending")]),
        "stories": stories,
        "unmatched": unmatched_of(placed),
        "triangles": triangles.sort_by([("documents", "descending"), *((f"source_{c}", "ascending") for c in "abc")]),
    }
