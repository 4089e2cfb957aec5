from math import log

import numpy as np
import pytest
from scipy import sparse

from crossnym.methods.mint.model.article_similarity import Translations


def test_the_dot_product_is_the_papers_score_less_a_constant():
    model = Translations.of({("a", "x"): 0.75, ("a", "y"): 0.25, ("b", "y"): 1}, {"x": 5, "y": 2, "z": 3})
    source = model.source_vectors(sparse.csr_array([[2, 1]]))  # p(x | D_S) = 2/3 × 3/4 = 1/2
    targets = model.target_vectors(sparse.csr_array([[4, 0], [1, 2]]), np.array([4, 6]))
    papers = [log(1 / 2 + 0.25) / 2 + log(0.1) / 2, log(1 / 12 + 0.25) / 2 + log(1 / 6 + 0.1) / 2]
    assert (source @ targets.T).toarray()[0] + (log(0.25) + log(0.1)) / 2 == pytest.approx(papers)


def test_a_word_keeps_its_four_likeliest_translations_that_occur_and_ties_go_to_the_commonest():
    weights = {("a", target): 1.0 for target in "uvwxy"} | {("a", "z"): 2.0, ("a", "absent"): 9.0}
    model = Translations.of(weights, {"u": 1, "v": 2, "w": 3, "x": 4, "y": 5, "z": 1})
    found = dict(zip(model.target_words.to_pylist(), model.probabilities.toarray()[0], strict=True))
    assert found == pytest.approx({"z": 0.4, "y": 0.2, "x": 0.2, "w": 0.2, "v": 0, "u": 0})
