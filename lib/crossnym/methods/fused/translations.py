"""What translates what, before any pair of names is scored: by a dictionary, and by what the corpora teach."""

from typing import NamedTuple

import numpy as np
import pyarrow as pa
from scipy import sparse

from crossnym.corpus.contexts import names_of, senses, senses_by, vocabulary_of
from crossnym.corpus.needs import with_dictionary
from crossnym.corpus.resources import dictionary
from crossnym.corpus.run import Corpus, Run
from crossnym.engine.lazy import Lazy, both, derive
from crossnym.engine.stored import on_driver
from crossnym.kernels.similarity import scaled_rows
from crossnym.kernels.topk import Cells
from crossnym.languages import Language
from crossnym.methods.fused.candidates.by_dictionary import DictionaryIndex
from crossnym.methods.fused.candidates.word_learning import name_words
from crossnym.methods.fused.sides.both_sides import Translations, word_translation
from crossnym.methods.fused.stages.words import Tables, learn_words
from crossnym.models.anatomy import parts
from crossnym.models.dictionary import Dictionary, Entry
from crossnym.models.phrases import Glossary
from crossnym.models.places import place_names
from crossnym.models.senses import Senses
from crossnym.models.transliteration import TransliterationModel

_WORTH_OF_A_MINED_WORD = 0.9


class Known(NamedTuple):
    dictionary: Lazy[DictionaryIndex]
    translations: Lazy[Translations]


def known_translations(
    run: Run, corpora: tuple[Corpus, Corpus], model: Lazy[TransliterationModel], window: Lazy[int | None]
) -> Known:
    """Languages that bring a full dictionary need learn nothing. For the rest, a user's is added to."""
    source, target = vocabularies = vocabulary_of(corpora[0]), vocabulary_of(corpora[1])
    languages, is_bundled = (run.source.language, run.target.language), with_dictionary(run.settings.languages)
    if is_bundled:
        listed = derive(word_translation, senses(run, source, target))
        return Known(derive(DictionaryIndex.of, dictionary(run)), derive(Translations, listed))
    words = dictionary(run, derive(_first_entries, *languages, target, names_of(corpora[1])))
    of_user = senses(run, source, target) if run.settings.dictionary else None
    listed = derive(_listed, words, source, target, of_user)

    def tables(at: int) -> Lazy[Tables]:
        corpus = corpora[at]
        return derive(Tables, corpus.documents, corpus.texts, vocabularies[at], names_of(corpus), languages[at])

    mined = on_driver(run.stage(learn_words, both(tables(0), tables(1)), listed, model, window))
    return Known(derive(DictionaryIndex.of, words), derive(_with_mined, listed, mined, both(source, target), languages))


def _first_entries(source: Language, target: Language, words: pa.Table, names: pa.Table) -> list[Entry]:
    """Take the words that are usual in names, the countries, and the loans among the target's `words` and `names`."""
    tokens = {*words["word"].to_pylist(), *(part for name in names["name"].to_pylist() for part in parts(name))}
    loans = sorted({pair for token in tokens for pair in target.origins(token)})
    return [
        *(Entry(word, rendering) for word, rendering, _ in name_words(source, target)),
        *place_names(source, target),
        *(Entry(origin, word, is_name=origin[0].isupper()) for origin, word in loans),
    ]


def _listed(words: Dictionary, source: pa.Table, target: pa.Table, _: Senses | None) -> sparse.csr_array:
    """The user's own senses are asked for first, since a dictionary that fits neither corpus is then refused."""
    return word_translation(senses_by(words, source, target))


def _with_mined(
    listed: sparse.csr_array, mined: pa.Table, words: tuple[pa.Table, pa.Table], languages: tuple[Language, Language]
) -> Translations:
    sources, targets, is_name, weights, is_sure = (column.to_numpy() for column in mined.columns)
    both_ways = listed + sparse.csr_array((weights[~is_name], (sources[~is_name], targets[~is_name])), listed.shape)
    sure, glossary = is_sure & ~is_name, Glossary()
    own, theirs = (
        [language.compounding.phrase_of_stem(word, language) for word in side["word"].take(ids).to_pylist()]
        for side, ids, language in zip(words, (sources[sure], targets[sure]), languages, strict=True)
    )
    for word, translation in zip(own, theirs, strict=True):
        glossary.setdefault(word, {})[translation] = _WORTH_OF_A_MINED_WORD
    names = Cells(sources[is_name], targets[is_name], np.where(is_sure, 1, weights / 2)[is_name])
    return Translations(scaled_rows(both_ways, both_ways.sum(axis=1)), glossary, names)
