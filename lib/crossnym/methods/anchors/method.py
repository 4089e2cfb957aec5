"""Prochasson, Morin and Kageura: terms are matched by their translated contexts, with trusted words highlighted."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from pyspark.sql import DataFrame
from scipy import sparse

from crossnym.corpus.decide import CANDIDATES_SHOWN, soft_decisions
from crossnym.corpus.labels import labelled, signal_column
from crossnym.corpus.resources import name_pairs
from crossnym.corpus.run import Mined, Run
from crossnym.corpus.stages import terms
from crossnym.corpus.stages.initial import Comparison, Nodes
from crossnym.corpus.terms import Lexis, Spelled, dictionary_links, lexis
from crossnym.engine.lazy import Lazy, both, derive
from crossnym.engine.sparse_rows import selector
from crossnym.engine.stored import Table, on_driver
from crossnym.errors import InputError, SettingsError
from crossnym.kernels.similarity import scaled_rows
from crossnym.languages import Language
from crossnym.methods.anchors.model.compounds import compounds
from crossnym.methods.anchors.model.katakana import loan_words, transliterations
from crossnym.methods.anchors.model.roots import root_vectors
from crossnym.models.senses import Senses
from crossnym.models.terms.units import Units
from crossnym.models.transliteration import TransliterationModel
from crossnym.settings.holistic import Association, Similarity

FREQUENT = 50
"""The paper's terms occur more often than this."""
_PAPER_COOCCURRENCE = 3
_RARE_TERMS_WEIGHT = 2.0  # β
_FEWEST_LOAN_WORDS = 20


class Measures(NamedTuple):
    association: Association
    similarity: Similarity
    min_cooccurrence: int
    weight: float


def mine(run: Run) -> Mined:
    _check_points(run)
    source, target = (lexis(run, side) for side in run.sides)
    pairs, threshold = on_driver(similar_terms(run, source, target)).value, run.threshold(0.0)
    names = source.units.value.table, target.units.value.table
    ranked = labelled(pairs, *names).append_column("signals", signal_column({"context": pairs["context"].to_numpy()}))
    return Mined(ranked, labelled(pairs.take(soft_decisions(pairs, threshold)), *names), threshold)


def similar_terms(run: Run, source: Lexis, target: Lexis) -> Table:
    settings, chosen = run.settings.anchors, measures(run, source.units.value, target.units.value)
    units, entries = (source.units, target.units), (source.entries, target.entries)
    links = derive(dictionary_links, *units, *entries)
    anchors, nodes = anchor_points(run, source, target, links), []
    run.counts["source"].update(chosen._asdict())
    for at, (side, own) in enumerate(zip(run.sides, (source, target), strict=True)):
        marked = derive(is_anchor, own.units, at, *anchors)
        weighing = chosen.association, chosen.min_cooccurrence, marked, chosen.weight
        vectors = run.stage(terms.anchored_vectors, own.contexts, own.units, *weighing, label=side.role)
        nodes.append(derive(_nodes, own.units, vectors))
    senses = derive(translation, *units, links, *anchors)
    comparison = derive(Comparison, nodes[0], nodes[1], senses, chosen.similarity, run.settings.holistic.block_size)
    parts = derive(roots, *units, *entries, run.source.language, run.target.language) if settings.roots else None
    return run.stage(terms.similar_terms, comparison, parts, CANDIDATES_SHOWN)


def measures(run: Run, source: Units, target: Units) -> Measures:
    """Take what the settings give, and choose the rest.

    The paper's limit leaves a rare term a context of one or two words, and its β outweighs most of such a term's
    log-likelihoods, so both apply only among terms as frequent as the paper's. A cosine is ruled by the few largest
    log-likelihoods, which in a small corpus are mostly chance.
    """
    own, context, given = run.settings.anchors, run.settings.context, run.settings.context.model_fields_set
    frequent = all(np.median(units.table["count"].to_numpy()[units.terms]) > FREQUENT for units in (source, target))
    return Measures(
        context.association if "association" in given else "log-likelihood",
        context.similarity if "similarity" in given else "jaccard",
        own.min_cooccurrence or (_PAPER_COOCCURRENCE if frequent else 1),
        own.weight if frequent or "weight" in own.model_fields_set else _RARE_TERMS_WEIGHT,
    )


def anchor_points(run: Run, source: Lexis, target: Lexis, links: Lazy[np.ndarray]) -> list[Lazy[np.ndarray]]:
    """Return the pairs of units of each kind that was asked for, or else of each that the languages allow."""
    settings, entries, languages = run.settings.anchors, (source.entries, target.entries), _languages(run)
    anchors = []
    if settings.points in (None, "transliterations", "both") and _has_loan_words(run):
        examples = derive(_loan_words, *entries, name_pairs(run))
        if len(examples.value) >= _FEWEST_LOAN_WORDS:
            found = derive(_transliterated, source.units, target.units, examples, languages)
            anchors.append(run.resources.setdefault(found.fingerprint, found))
        else:
            message = (
                f"The dictionary has {len(examples.value)} katakana words, too few to learn transliteration from. "
                "Pass --name-pairs PATH with some hundreds."
            )
            if settings.points:
                raise InputError(message)
            run.warn(message)
    if settings.points in (None, "compounds", "both") and _has_compounds(run):
        anchors.append(derive(_compounds, links, both(*entries), languages, settings.max_affix_pairs))
    return anchors


def _languages(run: Run) -> tuple[Language, Language]:
    return run.source.language, run.target.language


def _has_loan_words(run: Run) -> bool:
    return run.target.language.loan_script is not None


def _has_compounds(run: Run) -> bool:
    return any(side.language.affix_spellings is not None for side in run.sides)


def _check_points(run: Run) -> None:
    points, languages = run.settings.anchors.points, run.settings.languages
    if points in ("transliterations", "both") and not _has_loan_words(run):
        raise SettingsError(f"anchors.points: transliterations need a Japanese target, not {languages}. Use compounds.")
    if points in ("compounds", "both") and not _has_compounds(run):
        raise SettingsError(f"anchors.points: compounds need English or French, not {languages}. Use none.")


def _loan_words(source: Spelled, target: Spelled, known: Sequence[tuple[str, str]] | None) -> list[tuple[str, str]]:
    return loan_words([*zip(source.phrases, target.phrases, strict=True), *(known or [])])


def _transliterated(
    source: Units, target: Units, examples: Sequence[tuple[str, str]], languages: tuple[Language, Language]
) -> np.ndarray:
    model = TransliterationModel.train(examples, *languages)
    found = transliterations(source.table["name"].to_pylist(), target.table["name"].to_pylist(), model)
    return np.array(found, np.int64).reshape(-1, 2)


def _compounds(
    links: np.ndarray, entries: tuple[Spelled, Spelled], languages: tuple[Language, Language], most_pairs: int
) -> np.ndarray:
    at = 0 if languages[0].affix_spellings is not None else 1
    found = compounds(entries[at].phrases, languages[at], most_pairs)
    return _occurring(links[np.array([phrase in found for phrase in entries[at].phrases], bool)])


def _occurring(links: np.ndarray) -> np.ndarray:
    return np.unique(links[(links >= 0).all(axis=1)], axis=0)


def is_anchor(units: Units, side: int, *anchors: np.ndarray) -> np.ndarray:
    marked = np.zeros(len(units.table), bool)
    for links in anchors:
        marked[links[:, side]] = True
    return marked


def translation(source: Units, target: Units, *links: np.ndarray) -> Senses:
    """Split each source unit over its translations by their frequency. Target units that none reaches are left out."""
    rows, columns = _occurring(np.concatenate(links)).T
    if not len(rows):
        raise InputError("No entry of the dictionary occurs in both corpora. Check --dictionary and --languages.")
    reached, places = np.unique(columns, return_inverse=True)
    counts = target.table["count"].to_numpy()[columns].astype(np.float64)
    shares = sparse.csr_array((counts, (rows, places)), shape=(len(source.table), len(reached)))
    return Senses(scaled_rows(shares, shares.sum(axis=1)), selector(reached, len(target.table)).T.tocsr())


def _nodes(units: Units, vectors: DataFrame) -> Nodes:
    return Nodes(units.terms, np.full(len(units.terms), "ANY"), [""] * len(units.terms), vectors)


def roots(
    source: Units, target: Units, source_entries: Spelled, target_entries: Spelled, *languages: Language
) -> tuple[sparse.csr_array, ...]:
    sources, targets = (units.table["name"].take(units.terms).to_pylist() for units in (source, target))
    pairs = zip(source_entries.phrases, target_entries.phrases, strict=True)
    vectors = root_vectors(sources, targets, pairs, *languages)
    return tuple(
        selector(units.terms, len(units.table)).T.tocsr() @ rows
        for units, rows in zip((source, target), vectors, strict=True)
    )
