"""The steps from names to who is meant, on cases that can be followed by hand."""

import numpy as np
from hypothesis import given
from hypothesis import strategies as st
from scipy import sparse

from crossnym.methods.fused.entities.matching import of_one_generation
from crossnym.methods.fused.entities.resolution import Mentions, antecedents, outermost
from crossnym.models.names.linker import ENDS_A_NAME
from tests.methods.fused.inventories import apart, grouped, inventory, scored

LONGER = {0: {1, 2}, 3: {2}}


@given(st.lists(st.tuples(st.integers(0, 2), st.integers(0, 3), st.sampled_from([0, 0, 0, 1, 2])), max_size=20))
def test_a_mention_follows_the_nearest_fuller_name_of_its_article(rows):
    rows = sorted(rows, key=lambda row: row[0])

    def expected(at):
        article, name, inside = rows[at]
        fuller = [
            place
            for place, (other, own, how) in enumerate(rows)
            if other == article and (own == name if how == ENDS_A_NAME else own in LONGER.get(name, ()))
        ]
        return -1 if inside or not fuller else max((place for place in fuller if place < at), default=fuller[0])

    longer = sparse.csr_array(np.array([[long in LONGER.get(short, ()) for long in range(4)] for short in range(4)]))
    mentions = Mentions(*np.array(rows, np.int64).reshape(-1, 3).T)
    assert antecedents(mentions, longer).tolist() == list(map(expected, range(len(rows))))


def test_a_mention_inside_another_is_dropped():
    articles, starts, ends = np.array([[0, 0, 0, 1], [3, 0, 7, 1], [6, 6, 9, 2]])
    assert outermost(articles, starts, ends).tolist() == [1, 2, 3]


def test_a_son_and_an_acronym_are_entities_of_their_own():
    types = dict.fromkeys(["Piet Lark", "Piet Lark Jr.", "Lark"], "PER") | dict.fromkeys(["LARK", "P&L", "P.L."], "ORG")
    side = inventory("en", types, [["Piet Lark", "Lark"]] * 9 + [list(types)])
    assert grouped(list(side.names), side.aliases.entity) == [
        ["LARK"],
        ["Lark", "Piet Lark"],
        ["P&L"],
        ["P.L."],
        ["Piet Lark Jr."],
    ]


def test_a_son_does_not_take_his_better_known_fathers_rendering():
    source, target = (
        apart("en", "PER", {"Piet Lark": 9, "Piet Lark Jr.": 2}),
        apart("zh", "PER", {"皮特·拉克": 9, "小皮特·拉克": 1}),
    )
    pairs = scored(source, target, [(name, own, 0.9) for name in source.names for own in ("皮特·拉克", "小皮特·拉克")])
    assert of_one_generation(pairs, source, target).tolist() == [True, False, False, True]
