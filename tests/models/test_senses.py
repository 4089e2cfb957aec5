import numpy as np
import pytest

from crossnym.models.senses import Senses


def test_the_papers_example_of_splitting_a_word_over_its_senses():
    pairs = [("a", "a1"), ("a", "a2"), ("b", "b1"), ("b", "absent"), ("absent", "a1")]
    senses = Senses.of(pairs, ["a", "b", "untranslated"], np.array([9, 9, 9]), ["a1", "a2", "b1"], np.array([4, 6, 1]))
    assert np.array([0.5, 0.7, 3.0]) @ senses.source == pytest.approx([0.2, 0.3, 0.7])


def test_target_words_are_split_the_same_way():
    senses = Senses.of([("a", "x"), ("b", "x")], ["a", "b"], np.array([1, 3]), ["x"], np.array([5]))
    assert np.array([2.0]) @ senses.target == pytest.approx([0.5, 1.5])
