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


def test_an_acronym_is_spelled_out_by_the_name_that_it_occurs_with():
    names = dict.fromkeys(["WSA", "Water Sports Academy", "World Seed Alliance"], "ORG")
    found = inventory("en", names, [["WSA", "World Seed Alliance"], ["Water Sports Academy"]])
    assert found.names[found.aliases.long_form[found.names.index("WSA")]] == "World Seed Alliance"
    assert len(set(found.aliases.entity)) == 2


@pytest.mark.parametrize("names", [["挪威", "挪威渔业部"], ["国会", "国家种子委员会"]])
def test_a_name_inside_another_is_no_abbreviation_of_it(names):
    found = inventory("zh", dict.fromkeys(names, "ORG"), [names] * 3)
    assert len(set(found.aliases.entity)) == 2
