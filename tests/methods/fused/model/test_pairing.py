import numpy as np
import pytest

from crossnym.methods.fused.model import pairing
from tests.methods.fused.model.inventories import grouped, inventory


def scored(source, target, rows):
    sources, targets, scores, *full = zip(*rows, strict=True)
    ids = [source.names.index(name) for name in sources], [target.names.index(name) for name in targets]
    return pairing.Scored(*map(np.array, (*ids, scores, full[0] if full else [True] * len(rows))))


def apart(code, kind, counts):
    return inventory(
        code, dict.fromkeys(counts, kind), [[name] for name, count in counts.items() for _ in range(count)]
    )


def test_three_renderings_of_one_name_come_commonest_first():
    source, target = apart("en", "PER", {"Putin": 5}), apart("zh", "PER", {"普京": 9, "普丁": 3, "普亭": 2})
    pairs = scored(source, target, [("Putin", "普亭", 0.99), ("Putin", "普丁", 0.85), ("Putin", "普京", 0.9)])
    assert pairing.allowed(pairs, source, target).all()
    assert pairing.commonest_first(pairs, target).tolist() == [0.85, 0.9, 0.99]


def test_two_entities_that_are_both_matched_elsewhere_are_not_paired():
    source, target = apart("en", "LOC", {"Bergen": 2, "Rabat": 2}), apart("zh", "LOC", {"卑尔根": 2, "拉巴特": 2})
    pairs = scored(source, target, [("Bergen", "卑尔根", 0.9), ("Rabat", "拉巴特", 0.8), ("Bergen", "拉巴特", 0.7)])
    assert pairing.allowed(pairs, source, target).tolist() == [True, True, False]


@pytest.mark.parametrize(
    ("kind", "names", "entities"),
    [("LOC", ["Holland", "Netherlands"], 1), ("PER", ["Belanov", "Belanow"], 1), ("PER", ["Ann Lee", "Ang Li"], 2)],
)
def test_a_shared_translation_joins_entities_but_not_different_people(kind, names, entities):
    source, target = apart("en", kind, dict.fromkeys(names, 2)), apart("zh", kind, {"某名": 2})
    pairs = scored(source, target, [(name, "某名", 0.9) for name in names])
    assert len(grouped(source.names, pairing.entity_ids(pairs, source, target))) == entities


def test_a_partial_row_stands_in_only_for_a_missing_full_one():
    sources, full = np.array([0, 0, 1, 1, 1]), np.array([True, False, True, False, False])
    assert pairing.accepted(sources, np.array([0.6, 0.9, 0.4, 0.7, 0.8]), full, 0.5).tolist() == [0, 4]


def test_the_threshold_for_a_precision_is_the_lowest_that_is_expected_to_reach_it():
    scores = np.array([1.0, 0.9, 0.83, 0.5, 0.1])
    threshold = pairing.threshold_for(0.9, np.arange(5), scores, np.ones(5, bool))
    assert scores[scores >= threshold].tolist() == [1.0, 0.9, 0.83]
