"""One side's names, with what the signals need to know of each."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pyarrow as pa
import regex
from anyascii import anyascii

from crossnym.languages import Language
from crossnym.methods.fused.model.aliases import Aliases
from crossnym.models.anatomy import core, head, is_acronym, parts
from crossnym.models.composition import target_phrases


@dataclass(frozen=True)
class Inventory:
    """Everything is indexed by name id."""

    language: Language
    table: pa.Table
    aliases: Aliases

    @classmethod
    def of(cls, names: pa.Table, aliases: pa.Table, language: Language) -> "Inventory":
        return cls(language, names, Aliases(*(aliases[field].to_numpy() for field in Aliases._fields)))

    def __reduce__(self) -> tuple[Any, ...]:
        """Travel without what is cached."""
        return type(self), (self.language, self.table, self.aliases)

    def __len__(self) -> int:
        return len(self.table)

    def column(self, name: str) -> np.ndarray:
        return self.table[name].to_numpy()

    @cached_property
    def names(self) -> list[str]:
        return self.table["name"].to_pylist()

    @cached_property
    def cores(self) -> list[str]:
        return [core(name, self.language) for name in self.names]

    @cached_property
    def last_parts(self) -> list[str]:
        return [parts(name)[-1] for name in self.cores]

    @cached_property
    def first_parts(self) -> list[str]:
        return [parts(name)[0] for name in self.cores]

    @cached_property
    def heads(self) -> list[str]:
        kinds = zip(self.cores, self.column("type"), strict=True)
        return [name if kind == "PER" else head(name, self.language) for name, kind in kinds]

    @cached_property
    def has_head(self) -> np.ndarray:
        return np.array([head != name for head, name in zip(self.heads, self.cores, strict=True)], dtype=bool)

    @cached_property
    def part_counts(self) -> np.ndarray:
        return np.array([len(parts(name)) for name in self.cores], dtype=np.int64)

    @cached_property
    def romanised(self) -> list[str]:
        return [anyascii(self.language.spelling_key(name)).lower() for name in self.cores]

    @cached_property
    def untagged(self) -> np.ndarray:
        return self.column("type") == "ANY"

    @cached_property
    def acronyms(self) -> np.ndarray:
        return np.array([is_acronym(name) for name in self.names], dtype=bool)

    @cached_property
    def native(self) -> np.ndarray:
        """Which names hold a letter of their own language. NASA in a Chinese text translates nothing."""
        letter = regex.compile(self.language.script)
        return np.array([bool(letter.search(name)) for name in self.names], dtype=bool)

    @cached_property
    def commonest_alias(self) -> np.ndarray:
        order = np.lexsort((-self.column("count"), self.aliases.entity))
        return order[np.searchsorted(self.aliases.entity[order], self.aliases.entity)]

    @cached_property
    def phrases(self) -> set[str]:
        return target_phrases(self.names, self.language)

    def spelled(self, name: str) -> list[int]:
        """Return the names that differ from this one at most in case, spaces and punctuation."""
        return self._by_key.get(self.language.spelling_key(name), [])

    @cached_property
    def _by_key(self) -> dict[str, list[int]]:
        found: dict[str, list[int]] = {}
        for i, name in enumerate(self.names):
            found.setdefault(self.language.spelling_key(name), []).append(i)
        return found
