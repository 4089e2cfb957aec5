"""Entity graphs and their first comparison, which the holistic method and its baselines share."""

from dataclasses import dataclass
from math import sqrt

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from pyspark.sql import DataFrame

from crossnym.corpus.contexts import names_of, senses, vocabulary_of
from crossnym.corpus.names import corpus
from crossnym.corpus.run import Corpus, Run, Side
from crossnym.corpus.stages import contexts, graph, initial
from crossnym.engine.lazy import Lazy, derive, size_of
from crossnym.engine.stored import Table
from crossnym.languages import Language
from crossnym.methods.holistic.model.shared_senses import shared_senses
from crossnym.models.senses import Senses

PAPER_MIN_COUNT = 20
_FULL_SIZE = 250_000  # mentions from which the paper's δ holds


@dataclass(frozen=True)
class EntityGraph:
    """Nodes keep their name ids."""

    corpus: Corpus
    names: pa.Table
    vocabulary: Lazy[pa.Table]
    node_of_name: Lazy[np.ndarray]
    nodes: Lazy[initial.Nodes]
    edges: Table


@dataclass(frozen=True)
class Graphs:
    source: EntityGraph
    target: EntityGraph
    senses: Lazy[Senses]


def entity_graphs(run: Run) -> Graphs:
    source, target = (entity_graph(run, side, corpus(run, side)) for side in run.sides)
    split = senses(run, source.vocabulary, target.vocabulary)
    is_shared = run.settings.holistic.sense_weights == "shared"
    return Graphs(source, target, derive(shared_senses, split) if is_shared else split)


def entity_graph(run: Run, side: Side, found: Corpus) -> EntityGraph:
    names, vocabulary, context = names_of(found), vocabulary_of(found), run.settings.context
    min_count = _min_count(run, side, names.value)
    node_of_name, width = derive(_node_of_name, names, min_count), size_of(vocabulary)
    counts = run.stage(contexts.context_counts, found.documents, node_of_name, width, context.window, label=side.role)
    vectors = run.stage(contexts.context_vectors, counts, width, context.association, label=side.role)
    nodes = derive(_nodes, names, node_of_name, side.language, vectors)
    edges = run.stage(graph.edges, found.documents, node_of_name, min_count, label=side.role)
    run.counts[side.role].update(
        names=len(names.value), nodes=int((node_of_name.value >= 0).sum()), min_count=min_count
    )
    if not run.counts[side.role]["nodes"]:
        run.warn(f"No name of the {side.role} corpus occurs more than {min_count} times. Lower graph.min_count.")
    return EntityGraph(found, names.value, vocabulary, node_of_name, nodes, edges)


def _min_count(run: Run, side: Side, names: pa.Table) -> int:
    if run.settings.graph.min_count is not None:
        return run.settings.graph.min_count
    mentions = pc.sum(names["count"]).as_py() or 0
    scaled = max(1, min(PAPER_MIN_COUNT, round(PAPER_MIN_COUNT * sqrt(mentions / _FULL_SIZE))))
    if scaled < PAPER_MIN_COUNT:
        run.warn(
            f"The {side.role} corpus has only {mentions:,} mentions, so δ is {scaled} rather than "
            f"{PAPER_MIN_COUNT}. Set graph.min_count to choose it yourself."
        )
    return scaled


def _node_of_name(names: pa.Table, min_count: int) -> np.ndarray:
    return np.where(names["count"].to_numpy() > min_count, np.arange(len(names)), -1)


def _nodes(names: pa.Table, node_of_name: np.ndarray, language: Language, vectors: DataFrame) -> initial.Nodes:
    ids = np.flatnonzero(node_of_name >= 0)
    kept = names.take(ids)
    spellings = [language.romanise(name) for name in kept["name"].to_pylist()]
    return initial.Nodes(ids, kept["type"].to_numpy(), spellings, vectors)


def initial_similarity(run: Run, graphs: Graphs, evidence: initial.Evidence, top_k: int | None = None) -> Table:
    """Return each source node's best targets of its type."""
    settings, sides = run.settings.holistic, (graphs.source.nodes, graphs.target.nodes)
    comparison = derive(initial.Comparison, *sides, graphs.senses, run.settings.context.similarity, settings.block_size)
    ranges = run.stage(initial.similarity_ranges, comparison)
    return run.stage(initial.initial_similarity, comparison, ranges, evidence, top_k or settings.top_k, label=evidence)
