"""One round of `fused`: learn from the pairs so far, align articles, measure the candidates and judge them."""

from dataclasses import dataclass

import numpy as np
import pyarrow as pa
from pyspark.sql import DataFrame
from pyspark.sql import functions as F
from scipy import sparse

from crossnym.corpus.contexts import vocabulary_of
from crossnym.corpus.run import Run
from crossnym.engine.frames import collect, distribute
from crossnym.engine.lazy import Lazy, both, derive, size_of
from crossnym.engine.stored import Table, on_driver
from crossnym.kernels.pairs import pair_keys, pairs_of
from crossnym.methods.fused.gather import Fusion
from crossnym.methods.fused.model import feedback
from crossnym.methods.fused.model.candidates import Outlook, Proposer
from crossnym.methods.fused.model.feedback import Confident, Feedback, Projection
from crossnym.methods.fused.model.inventory import Inventory
from crossnym.methods.fused.model.judgement import Judged, Reviewed, judge
from crossnym.methods.fused.model.offers import as_matrix
from crossnym.methods.fused.model.ranker import Ranker, Rankers, variant
from crossnym.methods.fused.model.signals import LATE_MEASURES, measured, pair_features
from crossnym.methods.fused.model.training import moved
from crossnym.methods.fused.model.usage import matched_entities
from crossnym.methods.fused.stages.shared_articles import aligned_articles, shared_articles
from crossnym.methods.fused.stages.signals import candidates, signals, target_articles, usage_index
from crossnym.methods.fused.support import Support, supported

_ARTICLES_ALIGNED = 3
_SOURCES_HELD_STILL = 10_000


@dataclass(frozen=True)
class Round:
    number: int
    ranker: Lazy[Ranker]
    reviewed: Lazy[Reviewed]
    taught: Lazy[Feedback]
    aligned: Table
    measures: Table
    support: Support | None
    """None in a first round that others follow, which only has to find the surest pairs."""
    judged: Lazy[Judged]
    confident: Lazy[Confident]


def first_round(run: Run, fusion: Fusion) -> Round:
    ranker = derive(_suited, rankers(run), run.settings.blind, fusion.common.days)
    return _round(run, fusion, 1, ranker, derive(feedback.seeds, fusion.heard, fusion.groundwork))


def next_round(run: Run, fusion: Fusion, last: Round) -> Round:
    ranker, inventories = last.ranker, (fusion.source.inventory, fusion.target.inventory)
    if run.decisions and last.number == 1:
        ranker = derive(_taught_by_review, ranker, last.measures, last.reviewed, *inventories)
    return _round(run, fusion, last.number + 1, ranker, last.confident)


def rankers(run: Run) -> Rankers:
    if not run.settings.fused.ranker:
        return Rankers.load()
    with run.files.fetched(run.settings.fused.ranker) as copy:
        return Rankers.load(copy)


def _round(run: Run, fusion: Fusion, number: int, ranker: Lazy[Ranker], given: Lazy[Confident]) -> Round:
    label, source, target = f"round {number}", fusion.source.inventory, fusion.target.inventory
    groundwork = fusion.groundwork
    reviewed = derive(Reviewed.of, run.decisions, source, target)
    trusted = derive(Reviewed.applied, reviewed, given)
    taught = derive(feedback.learned, trusted, groundwork, fusion.common.reference, fusion.transliteration)
    vocabulary = vocabulary_of(fusion.target.corpus)
    projections = derive(feedback.projections, groundwork, taught, vocabulary)
    aligned, articles = _shared_articles(run, fusion, projections, label)
    measures = _measures(run, fusion, taught, articles, ranker, label)
    pairs = derive(_in_pair_order, on_driver(measures, "source", "target", "whole", "shares", "dictionary"))
    is_final = number == run.settings.fused.rounds
    support = supported(run, fusion, pairs, reviewed, projections) if number > 1 or is_final else None
    lent = on_driver(support.pairs, "source", "target", *LATE_MEASURES) if support else None
    judged = derive(judge, pairs, lent, source, target, ranker, rankers(run).names, reviewed)
    confident = derive(Judged.confident, judged)
    return Round(number, ranker, reviewed, taught, aligned, measures, support, judged, confident)


def _measures(
    run: Run, fusion: Fusion, taught: Lazy[Feedback], articles: Table, ranker: Lazy[Ranker], label: str
) -> Table:
    source, target = fusion.source, fusion.target
    sizes = size_of(source.inventory), size_of(target.inventory)
    margins = derive(target_articles, articles, *sizes)
    carried = both(source.carried, target.carried)
    outlook = derive(Outlook.of, fusion.groundwork, carried, taught, margins)
    entities = derive(_entities, target.inventory, taught)
    by_usage = derive(usage_index, target.profiles, target.layout, entities)
    offered = derive(as_matrix, fusion.offers, sizes[0], target.inventory)
    proposer = derive(Proposer.of, outlook, target.inventory, offered, by_usage)
    profiles = both(source.profiles, target.profiles)
    compared = run.stage(candidates, profiles, articles, proposer, label=label)
    kept = run.settings.fused.candidates
    return run.stage(signals, source.profiles, articles, compared, outlook, ranker, kept, label=label)


def _shared_articles(
    run: Run, fusion: Fusion, projections: Lazy[tuple[Projection, Projection]], label: str
) -> tuple[Table, Table]:
    source, target = fusion.source.corpus.documents, fusion.target.corpus.documents
    window = derive(_window, fusion.common.days, run.settings.fused.date_window)
    aligned = run.stage(aligned_articles, source, target, projections, window, _ARTICLES_ALIGNED, label=label)
    shape = both(size_of(fusion.source.inventory), size_of(fusion.target.inventory))
    return aligned, run.stage(shared_articles, aligned, source, target, shape, label=label)


def _suited(stored: Rankers, blind: bool, days: np.ndarray) -> Ranker:
    return stored.variants[variant(blind, dated=len(days) > 0)]


def _entities(target: Inventory, taught: Feedback) -> sparse.csr_array:
    return matched_entities(target, taught.matches)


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
    others = measures.where(F.col("source") % max(len(source) // _SOURCES_HELD_STILL, 1) == 0)
    rows = collect(measures.join(wanted, ["source", "target"], "left_semi").unionByName(others).distinct())
    pairs = measured(_in_pair_order(rows), source, target)
    keys = pair_keys(pairs.sources, pairs.targets)
    labels = np.where(np.isin(keys, reviewed.accepted), 1, np.where(np.isin(keys, reviewed.rejected), 0, np.nan))
    return ranker._replace(alone=moved(ranker.alone, pair_features(pairs), labels))
