"""The cases of one Russian word: from pymorphy3's dictionary, or else by the endings that foreign names take."""

from functools import cache, lru_cache
from itertools import takewhile
from operator import eq
from typing import Any, NamedTuple

from crossnym.languages.extras import require

CASES = ("nomn", "gent", "datv", "accs", "ablt", "loct")
PROPER_TAGS = frozenset({"Name", "Surn", "Patr", "Geox", "Orgn", "Trad"})
_REMEMBERED = 1 << 17
_ENDINGS = {
    "": "а у а ом|ем е",
    "ов": "ова ову ова овым ове",
    "ев": "ева еву ева евым еве",
    "ин": "ина ину ина иным ине",
    "ова": "овой овой ову овой овой",
    "ева": "евой евой еву евой евой",
    "а": "ы|и е у ой|ей е",
    "я": "и е|и ю ей е|и",
    "ь": "я ю я ем е",
    "й": "я ю я ем е",
    "кий": "кого кому кого ким ком",
    "ный": "ного ному ного ным ном",
    "кая": "кой кой кую кой кой",
    "кое": "кого кому кое ким ком",
}
"""For each ending of a nominative, what stands in its place in the other `CASES`."""
_SHARED_BY_ALL_CASES = ("POS", "number", "gender", "voice", "tense")
_CONSONANTS = "бвгджзклмнпрстфхцчшщ"
_HUSHING = "жцчшщ"


class Lexeme(NamedTuple):
    forms: tuple[tuple[str, ...], ...]
    """For each of the `CASES`, in one gender and number."""
    agreement: str = ""
    """The gender, or `plur`, or nothing where that is not known."""
    is_adjective: bool = False
    is_common: bool = False


@cache
def _analyser() -> Any:
    """It knows the dictionary's words only. pymorphy3's guesses take foreign surnames for Russian words."""
    require("Russian", "ru", "pymorphy3", "pymorphy3_dicts_ru")
    import pymorphy3

    return pymorphy3.MorphAnalyzer(units=[pymorphy3.units.DictionaryAnalyzer()])


@lru_cache(_REMEMBERED)
def parses(word: str) -> list[Any]:
    return _analyser().parse(word.lower())


@lru_cache(_REMEMBERED)
def lexemes(word: str) -> list[Lexeme]:
    """Return what a word may be a form of, the likeliest first. Every form is capitalised as the word is."""
    if (bare := word.strip("«»")) and bare != word:
        return _between(*word.partition(bare))
    if word.isupper() or not "а" <= word[-1:].replace("ё", "е") <= "я":
        return [Lexeme(((word,),) * len(CASES))]
    # The readings that differ only in their case are of one lexeme.
    known = {(own.normal_form, _kind(own.tag)): own for own in parses(word)}.values()
    found = list(dict.fromkeys(filter(None, (_listed(word, own) for own in known))))
    if not found and "-" in word:
        return _of_compound(word)
    found.sort(key=lambda own: (own.is_common, own.agreement == "plur"))
    is_name = any(not own.is_common for own in found)
    return found if found and (is_name or word.islower()) else [*found, *_guessed(word)]


def _listed(word: str, parse: Any) -> Lexeme | None:
    if (kind := _kind(parse.tag)) is None:
        return None
    forms: list[dict[str, None]] = [{} for _ in CASES]
    for own in parse.lexeme:
        if (case := _case(own.tag, parse.tag)) is not None:
            forms[case][own.word] = None
    spelled = {own: _spelled_like(word, own) for case in forms for own in case}
    return Lexeme(tuple(tuple(map(spelled.__getitem__, case))[:2] for case in forms), *kind) if forms[0] else None


@cache
def _kind(tag: Any) -> tuple[str, bool, bool] | None:
    """Give a `Lexeme` all but its forms. The plural of a given name or a town is listed, but hardly ever meant."""
    is_adjective, is_common = tag.POS != "NOUN", not tag.grammemes & PROPER_TAGS
    if tag.POS not in ("NOUN", "ADJF", "PRTF") or (
        tag.number == "plur" and not (is_common or is_adjective or "Pltm" in tag)
    ):
        return None
    return "plur" if tag.number == "plur" else str(tag.gender or ""), is_adjective, is_common


@cache
def _case(tag: Any, like: Any) -> int | None:
    """Return the place in `CASES` of a usual form that differs from another in nothing but its case."""
    is_usual = not tag.grammemes & {"Supr", "Infr", "V-ey", "V-oy", "Abbr", "Erro"}
    fits = all(getattr(tag, kind) == getattr(like, kind) for kind in _SHARED_BY_ALL_CASES)
    return CASES.index(str(tag.case)) if is_usual and fits and str(tag.case) in CASES else None


def _spelled_like(word: str, form: str) -> str:
    form = form if "ё" in word else form.replace("ё", "е")
    if word[1:].islower():
        return word[0] + form[1:]
    parts = zip(word.split("-"), form.split("-"), strict=False)
    shared = ((own, new, sum(takewhile(bool, map(eq, own.lower(), new)))) for own, new in parts)
    return "-".join(own[:size] + new[size:] for own, new, size in shared)


def _of_compound(word: str) -> list[Lexeme]:
    """Decline the last part, or the first if a preposition follows that."""
    first, on, rest = word.partition("-на-")
    before, own, after = ("", first, on + rest) if on else (word[: word.rindex("-") + 1], word.rpartition("-")[2], "")
    return _between(before, own, after)


def _between(before: str, own: str, after: str) -> list[Lexeme]:
    return [
        lexeme._replace(forms=tuple(tuple(before + form + after for form in case) for case in lexeme.forms))
        for lexeme in lexemes(own)
    ]


def _guessed(word: str) -> list[Lexeme]:
    """Return the word itself first, if a name can end so, and then each name that it could be a case of."""
    names = [word]
    for base, cases in _ENDINGS.items():
        endings = dict.fromkeys(cases.replace("|", " ").split())
        names += [word.removesuffix(own) + base for own in endings if word.endswith(own) and len(word) > len(own) + 1]
    found = [own for own in map(_declined, dict.fromkeys(names)) if any(word in case for case in own.forms)]
    return [*found[1:], found[0]] if word.endswith(("ом", "ого", "ому", "ым", "ой", "ую", "ы")) else found


def _declined(name: str) -> Lexeme:
    """A name that ends in another vowel, or is a woman's, stays as it is in every case."""
    bases = [base for base in _ENDINGS if name.endswith(base) and (base or name[-1] in _CONSONANTS)]
    is_adjective = name.endswith(("кий", "ный", "кая", "кое"))
    stem_ends = name[-2:-1]
    if not bases or (bases == ["й"] and stem_ends in _CONSONANTS) or (bases == ["ь"] and stem_ends not in _CONSONANTS):
        return Lexeme(((name,),) * len(CASES))
    forms: list[dict[str, None]] = [{} for _ in CASES[1:]]
    for base in bases[-1:] if is_adjective else bases:
        for own, endings in zip(forms, _ENDINGS[base].split(), strict=True):
            stem = name.removesuffix(base)
            own |= dict.fromkeys(stem + ending for ending in endings.split("|") if _may_follow(stem, base, ending))
    agreement = {"й": "masc", "я": "femn", "е": "neut"}[name[-1]] if is_adjective else ""
    return Lexeme(((name,), *map(tuple, forms)), agreement, is_adjective)


def _may_follow(stem: str, base: str, ending: str) -> bool:
    """Apply the rules of spelling that choose between two endings of one case."""
    if base in ("", "а") and ending in ("ем", "ей"):
        return stem[-1:] in _HUSHING
    if base == "а" and ending in ("ы", "и"):
        return (stem[-1:] in "гкхжчшщ") == (ending == "и")
    return base != "я" or stem[-1:] in "иьеаоуэ"  # as in foreign names; the dictionary has the Russian ones
