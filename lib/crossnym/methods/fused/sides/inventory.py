"""One side's names, with what the signals need to know of each."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import regex
from anyascii import anyascii

from crossnym.kernels.ragged import Ragged, offsets_of
from crossnym.kernels.strings import Places, Strings
from crossnym.languages import Language
from crossnym.methods.fused.entities.aliases import Aliases
from crossnym.methods.fused.sides.profiles import LIKE_TYPES
from crossnym.methods.fused.sides.shapes import shapes
from crossnym.models.anatomy import core, head, is_acronym, name_key, parts, without_generation
from crossnym.models.names.base import VOUCHED, Occurrences
from crossnym.models.phrases import Phrases

_VOTES = ("per", "loc", "org")
_LETTERS_A_HAN_CHARACTER = 2.5
_ARTICLE = regex.compile(r"^[AaEe]l-(?=\p{L}{3})")  # Arabic's, which translators mostly drop
_MOSTLY_A_HEAD = 0.2  # of a word's occurrences, those that are left to itself
_COMMON_PLACE = 10  # documents
_OF_BOTH: tuple[str, ...] = (
    "names",
    "cores",
    "last_parts",
    "untagged",
    "has_last_part",
    "first_parts",
    "part_counts",
    "lengths",
)
_OF_BOTH += ("in_letters", "has_letters", "pooled_documents")
_OF_SOURCES = ("spelled_out", "sureness", "acronyms", "from_brackets")
_OF_TARGETS = (
    "heads",
    "comparable_lengths",
    "has_head",
    "native",
    "designators",
    "shapes",
    "dotted",
    "opening_places",
)


@dataclass(frozen=True)
class Inventory:
    """Everything is indexed by name id."""

    language: Language
    table: pa.Table
    """The columns of `Corpus.names`, those of `Occurrences` with `tagged` for its three types, and `LIKE_TYPES`."""
    aliases: Aliases
    definitions: dict[str, str]
    """The long forms that the text gives for acronyms, whether or not those are names themselves."""
    listed: int
    """The number of settled names. Any after them are strings that some source found for itself."""

    @classmethod
    def of(
        cls,
        names: pa.Table,
        survey: pa.Table,
        likeness: pa.Table | None,
        linked: tuple[Aliases, dict[str, str]],
        listed: int,
        language: Language,
    ) -> "Inventory":
        seen = survey.take(pc.index_in(names["name"], survey["name"].combine_chunks()))
        for field in (field for field in Occurrences._fields if field not in _VOTES):
            names = names.append_column(field, seen[field])
        names = names.append_column("tagged", pa.array(sum(seen[kind].to_numpy() for kind in _VOTES), pa.int64()))
        for column in LIKE_TYPES:
            rows, own = (likeness[name].to_numpy() for name in ("row", column)) if likeness else ([], [])
            values = np.bincount(np.asarray(rows, np.int64), own, len(names))
            names = names.append_column(column, pa.array(values[linked[0].leader], pa.float64()))
        return cls(language, names.combine_chunks(), *linked, listed)

    def for_executors(self, is_source: bool) -> "Inventory":
        """Return a copy that has worked out all that the signals ask of this side, and carries nothing else."""
        copy = replace(self, table=self.table.drop_columns(["name", *LIKE_TYPES]), definitions={})
        vars(copy).update(
            {name: getattr(self, name) for name in _OF_BOTH + (_OF_SOURCES if is_source else _OF_TARGETS)}
        )
        return copy

    def __len__(self) -> int:
        return len(self.table)

    def column(self, name: str) -> np.ndarray:
        if name not in self._columns:
            values = self.table[name].to_numpy()
            self._columns[name] = values.astype("U3") if name == "type" else values
        return self._columns[name]

    @cached_property
    def _columns(self) -> dict[str, np.ndarray]:
        return {}

    @cached_property
    def names(self) -> Strings:
        return Strings(self.table["name"].to_pylist())

    @cached_property
    def cores(self) -> Strings:
        return Strings(core(name, self.language) for name in self.names)

    @cached_property
    def last_parts(self) -> Strings:
        return Strings(_ARTICLE.sub("", parts(without_generation(name, self.language))[-1]) for name in self.cores)

    @cached_property
    def has_last_part(self) -> np.ndarray:
        return np.array([last != name for last, name in zip(self.last_parts, self.cores, strict=True)], dtype=bool)

    @cached_property
    def first_parts(self) -> Strings:
        return Strings(parts(name)[0] for name in self.cores)

    @cached_property
    def heads(self) -> Strings:
        kinds = zip(self.cores, self.column("type").tolist(), strict=True)
        return Strings(name if kind == "PER" else head(name, self.language) for name, kind in kinds)

    @cached_property
    def has_head(self) -> np.ndarray:
        return np.array([head != name for head, name in zip(self.heads, self.cores, strict=True)], dtype=bool)

    @cached_property
    def part_counts(self) -> np.ndarray:
        return np.array([len(parts(name)) for name in self.cores], dtype=np.int64)

    @cached_property
    def romanised(self) -> Strings:
        return Strings(anyascii(self.language.spelling_key(name)).lower() for name in self.cores)

    @cached_property
    def in_letters(self) -> Strings:
        """Each core as it is romanised, in a script whose words are written apart. Any other has none."""
        return Strings(self.language.spacing.in_letters(name, self.language) for name in self.cores)

    @cached_property
    def has_letters(self) -> np.ndarray:
        return np.array(list(map(bool, self.in_letters)), bool)

    @cached_property
    def pooled_documents(self) -> np.ndarray:
        """The documents of each name's leader, whose evidence it shares."""
        return np.maximum(self.column("documents")[self.aliases.leader], self.column("documents"))

    @cached_property
    def from_brackets(self) -> np.ndarray:
        """Which names are too rare for their own corpus. The brackets that vouch for them give their renderings."""
        return self.column("confidence") == VOUCHED

    @cached_property
    def untagged(self) -> np.ndarray:
        """Which names no tagger has given a type."""
        return (self.column("type") == "ANY") | (not self.column("tagged").any())

    @cached_property
    def bare_heads(self) -> np.ndarray:
        """Which names are a word such as Institute that mostly heads longer names, and alone means any of those."""
        is_head = np.array([name in self.language.head_words for name in self.names], bool)
        of_places = self.language.word_lists.get("place words", frozenset())
        # A place that goes by that word alone takes the article, and a person may have it as a surname.
        is_cut = np.array([name in of_places for name in self.names], bool) & (self.column("type") != "PER")
        is_cut &= self.column("common_cue") < _MOSTLY_A_HEAD * self.column("alone")
        return is_cut | is_head & (self.column("count") < _MOSTLY_A_HEAD * self.column("seen"))

    @cached_property
    def acronyms(self) -> np.ndarray:
        return np.array([is_acronym(name) for name in self.names], dtype=bool)

    @cached_property
    def native(self) -> np.ndarray:
        """Which names hold a letter of their own language. NASA in a Chinese text translates nothing."""
        letter = regex.compile(self.language.script)
        return np.array([bool(letter.search(name)) for name in self.names], dtype=bool)

    @cached_property
    def lengths(self) -> np.ndarray:
        return np.array(list(map(len, self.names)), dtype=np.int64)

    @cached_property
    def comparable_lengths(self) -> np.ndarray:
        """Lengths in Han characters, or what they would be in those."""
        return self.lengths * (self.language.letters_a_character / _LETTERS_A_HAN_CHARACTER)

    @cached_property
    def spelled_out(self) -> Strings:
        """Each name's core, or that of its long form if it is an acronym or an abbreviation."""
        forms = zip(self.names, self.aliases.long_form.tolist(), strict=True)
        return Strings(core(self.definitions.get(name, self.names[long]), self.language) for name, long in forms)

    @cached_property
    def sureness(self) -> np.ndarray:
        """How sure each long form is: 1 if the text defines it, less if it is inferred, and 0 without one."""
        defined = np.array([name in self.definitions for name in self.names], dtype=bool)
        has_long_form, entity = self.aliases.long_form != np.arange(len(self)), self.aliases.entity
        return np.where(defined, 1, has_long_form * np.where(entity == entity[self.aliases.long_form], 0.7, 0.2))

    @cached_property
    def designators(self) -> np.ndarray:
        """Which of the language's `designator_kinds` each name ends in, or -1."""
        kinds = list(enumerate(self.language.designator_kinds))
        return np.array([next((at for at, own in kinds if name.endswith(own)), -1) for name in self.names], np.int64)

    @cached_property
    def shapes(self) -> dict[str, np.ndarray]:
        """What each name's own letters say of its edges."""
        return shapes(self.names, self.language)

    @cached_property
    def dotted(self) -> np.ndarray:
        """The name that has the language's separator for each mark that only stands for one, or else this one."""
        ids, language = {name: i for i, name in enumerate(self.names)}, self.language
        separators = str.maketrans(dict.fromkeys(language.spacing.separator_stand_ins, language.name_separator))
        return np.array([ids.get(name.translate(separators), i) for i, name in enumerate(self.names)], np.int64)

    @cached_property
    def opening_places(self) -> np.ndarray:
        """The place that each name begins with, or -1."""
        starts = ((name[:end].rstrip() for end in range(len(name) - 2, 1, -1)) for name in self.names)
        return np.array([next((self._places[s] for s in own if s in self._places), -1) for own in starts], np.int64)

    @cached_property
    def inner_places(self) -> np.ndarray:
        """The first place that each name holds, once spelled out, or -1."""

        def inside(words: list[str]) -> int:
            runs = (" ".join(words[at : at + size]) for at in range(len(words)) for size in (2, 1) if size < len(words))
            return next((self._places[run] for run in runs if run in self._places), -1)

        return np.array([inside(name.split()) for name in self.spelled_out], np.int64)

    @cached_property
    def _places(self) -> dict[str, int]:
        common = (self.column("type") == "LOC") & (self.column("documents") >= _COMMON_PLACE)
        return {self.names[i]: i for i in np.flatnonzero(common[: self.listed]).tolist()}

    @cached_property
    def phrases(self) -> Phrases:
        return Phrases(self.names, self.language)

    def spelled(self, name: str) -> list[int]:
        """Return the names that differ from this one at most in spaces, punctuation and the case of a word."""
        keys, members = self._by_key
        at = keys.of(name_key(name, self.language))
        return members.values[members.offsets[at] : members.offsets[at + 1]].tolist() if at >= 0 else []

    @cached_property
    def _by_key(self) -> tuple[Places, Ragged]:
        keys: dict[str, int] = {}
        places = np.array([keys.setdefault(name_key(name, self.language), len(keys)) for name in self.names], np.int64)
        return Places(list(keys)), Ragged(offsets_of(np.bincount(places)), np.argsort(places, kind="stable"))
