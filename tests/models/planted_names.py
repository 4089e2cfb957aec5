"""Made-up names, and their spelling in a second script."""

import numpy as np

CYRILLIC = str.maketrans("bdgklmnprstvzaeiou", "бдгклмнпрствзаеиоу")


def invented(count, seed, syllables=(3, 5)):
    random, words = np.random.default_rng(seed), {}
    while len(words) < count:
        size = random.integers(*syllables)
        letters = zip(random.choice(list("bdgklmnprtvz"), size), random.choice(list("aiou"), size), strict=True)
        words["".join(consonant + vowel for consonant, vowel in letters) + "k"] = None
    return list(words)


def transliterated(count, seed):
    return [(word, word.translate(CYRILLIC)) for word in invented(count, seed)]
