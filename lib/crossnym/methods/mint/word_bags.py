"""The single words that MINT and its baseline compare, and the model that compares them."""

from collections.abc import Sequence
from typing import NamedTuple

import pyarrow as pa
from pyspark.sql import DataFrame

from crossnym.corpus.contexts import sorted_by
from crossnym.corpus.finder_recipe import finder_recipe
from crossnym.corpus.names import corpus
from crossnym.corpus.needs import no_name_pairs
from crossnym.corpus.reading import texts
from crossnym.corpus.resources import name_pairs
from crossnym.corpus.run import Run, Side
from crossnym.engine.lazy import Lazy, derive
from crossnym.engine.stored import Table
from crossnym.errors import InputError
from crossnym.languages import Language
from crossnym.methods.mint.model.logistic import Logistic
from crossnym.methods.mint.model.spelling import Similarity, spelling, training_words
from crossnym.methods.mint.model.whmm import Whmm
from crossnym.methods.mint.stages import words

_FEWEST_PAIRS = 20
_SAMPLED_WORDS = 50_000  # of the target corpus, as negative examples


class Bags(NamedTuple):
    documents: Table
    words: Lazy[pa.Table]
    """name, count and type, in the order of `name`."""


def source_bags(run: Run) -> Bags:
    side, recipe = run.source, finder_recipe(run, run.source)
    annotated = texts(run, side)
    return _with_totals(run, run.stage(words.source_words, annotated, recipe), side)


def target_bags(run: Run) -> Bags:
    side, stored = run.target, texts(run, run.target)
    documents = side.language.spacing.with_whole_words(
        stored, lambda: derive(_with_text, corpus(run, side).documents, stored)
    )
    return _with_totals(run, run.stage(words.candidate_words, documents, side.language), side)


def _with_totals(run: Run, bags: Table, side: Side) -> Bags:
    totals = run.stage(words.word_totals, bags, label=side.role)
    return Bags(bags, sorted_by(totals, "name"))


def training_pairs(run: Run) -> Lazy[list[tuple[str, str]]]:
    if (known := name_pairs(run)) is None:
        raise no_name_pairs()
    if len(known.value) < _FEWEST_PAIRS:
        raise InputError(
            f"{run.settings.name_pairs}: {len(known.value)} pairs are too few to learn from. Give hundreds."
        )
    return derive(training_words, known, run.source.language, run.target.language)


def similarity_model(run: Run, pairs: Lazy[list[tuple[str, str]]], target: Bags) -> Lazy[Similarity]:
    model = derive(_trained, pairs, run.settings.mint.model, target.words, run.target.language)
    return run.resources.setdefault(model.fingerprint, model)


def _trained(pairs: Sequence[tuple[str, str]], model: str, vocabulary: pa.Table, language: Language) -> Similarity:
    if len(pairs) < 2:
        raise InputError("--name-pairs: no two of the pairs have as many words on both sides. Give one-word names.")
    if model == "whmm":
        return Whmm.train(pairs)
    sample = vocabulary["name"][:: 1 + len(vocabulary) // _SAMPLED_WORDS]
    return Logistic.train(pairs, [spelling(word, language) for word in sample.to_pylist()])


def _with_text(documents: DataFrame, stored: DataFrame) -> DataFrame:
    return documents.join(stored.select("doc", "text"), "doc", "inner")
