"""The rows of a lexicon that answer a name which is spelled otherwise."""

from collections import defaultdict
from collections.abc import Container, Iterator

from rapidfuzz.distance import Indel

from crossnym.languages import Language
from crossnym.models.anatomy import core, is_acronym
from crossnym.models.transliteration.from_corpora import consonants
from crossnym.output.lexicon_text import Pair
from crossnym.output.results import by_source, folded
from crossnym.screening.queries import Answer, Query, is_same_person, loosely

SURNAME_ALONE = "surname alone"
_LONG_ENOUGH = 8  # letters, for a name's consonants to identify it
_SAME_LETTERS = 0.7
_MOST_LEFT_OUT = 3  # words of an organisation's name


class LexiconIndex:
    def __init__(self, pairs: list[Pair], languages: tuple[Language, Language]) -> None:
        self._languages, self.rows = languages, by_source(pairs)
        self._by_spelling, self._by_key = defaultdict[str, list[Pair]](list), defaultdict[str, list[str]](list)
        self._by_consonants, self._bearers = defaultdict[str, list[str]](list), defaultdict[str, list[str]](list)
        for pair in pairs:
            for name in {pair.source, pair.target}:
                self._by_spelling[folded(name)].append(pair)
        for source, (first, *_) in self.rows.items():
            key, words = loosely(core(source, languages[0]).removeprefix("The ")), source.split()
            self._by_key[key].append(source)
            if first.type == "PER" and len(words) > 1:
                self._bearers[loosely(words[-1])].append(source)
            elif first.type != "PER":
                self._by_consonants[consonants(key)].append(source)

    def as_typed(self, typed: str) -> list[Answer]:
        """Find a name of either language, whatever its case, dots, script or inflection."""
        forms = (form for own in self._languages for form in own.dictionary_forms(own.normalise(typed)))
        rows = self._by_spelling.get(folded(typed)) or next(
            filter(None, (self._by_spelling.get(folded(own)) for own in forms)), []
        )
        exact = [row for row in rows if typed in row[:2]]
        return [_answer(row, "exact") for row in exact or rows]

    def respelled(self, query: Query) -> list[Answer]:
        orders = [query.name, " ".join([*query.surnames, *query.given])] if query.given else [query.name]
        if sources := [
            source for name in orders for source in self._by_key.get(loosely(name), ()) if self._fits(query, source)
        ]:
            return self._answers(sources, "other spelling")
        bearers = (source for surname in self._surnames(query) for source in self._bearers.get(surname, ()))
        if sources := [source for source in bearers if self._is_meant(query, source)]:
            return self._answers(sources, "other middle names")
        key = loosely(query.name)
        alike = self._by_consonants.get(consonants(key), ()) if len(key) >= _LONG_ENOUGH and not query.is_person else ()
        sources = [own for own in alike if Indel.normalized_similarity(key, loosely(own)) >= _SAME_LETTERS]
        return self._answers(
            [own for own in sources if self.rows[own][0].type == "ORG" and " " not in own], "other spelling"
        )

    def shortened(self, query: Query, ordinary: Container[str]) -> list[Answer]:
        """Find a firm by its distinctive words, without a town before them or the words for its trade after them."""
        words, stem = query.name.split(), self._languages[0].stem
        is_placed = any(self.rows[own][0].type == "LOC" for own in self._by_key.get(loosely(words[0]), ()))
        for end in range(len(words), max(len(words) - _MOST_LEFT_OUT, 1) - 1, -1):
            for kept in (words[start:end] for start in range(1 + is_placed)):
                is_distinctive = any(stem(word) not in ordinary for word in kept)
                if is_distinctive and all(stem(word) in ordinary for word in words[end:]):
                    sources = [
                        own for own in self._by_key.get(loosely(" ".join(kept)), ()) if self.rows[own][0].type == "ORG"
                    ]
                    if sources:
                        return [
                            Answer(row._replace(extent="partial"), "shorter name")
                            for row, _ in self._answers(sources, "")
                        ]
        return []

    def by_initials(self, typed: str) -> list[Pair]:
        initials = "".join(word[0] for word in typed.split() if word[0].isupper())
        return self.rows.get(initials, []) if len(initials) > 3 and is_acronym(initials) else []

    def has_namesake(self, query: Query) -> bool:
        return any(self._bearers.get(surname) for surname in self._surnames(query))

    def surname_alone(self, query: Query) -> list[Answer]:
        sources = (own for surname in self._surnames(query) for own in self._by_key.get(surname, ()))
        rows = (row for source in sources for row in self.rows[source] if row.type == "PER" and row.extent == "full")
        return [Answer(row._replace(extent="partial"), SURNAME_ALONE) for row in rows]

    def _surnames(self, query: Query) -> Iterator[str]:
        """Of two surnames, a person may go by either."""
        return map(loosely, dict.fromkeys([*query.surnames[-1:], *query.surnames[:1]])) if query.given else iter(())

    def _is_meant(self, query: Query, source: str) -> bool:
        others = [word for word in source.split()[:-1] if loosely(word) not in map(loosely, query.surnames)]
        return is_same_person(query.given, others)

    def _fits(self, query: Query, source: str) -> bool:
        kind = self.rows[source][0].type
        if len(loosely(source)) < _LONG_ENOUGH and folded(core(source, self._languages[0])) != folded(query.name):
            return kind == "PER" and " " in source  # Short names that are only alike are mostly of different things.
        return kind not in ("PER", "LOC") if not query.surnames else kind == "PER" or not query.is_person

    def _answers(self, sources: list[str], match: str) -> list[Answer]:
        rows = [row for source in dict.fromkeys(sources) for row in self.rows[source]]
        return [_answer(row, match) for row in sorted(rows, key=lambda row: (row.extent != "full", -row.score))]


def _answer(row: Pair, match: str) -> Answer:
    is_surname = row.extent == "partial" and row.type == "PER" and " " in row.source
    return Answer(row, SURNAME_ALONE if is_surname else match)
