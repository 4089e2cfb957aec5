"""Choosing among a lexicon's rows by how the corpora use their names."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from fnmatch import fnmatchcase
from typing import NamedTuple

from crossnym.errors import InputError, SettingsError
from crossnym.output.layout import SENSES
from crossnym.output.lexicon_text import Pair
from crossnym.output.results import Results

_SOMETIMES = 0.15  # of a name's documents
_OUTLETS_NAMED = 12


class Usage(NamedTuple):
    """What is known of names beyond their rows. Any of it may be empty."""

    forms: Mapping[str, list[str]] = {}
    """The inflected forms of names."""
    meanings: Mapping[str, Counter[str | None]] = {}
    """The documents in which a name means each entity. None is for one that the run did not know."""
    ordinary: frozenset[str] = frozenset()
    """The names that are ordinary words too."""
    preferred: Mapping[str, int] = {}
    """How often the chosen outlets use each target."""

    @classmethod
    def of(cls, results: Results, outlets: Sequence[str] = ()) -> "Usage":
        meanings, ordinary = defaultdict[str, Counter[str | None]](Counter), set()
        for row in results.rows(SENSES):
            meanings[row["name"]][None if row["entity_id"] is None else str(row["entity_id"])] += row["documents"]
            ordinary |= {row["name"]} if row["is_ordinary"] else set()
        return cls(results.forms, dict(meanings), frozenset(ordinary), _mentions_in(results, outlets))

    def respelled(self, names: Mapping[str, str]) -> "Usage":
        """Let the same hold for the new spelling of each name."""
        meanings = {new: self.meanings[old] for old, new in names.items() if old in self.meanings}
        preferred = {new: self.preferred[old] for old, new in names.items() if old in self.preferred}
        return self._replace(meanings={**self.meanings, **meanings}, preferred={**self.preferred, **preferred})

    def documents(self, name: str, entity: str) -> int:
        return self.meanings.get(name, Counter())[entity]

    def often_means_others(self, name: str, entity: str) -> bool:
        own = self.meanings.get(name, Counter())
        return own.total() - own[entity] > _SOMETIMES * own.total()


def _mentions_in(results: Results, patterns: Sequence[str]) -> dict[str, int]:
    if not patterns:
        return {}
    totals = Counter[str]()
    for own in results.outlets.values():
        totals.update(own)
    if not totals:
        raise InputError(f"{results.folder}: knows no outlets. Mine again, with --set target.columns.outlet=NAME.")
    chosen = set()
    for pattern in patterns:
        wanted = [pattern] if pattern in totals else [part.strip() for part in pattern.split(",")]
        for part in wanted:
            if not (found := {own for own in totals if own == part or fnmatchcase(own.casefold(), part.casefold())}):
                known = ", ".join(outlet for outlet, _ in totals.most_common(_OUTLETS_NAMED))
                raise SettingsError(f"--outlet: the target corpus has no {part!r}. Its commonest are {known}.")
            chosen |= found
    return {name: sum(own[outlet] for outlet in chosen & own.keys()) for name, own in results.outlets.items()}


def in_script(results: Results, script: str) -> tuple[list[Pair], list[str]]:
    """Return the rows with the names of one side in another script, and the two language tags."""
    from crossnym.languages import language

    languages = [language(code) for code in results.languages]
    tags = [dict(own.other_scripts).get(script, own.code) for own in languages]
    if tags == results.languages:
        known = [name for own in languages for name, _ in own.other_scripts]
        cure = f"Choose from {', '.join(known)}." if known else "Leave it out."
        raise SettingsError(f"--script: neither language is written in {script!r} characters. {cure}")
    at = int(tags[1] != results.languages[1])

    def converted(pair: Pair) -> Pair:
        name = (pair.source, pair.target)[at]
        own = results.in_other_script.get(name) or languages[at].in_script(name, script, pair.type in ("PER", "LOC"))
        return pair._replace(target=own) if at else pair._replace(source=own)

    return list(map(converted, results.pairs)), tags
