import pytest

from crossnym.errors import InputError
from crossnym.languages import language
from crossnym.output.lexicon_text import Pair
from crossnym.readers.name_lists import read_names
from crossnym.screening.in_lexicon import LexiconIndex
from crossnym.screening.queries import Query, is_same_person, loosely

LANGUAGES = language("en"), language("zh")
INDEX = LexiconIndex(
    [
        Pair("Evgeny Volkanov", "叶夫根尼·沃尔卡诺夫", "PER", 0.99, "full", 9, 9, "1"),
        Pair("Veltora", "维尔托拉", "ORG", 0.9, "full", 9, 9, "2"),
    ],
    LANGUAGES,
)


def targets(typed):
    return [answer.row.target for answer in INDEX.respelled(Query.of(typed, LANGUAGES[0]))]


@pytest.mark.parametrize(("one", "other"), [("Yevgeniy", "Evgeny"), ("Aleksey", "Alexei"), ("Mikhail", "Mihail")])
def test_romanisations_meet(one, other):
    assert loosely(one) == loosely(other)


@pytest.mark.parametrize("typed", ["VOLKANOV, Yevgeniy Petrovich", "Evgenii P. Volkanov", "Volkanoff, Evgeny"])
def test_a_person_is_found_as_lists_spell_people(typed):
    assert targets(typed) == ["叶夫根尼·沃尔卡诺夫"]


@pytest.mark.parametrize("typed", ["VOLKANOV, Boris Petrovich", "VOLKANOVA, Evgeniya", "VOLKONIN, Evgeny"])
def test_a_namesake_or_a_look_alike_is_not_the_person(typed):
    assert targets(typed) == []


@pytest.mark.parametrize("typed", ["VELTORA LLC", "Veltora Co., Ltd.", "PJSC Veltora"])
def test_a_legal_form_does_not_count(typed):
    assert targets(typed) == ["维尔托拉"]


def test_middle_names_may_be_missing_but_may_not_disagree():
    assert is_same_person(["Oleg", "Petrovich"], ["Oleg", "P."])
    assert not is_same_person(["Oleg", "Petrovich"], ["Oleg", "Ivanovich"])


@pytest.mark.parametrize(
    "content",
    [
        "DIBELO, Marta\nDORADO, Rafael\n",
        '\ufeffid,name\r\n1,"DIBELO, Marta"\r\n2,"DORADO, Rafael"\r\n',
        "Last name;First name\nDIBELO;Marta\nDORADO;Rafael\n",
        '```\nname,note\n"DIBELO, Marta","one\ntwo"\n"DORADO, Rafael",\n```\n',
        '[{"id": 1, "name": "DIBELO, Marta"}, {"id": 2, "name": "DORADO, Rafael"}]',
        "17\tDIBELO, Marta\n18\tDORADO, Rafael\n",
    ],
)
def test_a_list_is_read_in_any_layout(tmp_path, content):
    (tmp_path / "list.csv").write_text(content, "utf-8")
    assert read_names(tmp_path / "list.csv", *LANGUAGES) == ["DIBELO, Marta", "DORADO, Rafael"]


def test_a_list_without_names_is_refused(tmp_path):
    (tmp_path / "list.txt").write_text("name\n")
    with pytest.raises(InputError, match="holds no names"):
        read_names(tmp_path / "list.txt", *LANGUAGES)
