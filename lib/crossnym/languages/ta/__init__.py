"""Tamil."""

from crossnym.languages.components import Inflection
from crossnym.languages.indic import Indic
from crossnym.languages.suffixes import Suffixes

_STOP_WORDS = """
அங்கு அதன் அதற்கு அது அதை அந்த அல்லது அவரது அவர் அவர்கள் அவள் அவன் அவை ஆகும் ஆனால் இங்கு இதன் இதில் இது இந்த இருக்கும்
இருந்த இருந்தது இருந்து இல்லை இவர் இவை உள்ள உள்ளது உள்ளன என என்பது என்ற என்று என்றும் என் என்ன ஒரு ஒன்று ஓர் கொண்ட கொண்டு
சில தனது தன் தான் நாங்கள் நாம் நான் நீங்கள் பல பற்றி பிறகு பின்னர் போது போன்ற மட்டும் மற்றும் மிகவும் மீது முதல் மூலம்
மேலும் வரை வேண்டும்
"""
_CASES = ("ின்", "ில்", "ை", "ுக்கு", "ிற்கு", "ிடம்", "ுடன்", "ிலிருந்து", "ால்", "ும்", "ிலும்", "ிலுள்ள")
_INFLECTION = Suffixes(
    {
        "்": _CASES,
        **{f"{last}்": [f"{last}்{last}{case}" for case in _CASES] for last in "பகடசனலள"},
        "ம்": [f"த்த{case}" for case in _CASES],
        **{vowel: [f"{vowel}வ{case}" for case in _CASES] for vowel in "ாோூு"},
        **{vowel: [f"{vowel}க்கு", *(f"{vowel}ய{case}" for case in _CASES)] for vowel in "ிீேை"},
    }
)


class Tamil(Indic):
    code = "ta"
    name = "Tamil"
    script = r"\p{Tamil}"
    stemmer = "tamil"
    stop_words = frozenset(_STOP_WORDS.split())

    @property
    def inflection(self) -> Inflection:
        return _INFLECTION


LANGUAGE = Tamil()
