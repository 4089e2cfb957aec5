"""Kannada."""

import regex

from crossnym.languages.components import Inflection
from crossnym.languages.indic import Indic
from crossnym.languages.suffixes import Suffixes

_STOP_WORDS = """
ಅಥವಾ ಅದನ್ನು ಅದರ ಅದು ಅಲ್ಲಿ ಅವನು ಅವರ ಅವರನ್ನು ಅವರಿಗೆ ಅವರು ಅವಳು ಅವು ಆ ಆಗ ಆಗಿ ಆದರೆ ಇತರ ಇದನ್ನು ಇದರ ಇದು ಇದೆ ಇಲ್ಲ ಇಲ್ಲಿ ಇವರು ಈ ಈಗ
ಎಂದು ಎಂಬ ಎಂಬುದು ಎಲ್ಲಾ ಒಂದು ಕೂಡ ಕೆಲವು ಜೊತೆ ತನ್ನ ತಮ್ಮ ನಂತರ ನನ್ನ ನಮ್ಮ ನಾನು ನಾವು ನೀವು ಬಗ್ಗೆ ಮತ್ತು ಮಾತ್ರ ಮೂಲಕ ಮೇಲೆ ಯಾವುದೇ ಸಹ
ಹಾಗೂ
"""
# Snowball has no Kannada. A noun is a stem, a plural mark or a glide, and a case ending; the stem's last vowel varies.
_ENDINGS = regex.compile(
    r"(?<=^.{2,})\p{InSC=Vowel_Dependent}?"
    r"(?:(?:ಗಳ|[ದಯವನ]|ವಿನ)?(?:ನ್ನು|ಲ್ಲಿನ?|ಿಂದ|ೊಂದಿಗೆ|ಾಗಿ|ಿಗೆ|ು|ೂ)|ಗಳ|ಗೆ|ಕ್ಕೆ|ಕ್ಕಾಗಿ|ಗಾಗಿ|[ದಯ]|(?<=ಿ)ನ)?$"
)
_CASES = ("", "ಲ್ಲಿ", "ಲ್ಲಿನ", "ಿಂದ", "ನ್ನು", "ೊಂದಿಗೆ")
# A foreign name that ends in a consonant keeps that visible, with a joiner or without.
_AFTER_A_CONSONANT = ("ಗೆ", *(f"ನ{case}" for case in _CASES))
_INFLECTION = Suffixes(
    {
        "್": [f"{joint}{ending}" for joint in ("್", "್\u200c", "ಿ") for ending in _AFTER_A_CONSONANT],
        **{vowel: [f"{vowel}ಗೆ", *(f"{vowel}ಯ{case}" for case in _CASES)] for vowel in "ಿೆೈೀೇ"},
        **{vowel: [f"{vowel}ಗೆ", *(f"{vowel}ದ{case}" for case in _CASES)] for vowel in "ಾೋೊ"},
        "": ["ಕ್ಕೆ", "ವನ್ನು", "ವು", *(f"ದ{case}" for case in _CASES)],
    }
)


class Kannada(Indic):
    code = "kn"
    name = "Kannada"
    script = r"\p{Kannada}"
    stop_words = frozenset(_STOP_WORDS.split())

    def stem(self, token: str) -> str:
        return _ENDINGS.sub("", super().stem(token), count=1)

    @property
    def inflection(self) -> Inflection:
        return _INFLECTION


LANGUAGE = Kannada()
