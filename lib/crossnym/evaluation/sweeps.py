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
from crossnym.corpus.stages.reinforce import Variant
from crossnym.engine.frames import collect
from crossnym.evaluation.metrics import source_key
from crossnym.methods.holistic.graphs import Graphs, initial_similarity, reinforced
from crossnym.methods.holistic.shao import in_both_rankings
from crossnym.readers.word_lists import GoldName

_THRESHOLDS = [step / 100 for step in range(0, 100, 2)]
_DEPTHS = (1, 2, 5, 10, 20, 50, 100, 200, 300, 500)
_VARIANTS = {
    "you": [Variant(step / 100, 0) for step in range(65, 95, 5)],
    "holistic": [Variant(step / 100, tenths / 10) for tenths in range(11) for step in range(25, 45, 5)],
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


def _scores(run: Run, graphs: Graphs, method: str, ids: list[int]) -> Iterator[tuple[Choice, pa.Table]]:
    of_gold, columns = F.col("source").isin(ids), ("source", "target", "score")
    if method == "shao":
        pairs = collect(in_both_rankings(run, graphs, max(_DEPTHS)).value.where(of_gold))
        yield from ((Choice(top_m=depth), pairs.filter(pc.field("depth") <= depth)) for depth in _DEPTHS)
    elif method in _VARIANTS:
        variants = _VARIANTS[method]
        initial = initial_similarity(run, graphs, "E" if method == "you" else "E×EC")
        scores = reinforced(run, graphs, initial, variants).scores.value
        # Other names' pairs matter too, as they compete for targets, but only above the threshold.
        kept = scores.where(
            of_gold | (F.col("score") >= F.array(*(F.lit(v.threshold) for v in variants))[F.col("variant")])
        )
        pairs = collect(kept.select("variant", *columns), bounded=True)
        for number, (threshold, weight) in enumerate(variants):
            yield (
                Choice(threshold, weight if method == "holistic" else None),
                pairs.filter(pc.field("variant") == number),
            )
    else:
        pairs = collect(
            initial_similarity(run, graphs, "E" if method == "e" else "EC").value.where(of_gold).select(*columns)
        )
        yield from ((Choice(threshold), pairs) for threshold in _THRESHOLDS)
