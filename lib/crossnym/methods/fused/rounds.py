"""Scoring the candidates: a quick round that finds the surest pairs, and a full one that reinforcement follows."""

from typing import NamedTuple

import numpy as np
import pyarrow as pa
from pyspark.sql import DataFrame
from pyspark.sql import functions as F

from crossnym.corpus.contexts import vocabulary_of
from crossnym.corpus.needs import with_dictionary
from crossnym.corpus.run import Run
from crossnym.engine.frames import collect, distribute
from crossnym.engine.lazy import Lazy, both, derive
from crossnym.engine.stored import Stored, Table, on_driver
from crossnym.kernels.pairs import pair_keys, pairs_of
from crossnym.methods.fused.candidates import feedback
from crossnym.methods.fused.candidates.feedback import Confident, Projection
from crossnym.methods.fused.describe import Described, Shared
from crossnym.methods.fused.entities.synonyms import same_spellings
from crossnym.methods.fused.ranker.judge import Judged, Reviewed, first_chances, judge
from crossnym.methods.fused.ranker.rankers import BLIND, LEARNING, SEEING, Ranker, Rankers
from crossnym.methods.fused.ranker.training import moved
from crossnym.methods.fused.sides.both_sides import BothSides
from crossnym.methods.fused.sides.inventory import Inventory
from crossnym.methods.fused.signals import LATE_MEASURES, measured, pair_features
from crossnym.methods.fused.stages.articles import align_articles
from crossnym.methods.fused.stages.reinforce import find_topics, reinforce_pairs
from crossnym.methods.fused.stages.score import Scoring, score_pairs

_ARTICLES_ALIGNED = 3
_SOURCES_HELD_STILL = 10_000


class Pairing(NamedTuple):
    """The names that a round pairs."""

    source: Described
    target: Described
    sides: Lazy[BothSides]
    shared: Shared
    found: Lazy[pa.Table]
    """The strings that each source has found for itself."""


class QuickRound(NamedTuple):
    confident: Lazy[Confident]
    ranker: Lazy[Ranker]
    """The ranker, once a reviewer's decisions on this round's pairs have moved it."""


class FullRound(NamedTuple):
    pairing: Pairing
    reviewed: Lazy[Reviewed]
    measures: Table
    projections: tuple[Lazy[Projection], Lazy[Projection]]
    topics: tuple[Table, Table]
    support: dict[str, Stored]
    judged: Lazy[Judged]


def rankers(run: Run) -> Rankers:
    if not run.settings.fused.ranker:
        return Rankers.load()
    with run.files.fetched(run.settings.fused.ranker) as copy:
        return Rankers.load(copy)


def variant_of(run: Run) -> str:
    """A signal's weight depends on which others there are, so each kind of run has its own."""
    return (BLIND if run.settings.blind else SEEING) if with_dictionary(run.settings.languages) else LEARNING


def chosen_ranker(run: Run) -> Lazy[Ranker]:
    return derive(_variant, rankers(run), variant_of(run))


def aligned_articles(run: Run, pairing: Pairing, known: Lazy[Confident]) -> Table:
    """Pair the articles that tell the same story, by their translated words and the names that are `known`."""
    source, target = pairing.source.corpus.documents, pairing.target.corpus.documents
    projections = _projections(pairing, derive(Reviewed.applied, _reviewed(run, pairing), known))
    return run.stage(align_articles, source, target, projections, pairing.shared.window, _ARTICLES_ALIGNED)


def quick_round(run: Run, pairing: Pairing, aligned: Table, seeds: Lazy[Confident]) -> QuickRound:
    ranker, reviewed, source, target = chosen_ranker(run), _reviewed(run, pairing), pairing.source, pairing.target
    measures = _measures(run, pairing, aligned, derive(Reviewed.applied, reviewed, seeds), ranker, None, "quick")
    judged = derive(
        judge, _for_the_judge(measures), None, source.inventory, target.inventory, ranker, rankers(run).names, reviewed
    )
    if run.decisions:
        ranker = derive(_taught_by_review, ranker, measures, reviewed, source.inventory, target.inventory)
    return QuickRound(derive(_with_unscored_seeds, judged, seeds), ranker)


def full_round(
    run: Run, pairing: Pairing, aligned: Table, known: Lazy[Confident], ranker: Lazy[Ranker], label: str = ""
) -> FullRound:
    source, target, reviewed = pairing.source, pairing.target, _reviewed(run, pairing)
    assert source.profiles and target.profiles
    trusted = derive(Reviewed.applied, reviewed, known)
    profiles, layouts = both(source.profiles, target.profiles), both(source.layout, target.layout)
    measures = _measures(run, pairing, aligned, trusted, ranker, profiles, label)
    pairs = _for_the_judge(measures)
    hopeful, projections = derive(first_chances, pairs, reviewed, pairing.sides), _projections(pairing, trusted)
    own, theirs = derive(_of_side, projections, 0), derive(_of_side, projections, 1)
    wanted = source.leaders, derive(_leaders_with_a_chance, hopeful, pairing.sides)
    topics = (
        run.stage(find_topics, source.corpus.documents, own, wanted[0], label="source"),
        run.stage(find_topics, target.corpus.documents, theirs, wanted[1], label="target"),
    )
    support = run.stage_tables(
        reinforce_pairs, hopeful, profiles, layouts, both(*topics), run.settings.fused.reinforcement_rounds, label=label
    )
    lent = on_driver(support["pairs"], "source", "target", *LATE_MEASURES)
    judged = derive(judge, pairs, lent, source.inventory, target.inventory, ranker, rankers(run).names, reviewed)
    return FullRound(pairing, reviewed, measures, (own, theirs), topics, support, judged)


def _measures(
    run: Run,
    pairing: Pairing,
    aligned: Table,
    trusted: Lazy[Confident],
    ranker: Lazy[Ranker],
    profiles: Lazy[tuple[DataFrame, DataFrame]] | None,
    label: str,
) -> Table:
    source, target, sides, shared, found = pairing
    taught = derive(feedback.learned, trusted, sides, shared.dictionary, shared.transliteration)
    scoring = derive(
        Scoring, sides, both(source.carried, target.carried), taught, found, ranker, run.settings.fused.candidates
    )
    documents = both(source.corpus.documents, target.corpus.documents)
    return run.stage_tables(score_pairs, documents, aligned, profiles, scoring, label=label)["pairs"]


def _reviewed(run: Run, pairing: Pairing) -> Lazy[Reviewed]:
    return derive(Reviewed.of, run.decisions, pairing.source.inventory, pairing.target.inventory)


def _projections(pairing: Pairing, trusted: Lazy[Confident]) -> Lazy[tuple[Projection, Projection]]:
    matches = derive(feedback.matches_of, trusted, pairing.sides)
    return derive(feedback.projections, pairing.sides, matches, vocabulary_of(pairing.target.corpus))


def _for_the_judge(measures: Table) -> Lazy[pa.Table]:
    return derive(_in_pair_order, on_driver(measures, "source", "target", "whole", "shares", "dictionary"))


def _in_pair_order(pairs: pa.Table) -> pa.Table:
    return pairs.sort_by([("source", "ascending"), ("target", "ascending")])


def _with_unscored_seeds(judged: Judged, seeds: Confident) -> Confident:
    unscored, found = ~np.isin(seeds.sources, judged.pairs.sources), judged.confident()
    return Confident(np.r_[found.sources, seeds.sources[unscored]], np.r_[found.targets, seeds.targets[unscored]])


def _leaders_with_a_chance(hopeful: pa.Table, sides: BothSides) -> np.ndarray:
    leaders, spelled = sides.target.aliases.leader, same_spellings(sides.source, sides.target, sides.untranslated)[1]
    return np.where(np.isin(leaders, np.r_[hopeful["target"].to_numpy(), leaders[spelled]]), leaders, -1)


def _variant(stored: Rankers, name: str) -> Ranker:
    return stored.variants[name]


def _of_side(projections: tuple[Projection, Projection], side: int) -> Projection:
    return projections[side]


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
