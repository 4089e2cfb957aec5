import numpy as np
import pytest

from crossnym.methods.fused.entities import matching
from crossnym.methods.fused.entities.matching import of_one_generation, with_whole_strings, without_places_for_bodies
from tests.methods.fused.inventories import apart, scored


def test_two_entities_that_are_both_matched_elsewhere_are_not_paired():
    source, target = apart("en", "LOC", {"Bergen": 2, "Rabat": 2}), apart("zh", "LOC", {"卑尔根": 2, "拉巴特": 2})
    pairs = scored(source, target, [("Bergen", "卑尔根", 0.9), ("Rabat", "拉巴特", 0.8), ("Bergen", "拉巴特", 0.7)])
    assert matching.allowed(pairs, source, target).tolist() == [True, True, False]


def test_a_partial_row_stands_in_only_for_a_missing_full_one():
    sources, full = np.array([0, 0, 1, 1, 1]), np.array([True, False, True, False, False])
    assert matching.accepted(sources, np.array([0.6, 0.9, 0.4, 0.7, 0.8]), full, 0.5).tolist() == [0, 4]


def test_a_partial_row_must_be_surer_than_a_full_one():
    # The root of 0.6 is 0.775.
    scores, full = np.array([0.61, 0.77, 0.78]), np.array([True, False, False])
    assert matching.accepted(np.arange(3), scores, full, 0.6).tolist() == [0, 2]


def test_the_threshold_for_a_precision_is_the_lowest_that_is_expected_to_reach_it():
    scores = np.array([1.0, 0.9, 0.83, 0.5, 0.1])
    threshold = matching.threshold_for(0.9, np.arange(5), scores, np.ones(5, bool))
    assert scores[scores >= threshold].tolist() == [1.0, 0.9, 0.83]


def test_a_sure_pair_may_share_its_target_with_another_entity():
    source, target = apart("en", "LOC", {"Holland": 2, "Netherlands": 2}), apart("zh", "LOC", {"荷兰": 9, "霍兰": 2})
    rows = [("Netherlands", "荷兰", 0.99), ("Holland", "霍兰", 0.95), ("Holland", "荷兰", 0.9)]
    assert matching.allowed(scored(source, target, rows), source, target).all()


def test_a_further_rendering_must_be_surer_than_the_first():
    # 0.6 to the power 0.15 is 0.926.
    scores = np.array([0.95, 0.93, 0.92, 0.61, 0.6])
    assert matching.accepted(np.array([0, 0, 0, 1, 1]), scores, np.ones(5, bool), 0.6).tolist() == [0, 1, 3]


def test_a_hyphen_gives_way_to_a_dot_and_a_misprint_to_the_best_rendering():
    source = apart("en", "PER", {"Ana Brevin": 9})
    target = apart("zh", "PER", {"安娜·布雷文": 1, "安娜-布雷文": 5, "安娜·布雷温": 2, "阿娜·布雷文": 3})
    pairs = scored(
        source, target, [("Ana Brevin", name, 0.99 if name == "安娜·布雷文" else 0.9) for name in target.names]
    )
    kept = matching.without_misprints(pairs, matching.without_twins(pairs, target), target)
    assert {target.names[j] for j in pairs.targets[kept]} == {"安娜·布雷文", "阿娜·布雷文"}


def test_a_hyphen_does_not_give_way_to_a_space():
    source, target = apart("en", "LOC", {"Low Mere": 9}), apart("fr", "LOC", {"Basse-Mare": 50, "Basse Mare": 3})
    pairs = scored(source, target, [("Low Mere", name, 0.99) for name in target.names])
    assert matching.without_twins(pairs, target).all()


def test_renderings_that_differ_only_in_capitals_are_one_row():
    source = apart("en", "LOC", {"Low Mere": 9, "Mere": 9})
    target = apart("fr", "LOC", {"Basse Mare": 8, "BASSE MARE": 3, "basse mare": 20, "Mare-Basse": 4})
    scores = {"Basse Mare": 0.55, "BASSE MARE": 0.97, "basse mare": 0.95, "Mare-Basse": 0.93}
    pairs = scored(source, target, [*(("Low Mere", *own) for own in scores.items()), ("Mere", "basse mare", 0.7)])
    pairs, kept = matching.in_one_case(pairs, np.ones(5, bool), target)
    rows = [(target.names[j], score) for j, score in zip(pairs.targets[kept], pairs.scores[kept], strict=True)]
    assert rows == [("Basse Mare", 0.97), ("Mare-Basse", 0.93), ("basse mare", 0.7)]


@pytest.mark.parametrize(
    ("name", "scores", "expected"),
    [
        ("Tarnova", {"Тарнова": 0.99, "Тарновы": 0.95}, {"Тарнова": 0.99}),
        ("Tarnova", {"Тарнова": 0.5, "Тарновы": 0.9}, {"Тарнова": 0.9}),
        ("Tarnova", {"Тарнов": 0.7, "Тарнова": 0.9}, {"Тарнова": 0.9}),
        ("Tarnov", {"Тарнов": 0.7, "Тарнова": 0.9}, {"Тарнов": 0.9}),
        ("Low Mere", {"Нижнее озеро": 0.9, "Нижнего озера": 0.95}, {"Нижнее озеро": 0.95}),
        ("Sonny", {"Соня": 0.5, "Сони": 0.9}, {"Сони": 0.9}),
        ("Tarnovo", {"Тарнов": 0.85, "Тарнову": 0.9}, {"Тарнову": 0.9}),
        ("Tarnov", {"Тарнов": 0.97, "Тарноу": 0.95}, {"Тарнов": 0.97, "Тарноу": 0.95}),
    ],
)
def test_a_rendering_and_its_inflected_form_are_one_row(name, scores, expected):
    source, target = apart("en", "LOC", {name: 9}), apart("ru", "LOC", dict.fromkeys(scores, 9))
    pairs = scored(source, target, [(name, *own) for own in scores.items()])
    pairs, kept = matching.in_one_form(pairs, np.ones(2, bool), source, target)
    assert dict(zip(target.names.take(pairs.targets[kept]), pairs.scores[kept], strict=True)) == expected


@pytest.mark.parametrize(
    ("name", "code", "rendering", "expected"),
    [
        ("Zenith S3", "fr", "Zenith S3", "full"),
        ("Zenith S3", "fr", "Zenith S10", None),
        ("Zenith S", "fr", "Zenith S10", None),
        ("Zenith S3", "fr", "Zenith S", "partial"),
        ("ZS350", "fr", "ZS", "partial"),
        ("Expo 24", "fr", "Expo 2024", "full"),
        ("Group of 9", "zh", "九国集团", "full"),
        ("Zenith V", "fr", "Zenith 5", "full"),
    ],
)
def test_a_rendering_has_the_number_of_its_name(name, code, rendering, expected):
    source, target = apart("en", "ORG", {name: 9}), apart(code, "ORG", {rendering: 9})
    pairs = scored(source, target, [(name, rendering, 0.95)])
    pairs, kept = matching.with_their_numbers(pairs, np.ones(1, bool), source, target)
    assert (None if not kept[0] else "full" if pairs.full[0] else "partial") == expected


def test_renderings_that_add_a_country_add_the_same_one():
    source = apart("en", "ORG", {"Tide Office": 9})
    offices = {"挪威潮汐局": 0.97, "挪威潮汐办公室": 0.94, "智利潮汐局": 0.96, "潮汐局": 0.95}
    kinds = {"挪威": "LOC", "智利": "LOC"} | dict.fromkeys(offices, "ORG")
    target = apart("zh", kinds, dict.fromkeys(kinds, 10))
    pairs = scored(source, target, [("Tide Office", *office) for office in offices.items()])
    assert matching.of_one_place(pairs, np.ones(4, bool), source, target).tolist() == [True, True, False, True]


def test_a_person_does_not_take_the_name_of_a_place():
    types = {"Ana Brevin": "PER", "Norway": "LOC", "Tom Bergen": "PER", "Bergen": "LOC"}
    source, target = apart("en", types, dict.fromkeys(types, 2)), apart("zh", "LOC", {"挪威": 9, "卑尔根": 2})
    rows = [
        ("Norway", "挪威", 0.8),
        ("Ana Brevin", "挪威", 0.9),
        ("Bergen", "卑尔根", 0.9),
        ("Tom Bergen", "卑尔根", 0.7),
    ]
    assert matching.without_places_for_people(scored(source, target, rows), source).tolist() == [
        True,
        False,
        True,
        True,
    ]


def test_a_string_that_only_stands_inside_another_hands_its_score_on():
    source = apart("en", "ORG", {"Norcore": 3})
    for count, expected in ((12, [0, 0.7]), (13, [0.4, 0.3])):
        target = apart("zh", "ORG", {"中远芯": 12, "远芯": count}, found=("远芯",))
        pairs = scored(source, target, [("Norcore", "远芯", 0.4), ("Norcore", "中远芯", 0.3)])
        assert with_whole_strings(pairs, target).scores.tolist() == pytest.approx(expected)


def test_a_team_that_is_named_after_a_place_does_not_take_the_rendering_of_that():
    source = apart("en", {"Velia": "LOC", "Velia Tech": "ORG"}, {"Velia": 20, "Velia Tech": 5})
    target = apart("zh", "LOC", {"维利亚": 9, "维利亚理工": 3})
    rows = [("Velia", "维利亚", 0.9), ("Velia Tech", "维利亚", 0.9), ("Velia Tech", "维利亚理工", 0.7)]
    kept = without_places_for_bodies(scored(source, target, rows), np.zeros(3, bool), source, target)
    assert kept.tolist() == [True, False, True]


def test_a_body_keeps_its_rendering_when_the_place_is_only_short_for_it():
    source = apart("en", {"Velia": "LOC", "Velia Tech": "ORG"}, {"Velia": 20, "Velia Tech": 5})
    for kind, score, is_entry in (("ORG", 0.9, False), ("LOC", 0.99, False), ("LOC", 0.9, True)):
        target = apart("zh", kind, {"维利亚理工": 3})
        pairs = scored(source, target, [("Velia", "维利亚理工", 0.9), ("Velia Tech", "维利亚理工", score)])
        assert without_places_for_bodies(pairs, np.array([False, is_entry]), source, target).all()


def test_a_target_with_the_mark_of_a_son_is_not_the_father_of_one():
    source = apart("en", "PER", {"Tom Brevin": 3, "Brevin Jr.": 5, "Ana Lind": 3})
    target = apart("zh", "PER", {"小布雷文": 9, "小林": 3})
    rows = [("Tom Brevin", "小布雷文", 0.9), ("Brevin Jr.", "小布雷文", 0.9), ("Ana Lind", "小林", 0.7)]
    assert of_one_generation(scored(source, target, rows), source, target).tolist() == [False, True, True]


def test_capitals_and_accents_do_not_make_a_surname_another_one():
    names = ["Marek Zoric", "Marek ZORIC", "Marek Žorić", "Marek Sorrell"]
    source, target = apart("en", "PER", dict.fromkeys(names, 3)), apart("zh", "PER", {"马雷克·佐里奇": 9})
    rows = [(name, "马雷克·佐里奇", score) for name, score in zip(names, (0.99, 0.9, 0.9, 0.9), strict=True)]
    assert matching.without_look_alikes(scored(source, target, rows), source, target).tolist() == [True] * 3 + [False]
