import numpy as np
import pytest

from crossnym.methods.fused.entities.rendering_order import commonest_first
from tests.methods.fused.inventories import apart, scored


def reordered(name, target, scores, topics=0.0):
    source = apart("en", "LOC", {name: 30, "Norway": 30})
    pairs = scored(source, target, [(name, rendering, score) for rendering, score in scores.items()])
    found = commonest_first(pairs, np.ones(len(scores), bool), np.broadcast_to(topics, len(scores)), source, target)
    return dict(zip(scores, found.tolist(), strict=True))


def test_sure_renderings_come_commonest_first():
    target = apart("zh", "LOC", {"卑尔根": 90, "贝尔根": 9, "伯根": 2})
    found = reordered("Bergen", target, {"伯根": 0.99, "贝尔根": 0.97, "卑尔根": 0.95})
    assert found == {"卑尔根": 0.99, "贝尔根": 0.97, "伯根": 0.95}


@pytest.mark.parametrize(("uses", "first"), [(22, "卑尔根"), (21, "伯根")])
def test_a_less_sure_rendering_comes_first_if_it_is_so_much_commoner(uses, first):
    # The odds are 9 and 1.72, and (9 / 1.72) ** (1 / 0.7) is 10.7.
    target = apart("zh", "LOC", {"伯根": 2, "卑尔根": uses})
    found = reordered("Bergen", target, {"伯根": 0.9, "卑尔根": 0.632})
    assert max(found, key=found.get) == first


def test_a_commoner_word_whose_articles_are_on_other_topics_stays_second():
    target, scores = apart("zh", "LOC", {"卑尔根": 30, "港城": 900}), {"卑尔根": 0.99, "港城": 0.95}
    assert reordered("Bergen", target, scores, [0.6, 0.2]) == scores
    assert reordered("Bergen", target, scores, [0.6, 0.5]) == {"卑尔根": 0.95, "港城": 0.99}


def test_a_found_string_does_not_count_its_uses_inside_a_longer_rendering():
    target = apart("zh", "ORG", {"种子库中心": 6, "种子库": 8}, found=["种子库"])
    assert reordered("Seed Bank", target, {"种子库中心": 0.95, "种子库": 0.97}) == {"种子库中心": 0.97, "种子库": 0.95}


@pytest.mark.parametrize(("name", "first"), [("Seed Bank", "种子库"), ("Norway Seed Bank", "挪威种子库")])
def test_a_rendering_behind_a_place_counts_for_the_bare_one_unless_the_source_names_a_place(name, first):
    target = apart("zh", "LOC", {"挪威": 99, "挪威种子库": 20, "种子库": 5})
    found = reordered(name, target, {"挪威种子库": 0.99, "种子库": 0.98})
    assert max(found, key=found.get) == first
