"""MINT (Udupa et al.): pair articles that tell the same story, then look in each for the other's names by sound."""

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
from crossnym.engine.lazy import Lazy, derive
from crossnym.engine.stored import Table, on_driver
from crossnym.errors import InputError
from crossnym.kernels.pairs import pair_keys
from crossnym.methods.mint.co_ranking import co_rank
from crossnym.methods.mint.model.article_similarity import Translations
from crossnym.methods.mint.model.votes import Tally, chance_threshold
from crossnym.methods.mint.stages import equivalents, random_articles, similar_articles
from crossnym.methods.mint.word_bags import Bags, similarity_model, source_bags, target_bags, training_pairs
from crossnym.models.dictionary import Dictionary

_CO_RANKING_THRESHOLD = 0.5  # the least similarity of a word that timing may choose


def mine(run: Run) -> Mined:
    known = training_pairs(run)
    return mine_words(run, known, source_bags(run), target_bags(run))


def mine_words(run: Run, known: Lazy[list[tuple[str, str]]], source: Bags, target: Bags) -> Mined:
    if run.settings.mint.candidates == "co-ranking":
        timed = co_rank(run, (source, target), known, run.threshold(_CO_RANKING_THRESHOLD))
        return by_timing(_numbered(timed, source, target), source, target)
    articles, model = article_pairs(run), similarity_model(run, known, target)
    mismatched = run.stage(random_articles.mismatched_articles, on_driver(articles))
    compared = source.documents, target.documents, model, (run.source.language, run.target.language)
    similar = run.stage(equivalents.equivalents, articles, *compared, CANDIDATES_SHOWN)
    random = run.stage(equivalents.equivalents, mismatched, *compared, 1, label="random articles")
    return by_votes(run, _numbered(similar, source, target), _numbered(random, source, target), source, target)


def article_pairs(run: Run) -> Table:
    """Stage 1, or with `paired` the pairing that the corpora come with."""
    settings, sides = run.settings.mint, (texts(run, run.source), texts(run, run.target))
    least = settings.min_similarity
    if settings.candidates == "paired":
        pairs = run.stage(similar_articles.paired_articles, *sides, settings.articles)
        cure = "The corpora share no pair_id. Leave mint.candidates out, and the articles are paired by their words."
    else:
        source, target = (content_words(run, side) for side in run.sides)
        translations = derive(_translations, dictionary(run), run.stage(similar_articles.stem_counts, target))
        first, second = [
            run.stage(similar_articles.language_models, words, translations, words is source, label=side.role)
            for side, words in zip(run.sides, (source, target), strict=True)
        ]
        width = derive(_width, translations)
        pairs = run.stage(similar_articles.similar_articles, first, second, width, settings.articles, settings.window)
        if least is None:
            chosen = run.stage(
                random_articles.chance_similarity, first, second, width, settings.articles, settings.chance
            )
            least = on_driver(chosen).value["score"][0].as_py()
        run.counts["source"].update(min_similarity=least)
        cure = "No two articles are similar. Widen mint.window, or lower mint.min_similarity."
    named = run.stage(similar_articles.named_article_pairs, pairs, *sides, least or 0)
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


def by_votes(run: Run, similar: pa.Table, random: pa.Table, source: Bags, target: Bags) -> Mined:
    """Accept the words that were a name's best in similar articles more often than in random ones, and reach β."""
    found, by_chance = _tally(similar, random), _tally(random, similar)
    scores, won = found.scores(), found.won()
    chosen = chance_threshold(scores[won], by_chance.scores()[by_chance.won()], run.settings.mint.chance)
    threshold, scored = run.threshold(chosen), similar.set_column(2, "score", pa.array(scores))
    if len(similar) and threshold == chosen and not (scores[won] >= threshold).any():
        run.warn("Similar articles yield no better words than random ones. Raise mint.chance, or give a threshold.")
    shown, words = leading(scored, CANDIDATES_SHOWN), (source.words.value, target.words.value)
    signals = {"transliteration": found.similarity, "share of articles": found.shares(), "lift": found.lifts()}
    column = signal_column({name: values[shown] for name, values in signals.items()})
    ranked = labelled(scored.take(shown), *words).append_column("signals", column)
    return Mined(ranked, labelled(scored.filter(won & (scores >= threshold)), *words), threshold)


def _tally(pairs: pa.Table, others: pa.Table) -> Tally:
    keys = (pair_keys(own["source"].to_numpy(), own["target"].to_numpy()) for own in (pairs, others))
    elsewhere = others["votes"].take(pc.index_in(*map(pa.array, keys))).fill_null(0)
    return Tally(pairs["source"].to_numpy(), pairs["score"].to_numpy(), pairs["votes"].to_numpy(), elsewhere.to_numpy())


def by_timing(pairs: pa.Table, source: Bags, target: Bags) -> Mined:
    shown, words = pairs.take(leading(pairs, CANDIDATES_SHOWN)), (source.words.value, target.words.value)
    signals = signal_column({"transliteration": shown["sound"].to_numpy(), "timing": shown["score"].to_numpy()})
    ranked = labelled(shown, *words).append_column("signals", signals)
    return Mined(ranked, labelled(pairs.take(leading(pairs, 1)), *words), 0.0)
