"""MINT (Udupa et al.): pair articles that tell the same story, then look in each for the other's names by sound."""

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from pyspark.sql import DataFrame

from crossnym.corpus.decide import CANDIDATES_SHOWN, leading
from crossnym.corpus.labels import labelled, signal_column
from crossnym.corpus.reading import texts
from crossnym.corpus.resources import dictionary
from crossnym.corpus.run import Mined, Run
from crossnym.corpus.terms import content_words
from crossnym.engine.frames import collect
from crossnym.engine.lazy import derive
from crossnym.engine.stored import Table, on_driver
from crossnym.errors import InputError
from crossnym.methods.mint.co_ranking import co_rank
from crossnym.methods.mint.model.article_similarity import Translations
from crossnym.methods.mint.stages import equivalents, similar_articles
from crossnym.methods.mint.word_bags import Bags, similarity_model, source_bags, target_bags, training_pairs
from crossnym.models.dictionary import Dictionary

DEFAULT_THRESHOLD = 0.8
_FREE_VOTES = 0.1


def mine(run: Run) -> Mined:
    return mine_words(run, source_bags(run), target_bags(run))


def mine_words(run: Run, source: Bags, target: Bags) -> Mined:
    known, threshold = training_pairs(run), run.threshold(DEFAULT_THRESHOLD)
    if run.settings.mint.candidates == "co-ranking":
        return by_timing(_numbered(co_rank(run, (source, target), known, threshold), source, target), source, target)
    articles, model = article_pairs(run), similarity_model(run, known)
    languages = run.source.language, run.target.language
    found = run.stage(equivalents.equivalents, articles, source.documents, target.documents, model, languages)
    return by_votes(_numbered(found, source, target), source, target, threshold)


def article_pairs(run: Run) -> Table:
    """Stage 1, or with `paired` the pairing that the corpora come with."""
    settings, sides = run.settings.mint, [texts(run, side) for side in run.sides]
    if settings.candidates == "paired":
        pairs = run.stage(similar_articles.paired_articles, *sides, settings.articles)
        cure = "The corpora share no pair_id. Leave mint.candidates out, and the articles are paired by their words."
    else:
        source, target = (content_words(run, side) for side in run.sides)
        translations = derive(_translations, dictionary(run), run.stage(similar_articles.stem_counts, target))
        vectors = [
            run.stage(similar_articles.language_models, words, translations, words is source, label=side.role)
            for side, words in zip(run.sides, (source, target), strict=True)
        ]
        width = derive(_width, translations)
        pairs = run.stage(similar_articles.similar_articles, *vectors, width, settings.articles, settings.window)
        cure = "No two articles are similar. Widen mint.window, or lower mint.min_similarity."
    named = run.stage(similar_articles.named_article_pairs, pairs, *sides, settings.min_similarity or 0)
    table = on_driver(named).value.sort_by([(key, "ascending") for key in ("source_id", "source_doc", "rank")])
    run.tables["article_pairs"] = table.drop_columns(["source_doc", "target_doc"])
    if not len(table):
        run.warn(cure)
    return named


def _translations(words: Dictionary, counts: DataFrame) -> Translations:
    stems = collect(counts, bounded=True).to_pydict()
    found = Translations.of(words.stems(names=True), dict(zip(stems["word"], stems["count"], strict=True)))
    if not len(found.target_words):
        raise InputError("No word of the dictionary occurs in the target corpus. Check --dictionary and --languages.")
    return found


def _width(translations: Translations) -> int:
    return len(translations.target_words)


def _numbered(found: Table, source: Bags, target: Bags) -> pa.Table:
    pairs = on_driver(found).value
    for at, (role, bags) in enumerate((("source", source), ("target", target))):
        pairs = pairs.set_column(at, role, pc.index_in(pairs[role], bags.words.value["name"]))
    return pairs


def by_votes(pairs: pa.Table, source: Bags, target: Bags, threshold: float) -> Mined:
    """Accept every word that was a name's best in a pair of articles and reaches β.

    To rank a name's words over all its articles, each one's odds are scaled by its share of the leader's votes.
    """
    names, similarity, votes = (pairs[column].to_numpy() for column in ("source", "score", "votes"))
    most = np.zeros(len(source.words.value))
    np.maximum.at(most, names, votes)
    share = (_FREE_VOTES + votes) / (_FREE_VOTES + most[names])
    scored = pairs.set_column(2, "score", pa.array(similarity * share / (similarity * share + 1 - similarity)))
    shown, words = leading(scored, CANDIDATES_SHOWN), (source.words.value, target.words.value)
    signals = signal_column({"transliteration": similarity[shown], "share of articles": share[shown]})
    ranked = labelled(scored.take(shown), *words).append_column("signals", signals)
    return Mined(ranked, labelled(scored.filter((votes > 0) & (similarity >= threshold)), *words), threshold)


def by_timing(pairs: pa.Table, source: Bags, target: Bags) -> Mined:
    shown, words = pairs.take(leading(pairs, CANDIDATES_SHOWN)), (source.words.value, target.words.value)
    signals = signal_column({"transliteration": shown["sound"].to_numpy(), "timing": shown["score"].to_numpy()})
    ranked = labelled(shown, *words).append_column("signals", signals)
    return Mined(ranked, labelled(pairs.take(leading(pairs, 1)), *words), 0.0)
