"""What a run has to go on where no transliteration model and no dictionary ship."""

from crossnym.languages import language
from crossnym.models.places import place_names
from crossnym.models.transliteration.from_corpora import consonants, learned_model

PAIRS = {
    "Volkanov": "Волканов",
    "Dubrovin": "Дубровин",
    "Kalumba": "Калумба",
    "Lindgren": "Линдгрен",
    "Dibelo": "Дибело",
}


def test_spellings_of_one_name_have_the_same_consonants():
    assert consonants("philippe") == consonants("filip") == "plp"
    assert consonants("alexei") == consonants("aleksey") == "lks"


def test_a_model_is_learned_from_two_lists_that_nobody_paired():
    sources, targets = list(PAIRS), sorted(PAIRS.values())
    model = learned_model(sources, targets, language("en"), language("ru"))
    rows, columns, _ = model.index(targets).nearest(sources, 1, both_orders=False)
    assert {sources[i]: targets[j] for i, j in zip(rows, columns, strict=True)} == PAIRS


def test_countries_and_cities_are_known_in_both_directions():
    pairs = {(entry.source, entry.target) for entry in place_names(language("en"), language("fr"))}
    assert {("Norway", "Norvège"), ("Lisbon", "Lisbonne")} <= pairs
    assert pairs == {(entry.target, entry.source) for entry in place_names(language("fr"), language("en"))}
