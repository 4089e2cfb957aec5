"""Source spellings in brackets: finding them, and working out how much of the text before one is its rendering."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from functools import cache, partial
from itertools import chain
from typing import NamedTuple

import numpy as np
import pyarrow as pa
import regex

from crossnym.kernels.topk import top_cells
from crossnym.languages import Language
from crossnym.models.anatomy import name_key, parts
from crossnym.models.transliteration import TransliterationModel

_BRACKET = regex.compile(r"\(([^()\n]{2,120})\)")
_LONGEST_GLOSS = 16  # characters of a rendering that stands in the bracket itself
_SURE_BY_SOUND = 3.0
_CASES_AT_ONCE = 5_000
_MOST_LEADS = 200  # of one spelling; the commonest are read
_ENDINGS_KEPT = 7
_ALPHABETS_END = 0x2000  # the code point after the scripts that have capitals
_MOST_WORDS = 7  # of a name
_LONGEST_SMALL_WORD = 3  # letters, as in "for" and "van"


class Bracket(NamedTuple):
    text: str
    """The target's words up to the bracket, or those inside it."""
    spelling: str
    is_gloss: bool
    """Whether the bracket holds the rendering, after the spelling."""
    documents: int


class Spellings(NamedTuple):
    """What the target's text has in the source's letters. A blind run knows none."""

    phrases: list[tuple[str, str]]
    """Spellings of several words, each with the text before its bracket, to learn words from."""
    untranslated: dict[str, int]
    """How often each spelling stands by itself, outside brackets."""


def untranslated(text: str, source: Language) -> list[str]:
    """Return each whole run of the source's letters that has a capital and stands outside brackets."""
    runs = (run.rstrip(" '&-") for run in _runs(source).findall(text) if run != run.lower())
    return [run.removesuffix(".") if run.count(".") == 1 else run for run in runs]


@cache
def _runs(language: Language) -> re.Pattern[str]:
    """Match a bracket, or else a run in its one group. `re` is many times quicker here, but knows no scripts."""
    letters = "".join(regex.findall(language.script, "".join(map(chr, range(_ALPHABETS_END)))))
    return re.compile(rf"\([^()\n]{{2,120}}\)|([{letters}0-9][{letters}0-9 .'&-]*)")


def looks_like_a_name(spelling: str, language: Language) -> bool:
    """Tell a bracketed name from a sentence, a credit, an address or a figure."""
    words = spelling.split()
    is_capitalised = [word != word.lower() for word in words]
    small = [word for word, own in zip(words, is_capitalised, strict=True) if not own]
    return (
        len(words) <= _MOST_WORDS
        and is_capitalised[0]
        and is_capitalised[-1]
        and words[0].lower() not in language.stop_words
        and all(len(word) <= _LONGEST_SMALL_WORD and not word.isdigit() for word in small)
        and sum(map(str.isalpha, spelling)) > max(len(spelling) / 2, 2)
    )


def brackets_in(rows: pa.Table | pa.RecordBatch) -> list[Bracket]:
    return list(map(Bracket, *(rows[field].to_pylist() for field in Bracket._fields)))


@cache
def _patterns(source: Language, target: Language) -> tuple[regex.Pattern[str], ...]:
    letters, between = f"(?:{source.script}|[\\d\\p{{M}}])", target.spacing.gap
    spelling = rf"{letters}(?:(?:{letters}|[ .'&-])*(?:{letters}|\.))?"
    lead = rf"(?r)((?:{target.script}|[\p{{M}}A-Za-z0-9·ー・{between}-])+)[”»》\"]? ?"
    gloss = rf"[“《]?((?:{target.script}|[\p{{M}}·{between}-]){{2,{_LONGEST_GLOSS}}})[”》]?(?:$|[,，、;；])"
    return tuple(map(regex.compile, (spelling, lead, gloss, rf"(?r)({spelling})[”\"]? ?")))


def bracketed(text: str, source: Language, target: Language) -> Iterator[tuple[str, str, bool]]:
    """Yield the fields of each `Bracket`. One may hold several spellings, such as a name and its acronym."""
    spelling, lead, gloss, spelled_before = _patterns(source, target)
    for bracket in _BRACKET.finditer(text):
        start = bracket.start()
        names = [name for name in spelling.findall(bracket[1]) if len(name) > 1 and name != name.lower()]
        if names and (before := lead.match(text, max(start - target.spacing.longest_name, 0), start)):
            yield from ((before[1].strip(), source.normalise(name), False) for name in names)
        if (
            source.script != target.script
            and (inside := gloss.match(bracket[1]))
            and (name := spelled_before.match(text, max(start - source.spacing.longest_name, 0), start))
            and name[1] != name[1].lower()
        ):
            yield inside[1], source.normalise(name[1]), True
    for inside in regex.finditer(target.gloss, text) if target.gloss else ():
        name = spelled_before.match(text, max(inside.start() - source.spacing.longest_name, 0), inside.start())
        if name and name[1] != name[1].lower():
            yield inside[1], source.normalise(name[1]), True


def endings(before: str, language: Language) -> list[str]:
    """Return the strings that could be the name, the longest first."""
    return [before[start:] for start in language.spacing.starts(before) if before[start : start + 1].isalnum()]


def renderings(brackets: Iterable[Bracket], wanted: set[str], model: TransliterationModel) -> list[tuple[str, str]]:
    """Return a few (`name_key`, string) for each of the `wanted` keys, whether or not a tagger knew the string.

    They are what a bracket glosses the spelling with; the ending that sounds like it; and, where none does, the
    endings of whole words on which most sentences agree. A surname is also sought at the end of a longer spelling.
    """
    key, found = partial(name_key, language=model.source), set()
    leads: dict[str, Counter[str]] = defaultdict(Counter)
    glosses: dict[str, Counter[str]] = defaultdict(Counter)
    for text, spelling, is_gloss, documents in brackets:
        if key(spelling) in wanted or key(parts(spelling)[-1]) in wanted:
            (glosses if is_gloss else leads)[spelling][text] += documents
    commonest = {spelling: _commonest(texts, _MOST_LEADS) for spelling, texts in leads.items()}
    heard = _by_sound(commonest, model)
    for spelling, befores in commonest.items():
        sounded = _commonest(heard[spelling], _ENDINGS_KEPT)
        if key(spelling) in wanted and 2 * heard[spelling].total() <= len(befores):
            found |= {(key(spelling), ending) for ending in _by_agreement(spelling, befores, model.target)}
        found |= {(key(spelling), name) for name in sounded}
        found |= {(key(parts(spelling)[-1]), parts(name)[-1]) for name in sounded}
    found |= {(key(spelling), text) for spelling, texts in glosses.items() for text in _commonest(texts, 3)}
    return sorted(pair for pair in found if pair[0] in wanted and len(pair[1]) > 1)


def _commonest(counts: Counter[str], most: int) -> list[str]:
    return sorted(counts, key=lambda text: (-counts[text], text))[:most]


def _by_agreement(spelling: str, befores: list[str], language: Language) -> list[str]:
    """Rank the endings of whole words by the sentences that share them, and then by how well their length fits."""
    agreed: Counter[str] = Counter()
    doubtful: Counter[str] = Counter()
    for before in befores:
        words, glue = language.tokenise(before), language.spacing.gap
        for i, word in enumerate(words):
            (agreed if language.context_word(word) else doubtful)[glue.join(words[i:])] += 1
    # What looks like a function word is a part of the name if most sentences have it there.
    agreed.update({text: count for text, count in doubtful.items() if count > max(len(befores) / 2, 1)})
    expected = language.spacing.rendered_length(spelling)
    return sorted(agreed, key=lambda text: (-agreed[text], abs(len(text) - expected), text))[:_ENDINGS_KEPT]


def _by_sound(leads: dict[str, list[str]], model: TransliterationModel) -> dict[str, Counter[str]]:
    cases = [(spelling, before) for spelling, befores in leads.items() for before in befores]
    found: dict[str, Counter[str]] = defaultdict(Counter)
    for start in range(0, len(cases), _CASES_AT_ONCE):
        spellings, befores = zip(*cases[start : start + _CASES_AT_ONCE], strict=True)
        options = [endings(before, model.target) for before in befores]
        rows, targets = np.repeat(np.arange(len(options)), list(map(len, options))), list(chain(*options))
        sources = [*spellings, *(parts(spelling)[-1] for spelling in spellings)]
        both = model.log_ratio(sources, targets, np.r_[rows, rows + len(spellings)], np.tile(np.arange(len(rows)), 2))
        ratios = both.reshape(2, -1).max(axis=0)
        sure = np.flatnonzero(ratios > _SURE_BY_SOUND)
        for row, option, _ in zip(*top_cells(rows[sure], sure, ratios[sure], 1), strict=True):
            found[spellings[row]][targets[option]] += 1
    return found


KINDS = ("bracket", "bracket_inside", "bracket_edge", "bracket_variety", "bracket_longer", "bracket_gloss")
"""What is counted of a pair. Documents in which the target stands before the source's spelling; of those, where it
ends a longer name, and where a mark or a function word comes before it; the different characters that come before it;
documents in which the spelling is a longer name of the source; and those in which the target is inside the bracket."""
_COUNTED = "kind", "source", "target", "count"


class Attestations(NamedTuple):
    """What brackets say of the two inventories."""

    pairs: dict[str, Counter[tuple[int, int]]]
    """By `KINDS`."""
    of_source: np.ndarray
    of_target: np.ndarray

    def columns(self) -> dict[str, np.ndarray]:
        """List the counts, to be summed. A name's own total has the kind and the partner -1."""
        rows = [(at, *pair, count) for at, kind in enumerate(KINDS) for pair, count in self.pairs[kind].items()]
        rows += [(-1, i, -1, self.of_source[i]) for i in np.flatnonzero(self.of_source).tolist()]
        rows += [(-1, -1, j, self.of_target[j]) for j in np.flatnonzero(self.of_target).tolist()]
        return dict(zip(_COUNTED, np.array(rows, np.int64).reshape(-1, len(_COUNTED)).T, strict=True))

    @classmethod
    def of(cls, counted: pa.Table | None, sources: int, targets: int) -> "Attestations":
        """Read what `columns` has listed."""
        found = cls({kind: Counter() for kind in KINDS}, np.zeros(sources, np.int64), np.zeros(targets, np.int64))
        rows = zip(*(counted[name].to_pylist() for name in _COUNTED), strict=True) if counted else ()
        for kind, source, target, count in rows:
            if kind >= 0:
                found.pairs[KINDS[kind]][source, target] += count
            elif source >= 0:
                found.of_source[source] += count
            else:
                found.of_target[target] += count
        return found


def attestations(
    brackets: Iterable[Bracket],
    sources: Sequence[str],
    targets: Sequence[str],
    listed: int,
    languages: tuple[Language, Language],
) -> Attestations:
    """The first `listed` targets are settled names, and the rest only strings that were found for some source."""
    key, language = partial(name_key, language=languages[0]), languages[1]
    source_ids, target_ids = defaultdict(list), {name: i for i, name in enumerate(targets)}
    for i, name in enumerate(sources):
        source_ids[key(name)].append(i)
    pairs, of_source, of_target = Attestations.of(None, len(sources), len(targets))
    gap, heads = language.spacing.gap, languages[0].word_lists.get("organisation words", frozenset())
    preceded, function_words = set(), tuple(f"{gap}{word}{gap}" for word in language.stop_words)

    @cache
    def meant(spelling: str) -> tuple[list[int], list[int]]:
        """Return the sources that are spelled so, and those that are a shorter form of it."""
        words = parts(spelling)
        shorter = {key(" ".join(some)) for some in (words[-1:], words[-2:], [words[0], words[-1]])}
        # A firm goes by its first word, but the rendering before a person's name is seldom that of the given name.
        shorter |= {key(words[0])} if words[-1] in heads else set()
        longer = [source for other in shorter - {key(spelling)} for source in source_ids.get(other, ())]
        return source_ids.get(key(spelling), []), longer

    for text, spelling, is_gloss, documents in brackets:
        same, shorter = meant(spelling)
        if is_gloss:
            pairs["bracket_gloss"].update({(i, target_ids[text]): documents for i in same if text in target_ids})
            continue
        named = [(target_ids[ending], ending) for ending in endings(text, language) if ending in target_ids]
        is_inside = False
        for source in same:
            of_source[source] += documents
        for target, ending in named:
            of_target[target] += documents
            rest = text.removesuffix(ending)
            for source in same:
                pairs["bracket"][source, target] += documents
                pairs["bracket_inside"][source, target] += documents * is_inside
                pairs["bracket_edge"][source, target] += documents * (not rest or rest.endswith(function_words))
                preceded.add((source, target, rest.rstrip()[-1:]))
            for source in shorter:
                pairs["bracket_longer"][source, target] += documents
            is_inside |= target < listed
    pairs["bracket_variety"].update((source, target) for source, target, _ in preceded)
    return Attestations(pairs, of_source, of_target)
