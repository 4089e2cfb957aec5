import pickle
import sys

import pytest

from crossnym.engine.lazy import fingerprint
from crossnym.errors import SetupError
from crossnym.languages import language


def loaded(code):
    if code == "ja":
        pytest.importorskip("fugashi")
    return language(code)


@pytest.mark.parametrize(
    ("code", "text", "tokens"),
    [
        ("hi", "नरेंद्र मोदी ने कहा।", ["नरेंद्र", "मोदी", "ने", "कहा", "।"]),
        ("ta", "சென்னை, மும்பையில்", ["சென்னை", ",", "மும்பையில்"]),
        ("kn", "ಲಂಡನ್\u200cನಲ್ಲಿ ಮಳೆ.", ["ಲಂಡನ್\u200cನಲ್ಲಿ", "ಮಳೆ", "."]),
        ("ru", "Влади\u0301мир Зеленский", ["Владимир", "Зеленский"]),
        ("fr", "l’œdème", ["l'", "oedème"]),
        ("ko", "서울에서 대통령은", ["서울", "에서", "대통령", "은"]),
        ("ja", "ﾊﾞﾗｸ・オバマ大統領はメトホルミンを", ["バラク", "・", "オバマ", "大統領", "は", "メトホルミン", "を"]),
        ("ja", "SpO2 98%\0\nカルシウム イオン", ["SpO2", "98", "%", "カルシウム", "イオン"]),
    ],
)
def test_tokens(code, text, tokens):
    found = loaded(code)
    assert found.tokenise(found.normalise(text)) == tokens


@pytest.mark.parametrize(
    ("code", "forms"),
    [
        ("ru", "министр министра Министром"),
        ("fr", "rénal rénale rénaux"),
        ("hi", "लड़की लड़कियों"),
        ("ta", "அமைச்சர் அமைச்சர்கள்"),
        ("kn", "ಸರ್ಕಾರ ಸರ್ಕಾರದ ಸರ್ಕಾರವು ಸರ್ಕಾರಕ್ಕೆ ಸರ್ಕಾರಗಳನ್ನು"),
        ("kn", "ಬೆಂಗಳೂರು ಬೆಂಗಳೂರಿನಲ್ಲಿ ಬೆಂಗಳೂರಿನ"),
        ("kn", "ಲಂಡನ್ ಲಂಡನ್\u200cನಲ್ಲಿ"),
        ("ja", "食べる 食べ"),
    ],
)
def test_inflected_forms_share_a_stem(code, forms):
    stems = {loaded(code).context_word(form) for form in forms.split()}
    assert len(stems) == 1
    assert None not in stems


@pytest.mark.parametrize(
    ("code", "words"),
    [("ru", "Это на"), ("fr", "Les qu"), ("hi", "के ।"), ("kn", "ಮತ್ತು"), ("ja", "を から です する 。")],
)
def test_function_words_are_no_context(code, words):
    assert {loaded(code).context_word(word) for word in words.split()} == {None}


@pytest.mark.parametrize(
    ("code", "name", "letters"),
    [
        ("hi", "कमल", "kamal"),
        ("hi", "लंदन", "landan"),
        ("hi", "मुंबई", "mumbai"),
        ("kn", "ಕಮಲ", "kamala"),
        ("ta", "ராமன்", "raman"),
        ("ru", "Чехов", "chekhov"),
        ("fr", "Besançon", "besancon"),
        ("ja", "オバマ", "obama"),
        ("ja", "長崎", "nagasaki"),
    ],
)
def test_romanisation(code, name, letters):
    assert loaded(code).romanise(name) == letters


def test_japanese_travels_to_executors_after_use():
    japanese = loaded("ja")
    assert len(japanese.tokenise("犬が。" * 50_000)) >= 150_000
    assert pickle.loads(pickle.dumps(japanese)) is japanese


def test_japanese_without_its_extra_gives_one_line(monkeypatch):
    monkeypatch.setitem(sys.modules, "fugashi", None)
    japanese = language("ja")  # the check of a corpus's language looks at every module
    with pytest.raises(SetupError, match=r'^Japanese needs .* pip install "crossnym\[ja\]"$'):
        fingerprint(japanese)


def test_a_japanese_loan_word_tells_where_it_comes_from():
    origins = language("ja").origins
    assert origins("オスロ") == [("Oslo", "オスロ")]
    assert origins("グリーンバンク") == [("green", "グリーン"), ("bank", "バンク")]
    assert origins("銀行") == []
