import numpy as np
import pytest

from crossnym.kernels.ragged import Ragged, offsets_of
from crossnym.languages import language
from crossnym.models.word_alignment import learn_dictionary, translation_table


def table(pairs, model_1, hmm):
    sides = [Ragged(offsets_of([len(row) for row in rows]), np.concatenate(rows)) for rows in zip(*pairs, strict=True)]
    rows, columns, values = translation_table(*sides, model_1, hmm)
    return dict(zip(zip(rows.tolist(), columns.tolist(), strict=True), values, strict=True))


def test_one_round_of_model_1():
    # Word 0 gets a third of targets 0 and 1 from the first pair, and half of target 0 from the second. 2 is empty.
    expected = {(0, 0): 5 / 7, (0, 1): 2 / 7, (1, 0): 1 / 2, (1, 1): 1 / 2, (2, 0): 5 / 7, (2, 1): 2 / 7}
    assert table([([0, 1], [0, 1]), ([0], [0])], 1, 0) == pytest.approx(expected)


def test_the_hmm_tells_apart_by_their_order_two_words_that_always_come_together():
    random = np.random.default_rng(0)
    pairs = [(words, words) for words in (random.permutation(8)[:4] for _ in range(60))] + [([1, 8, 9], [1, 8, 9])]
    assert table(pairs, 5, 0)[8, 8] == pytest.approx(table(pairs, 5, 0)[8, 9])
    assert table(pairs, 5, 5)[8, 8] > 0.95


def test_inflected_forms_are_pooled_under_the_commonest_and_stop_words_are_left_out():
    lines = ["the cat|кошка", "the cat sleeps|кошка спит", "cats|кошки", "the dog sleeps|собака спит", "the dog|собака"]
    sentences = [tuple(side.split() for side in line.split("|")) for line in lines]
    entries = learn_dictionary(sentences, language("en"), language("ru"))
    assert [entry[:2] for entry in entries if entry.weight > 0.9] == [
        ("cat", "кошка"),
        ("dog", "собака"),
        ("sleeps", "спит"),
    ]
    assert "the" not in {entry.source for entry in entries}
