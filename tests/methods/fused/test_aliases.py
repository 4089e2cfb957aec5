import pytest

from tests.methods.fused.inventories import grouped, inventory


@pytest.mark.parametrize(
    ("code", "kind", "names"),
    [
        ("en", "LOC", ["U.S.", "US", "United States"]),
        ("en", "ORG", ["CTC", "Centre for Tea Control and Grading"]),
        ("en", "ORG", ["Veltora", "Veltora Inc."]),
        ("en", "PER", ["Dibelo", "Marta Dibelo", "Marta K. Dibelo"]),
        ("en", "PER", ["Gao", "Gao Wenlan"]),
        ("zh", "PER", ["奥巴马", "贝拉克·奥巴马"]),
        ("zh", "ORG", ["北大西洋公约组织", "北约"]),
        ("zh", "LOC", ["卑尔根", "卑尔根市"]),
    ],
)
def test_forms_that_share_documents_are_one_entity(code, kind, names):
    found = inventory(code, dict.fromkeys(names, kind), [names] * 3)
    assert grouped(found.names, found.aliases.entity) == [sorted(names)]


def test_two_people_who_share_a_surname_stay_two():
    names = dict.fromkeys(["Okafar", "Simon Okafar", "Ada Okafar"], "PER")
    found = inventory("en", names, [["Okafar", "Simon Okafar"]] * 3 + [["Okafar", "Ada Okafar"]] * 2)
    assert grouped(found.names, found.aliases.entity) == [["Ada Okafar"], ["Okafar"], ["Simon Okafar"]]
    assert len(set(found.aliases.family)) == 1


def test_a_surname_goes_with_its_main_bearer():
    names = dict.fromkeys(["Okafar", "Simon Okafar", "Ada Okafar"], "PER")
    found = inventory("en", names, [["Okafar", "Simon Okafar"]] * 9 + [["Okafar", "Ada Okafar"]])
    assert grouped(found.names, found.aliases.entity) == [["Ada Okafar"], ["Okafar", "Simon Okafar"]]


@pytest.mark.parametrize(
    ("names", "expected"),
    [
        (["Okafar", "Simon Okafar"], [["Okafar", "Simon Okafar"]]),
        (["Simon", "Simon Okafar"], [["Simon"], ["Simon Okafar"]]),
    ],
)
def test_only_a_surname_goes_with_a_bearer_whom_it_never_meets(names, expected):
    found = inventory("en", dict.fromkeys(names, "PER"), [[name] for name in names] * 3)
    assert grouped(found.names, found.aliases.entity) == expected


def test_an_abbreviation_needs_more_shared_documents_than_an_acronym():
    names = dict.fromkeys(["北大西洋公约组织", "北约"], "ORG")
    found = inventory("zh", names, [list(names)] + [["北大西洋公约组织"]] * 9)
    assert len(set(found.aliases.entity)) == 2


def test_an_acronym_is_spelled_out_by_the_name_that_it_occurs_with():
    names = dict.fromkeys(["WSA", "Water Sports Academy", "World Seed Alliance"], "ORG")
    found = inventory("en", names, [["WSA", "World Seed Alliance"], ["Water Sports Academy"]])
    assert found.names[found.aliases.long_form[found.names.index("WSA")]] == "World Seed Alliance"
    assert len(set(found.aliases.entity)) == 2


@pytest.mark.parametrize("names", [["挪威", "挪威渔业部"], ["国会", "国家种子委员会"]])
def test_a_name_inside_another_is_no_abbreviation_of_it(names):
    found = inventory("zh", dict.fromkeys(names, "ORG"), [names] * 3)
    assert len(set(found.aliases.entity)) == 2


def entity_of(side, name):
    return sorted(
        own
        for own, entity in zip(side.names, side.aliases.entity, strict=True)
        if entity == side.aliases.entity[side.names.index(name)]
    )


def bodies(home_documents, placed):
    """Water Board stands alone 40 times, and otherwise together with its name after some place."""
    types = {"Water Board": "ORG"} | dict.fromkeys(placed, "LOC") | {f"{place} Water Board": "ORG" for place in placed}
    documents = [["Water Board", f"{place} Water Board"] for place, count in placed.items() for _ in range(count)]
    documents += [[place] for place in placed for _ in range(10)] + [["Norland"]] * home_documents
    return inventory("en", types, documents + [["Water Board"]] * 40)


def test_a_body_without_a_place_is_that_of_the_country_that_the_news_comes_from():
    side = bodies(50, {"Norland": 4, "Velia": 3, "Ostia": 2})
    assert entity_of(side, "Water Board") == ["Norland Water Board", "Water Board"]
    assert not side.aliases.is_shared.any()


def test_a_body_that_every_country_has_is_no_ones_where_the_news_has_no_home():
    side = bodies(0, {"Norland": 7, "Velia": 3, "Ostia": 2})
    assert entity_of(side, "Water Board") == ["Water Board"]
    assert [side.names[i] for i in side.aliases.is_shared.nonzero()[0]] == ["Water Board"]


@pytest.mark.parametrize(("meetings", "meant"), [(10, "Night Watch"), (30, "Norland Wire")])
def test_an_acronym_goes_by_its_definition_unless_it_far_more_often_meets_another_name(meetings, meant):
    documents = [["NW", "Night Watch"]] * 3 + [["NW", "Norland Wire"]] * meetings
    side = inventory(
        "en", dict.fromkeys(("NW", "Night Watch", "Norland Wire"), "ORG"), documents, {"NW": "Night Watch"}
    )
    assert entity_of(side, "NW") == sorted(["NW", meant])
    assert side.spelled_out[side.names.index("NW")] == meant


def test_a_ruler_is_the_same_without_her_number_but_a_son_is_not_his_father():
    pairs = [["Queen Ilsabet", "Queen Ilsabet II"], ["Tom Brevin", "Tom Brevin II"]]
    side = inventory("en", {name: "PER" for pair in pairs for name in pair}, pairs * 3)
    assert grouped(side.names, side.aliases.entity) == [pairs[0], ["Tom Brevin"], ["Tom Brevin II"]]


def test_a_long_given_name_may_have_other_vowels_but_not_another_ending():
    names = ["Stanislav Brevin", "Stanyslav Brevin", "Stanislava Brevin"]
    side = inventory("en", dict.fromkeys(names, "PER"), [[name] for name in names])
    assert entity_of(side, names[0]) == names[:2]


def test_an_entity_is_led_by_its_commonest_settled_name():
    documents = [["卑尔根", "卑尔根市"]] * 2 + [["卑尔根市"]] * 5
    for found, leader in (((), "卑尔根市"), (("卑尔根市",), "卑尔根")):
        side = inventory("zh", dict.fromkeys(("卑尔根", "卑尔根市"), "LOC"), documents, found=found)
        assert {side.names[i] for i in side.aliases.leader} == {leader}
