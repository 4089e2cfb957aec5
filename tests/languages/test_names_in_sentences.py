"""The names that each language's finder gives for a few model-written sentences."""

import pytest

from crossnym.languages import language
from crossnym.models.names.forms import Forms
from tests.models.names.test_finders import types

COUNTRY_AND_PERSON = """Президент Франции Марта Дибело прибыла в Берлин во вторник, сообщает агентство.
Об этом заявил министр иностранных дел Германии Петер Калумба, который вернулся из Франции.
Как сообщили в Германии, переговоры вела Марта Дибело, а отвечал ей Петер Калумба."""
PARTICLES = """Об этом заявила Урсула фон дер Брюлле, которую принял Тарик аль-Мазруни.
Делегация прибыла в Ростов-на-Дону, а затем вылетела в Кот-д’Ивуар."""
LATIN_LETTERS = """Об этом заявил Cергей Bолканов на встрече в Mоскве, сообщает агентство.
Как отметил Сергей Волканов, переговоры в Москве будут продолжены."""
INVISIBLE = """Об этом заявил Сер\u00adгей Вол\u00adканов, который вернулся из Нью\u2011Йорка.
Переговоры в Мос\u200bкве будут продолжены, сообщает агентство."""


@pytest.mark.parametrize(
    ("code", "text", "names"),
    [
        ("ru", COUNTRY_AND_PERSON, {"Франция", "Марта Дибело", "Берлин", "Германия", "Петер Калумба"}),
        ("ru", PARTICLES, {"Урсула фон дер Брюлле", "Тарик аль-Мазруни", "Ростов-на-Дону", "Кот-д'Ивуар"}),
        ("ru", LATIN_LETTERS, {"Сергей Волканов", "Москва"}),
        ("ru", INVISIBLE, {"Сергей Волканов", "Нью-Йорк", "Москва"}),
        ("ru", "Он жил в Тверской области и уехал из Тверской области.", {"Тверская область"}),
        ("fr", "Il a vu Ursula von der Brulle et parle de l'Estonie.", {"Ursula von der Brulle", "Estonie"}),
    ],
)
def test_names_are_whole_and_in_their_dictionary_form(code, text, names):
    openings = {line.split()[0] for line in text.splitlines()}  # So few sentences cannot show that these are words.
    found = [{own, *language(code).dictionary_forms(own)} & names for own in types(code, text).keys() - openings]
    assert all(found)
    assert set.union(*found) == names


def test_a_double_hyphen_does_not_cut_a_japanese_name():
    assert any(
        name.startswith("ジャン") and name.endswith("ドラド")
        for name in types("ja", language("ja").normalise("ジャン＝リュック・ドラド氏は語った。"))
    )


@pytest.mark.parametrize(
    ("code", "name", "inflected"),
    [("ru", "Тверь", "Тверью"), ("ru", "Тверская область", "Тверской области"), ("ar", "برغن", "وبرغن")],
)
def test_inflected_forms_are_generated(code, name, inflected):
    assert inflected in Forms.generated([name], language(code).inflection).spellings


@pytest.mark.parametrize(
    ("code", "typed", "name"),
    [
        ("ru", "Тверью", "Тверь"),
        ("ko", "베르겐에서", "베르겐"),
        ("ar", "وبرغن", "برغن"),
        ("fr", "l'Estonie", "Estonie"),
    ],
)
def test_a_name_copied_from_a_sentence_leads_to_its_dictionary_form(code, typed, name):
    assert name in language(code).dictionary_forms(typed)


def test_a_russian_name_is_declined_inside_quotation_marks():
    declension = language("ru").inflection
    assert "Тверской «Маяк»" in declension.dictionary_forms("тверского «Маяка»")
    assert "стадионе «Маяк»" in declension.inflected_forms("Стадион «Маяк»")
