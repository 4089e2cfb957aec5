"""The names of the target corpus that answer a query which the source corpus never had."""

from collections import defaultdict
from collections.abc import Sequence
from functools import cached_property

import numpy as np
from scipy.special import expit

from crossnym.corpus.needs import with_dictionary
from crossnym.languages import Language
from crossnym.methods.fused.candidates.word_learning import merged, usual_words
from crossnym.models.anatomy import core, parts
from crossnym.models.composition import Composer, Cover, PhraseIndex, Translator
from crossnym.models.dictionary import Dictionary
from crossnym.models.phrases import Glossary, Phrases, glossary, phrase
from crossnym.models.places import place_names
from crossnym.models.transliteration import TransliterationModel
from crossnym.output.layout import EVIDENCE
from crossnym.output.lexicon_text import Pair
from crossnym.output.results import Results
from crossnym.screening.in_lexicon import SURNAME_ALONE
from crossnym.screening.queries import Answer, Query, loosely

_CANDIDATES = 12
_SURE_BY_SOUND = 7.0  # nats, of a surname or of a whole name
_GIVEN_NAME, _SURNAME = 2.5, 4.0  # nats, that each needs where both are there
_SURE_BY_READING = 9.0
_NEAR_THE_BEST = 3.0
_WELL_COVERED = 0.8
_REST_BY_SOUND = 5.0


class CorpusIndex:
    def __init__(self, results: Results, languages: tuple[Language, Language]) -> None:
        self._languages, self._pairs = languages, results.pairs
        rows = [row for row in results.rows(EVIDENCE, "side", "name", "type", "count") if row["side"] == "target"]
        self._rows = {row["name"]: row for row in rows}
        self._names = list(self._rows)
        self._model = TransliterationModel.shipped("-".join(results.languages))
        self._bearers, self._sources = defaultdict[str, list[str]](list), defaultdict[str, set[str]](set)
        for name in (name for name in self._names if len(parts(name)) > 1):
            self._bearers[parts(name)[-1]].append(name)
        for pair in results.pairs:
            self._sources[pair.target].add(loosely(pair.source.split()[-1]))

    def people(self, queries: Sequence[Query]) -> list[list[Answer]]:
        """Find each by both given name and surname, or else by a surname that the corpus gives to no one else."""
        found: list[list[Answer]] = [[] for _ in queries]
        if not (self._model and queries and self._names):
            return found
        surnames = sorted({parts(name)[-1] for name, row in self._rows.items() if row["type"] in ("PER", "ANY")})
        rows, columns, ratios = self._model.index(surnames).nearest(
            [own.surnames[0] for own in queries], _CANDIDATES, False
        )
        heard = [
            (i, surnames[j], ratio)
            for i, j, ratio in zip(rows.tolist(), columns.tolist(), ratios.tolist(), strict=True)
        ]
        heard = [(i, name, ratio) for i, name, ratio in heard if ratio >= _SURNAME and self._is_free(name, queries[i])]
        whole = [(i, name, ratio) for i, surname, ratio in heard for name in self._bearers.get(surname, ())]
        given = self._sounds([queries[i].given[0] for i, _, _ in whole], [parts(name)[0] for _, name, _ in whole])
        for (i, name, ratio), more in zip(whole, given, strict=True):
            if more >= _GIVEN_NAME:
                found[i].append(self._answer(name, ratio + more, "sound"))
        for i, name, ratio in self._read_at_home(queries):
            found[i].append(self._answer(name, ratio, "sound"))
        best = {i: ratio for i, _, ratio in sorted(heard, key=lambda own: own[2])}
        borne = {i for i, name, ratio in heard if name in self._bearers and ratio >= best[i] - _NEAR_THE_BEST}
        answered = {i for i, own in enumerate(found) if own}
        for i, name, ratio in heard:
            is_sure = ratio >= max(_SURE_BY_SOUND, best[i] - _NEAR_THE_BEST)
            if is_sure and i not in borne | answered and self._rows.get(name, {}).get("type") == "PER":
                found[i].append(self._answer(name, ratio, SURNAME_ALONE))
        return list(map(_best_first, found))

    def others(self, queries: Sequence[Query]) -> list[list[Answer]]:
        """Find each by what its words mean, and by the sound of those that mean nothing."""
        found: list[list[Answer]] = [[] for _ in queries]
        if not (queries and self._names):
            return found
        names, index = [own.name for own in queries], PhraseIndex(self._translator, self._phrases, len(self._names))
        rows, columns, _ = index.nearest(names, 2 * _CANDIDATES)
        covers = list(Composer(self._translator, self._names).covers(names, rows, columns))
        rests = self._sounds([own.source_rest for own in covers], [own.target_rest for own in covers])
        for i, j, cover, rest in zip(rows.tolist(), columns.tolist(), covers, rests, strict=True):
            is_whole = not (cover.source_rest or cover.target_rest) and min(cover[:2]) >= _WELL_COVERED
            if " " in names[i] and (is_whole or (cover.source_rest and rest >= _REST_BY_SOUND)):
                found[i].append(self._answer(self._names[j], _SURE_BY_SOUND + 4 * min(cover[:2]), "words"))
        for query, own in zip(queries, found, strict=True):
            listed = self._listed.get(loosely(query.name), ())
            own += [self._answer(name, 2 * _SURE_BY_SOUND, "dictionary") for name in listed if name in self._rows]
        return list(map(_best_first, found))

    def cover(self, query: Query, target: str) -> Cover:
        only = np.zeros(1, np.int64)
        return next(Composer(self._translator, [target]).covers([query.name], only, only))

    def has_namesake(self, surname: str) -> bool:
        return surname in self._bearers

    @cached_property
    def ordinary(self) -> set[str]:
        """The stems of the source's ordinary words."""
        source, target = self._languages
        listed = (entry.source for entry in self._dictionary.entries if not entry.is_name and " " not in entry.source)
        return {phrase(word, source) for word in set(listed)} | usual_words(source, target).keys()

    def _is_free(self, name: str, query: Query) -> bool:
        """A name that the lexicon gives to another surname only sounds like this one."""
        return name not in self._sources or not self._sources[name].isdisjoint(map(loosely, query.surnames))

    def _read_at_home(self, queries: Sequence[Query]) -> list[tuple[int, str, float]]:
        if not (readings := self._languages[1].home_readings):
            return []
        people = [name for name, row in self._rows.items() if row["type"] == "PER" and len(name) <= readings.longest]
        rows, places, ratios = readings.reader([own.name for own in queries]).matches(people)
        found = zip(places.tolist(), rows.tolist(), ratios.tolist(), strict=True)
        return [(i, people[j], ratio) for i, j, ratio in found if ratio >= _SURE_BY_READING]

    def _sounds(self, sources: list[str], targets: list[str]) -> np.ndarray:
        places = np.arange(len(sources))
        return (
            self._model.log_ratio(sources, targets, places, places)
            if self._model and sources
            else np.zeros(len(places))
        )

    def _answer(self, name: str, ratio: float, match: str) -> Answer:
        row = self._rows[name]
        score = round(float(expit((ratio + np.log(row["count"]) - _SURE_BY_SOUND) / 3)), 4)
        extent = "partial" if match == SURNAME_ALONE else "full"
        return Answer(Pair("", name, row["type"], score, extent, None, row["count"], ""), match)

    @cached_property
    def _phrases(self) -> Phrases:
        return Phrases(self._names, self._languages[1])

    @cached_property
    def _dictionary(self) -> Dictionary:
        pair = "-".join(own.code for own in self._languages)
        entries = own.dictionary(pair) if (own := with_dictionary(pair)) else place_names(*self._languages)
        return Dictionary.of(entries, *self._languages)

    @cached_property
    def _listed(self) -> dict[str, list[str]]:
        found = defaultdict(list)
        for entry in self._dictionary.names():
            found[loosely(core(entry.source, self._languages[0]))].append(entry.target)
        return found

    @cached_property
    def _translator(self) -> Translator:
        def within(pairs: list[tuple[str, str]]) -> Glossary:
            return glossary(pairs, *self._languages, self._phrases)

        entries = self._dictionary.entries
        words = merged(within([own[:2] for own in entries if not own.is_name]), usual_words(*self._languages))
        rows = [(pair.source, core(pair.target, self._languages[1])) for pair in self._pairs if pair.extent == "full"]
        return Translator(words, within([*rows, *(own[:2] for own in entries if own.is_name)]), *self._languages)


def _best_first(answers: list[Answer]) -> list[Answer]:
    ranked = sorted(answers, key=lambda own: (-own.row.score, own.row.target))
    best: dict[str, Answer] = {}
    for answer in ranked:
        best.setdefault(answer.row.target, answer)
    return list(best.values())
