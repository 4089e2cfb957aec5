"""Aligning two graphs that the user has: names propose, matched neighbours reinforce and propose, and greed decides."""

from collections.abc import Callable
from typing import NamedTuple, TypeVar

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from pyspark import Broadcast
from pyspark.sql import DataFrame, SparkSession

from crossnym.corpus.decide import hard_decisions, leading
from crossnym.corpus.resources import dictionary
from crossnym.corpus.run import Run
from crossnym.corpus.transliteration import transliteration_model
from crossnym.engine.frames import collect
from crossnym.engine.lazy import Lazy, derive, fingerprint
from crossnym.engine.stored import Table, on_driver
from crossnym.errors import SettingsError
from crossnym.graphs.model.names import NameComparer, Names, WordSounds
from crossnym.graphs.model.structure import Supporters, confidences, rarity
from crossnym.graphs.stages import alignment
from crossnym.graphs.user_graphs import UserGraphs, user_graphs
from crossnym.kernels.pairs import pair_keys
from crossnym.kernels.ragged import Ragged

T = TypeVar("T")

_LEAST_CONFIDENCE = 0.1
"""A match below this neither lends support nor keeps its target from others."""


class Alignment(NamedTuple):
    matches: pa.Table
    """source_id, target_id, score, source_name, target_name, name_score and structure_score of every source."""
    convergence: list[int]
    """How many matches were new after each round."""


def align(run: Run) -> Alignment:
    graphs = user_graphs(run)
    pairs, convergence = _scored_pairs(run, graphs)
    return Alignment(_matches(pairs, graphs), convergence)


def _scored_pairs(run: Run, graphs: UserGraphs) -> tuple[pa.Table, list[int]]:
    """Reinforce until the match stands still, or the rounds are used up."""
    settings, spark = run.settings.match_graphs, Lazy("spark", lambda: run.spark)
    weight, top_k = settings.reinforcement_weight, settings.top_k
    comparer: Lazy[Broadcast[NameComparer]] = derive(run.spark.sparkContext.broadcast, _comparer(run, graphs, spark))
    edges = run.stage(alignment.graph_edges, spark, Lazy(graphs.source.fingerprint, lambda: graphs.source.links))
    links = derive(run.spark.sparkContext.broadcast, Lazy(graphs.target.fingerprint, lambda: graphs.target.links))
    candidates = run.stage(alignment.name_candidates, spark, len(graphs.source), comparer, top_k)
    pairs, supporters = _matched(candidates, graphs, weight)
    moves: list[int] = []
    while len(moves) < settings.max_rounds and 0 not in moves:
        inputs = candidates, edges, links, supporters, comparer, weight, top_k
        candidates = run.stage(alignment.reinforced_candidates, *inputs, label=str(len(moves) + 1))
        before = _keys(supporters.value)
        pairs, supporters = _matched(candidates, graphs, weight)
        moves.append(len(np.setdiff1d(_keys(supporters.value), before)))
    return pairs, moves


def _comparer(run: Run, graphs: UserGraphs, spark: Lazy[SparkSession]) -> Lazy[NameComparer]:
    source = derive(Names, graphs.source.names, run.source.language)
    target = derive(Names, graphs.target.names, run.target.language)
    words = _if_any(run, dictionary, run.settings.dictionary)
    model = _if_any(run, transliteration_model, run.settings.transliteration_model)
    if model is None:
        return derive(NameComparer, source, target, words, None, [])
    finder = derive(WordSounds, model, derive(Names.words, target))
    sounds = run.stage(alignment.word_sounds, spark, derive(Names.words, source), finder)
    return derive(NameComparer, source, target, words, model, derive(_sound_pairs, sounds))


def _if_any(run: Run, resource: Callable[[Run], Lazy[T]], given: str | None) -> Lazy[T] | None:
    """Go without a dictionary or a model that the user did not ask for: spelling and structure may be enough."""
    try:
        return resource(run)
    except SettingsError as lack:
        if given:
            raise
        if run.source.language.script != run.target.language.script:
            run.warn(f"{lack} Going on without.")
        return None


def _sound_pairs(sounds: DataFrame) -> list[tuple[str, str]]:
    return list(zip(*collect(sounds, bounded=True).to_pydict().values(), strict=True))


def _matched(candidates: Table, graphs: UserGraphs, weight: float) -> tuple[pa.Table, Lazy[Supporters]]:
    """Return the pairs with their confidence as `score`, and the greedy match. A seed is certain and has no rivals."""
    rows = on_driver(candidates).value.sort_by("source")
    lists = Ragged.of(rows["targets"])
    sources, targets = rows["source"].to_numpy()[lists.rows()], lists.values
    seeds = np.array(graphs.seeds, np.int32).reshape(-1, 2).T
    free = ~np.isin(sources, seeds[0]) & ~np.isin(targets, seeds[1])
    ends = {"source": sources[free], "target": targets[free]}
    evidence = {name: Ragged.of(rows[f"{name}s"]).values[free] for name in ("name_score", "structure_score")}
    scores = confidences(
        ends["source"], ends["target"], alignment.blended(evidence["name_score"], evidence["structure_score"], weight)
    )
    certain = pa.table({"source": seeds[0], "target": seeds[1], "score": np.ones(len(graphs.seeds))})
    pairs = pa.concat_tables([pa.table({**ends, "score": scores, **evidence}), certain], promote_options="default")
    return pairs, Lazy(fingerprint(_matched, candidates, graphs, weight), lambda: _supporters(pairs, graphs))


def _supporters(pairs: pa.Table, graphs: UserGraphs) -> Supporters:
    matched = pairs.take(hard_decisions(pairs, _LEAST_CONFIDENCE))
    sources, targets, scores = (matched[name].to_numpy() for name in ("source", "target", "score"))
    degrees = graphs.source.links.sum(axis=1)[sources], graphs.target.links.sum(axis=1)[targets]
    return Supporters(sources, targets, scores * rarity(*degrees, max(len(graphs.source), len(graphs.target))))


def _keys(supporters: Supporters) -> np.ndarray:
    return pair_keys(supporters.sources, supporters.targets)


def _matches(pairs: pa.Table, graphs: UserGraphs) -> pa.Table:
    """Give a source that the match leaves out its best candidate all the same, and nothing if it has none."""
    sources, chosen = pairs["source"].to_numpy(), np.full(len(graphs.source), -1)
    for rows in (leading(pairs, 1), hard_decisions(pairs, _LEAST_CONFIDENCE)):
        chosen[sources[rows]] = rows
    best = pairs.take(pa.array(chosen, mask=chosen < 0))
    columns = {
        "source_id": graphs.source.ids,
        "target_id": pc.take(graphs.target.ids, best["target"]),
        "score": best["score"].fill_null(0.0),
        "source_name": graphs.source.names,
        "target_name": pc.take(graphs.target.names, best["target"]),
        "name_score": best["name_score"],
        "structure_score": best["structure_score"],
    }
    return pa.table(columns).sort_by([("score", "descending")])
