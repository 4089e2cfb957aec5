import numpy as np
import pyarrow as pa
from scipy import sparse

from crossnym.languages import language
from crossnym.methods.fused.candidates.word_mining import NUMBERS, Side, mined_translations
from crossnym.models.transliteration import TransliterationModel

WORDS = {"en": ["harbour", "election", "flood", "today"], "ru": ["выборы", "паводок", "порт", "сегодня"]}
TOPICS = {"en": [0, 1, 2], "ru": [2, 0, 1]}


def side(code, name):
    """Sixty articles, each with its topic's word, the word that all have, and two numbers of its own."""
    leads = np.zeros((60, 5 + NUMBERS))
    for at, row in enumerate(leads):
        row[[TOPICS[code][at % 3], 3, 5 + at, 105 + at]] = 1
    names = pa.table({"name": [name], "documents": [0]})
    return Side(language(code), pa.table({"word": WORDS[code]}), names, sparse.csr_array(leads), np.arange(60))


def test_numbers_align_articles_whose_words_then_translate_each_other():
    sides, model = (side("en", "Oslo"), side("ru", "Тверь")), TransliterationModel.shipped("en-ru")
    found = mined_translations(*sides, sparse.csr_array((4, 4)), model, 2)
    pairs = {WORDS["en"][i]: WORDS["ru"][j] for i, j in zip(found["source"], found["target"], strict=True)}
    assert pairs == {"harbour": "порт", "election": "выборы", "flood": "паводок"}
    assert found["is_sure"].all()
