"""Kannada."""

import regex

from crossnym.languages.indic import Indic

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


class Kannada(Indic):
    code = "kn"
    name = "Kannada"
    script = r"\p{Kannada}"
    stop_words = frozenset(_STOP_WORDS.split())

    def stem(self, token: str) -> str:
        return _ENDINGS.sub("", super().stem(token), count=1)


LANGUAGE = Kannada()
