import itertools
import math

import numpy as np
import pytest

from crossnym.languages import language
from crossnym.methods.mint.model.logistic import Logistic, features
from crossnym.methods.mint.model.name_words import name_words
from crossnym.methods.mint.model.spelling import LONGEST_WORD, letters, spelling, training_words
from crossnym.methods.mint.model.whmm import WIDEST_JUMP, Whmm
from crossnym.models.names import Recipe, finder
from crossnym.models.names.tokens import TYPES
from tests.models.planted_names import transliterated


def slots(source, target):
    room = np.empty(2000, np.int64)
    return room[: features(letters([source]).values, letters([target]).values, room)].tolist()


def test_the_features_of_a_pair_are_counted_as_in_the_paper():
    # Bias and length; 4 + 2 unigrams; 5 + 3 bigrams with edges; 7 pairs of unigrams and 12 of bigrams within reach.
    assert len(slots("abcd", "жз")) == len(set(slots("abcd", "жз"))) == 2 + 6 + 8 + 7 + 12
    weights = np.zeros(2**20, np.float32)
    weights[slots("abcd", "жз")] = 0.1
    assert Logistic(weights).log_odds(letters(["abcd"]), letters(["жз"])).item() == pytest.approx(3.5)


def test_letters_pair_up_to_two_places_apart():
    [pair] = set(slots("ab", "жз")) & set(slots("ca", "ыжы")) - set(slots("ca", "ыыы")) - set(slots("cc", "ыжы"))
    assert [pair in slots("a", "ы" * gap + "ж") for gap in range(5)] == [True, True, True, False, False]


def test_the_w_hmm_sums_over_all_alignments():
    model, source, target = Whmm.train(transliterated(50, 0)), "bak", "бук"
    s = [2 + model.source_alphabet.tolist().index(ord(letter)) for letter in source] + [0]
    t = [2 + model.target_alphabet.tolist().index(ord(letter)) for letter in target] + [0]

    def move(origin, to):
        row = model.jumps[s[origin]]
        return row[to - origin + WIDEST_JUMP] / sum(row[k - origin + WIDEST_JUMP] for k in range(4))

    total = sum(
        math.prod(move(path[j], path[j + 1]) * model.emissions[s[path[j + 1]], t[j - 1], t[j]] for j in range(4))
        for path in ((-1, *middle, 3) for middle in itertools.product(range(3), repeat=3))
    )
    chance = math.prod(model.bigrams[t[j - 1], t[j]] for j in range(4))
    assert model.log_odds(letters([source]), letters([target])).item() == pytest.approx(math.log(total / chance))
    np.testing.assert_allclose(model.emissions.sum(axis=2), 1)


@pytest.mark.parametrize("kind", [Logistic, Whmm])
def test_training_finds_a_planted_spelling(kind):
    pairs = transliterated(1550, 1)
    model, (sources, targets) = kind.train(pairs[50:]), zip(*pairs[:50], strict=True)
    odd = ["", "語", "ж" * LONGEST_WORD]
    odds = model.log_odds(letters(sources), letters([*targets, *odd]))
    assert np.isfinite(odds).all()
    assert np.mean(odds[:, :52].argmax(axis=1) == np.arange(50)) >= 0.96


def test_an_ending_of_ordinary_words_counts_against_a_word():
    pairs = transliterated(300, 1)
    source, target = pairs[0]
    plain, taught = (
        Logistic.train(pairs[1:], words).log_odds(letters([source]), letters([target, f"{target}щ"]))[0]
        for words in ([], [f"{word}щ" for _, word in pairs[1:]])
    )
    assert taught[0] - taught[1] > plain[0] - plain[1] + 1


@pytest.mark.parametrize(
    ("code", "word", "spelled"),
    [("en", "O'Brién", "obrien"), ("ru", "Йорк", "йорк"), ("kn", "ಪಾಜ್\u200cನ", "ಪಾಜ್ನ"), ("zh", "拜登", "baideng")],
)
def test_spellings(code, word, spelled):
    assert spelling(word, language(code)) == spelled


def test_longer_names_are_learned_from_word_by_word():
    pairs = [("Ivan Petrov", "Иван Петров"), ("Ivan", "Иван"), ("New York City", "Нью-Йорк")]
    assert training_words(pairs, language("en"), language("ru")) == [("ivan", "иван"), ("petrov", "петров")]


def test_name_words_are_the_tagged_ones_and_unknown_capitals_but_a_users_spans_are_final():
    text, found = "Вчера Иван Петров посетил Казань.", finder(Recipe.shipped(language("ru")))
    tokens = found.annotate([text, text], [None, [(6, 17, "PER")]])
    words = [(tokens.words[tokens.ids[at]], TYPES[kind]) for at, kind in zip(*name_words(tokens, found), strict=True)]
    assert words == [("Иван", "ANY"), ("Петров", "ANY"), ("Казань", "ANY"), ("Иван", "PER"), ("Петров", "PER")]
