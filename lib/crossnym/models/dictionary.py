"""A bilingual dictionary: general words for comparing contexts, and names to use as evidence unless blind."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache
from typing import NamedTuple

from crossnym.languages import Language


class Entry(NamedTuple):
    source: str
    target: str
    weight: float = 1.0
    """p(target | source) in a statistical dictionary, and 1 in any other."""
    is_name: bool = False

    def turned(self) -> "Entry":
        return self._replace(source=self.target, target=self.source)


@dataclass(frozen=True)
class Dictionary:
    """Entries in their normalised spelling, sorted."""

    source: Language
    target: Language
    entries: tuple[Entry, ...]

    @classmethod
    def of(cls, entries: Iterable[Entry], source: Language, target: Language, blind: bool = False) -> "Dictionary":
        left, right = cache(source.normalise), cache(target.normalise)
        spelled = (
            Entry(left(entry.source), right(entry.target), entry.weight, entry.is_name)
            for entry in entries
            if not (blind and entry.is_name)
        )
        return cls(source, target, tuple(sorted(dict.fromkeys(spelled))))

    def names(self) -> list[Entry]:
        return [entry for entry in self.entries if entry.is_name]

    def stems(self, names: bool = False) -> dict[tuple[str, str], float]:
        """Return the weight of each pair of context words. Phrases, stop words and numbers have none."""
        weights: dict[tuple[str, str], float] = defaultdict(float)
        left, right = cache(self.source.context_word), cache(self.target.context_word)
        for entry in self.entries:
            if (entry.is_name and not names) or " " in entry.source or " " in entry.target:
                continue
            source, target = left(entry.source), right(entry.target)
            if source and target:
                weights[source, target] = max(weights[source, target], entry.weight)
        return dict(weights)
