"""One round of `fused`: learn from the pairs so far, align articles, measure the candidates and judge them."""

from dataclasses import dataclass

import numpy as np
import pyarrow as pa
from pyspark.sql import DataFrame
from pyspark.sql import functions as F

from crossnym.corpus.resources import decisions, dictionary
from crossnym.corpus.run import Run
from crossnym.engine.frames import collect, distribute
from crossnym.engine.lazy import Lazy, derive, later
from crossnym.engine.sparse_rows import in_blocks
from crossnym.engine.stored import Table, on_driver
from crossnym.kernels.pairs import pair_keys
from crossnym.methods.fused.gather import Fusion
from crossnym.methods.fused.model import feedback
from crossnym.methods.fused.model.candidates import Feedback, Groundwork
from crossnym.methods.fused.model.feedback import Confident
from crossnym.methods.fused.model.inventory import Inventory
from crossnym.methods.fused.model.judgement import Judged, Reviewed, all_features, judge, refined
from crossnym.methods.fused.model.ranker import Ranker, load_rankers, variant
from crossnym.methods.fused.model.usage import Usage, matched_entities
from crossnym.methods.fused.stages.shared_articles import aligned_articles, shared_articles
from crossnym.methods.fused.stages.signals import shared_signals, signals

_ARTICLES_ALIGNED = 3


@dataclass(frozen=True)
class Round:
    number: int
    ranker: Lazy[Ranker]
    reviewed: Lazy[Reviewed]
    given: Lazy[Confident]
    taught: Lazy[Feedback]
    measures: Table
    judged: Lazy[Judged]
    confident: Lazy[Confident]


def first_round(run: Run, fusion: Fusion, rankers: dict[str, Ranker] | None = None) -> Round:
    ranker = derive(_suited, rankers or load_rankers(), run.settings.blind, fusion.days)
    reviewed = derive(Reviewed.of, decisions(run), fusion.source.inventory, fusion.target.inventory)
    return _round(run, fusion, 1, ranker, reviewed, derive(_seeds, on_driver(fusion.sounds), fusion.groundwork))


def next_round(run: Run, fusion: Fusion, last: Round) -> Round:
    ranker, inventories = last.ranker, (fusion.source.inventory, fusion.target.inventory)
    if run.settings.decisions and last.number == 1:
        ranker = derive(_taught_by_review, ranker, last.measures, last.judged, last.reviewed, *inventories)
    return _round(run, fusion, last.number + 1, ranker, last.reviewed, last.confident)


def _round(
    run: Run, fusion: Fusion, number: int, ranker: Lazy[Ranker], reviewed: Lazy[Reviewed], given: Lazy[Confident]
) -> Round:
    label, source, target = f"round {number}", fusion.source.inventory.promise, fusion.target.inventory.promise
    groundwork = fusion.groundwork.promise
    trusted = later(Reviewed.applied)(reviewed.promise, given.promise)
    taught = later(feedback.learned)(
        trusted.promise, groundwork, dictionary(run).promise, fusion.transliteration.promise
    )
    articles = _shared_articles(run, fusion, taught, label)
    usage = later(_usage)(on_driver(fusion.target.profiles).promise, groundwork, taught.promise)
    proposer = later(shared_signals)(articles.promise, groundwork, taught.promise, usage.promise)
    measures = run.staged(signals, label)(
        fusion.source.profiles.promise,
        fusion.sounds.promise,
        articles.promise,
        proposer.promise,
        ranker.promise,
        run.settings.fused.candidates,
    )
    candidates = later(_in_pair_order)(
        on_driver(measures, "source", "target", "alone", "whole", "shares", "supporters").promise
    )
    judged = later(judge)(candidates.promise, source, target, ranker.promise, reviewed.promise)
    return Round(number, ranker, reviewed, given, taught, measures, judged, later(Judged.confident)(judged.promise))


def _shared_articles(run: Run, fusion: Fusion, taught: Lazy[Feedback], label: str) -> Table:
    source, target = fusion.source.corpus.documents.promise, fusion.target.corpus.documents.promise
    projections = later(feedback.projections)(
        fusion.groundwork.promise, taught.promise, fusion.target.vocabulary.promise
    )
    window = later(_window)(fusion.days.promise, run.settings.fused.date_window)
    aligned = run.staged(aligned_articles, label)(
        source, target, projections.promise, window.promise, _ARTICLES_ALIGNED
    )
    shape = later(len)(fusion.source.inventory.promise).promise, later(len)(fusion.target.inventory.promise).promise
    return run.staged(shared_articles, label)(aligned.promise, source, target, shape)


def measures_of(measures: DataFrame, judged: Judged, rows: np.ndarray) -> pa.Table:
    """Fetch all that was measured of some judged pairs, in their order."""
    pairs = {"source": judged.pairs.sources[rows], "target": judged.pairs.targets[rows]}
    wanted = F.broadcast(distribute(measures.sparkSession, pairs, "source int, target int"))
    return _in_pair_order(collect(measures.join(wanted, ["source", "target"], "left_semi")))


def _suited(rankers: dict[str, Ranker], blind: bool, days: np.ndarray) -> Ranker:
    return rankers[variant(blind, dated=len(days) > 0)]


def _seeds(sounds: pa.Table, groundwork: Groundwork) -> Confident:
    return feedback.seeds(sounds.filter(sounds["whole"]), groundwork)


def _usage(profiles: pa.Table, groundwork: Groundwork, taught: Feedback) -> Usage:
    layout, entities = groundwork.target_layout, matched_entities(groundwork.target, taught.matches)
    return Usage.of(in_blocks(profiles, (layout.names, layout.width)), layout, entities)


def _window(days: np.ndarray, window: int) -> int | None:
    return window if len(days) else None


def _in_pair_order(pairs: pa.Table) -> pa.Table:
    return pairs.sort_by([("source", "ascending"), ("target", "ascending")])


def _taught_by_review(
    ranker: Ranker, measures: DataFrame, judged: Judged, reviewed: Reviewed, source: Inventory, target: Inventory
) -> Ranker:
    keys = pair_keys(*judged.pairs[:2])
    rows = np.flatnonzero(np.isin(keys, reviewed.accepted) | np.isin(keys, reviewed.rejected))
    features = all_features(measures_of(measures, judged, rows), rows, judged, source, target)
    return refined(ranker, features, np.isin(keys[rows], reviewed.accepted))
