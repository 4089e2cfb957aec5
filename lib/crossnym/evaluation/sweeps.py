"""What the holistic method and its baselines answer under other θ, γ and M, from a run's stored stages."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from pyspark.sql import functions as F

from crossnym.corpus.decide import hard_decisions, leading, soft_decisions
from crossnym.corpus.labels import labelled
from crossnym.corpus.run import Run
from crossnym.corpus.stages.reinforce import Variant, scores_after
from crossnym.engine.frames import collect
from crossnym.engine.stored import Table
from crossnym.evaluation.metrics import source_key
from crossnym.kernels.topk import DIGITS
from crossnym.methods.holistic.graphs import Graphs, initial_similarity
from crossnym.methods.holistic.reinforcement import settled
from crossnym.methods.holistic.shao import in_both_rankings
from crossnym.readers.word_lists import GoldName

_THRESHOLDS = [step / 100 for step in range(0, 100, 2)]
_DEPTHS = (1, 2, 5, 10, 20, 50, 100, 200, 300, 500)
_HOLISTIC_THRESHOLDS = (0.15, 0.2, 0.23, 0.25, 0.27, 0.29, 0.31, 0.33, 0.35, 0.4)  # closest where F1 is steepest
_VARIANTS = {
    "you": [Variant(step / 100, 0) for step in range(65, 95, 5)],
    "holistic": [Variant(threshold, tenths / 10) for tenths in range(11) for threshold in _HOLISTIC_THRESHOLDS],
}


class Choice(NamedTuple):
    threshold: float | None = None
    relation_weight: float | None = None
    top_m: int | None = None

    def __str__(self) -> str:
        return " ".join(f"{symbol}={value:g}" for symbol, value in zip("θγM", self, strict=True) if value is not None)


class Trial(NamedTuple):
    """The gold names' rows under one choice."""

    accepted: pa.Table
    soft: pa.Table
    ranked: pa.Table


def trials(run: Run, graphs: Graphs, method: str, gold: Sequence[GoldName]) -> dict[Choice, Trial]:
    keys = {source_key(name.source) for name in gold}
    ids = [i for i, name in enumerate(graphs.source.names["name"].to_pylist()) if source_key(name) in keys]

    def of_gold(pairs: pa.Table, rows: np.ndarray) -> pa.Table:
        kept = pairs.take(rows[np.isin(pairs["source"].to_numpy()[rows], ids)])
        return labelled(kept, graphs.source.names, graphs.target.names)

    found = {}
    for choice, pairs in _scores(run, graphs, method, ids):
        soft = of_gold(pairs, soft_decisions(pairs, choice.threshold or 0))
        hard = of_gold(pairs, hard_decisions(pairs, choice.threshold or 0)) if method in _VARIANTS else soft
        found[choice] = Trial(hard, soft, of_gold(pairs, leading(pairs, run.settings.holistic.top_k)))
    return found


def swept(
    run: Run, graphs: Graphs, initial: Table, variants: list[Variant], sources: list[int]
) -> Iterator[tuple[Variant, pa.Table]]:
    """Yield each variant's R∞ for some sources, and for the other pairs that reach θ and so compete for targets."""
    thresholds = F.array(*(F.lit(float(variant.threshold)) for variant in variants))
    pairs = initial.value.select("source", "target", "score", F.posexplode(thresholds).alias("variant", "threshold"))
    scores = scores_after(
        pairs, settled(run, graphs, initial, variants)[0].value, run.settings.holistic.reinforcement_weight
    )
    wanted = scores.where(F.col("source").isin(sources) | (F.round("score", DIGITS) >= F.col("threshold")))
    found = collect(wanted.select("variant", "source", "target", "score"), bounded=True)
    for at, variant in enumerate(variants):
        yield variant, found.filter(pc.field("variant") == at).drop_columns("variant")


def _scores(run: Run, graphs: Graphs, method: str, ids: list[int]) -> Iterator[tuple[Choice, pa.Table]]:
    of_gold, columns = F.col("source").isin(ids), ("source", "target", "score")
    if method == "shao":
        pairs = collect(in_both_rankings(run, graphs, max(_DEPTHS)).value.where(of_gold))
        yield from ((Choice(top_m=depth), pairs.filter(pc.field("depth") <= depth)) for depth in _DEPTHS)
    elif method in _VARIANTS:
        initial = initial_similarity(run, graphs, "E" if method == "you" else "E×EC")
        for variant, pairs in swept(run, graphs, initial, _VARIANTS[method], ids):
            yield Choice(variant.threshold, variant.relation_weight if method == "holistic" else None), pairs
    else:
        pairs = collect(
            initial_similarity(run, graphs, "E" if method == "e" else "EC").value.where(of_gold).select(*columns)
        )
        yield from ((Choice(threshold), pairs) for threshold in _THRESHOLDS)
