import pytest

from crossnym.languages import language

EN = language("en")


@pytest.mark.parametrize(
    ("text", "tokens"),
    [
        ("Putin’s aide, O’Brien", "Putin 's aide , O'Brien"),
        ("the U.S.-led U.N.'s talks", "the U.S. - led U.N. 's talks"),
        ("Sen. John F. Kennedy of AT&T didn't.", "Sen. John F. Kennedy of AT&T didn't ."),
        ("Sa\u0303o Paulo: 1,200.5", "São Paulo : 1,200.5"),
    ],
)
def test_tokens(text, tokens):
    assert EN.tokenise(EN.normalise(text)) == tokens.split()


def test_context_words_are_stems():
    assert [EN.context_word(token) for token in ("The", "Elections", "2022", "'s")] == [None, "elect", None, None]
