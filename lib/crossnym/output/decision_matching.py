"""Finding the rows that a reviewer meant, where a name was typed in another case or script, or with another dot."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from difflib import get_close_matches
from functools import cached_property

import pyarrow as pa

from crossnym.languages import Language
from crossnym.output.lexicon_text import one_line
from crossnym.output.results import folded
from crossnym.readers.decisions import Review

_TYPO = 0.85
"""How alike two names must be spelled for one to be taken for a slip of the other."""
_MOST_LISTED = 20


class _Spellings:
    """Names, to be found however they are typed."""

    def __init__(self, names: Iterable[str], language: Language) -> None:
        self._names, self._language = dict.fromkeys(names), language

    def key(self, name: str) -> str:
        return folded(name if name.isascii() else self._language.normalise(name))

    @cached_property
    def _by_key(self) -> dict[str, list[str]]:
        found = defaultdict(list)
        for name in self._names:
            found[self.key(name)].append(name)
        return found

    def fitting(self, typed: str) -> list[str]:
        if typed in self._names:
            return [typed]
        alike = self._by_key.get(self.key(typed), [])
        return [name for name in alike if one_line(name) == typed] or alike

    def nearest(self, typed: str, least: float) -> str | None:
        key = self.key(typed)
        # A slip leaves one end or the other as it was, and few names need then be compared.
        near = [other for other in self._by_key if other[:2] == key[:2] or other[-2:] == key[-2:]]
        return next((self._by_key[other][0] for other in get_close_matches(key, near, 1, least)), None)


class KnownRows:
    """The rows of a lexicon, and behind them its candidates and the other names that the run has found."""

    def __init__(
        self, lexicon: pa.Table, others: Iterable[tuple[str, str]], names: Iterable[str], languages: Sequence[Language]
    ) -> None:
        self._rows, self._others = _by_source(pairs_in(lexicon)), _by_source(others)
        self._in_lexicon = _Spellings(self._rows, languages[0])
        self._sources = _Spellings([*self._rows, *self._others, *names], languages[0])
        self._target_language = languages[1]

    def meant(self, given: Review, held: Review) -> tuple[Review, list[str]]:
        """Return the decisions under the names of their rows, and a sentence on each that fits no row.

        What the folder has `held` before is spelled as it was meant.
        """
        found, unmatched = Review(), []
        for pair, verdict in given.verdicts.items():
            if pair in given.exact or pair in held.verdicts:
                found.verdicts[pair] = verdict
            elif verdict and (source := self._source(pair[0])):
                own = [target for target in self._rows.get(source, ()) if one_line(target) == pair[1]]
                found.verdicts[source, own[0] if own else pair[1]] = True
            elif not verdict and (row := self._row(*pair)):
                found.verdicts[row] = verdict
            elif verdict and self._sources.nearest(pair[0], _TYPO):
                unmatched.append((pair, "was not added, as it looks like a slip. If it is none, write add for accept"))
            else:
                found.verdicts[pair] = verdict
                unmatched.append((pair, "was added as a new name" if verdict else "fits no single row"))
        for name, kind in given.types.items():
            found.types[name if name in held.types else self._source(name) or name] = kind
        listed = [self._sentence(*own) for own in unmatched[:_MOST_LISTED]]
        rest = ", ".join(" ".join(pair) for pair, _ in unmatched[_MOST_LISTED:])
        return found, [*listed, f"These decisions fit no row either: {rest}."] if rest else listed

    def _source(self, typed: str) -> str | None:
        known = self._sources.fitting(typed)
        fitting = known if len(known) == 1 else self._in_lexicon.fitting(typed)
        return fitting[0] if len(fitting) == 1 else None

    def _row(self, source: str, target: str) -> tuple[str, str] | None:
        """A pair that is spelled exactly as a row or a candidate means that one, and no other."""
        if target in self._rows.get(source, ()) or target in self._others.get(source, ()):
            return source, target
        for rows, sources in ((self._rows, self._in_lexicon), (self._others, self._sources)):
            fitting = [
                (name, own)
                for name in sources.fitting(source)
                for own in _Spellings(rows.get(name, ()), self._target_language).fitting(target)
            ]
            if fitting:
                return fitting[0] if len(fitting) == 1 else None
        return None

    def _sentence(self, pair: tuple[str, str], outcome: str) -> str:
        sentence = f"The decision on “{pair[0]}” and “{pair[1]}” {outcome}."
        if source := self._in_lexicon.nearest(pair[0], least=0.5):
            targets = self._rows[source]
            sentence += f" The nearest row is {source} {get_close_matches(pair[1], targets, 1, 0)[0]}."
        return sentence


def pairs_in(table: pa.Table) -> Iterable[tuple[str, str]]:
    return zip(table["source"].to_pylist(), table["target"].to_pylist(), strict=True)


def _by_source(pairs: Iterable[tuple[str, str]]) -> dict[str, list[str]]:
    found: dict[str, list[str]] = {}
    for source, target in pairs:
        found.setdefault(source, []).append(target)
    return found
