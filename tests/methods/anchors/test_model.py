from collections import Counter

import numpy as np
import pyarrow as pa
import pytest
from scipy import sparse

from crossnym.kernels.ragged import Ragged
from crossnym.kernels.similarity import block_similarity
from crossnym.languages import language
from crossnym.methods.anchors.model.compounds import affixes, affixes_in, compounds
from crossnym.methods.anchors.model.katakana import loan_words, transliterations
from crossnym.methods.anchors.model.roots import root_vectors
from crossnym.models.terms.balance import balanced, context_weights
from crossnym.models.terms.words import ADJACENT, APART, LINKED, neighbour_counts, occurrences, reader
from crossnym.models.transliteration import TransliterationModel

EN = language("en")


def test_content_words_know_what_stands_between_them():
    words = reader(EN)("Cancers of the lung tissue, 3 cells\nspread")
    assert words.stems == ["cancer", "lung", "tissu", "cell", "spread"]
    assert words.gaps == [APART, LINKED, ADJACENT, APART, APART]


def test_phrases_are_counted_near_each_other_but_not_inside_each_other_nor_across_documents():
    keys, gaps = ["a", "b", "c", "a b", "b c"], np.array([APART, LINKED, APART, ADJACENT, APART, ADJACENT])
    found = occurrences(pa.array(list("abca" + "bc")), gaps, pa.array(keys), " ")
    assert Counter(keys[at] for at in found.ids) == {"a": 2, "b": 2, "c": 2, "a b": 1, "b c": 1}
    counts = neighbour_counts(found, Ragged(np.array([0, 4, 6]), gaps), 2, 5).toarray()
    assert counts.tolist() == [[0, 2, 2, 1, 0], [2, 0, 2, 0, 0], [2, 2, 0, 1, 0], [1, 0, 1, 0, 0], [0, 0, 0, 0, 0]]


def test_log_likelihood_of_the_words_that_are_near_often_enough_and_more_often_than_by_chance():
    weights = context_weights(sparse.csr_array([[10, 2, 8]]), np.array([20, 2, 78]), "log-likelihood", 3)
    # a = b = c = 10, d = 70: 10 ln(10/4) + 2 × 10 ln(10/16) + 70 ln(70/64)
    assert weights.toarray()[0] == pytest.approx([6.03569, 0, 0], abs=1e-5)


def test_anchor_points_gain_what_the_other_elements_lose():
    vectors = sparse.csr_array([[5.0, 20, 30, 1], [0, 2, 3, 0], [4, 0, 0, 0], [4, 0, 9, 0]])
    found = balanced(vectors, np.array([True, False, False, False]), 6).toarray()
    assert found.tolist() == [[11, 18, 28, -1], [0, 2, 3, 0], [4, 0, 0, 0], [10, 0, 3, 0]]


@pytest.mark.parametrize(
    ("word", "code", "affix"),
    [
        ("psychology", "en", "-logy"),
        ("psychologie", "fr", "-logie"),
        ("Leucocyte", "fr", "leuc-"),
        ("oesophagien", "fr", "oesophag-"),
        ("bronchite", "fr", "-ite"),
        ("électrolyse", "fr", "-lyse"),
        ("thermomètre", "fr", "-metre"),
        ("pathogène", "fr", "-gene"),
        ("streptocoque", "fr", "-coque"),
        ("logorrhée", "fr", "-rrhee"),
    ],
)
def test_affixes_in_english_and_french(word, code, affix):
    assert affix in affixes_in(word, language(code))
    assert len(affixes(language(code))) > 600


def test_an_affix_that_is_too_productive_marks_no_compound():
    words = ["awake", "awake", "aware", "hydrant", "wheel", "hydrant wheel"]
    assert compounds(words, language("en"), 3) == {"awake", "aware", "hydrant"}
    assert compounds(words, language("en"), 2) == {"hydrant"}


def test_katakana_words_are_paired_with_the_word_that_sounds_most_like_them():
    pytest.importorskip("fugashi")
    assert loan_words([("Radio", "ラジオ"), ("ice cream", "アイス"), ("dog", "犬")]) == [("radio", "ラジオ")]
    sources, targets = (
        ["house", "Alexander", "Washington", "Washingtonians"],
        ["家", "ワシントン", "アレクサンダー", "タバコ"],
    )
    assert sorted(transliterations(sources, targets, TransliterationModel.shipped("en-ja"))) == [(1, 2), (2, 1)]


def test_roots_translate_a_compound_that_the_dictionary_lacks():
    pairs = [("geology", "地学"), ("hydrogen", "水素"), ("hydrate", "水"), ("biology", "生学"), ("biogen", "生素")]
    targets = ["地学", "水学", "生素", "水素"]
    scores = block_similarity("cosine", *root_vectors(["hydrology"], targets, pairs, EN, language("zh")))
    assert targets[scores.argmax()] == "水学"
