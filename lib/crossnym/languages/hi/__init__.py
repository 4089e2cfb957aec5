"""Hindi."""

from crossnym.languages.indic import Indic

_STOP_WORDS = """
अपना अपनी अपने अब आप इन इस इसके इसमें इसी इसे उन उनका उनकी उनके उन्हें उन्होंने उस उसकी उसके उसने उसे एक एवं ऐसा और कर
करता करते करना करने का कि किया किसी की कुछ के को कोई क्या गई गए गया जब जा जाता जाने जिस जिसमें जो तक तथा तो था थी थे
दिया द्वारा न नहीं ने पर फिर बहुत बाद भी में मैं यदि यह यहाँ या ये रहा रही रहे लिए लेकिन वह वाला वाले वे सकता सकते सभी
साथ से हम ही हुआ हुई हुए है हैं हो होता होने
"""
_LETTER_NAMES = "ए बी सी डी ई एफ जी एच आई जे के एल एम एन ओ पी क्यू आर एस टी यू वी डब्ल्यू एक्स वाई जेड"


class Hindi(Indic):
    code = "hi"
    name = "Hindi"
    script = r"\p{Devanagari}"
    stemmer = "hindi"
    stop_words = frozenset(_STOP_WORDS.split())
    says_final_a = False
    letter_names = tuple(_LETTER_NAMES.split())


LANGUAGE = Hindi()
