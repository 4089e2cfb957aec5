"""Source spellings in brackets: finding them, and working out how much of the text before one is its rendering."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from itertools import chain
from typing import NamedTuple

import numpy as np
import pyarrow as pa
import regex

from crossnym.kernels.topk import top_cells
from crossnym.languages import Language
from crossnym.models.anatomy import parts
from crossnym.models.transliteration import TransliterationModel

_BRACKET = regex.compile(r"\(([^()\n]{2,120})\)")
_LATIN = regex.compile("[A-Za-z]")
_LONGEST_LEAD = {False: 20, True: 60}
_SURE_BY_SOUND = 3.0
_CASES_AT_ONCE = 5_000


class Bracket(NamedTuple):
    before: str
    spelling: str
    documents: int


def brackets_in(rows: pa.Table | pa.RecordBatch) -> list[Bracket]:
    return list(map(Bracket, *(rows[field].to_pylist() for field in Bracket._fields)))


@cache
def _patterns(source: Language, target: Language) -> tuple[regex.Pattern[str], regex.Pattern[str]]:
    letters, between = f"(?:{source.script}|[\\d\\p{{M}}])", " " if target.spaced else ""
    spelling = regex.compile(rf"{letters}(?:(?:{letters}|[ .'&-])*(?:{letters}|\.))?")
    lead = regex.compile(rf"(?r)((?:{target.script}|[\p{{M}}A-Za-z0-9·ー・{between}-])+)[”»》\"]? ?")
    return spelling, lead


def bracketed(text: str, source: Language, target: Language) -> Iterator[tuple[str, str]]:
    """Yield (the words before, a spelling). One bracket may hold several, such as a name and its acronym."""
    spelling, lead = _patterns(source, target)
    for bracket in _BRACKET.finditer(text):
        names = [name for name in spelling.findall(bracket[1]) if len(name) > 1 and name != name.lower()]
        if names and (
            before := lead.match(text, max(bracket.start() - _LONGEST_LEAD[target.spaced], 0), bracket.start())
        ):
            yield from ((before[1].strip(), source.normalise(name)) for name in names)


def endings(before: str, language: Language) -> list[str]:
    """Return the strings that could be the name, the longest first."""
    starts = (
        [0, *(i + 1 for i, char in enumerate(before) if char == " ")] if language.spaced else range(len(before) - 1)
    )
    return [before[start:] for start in starts if before[start : start + 1].isalnum()]


def renderings(brackets: Iterable[Bracket], sources: Sequence[str], model: TransliterationModel) -> list[str]:
    """Return the target strings that brackets show to be names of the source corpus, whether or not a tagger knew.

    A rendering is the ending that sounds like the spelling or its last word, or else the longest on which
    differently worded sentences agree.
    """
    spelling_key = model.source.spelling_key
    wanted = {spelling_key(name) for name in sources}
    leads = defaultdict(set)
    for before, spelling, _ in brackets:
        if spelling_key(spelling) in wanted or spelling_key(parts(spelling)[-1]) in wanted:
            leads[spelling].add(before)
    heard = _by_sound(leads, model)
    found = {name for names in heard.values() for name in names}
    found |= {last for name in found if len(last := parts(name)[-1]) > 1}
    for spelling, befores in leads.items():
        if len(befores) > 1 and spelling not in heard and spelling_key(spelling) in wanted:
            found.update(_by_agreement(befores, model.target))
    return sorted(found)


def _by_agreement(befores: set[str], language: Language) -> list[str]:
    """Return the longest ending of whole words that most sentences share, unless it holds Latin letters."""
    agreed: Counter[str] = Counter()
    for before in befores:
        words, glue = language.tokenise(before), " " if language.spaced else ""
        agreed.update(glue.join(words[i:]) for i, word in enumerate(words) if language.context_word(word))
    common = [ending for ending, count in agreed.items() if count > max(1, 0.6 * len(befores)) and len(ending) > 1]
    return [name for name in sorted(common, key=lambda name: (len(name), name))[-1:] if not _LATIN.search(name)]


def _by_sound(leads: dict[str, set[str]], model: TransliterationModel) -> dict[str, set[str]]:
    cases = [(spelling, before) for spelling, befores in leads.items() for before in befores]
    found = defaultdict(set)
    for start in range(0, len(cases), _CASES_AT_ONCE):
        spellings, befores = zip(*cases[start : start + _CASES_AT_ONCE], strict=True)
        options = [endings(before, model.target) for before in befores]
        rows, targets = np.repeat(np.arange(len(options)), list(map(len, options))), list(chain(*options))
        sources = [*spellings, *(parts(spelling)[-1] for spelling in spellings)]
        both = model.log_ratio(sources, targets, np.r_[rows, rows + len(spellings)], np.tile(np.arange(len(rows)), 2))
        ratios = both.reshape(2, -1).max(axis=0)
        sure = np.flatnonzero(ratios > _SURE_BY_SOUND)
        for row, option, _ in zip(*top_cells(rows[sure], sure, ratios[sure], 1), strict=True):
            found[spellings[row]].add(targets[option])
    return found


class Attestations(NamedTuple):
    """What brackets say of the two inventories."""

    pairs: dict[tuple[int, int], tuple[int, int, int]]
    """(source, target) to the documents in which the target is: the longest name before the source's spelling, a
    shorter one, and a name before a longer spelling that ends as the source does."""
    of_source: np.ndarray
    of_target: np.ndarray


def attestations(
    brackets: Iterable[Bracket], sources: Sequence[str], targets: Sequence[str], languages: tuple[Language, Language]
) -> Attestations:
    spelling_key, language = languages[0].spelling_key, languages[1]
    source_ids, target_ids = defaultdict(list), {name: i for i, name in enumerate(targets)}
    for i, name in enumerate(sources):
        source_ids[spelling_key(name)].append(i)
    counts: dict[tuple[int, int], list[int]] = defaultdict(lambda: [0, 0, 0])
    of_source, of_target = np.zeros(len(sources), np.int64), np.zeros(len(targets), np.int64)

    @cache
    def meant(spelling: str) -> tuple[list[int], list[int]]:
        """Return the sources that are spelled so, and those that are a shorter form of it."""
        key, words = spelling_key(spelling), parts(spelling)
        shorter = {spelling_key(" ".join(some)) for some in (words[-1:], words[:1], words[-2:], [words[0], words[-1]])}
        return source_ids.get(key, []), [source for other in shorter - {key} for source in source_ids.get(other, ())]

    for before, spelling, documents in brackets:
        named = [target_ids[ending] for ending in endings(before, language) if ending in target_ids]
        same, shorter = meant(spelling)
        of_target[named[:1]] += documents
        for source in same:
            of_source[source] += documents
            for place, target in enumerate(named):
                counts[source, target][min(place, 1)] += documents
        for source in shorter:
            for target in named:
                counts[source, target][2] += documents
    return Attestations({pair: (a, b, c) for pair, (a, b, c) in counts.items()}, of_source, of_target)
