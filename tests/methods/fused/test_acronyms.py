import pytest

from crossnym.languages import language
from crossnym.methods.fused.entities.acronyms import definitions, gloss_initials, spelled_share


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("On Monday the Office of Seed Safety (OSS) met.", [("OSS", "Office of Seed Safety")]),
        ("A report by the Fruit Inspection Network (FruitIN), out today", [("FruitIN", "Fruit Inspection Network")]),
        ("Then, Werner alleges that Tulipco (TWTC) lied.", []),
        ("He met Ana Brevin (Latvia) and Peter Kalumba (MP).", []),
    ],
)
def test_a_definition_is_the_fewest_words_that_spell_the_acronym(text, expected):
    assert list(definitions(text, language("en"))) == expected


def test_a_targets_words_spell_an_acronym_in_any_order():
    initials = gloss_initials([("seed", "种子"), ("safety", "安全"), ("office", "办公室"), ("bureau", "办公室")])
    words = [initials[word] for word in ("种子", "安全", "办公室")]
    assert [spelled_share(acronym, words) for acronym in ("oss", "bs", "osxx")] == pytest.approx([1, 2 / 3, 1 / 3])
