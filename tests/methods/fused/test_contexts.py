import numpy as np
import pytest
from scipy import sparse

from crossnym.methods.fused.sides.contexts import matched_entities, postings_each, surroundings, unit_contexts
from crossnym.methods.fused.sides.profiles import Layout, company_rows, weighed
from tests.methods.fused.inventories import inventory

LAYOUT = Layout(words=2, names=3)
PROFILES = sparse.csr_array([[3.0, 4, 0, 0, 2], [4, 3, 0, 0, 1], [0, 1, 1, 2, 0]])


def test_neighbours_are_summed_by_matched_entity_and_the_unmatched_count_for_nothing():
    target = inventory("zh", {"卑尔根": "LOC", "卑尔根市": "LOC", "拉巴特": "LOC"}, [["卑尔根", "卑尔根市", "拉巴特"]])
    entities = matched_entities(target, sparse.csr_array([[1.0, 0, 0]]))
    assert entities.toarray().tolist() == [[1, 0, 0], [1, 0, 0], [0, 0, 0]]
    contexts = unit_contexts([PROFILES[:2], PROFILES[2:]], LAYOUT)
    assert contexts.toarray() == pytest.approx(np.array([[0.6, 0.8], [0.8, 0.6], [0, 1]]))
    expected = [[0.6, 0.8, 0, 0, 0], [0.8, 0.6, 0, 0, 0], [0, 1, 1, 0, 0]]
    assert surroundings(PROFILES, LAYOUT, entities).toarray() == pytest.approx(np.array(expected))


def test_an_index_of_many_terms_has_shorter_lists():
    assert [postings_each(terms, 100) for terms in (0, 100_000, 500_000, 10**8)] == [100, 100, 20, 1]


def test_company_is_compared_by_the_cosines_of_words_and_of_neighbours():
    rows = company_rows(PROFILES, LAYOUT).toarray()
    assert rows[1:] @ rows[0] == pytest.approx([0.96 + 1, 0.8])


@pytest.mark.parametrize(
    ("association", "expected"),
    [
        ("log-odds", np.log(3.5 * 5.5 / (1.5 * 1.5)) * np.log(4)),
        ("pmi", np.log(3 * 10 / 16) * np.log(4)),
        ("chi-square", 10 * 14**2 / 576),
    ],
)
def test_context_words_are_weighed_by_the_chosen_association(association, expected):
    # The first word's table is 3, 1, 1 and 5. The second is one that the dictionary lacks.
    counts, totals = sparse.csr_array([[3, 1, 0]]), np.array([4, 6, 0])
    found = weighed(counts, totals, Layout(2, 1), np.array([True, False]), association)
    assert found.toarray().ravel() == pytest.approx([expected, 0, 0])
