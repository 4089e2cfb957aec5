"""Translations of the words inside names, learned from pairs of names: Department is 部 there, and Times is 时报."""

from collections import Counter
from collections.abc import Iterable
from pathlib import Path

from crossnym.languages import Language
from crossnym.models.composition import Glossary, atoms, phrase

_LEAST_NAMES = 2
_LEAST_DICE = 0.04
_LEAST_SHARE = 0.05  # of the names that hold the word
_MOST_TOKENS = 8  # of the text before a bracket, where the name's start is not known
_LONGEST_WORD = 4  # characters; a longer token is a whole name
_SURE_SHARE = 0.25
_DOUBTFUL_WORTH = 0.9
_USUAL = 3  # of a listed word's renderings, which stand commonest first
_LESS_USUAL_WORTH = 0.95
_DATA = Path(__file__).parent / "data"

_Unit = tuple[str, int]
"""A target phrase, with the bits of the characters that it takes up."""


def learned_words(pairs: Iterable[tuple[str, str]], source: Language, target: Language) -> Glossary:
    """Link each pair's words one to one, those that most often come together first, and keep the links that recur."""
    examples = sorted({(words, text) for name, text in pairs if len(words := tuple(atoms(name, source).keys)) > 1})
    units = [_units(text, len(words), target) for words, text in examples]
    # A name counts once, however many sentences or renderings it comes with.
    together = {(words, w, u) for (words, _), own in zip(examples, units, strict=True) for w in words for u, _ in own}
    joint = Counter((word, unit) for _, word, unit in together)
    of_word = Counter(word for words in {words for words, _ in examples} for word in set(words))
    of_unit = Counter(unit for _, unit in {(words, unit) for words, _, unit in together})
    linked = set()
    for (words, _), own in zip(examples, units, strict=True):
        options = [
            (-dice, -len(unit), word, unit, bits)
            for word in words
            for unit, bits in own
            if joint[word, unit] >= _LEAST_NAMES
            and (dice := 2 * joint[word, unit] / (of_word[word] + of_unit[unit])) >= _LEAST_DICE
        ]
        free, taken = set(words), 0
        for *_, word, unit, bits in sorted(options):
            if word in free and not bits & taken:
                free.remove(word)
                taken |= bits
                linked.add((words, word, unit))
    found: Glossary = {}
    for (word, unit), count in sorted(Counter((word, unit) for _, word, unit in linked).items()):
        if count >= _LEAST_NAMES and (share := count / of_word[word]) >= _LEAST_SHARE:
            found.setdefault(word, {})[unit] = 1.0 if share >= _SURE_SHARE else _DOUBTFUL_WORTH
    return found


def _units(text: str, words: int, language: Language) -> list[_Unit]:
    """Return the last few tokens. Without spaces a long one such as 财政部 also offers its beginnings and endings."""
    found, at = [], 0
    for token in language.tokenise(text)[-min(2 * words + 1, _MOST_TOKENS) :]:
        size = len(token)
        cuts = {(0, size)} if language.spaced or size <= _LONGEST_WORD else set()
        if size > 2 and not language.spaced:
            cuts |= (
                {(size - length, size) for length in (1, 2, 3)} | {(0, 3)} | {(i, i + 2) for i in range(0, size - 1, 2)}
            )
        if language.context_word(token):
            found += [
                (phrase(token[start:end], language), (1 << end - start) - 1 << at + start)
                for start, end in sorted(cuts)
            ]
        at += size
    return [unit for unit in found if unit[0]]


def usual_words(source: Language, target: Language) -> Glossary:
    """Return the package's own list of how ordinary words are rendered inside names. It is model-written."""
    path, found = _DATA / f"name-words.{source.code}-{target.code}.tsv", Glossary()
    for line in path.read_text("utf-8").splitlines() if path.exists() else ():
        word, renderings = line.split("\t")
        for at, unit in enumerate(renderings.split()):
            found.setdefault(phrase(word, source), {})[phrase(unit, target)] = 1.0 if at < _USUAL else _LESS_USUAL_WORTH
    return found


def merged(first: Glossary, second: Glossary) -> Glossary:
    """Return both glossaries' entries, each at the greater of its worths."""
    found = dict(first)
    for word, entries in second.items():
        own = first.get(word, {})
        found[word] = own | {unit: max(worth, own.get(unit, 0)) for unit, worth in entries.items()}
    return found
