"""Prochasson, Morin and Kageura: terms are matched by their translated contexts, with trusted words highlighted."""

from collections.abc import Sequence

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
from crossnym.engine.lazy import derive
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

_FEWEST_LOAN_WORDS = 20


def mine(run: Run) -> Mined:
    _check_points(run)
    source, target = (lexis(run, side) for side in run.sides)
    pairs, threshold = on_driver(similar_terms(run, source, target)).value, run.threshold(0.0)
    names = source.units.value.table, target.units.value.table
    ranked = labelled(pairs, *names).append_column("signals", signal_column({"context": pairs["context"].to_numpy()}))
    return Mined(ranked, labelled(pairs.take(soft_decisions(pairs, threshold)), *names), threshold)


def similar_terms(run: Run, source: Lexis, target: Lexis) -> Table:
    settings, context = run.settings.anchors, run.settings.context
    units, entries = (source.units, target.units), (source.entries, target.entries)
    languages = run.source.language, run.target.language
    links = derive(dictionary_links, *units, *entries)
    anchors = []
    if settings.points in ("transliterations", "both"):
        found = derive(_transliterated, *units, *entries, name_pairs(run), languages)
        anchors.append(run.resources.setdefault(found.fingerprint, found))
    if settings.points in ("compounds", "both"):
        anchors.append(derive(_compounds, links, entries, languages, settings.max_affix_pairs))
    measure = context.association if "association" in context.model_fields_set else "log-likelihood"
    nodes, least = [], settings.min_cooccurrence or 1
    for at, (side, own) in enumerate(zip(run.sides, (source, target), strict=True)):
        weighing = measure, least, derive(_is_anchor, own.units, at, *anchors), settings.weight
        vectors = run.stage(terms.anchored_vectors, own.contexts, own.units, *weighing, label=side.role)
        nodes.append(derive(_nodes, own.units, vectors))
    translation = derive(_translation, *units, links, *anchors)
    comparison = derive(Comparison, *nodes, translation, context.similarity, run.settings.holistic.block_size)
    roots = derive(_roots, *units, *entries, *languages) if settings.roots else None
    return run.stage(terms.similar_terms, comparison, roots, CANDIDATES_SHOWN)


def _check_points(run: Run) -> None:
    points, languages = run.settings.anchors.points or "none", run.settings.languages
    if points in ("transliterations", "both") and not run.target.language.marks_loan_words:
        raise SettingsError(f"anchors.points: transliterations need a Japanese target, not {languages}. Use compounds.")
    if points != "none" and points != "transliterations" and all(s.language.affix_spellings is None for s in run.sides):
        raise SettingsError(f"anchors.points: compounds need English or French, not {languages}. Use none.")


def _transliterated(
    source: Units,
    target: Units,
    source_entries: Spelled,
    target_entries: Spelled,
    known: Sequence[tuple[str, str]] | None,
    languages: tuple[Language, Language],
) -> np.ndarray:
    examples = loan_words([*zip(source_entries.phrases, target_entries.phrases, strict=True), *(known or [])])
    if len(examples) < _FEWEST_LOAN_WORDS:
        raise InputError(
            f"The dictionary has {len(examples)} katakana words, too few to learn transliteration from. "
            "Pass --name-pairs PATH with some hundreds."
        )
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


def _is_anchor(units: Units, side: int, *anchors: np.ndarray) -> np.ndarray:
    marked = np.zeros(len(units.table), bool)
    for links in anchors:
        marked[links[:, side]] = True
    return marked


def _translation(source: Units, target: Units, *links: np.ndarray) -> Senses:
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


def _roots(
    source: Units, target: Units, source_entries: Spelled, target_entries: Spelled, *languages: Language
) -> tuple[sparse.csr_array, ...]:
    sources, targets = (units.table["name"].take(units.terms).to_pylist() for units in (source, target))
    pairs = zip(source_entries.phrases, target_entries.phrases, strict=True)
    vectors = root_vectors(sources, targets, pairs, *languages)
    return tuple(
        selector(units.terms, len(units.table)).T.tocsr() @ rows
        for units, rows in zip((source, target), vectors, strict=True)
    )
