import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from crossnym.kernels.ragged import offsets_of
from crossnym.kernels.trie import code_points
from crossnym.kernels.vocabulary import Vocabulary


def numbered(vocabulary, words):
    offsets = offsets_of(np.array(list(map(len, words)), np.int64))
    return vocabulary.ids(code_points("".join(words)), offsets[:-1].copy(), offsets[1:].copy()).tolist()


@given(st.lists(st.lists(st.text("ab\0名😀", max_size=3))))
def test_words_are_numbered_as_a_dictionary_would_number_them(batches):
    vocabulary, expected = Vocabulary(), {}
    for words in batches:
        assert numbered(vocabulary, words) == [expected.setdefault(word, len(expected)) for word in words]
    assert vocabulary.words == list(expected)


def test_ids_hold_as_the_table_grows_past_the_point_where_hashes_collide():
    vocabulary, words = Vocabulary(), [f"{number:06}" for number in range(200_000)]
    assert numbered(vocabulary, words) + numbered(vocabulary, words) == 2 * list(range(len(words)))


def test_each_word_is_described_once():
    vocabulary, asked = Vocabulary(), []

    def lengths(words):
        asked.extend(words)
        return np.array(list(map(len, words)), int)

    for words in (["a", "bb", "a"], ["bb", "cccc"]):
        numbered(vocabulary, words)
        table = vocabulary.table(lengths, lengths)
    assert (table.tolist(), asked) == ([1, 2, 4], ["a", "bb", "cccc"])


def test_a_method_describes_each_word_once_too():
    vocabulary, asked = Vocabulary(), []

    class Describer:
        def lengths(self, words):
            asked.extend(words)
            return np.array(list(map(len, words)), int)

        def zeros(self, words):
            return np.zeros(len(words), int)

    describer = Describer()
    for words in (["a", "bb"], ["bb", "cccc"]):
        numbered(vocabulary, words)
        tables = [vocabulary.table(own, own).tolist() for own in (describer.lengths, describer.zeros)]
    assert (tables, asked) == ([[1, 2, 4], [0, 0, 0]], ["a", "bb", "cccc"])
