"""The two entity graphs as one GraphFrame, and what GraphFrames finds in it."""

from typing import TYPE_CHECKING

from pyspark.sql import Column, DataFrame
from pyspark.sql import functions as F

from crossnym.engine.sparse_rows import best_of_each
from crossnym.engine.stage import stage

if TYPE_CHECKING:
    from graphframes import GraphFrame

CO_OCCURS = "co-occurs"
TRANSLATES = "translates"

_PAGERANK_ROUNDS = 30
_LABEL_ROUNDS = 10
_RESOLUTION = 2.0
"""Above modularity's 1, which would make one story of all world politics."""
_MOST_TRIANGLES = 10_000
_CORNERS = [f"{side}_{corner}" for side in ("source", "target") for corner in "abc"]


def graph_frame(vertices: DataFrame, edges: DataFrame) -> "GraphFrame":
    from graphframes import GraphFrame  # an extra, which mining must do without

    return GraphFrame(vertices, edges)


def undirected(edges: DataFrame) -> DataFrame:
    return edges.unionByName(edges.withColumns({"src": F.col("dst"), "dst": F.col("src")}))


@stage(
    "id long, side string, name string, type string, count long, documents long, counterpart string, confidence double"
)
def joined_vertices(source: DataFrame, target: DataFrame, min_counts: list[int], lexicon: DataFrame) -> DataFrame:
    """List both sides' nodes. A counterpart is the best that the lexicon gives, even one too rare to be a node."""

    def nodes(names: DataFrame, side: str, other: str, min_count: int) -> DataFrame:
        best = best_of_each(lexicon, 1, side, other).select(side, other).toDF("name", "counterpart")
        kept = names.where(F.col("count") > min_count).join(best, "name", "left")
        return kept.withColumns({"id": _node_id("name_id", side), "side": F.lit(side)})

    return nodes(source, "source", "target", min_counts[0]).union(nodes(target, "target", "source", min_counts[1]))


@stage("src long, dst long, relationship string, weight double")
def joined_edges(source: DataFrame, target: DataFrame, vertices: DataFrame, lexicon: DataFrame) -> DataFrame:
    """List each edge once. Its weight is the number of shared documents, or a translation's score."""

    def within(edges: DataFrame, side: str) -> DataFrame:
        return edges.select(_node_id("first", side), _node_id("second", side), F.lit(CO_OCCURS), "documents")

    def ends(side: str, end: str) -> DataFrame:
        return vertices.where(F.col("side") == side).select("name", "id").toDF(side, end)

    pairs = lexicon.join(ends("source", "src"), "source", "inner").join(ends("target", "dst"), "target", "inner")
    across = pairs.select("src", "dst", F.lit(TRANSLATES).alias("relationship"), F.col("score").alias("weight"))
    return across.union(within(source, "source")).union(within(target, "target"))


def _node_id(name_id: str, side: str) -> Column:
    return 2 * F.col(name_id).cast("long") + int(side == "target")


@stage("id long, degree int, pagerank double")
def page_ranks(vertices: DataFrame, edges: DataFrame) -> DataFrame:
    """Rank both graphs in one go. No edge joins them here, so scaling each to sum to 1 gives its own PageRank."""
    graph = graph_frame(vertices.select("id", "side"), undirected(edges.where(_is(CO_OCCURS))))
    ranks = graph.pageRank(maxIter=_PAGERANK_ROUNDS).vertices
    totals = ranks.groupBy("side").agg(F.sum("pagerank").alias("total"))
    scaled = ranks.join(totals, "side", "inner").withColumn("pagerank", F.round(F.col("pagerank") / F.col("total"), 10))
    return scaled.join(graph.outDegrees.toDF("id", "degree"), "id", "left").fillna({"degree": 0})


@stage("id long, community long")
def communities(vertices: DataFrame, edges: DataFrame) -> DataFrame:
    """Propagate labels over both graphs, with each source name standing in the place of its best translation.

    An edge weighs the squared cosine of its ends' documents, as a whole number, so that no sum depends on its order.
    """
    best = best_of_each(_translations(edges), 1, "src", "dst").select("src", "dst").toDF("id", "place")
    places = vertices.join(best, "id", "left").select("id", F.coalesce("place", "id").alias("place"), "documents")
    links = undirected(edges.where(_is(CO_OCCURS)))
    for end in ("src", "dst"):
        links = links.join(places.toDF(end, f"{end}_place", f"{end}_documents"), end, "inner")
    weight = F.ceil(1e6 * F.col("weight") ** 2 / F.col("src_documents") / F.col("dst_documents"))
    between = links.where(F.col("src_place") != F.col("dst_place")).select("src_place", "dst_place", weight)
    loops = places.select("place", "place", F.lit(0))  # a name may always stay where it is
    merged = between.union(loops).toDF("src", "dst", "weight").localCheckpoint()
    labels = merged.groupBy(F.col("src").alias("id")).agg(F.sum("weight").alias("strength"))
    labels = labels.withColumn("community", F.col("id")).localCheckpoint()
    total = max(labels.agg(F.sum("strength")).collect()[0][0] or 0, 1)
    for number in range(_LABEL_ROUNDS):
        labels = _relabelled(graph_frame(labels, merged), total, number).localCheckpoint()
    return places.join(labels.select("id", "community").toDF("place", "community"), "place", "inner")


def _relabelled(graph: "GraphFrame", total: int, round_number: int) -> DataFrame:
    """Move each name to the community that adds most modularity.

    GraphFrames' own label propagation ignores weights and sizes, and lets a few hubs flood most of a news graph.
    A third of the names sit out each round, or neighbours would exchange their labels for ever.
    """
    sizes = graph.vertices.groupBy("community").agg(F.sum("strength").alias("size"))
    offers = graph.triplets.select(
        "src.id", "src.strength", F.col("src.community").alias("own"), "dst.community", "edge.weight"
    )
    stays, may_move = F.col("community") == F.col("own"), F.pmod(F.xxhash64("id", F.lit(round_number)), F.lit(3)) > 0
    pulls = (
        offers.where(stays | may_move).groupBy("id", "strength", "own", "community").agg(F.sum("weight").alias("pull"))
    )
    others = F.col("size") - F.when(stays, F.col("strength")).otherwise(0)
    gain = F.col("pull") - _RESOLUTION * F.col("strength") * others / total
    gains = pulls.join(F.broadcast(sizes), "community", "inner").withColumn("score", gain)
    return best_of_each(gains, 1, "id", "community").select("id", "strength", "community")


@stage("src long, dst long, src_match string, dst_match string, documents long")
def matched_edges(vertices: DataFrame, edges: DataFrame) -> DataFrame:
    """Find the source edges whose ends' translations share an edge too. A target stands for one source only."""
    pairs = best_of_each(best_of_each(_translations(edges), 1, "src", "dst"), 1, "dst", "src")
    links = undirected(edges.where(_is(CO_OCCURS))).unionByName(pairs.select(edges.columns))
    squares = graph_frame(vertices, links).find("(a)-[ab]->(b); (a)-[ax]->(x); (b)-[by]->(y); (x)-[xy]->(y)")
    kinds = _is(CO_OCCURS, "ab.") & _is(TRANSLATES, "ax.") & _is(TRANSLATES, "by.")
    return squares.where(kinds & (F.col("a.id") < F.col("b.id"))).select(
        F.col("a.id").alias("src"),
        F.col("b.id").alias("dst"),
        F.col("x.name").alias("src_match"),
        F.col("y.name").alias("dst_match"),
        F.least("ab.weight", "xy.weight").alias("documents"),
    )


@stage(", ".join(f"{corner} string" for corner in _CORNERS) + ", documents long")
def matched_triangles(vertices: DataFrame, matched: DataFrame) -> DataFrame:
    """Find three names that are all joined on both sides. `documents` is the weakest of the six edges."""
    found = graph_frame(vertices, matched).find("(a)-[ab]->(b); (b)-[bc]->(c); (a)-[ac]->(c)")
    names = "a.name", "b.name", "c.name", "ab.src_match", "ab.dst_match", "bc.dst_match"
    weakest = F.least("ab.documents", "bc.documents", "ac.documents")
    triangles = found.select(*names, weakest).toDF(*_CORNERS, "documents")
    return triangles.orderBy(F.desc("documents"), *_CORNERS).limit(_MOST_TRIANGLES)


def _translations(edges: DataFrame) -> DataFrame:
    return edges.where(_is(TRANSLATES)).withColumn("score", F.col("weight"))


def _is(relationship: str, edge: str = "") -> Column:
    return F.col(f"{edge}relationship") == relationship
