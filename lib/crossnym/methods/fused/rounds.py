"""One round of `fused`: learn from the pairs so far, align articles, measure the candidates and judge them."""

from dataclasses import dataclass

import numpy as np
import pyarrow as pa
from pyspark.sql import DataFrame
from pyspark.sql import functions as F

from crossnym.corpus.contexts import vocabulary_of
from crossnym.corpus.resources import decisions, dictionary
from crossnym.corpus.run import Run
from crossnym.engine.frames import collect, distribute
from crossnym.engine.lazy import Lazy, derive, later
from crossnym.engine.sparse_rows import in_blocks
from crossnym.engine.stored import Table, on_driver
from crossnym.kernels.pairs import pair_keys, pairs_of
from crossnym.methods.fused.gather import Fusion
from crossnym.methods.fused.model import feedback
from crossnym.methods.fused.model.feedback import Confident, Feedback
from crossnym.methods.fused.model.groundwork import Groundwork
from crossnym.methods.fused.model.inventory import Inventory
from crossnym.methods.fused.model.judgement import Judged, Reviewed, judge
from crossnym.methods.fused.model.ranker import PULL_TO_SHIPPED, Ranker, Rankers, variant
from crossnym.methods.fused.model.signals import measured, pair_features
from crossnym.methods.fused.model.usage import Usage, matched_entities
from crossnym.methods.fused.stages.shared_articles import aligned_articles, shared_articles
from crossnym.methods.fused.stages.signals import offered_pairs, shared_signals, signals

_ARTICLES_ALIGNED = 3


@dataclass(frozen=True)
class Round:
    number: int
    ranker: Lazy[Ranker]
    reviewed: Lazy[Reviewed]
    given: Lazy[Confident]
    taught: Lazy[Feedback]
    aligned: Table
    measures: Table
    judged: Lazy[Judged]
    confident: Lazy[Confident]


def first_round(run: Run, fusion: Fusion) -> Round:
    ranker = derive(_suited, rankers(run), run.settings.blind, fusion.common.days)
    return _round(run, fusion, 1, ranker, derive(feedback.seeds, fusion.heard, fusion.groundwork))


def next_round(run: Run, fusion: Fusion, last: Round) -> Round:
    ranker, inventories = last.ranker, (fusion.source.inventory, fusion.target.inventory)
    if run.settings.decisions and last.number == 1:
        ranker = derive(_taught_by_review, ranker, last.measures, last.reviewed, *inventories)
    return _round(run, fusion, last.number + 1, ranker, last.confident)


def rankers(run: Run) -> Rankers:
    if not run.settings.fused.ranker:
        return Rankers.load()
    with run.files.fetched(run.settings.fused.ranker) as copy:
        return Rankers.load(copy)


def _round(run: Run, fusion: Fusion, number: int, ranker: Lazy[Ranker], given: Lazy[Confident]) -> Round:
    label, source, target = f"round {number}", fusion.source.inventory.promise, fusion.target.inventory.promise
    groundwork = fusion.groundwork.promise
    reviewed = later(Reviewed.of)(decisions(run).promise, source, target)
    trusted = later(Reviewed.applied)(reviewed.promise, given.promise)
    taught = later(feedback.learned)(
        trusted.promise, groundwork, dictionary(run).promise, fusion.transliteration.promise
    )
    offered = run.staged(offered_pairs, label)(fusion.offers.promise, target)
    aligned, articles = _shared_articles(run, fusion, taught, label)
    usage = later(_usage)(on_driver(fusion.target.profiles).promise, groundwork, taught.promise)
    proposer = later(shared_signals)(articles.promise, groundwork, taught.promise, usage.promise)
    measures = run.staged(signals, label)(
        fusion.source.profiles.promise,
        offered.promise,
        articles.promise,
        proposer.promise,
        ranker.promise,
        run.settings.fused.candidates,
    )
    candidates = later(_in_pair_order)(on_driver(measures, "source", "target", "whole", "shares", "dictionary").promise)
    judged = later(judge)(candidates.promise, source, target, ranker.promise, rankers(run).names, reviewed.promise)
    return Round(
        number, ranker, reviewed, given, taught, aligned, measures, judged, later(Judged.confident)(judged.promise)
    )


def _shared_articles(run: Run, fusion: Fusion, taught: Lazy[Feedback], label: str) -> tuple[Table, Table]:
    source, target = fusion.source.corpus.documents.promise, fusion.target.corpus.documents.promise
    projections = later(feedback.projections)(
        fusion.groundwork.promise, taught.promise, vocabulary_of(fusion.target.corpus).promise
    )
    window = later(_window)(fusion.common.days.promise, run.settings.fused.date_window)
    aligned = run.staged(aligned_articles, label)(
        source, target, projections.promise, window.promise, _ARTICLES_ALIGNED
    )
    shape = later(len)(fusion.source.inventory.promise).promise, later(len)(fusion.target.inventory.promise).promise
    return aligned, run.staged(shared_articles, label)(aligned.promise, source, target, shape)


def _suited(stored: Rankers, blind: bool, days: np.ndarray) -> Ranker:
    return stored.variants[variant(blind, dated=len(days) > 0)]


def _usage(profiles: pa.Table, groundwork: Groundwork, taught: Feedback) -> Usage:
    layout, entities = groundwork.target_layout, matched_entities(groundwork.target, taught.matches)
    return Usage.of(in_blocks(profiles, (layout.names, layout.width)), layout, entities)


def _window(days: np.ndarray, window: int) -> int | None:
    return window if len(days) else None


def _in_pair_order(pairs: pa.Table) -> pa.Table:
    return pairs.sort_by([("source", "ascending"), ("target", "ascending")])


def _taught_by_review(
    ranker: Ranker, measures: DataFrame, reviewed: Reviewed, source: Inventory, target: Inventory
) -> Ranker:
    """Move the weights toward a reviewer's decisions, the further the more there are."""
    decided = dict(zip(("source", "target"), pairs_of(np.r_[reviewed.accepted, reviewed.rejected]), strict=True))
    wanted = F.broadcast(distribute(measures.sparkSession, decided, "source int, target int"))
    pairs = measured(_in_pair_order(collect(measures.join(wanted, ["source", "target"], "left_semi"))), source, target)
    is_accepted = np.isin(pair_keys(pairs.sources, pairs.targets), reviewed.accepted)
    return ranker._replace(alone=ranker.alone.fitted(pair_features(pairs), is_accepted, PULL_TO_SHIPPED))
