"""The cases of a whole Russian name.

Adjectives agree with the noun after them, and what follows a common noun stays as it is: Белого дома, Лиги наций. In a
person's name every word is declined, unless it is one that never changes.
"""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import islice, product

from crossnym.languages.ru import LANGUAGE
from crossnym.languages.ru.morphology import CASES, Lexeme, lexemes

_MOST_FORMS = 4  # dictionary forms of a spelling
_MOST_IN_A_CASE = 4


class Declension:
    def dictionary_forms(self, spelling: str) -> Sequence[str]:
        return _nominatives(spelling)

    def inflected_forms(self, name: str) -> list[str]:
        words = name.split(" ")
        found = [own for case in range(1, len(CASES)) for own in _changed(words, 0, case)]
        if _is_a_phrase(words):  # The names of ministries and the like are written with a capital or without.
            found += [own[0].lower() + own[1:] for own in (name, *found)]
        return [own for own in dict.fromkeys(found) if own != name]


@lru_cache(1 << 17)
def _nominatives(spelling: str) -> list[str]:
    words = spelling.split(" ")
    found = [own for case in range(len(CASES)) for own in _changed(words, case, 0)]
    likeliest = [*(own for lexeme in lexemes(words[0]) for own in lexeme.forms[0]), words[0]]
    found.sort(key=lambda name: likeliest.index(name.partition(" ")[0]))
    names = (own[0].upper() + own[1:] if _is_a_phrase(words) else own for own in found or [spelling])
    return list(dict.fromkeys(names))[:_MOST_FORMS]


def _is_a_phrase(words: list[str]) -> bool:
    return len(words) > 1 and any(own.is_common for own in lexemes(words[0])[:1])


def _changed(words: list[str], old: int, new: int) -> Iterator[str]:
    """Yield the name in the `new` case, for each way in which it can be read as being in the `old` one."""
    options = [[own for own in lexemes(word) if word in own.forms[old]] for word in words]
    head = next((at for at, word in enumerate(words) if not lexemes(word)[0].is_adjective), len(words) - 1)
    if len(words) > 1 and (head or lexemes(words[head])[0].is_common):
        is_known = lexemes(words[head])[0].is_common
        for noun in [own for own in options[head] if own.is_common or not is_known][:2]:
            agreeing = [[own for own in some if _agree(own, noun)][:1] for some in options[:head]]
            yield from _joined([*agreeing, [noun]], new, words[head + 1 :])
        if head or not all(map(str.istitle, words)) or lexemes(words[0])[0].forms[0][0].lower() in LANGUAGE.head_words:
            return
    fixed = [[Lexeme(((word,),) * len(CASES))] for word in words]
    # A woman's surname in a consonant, and a particle, stay as they are although they could be declined.
    may_stay = [word.islower() or any(word in own.forms[0] for own in lexemes(word)) for word in words]
    declined = [some[:3] or stays * itself for some, stays, itself in zip(options, may_stay, fixed, strict=True)]
    if any(options):
        yield from _joined(declined, new, [])
    if new and len(words) > 1:
        yield from _joined([declined[0], *fixed[1:]], new, [])
        yield from _joined([*fixed[:-1], declined[-1]], new, [])


def _agree(adjective: Lexeme, noun: Lexeme) -> bool:
    return adjective.is_adjective and noun.agreement in ("", adjective.agreement)


def _joined(words: list[list[Lexeme]], case: int, rest: list[str]) -> Iterator[str]:
    forms = (dict.fromkeys(form for own in some for form in own.forms[case]) for some in words)
    return (" ".join([*own, *rest]) for own in islice(product(*forms), _MOST_IN_A_CASE))


DECLENSION = Declension()
