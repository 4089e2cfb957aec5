"""What crossnym asks of a language. The defaults suit one that puts spaces between its words."""

import re
import unicodedata
from collections.abc import Sequence
from functools import cached_property
from importlib import resources
from importlib.resources.abc import Traversable
from typing import TYPE_CHECKING, Any

import regex
import Stemmer
from anyascii import anyascii

from crossnym.languages.components import HomeReadings, Inflection, NativeSyllables, UserWord
from crossnym.languages.compounding import Compounding
from crossnym.languages.head_order import HeadOrder
from crossnym.languages.spacing import Spacing

if TYPE_CHECKING:
    import numpy as np

    from crossnym.models.dictionary import Entry
    from crossnym.models.names.base import Finder
    from crossnym.models.names.tagger import Tagger

_TOKEN = regex.compile(r"[\p{L}\p{N}][\p{L}\p{M}\p{N}\u200c\u200d]*|\S")
_LETTER = regex.compile(r"\p{L}")
_NOT_LETTERS = regex.compile("[^a-z]+")
_INVISIBLE = re.compile("[\u00ad\u200b\u200e\u200f\u202a-\u202e\u2060\u2066-\u2069\ufeff™®℠]")


class Language:
    """Subclass this in `languages/CODE/__init__.py`, and name an instance `LANGUAGE`."""

    code: str
    name: str
    script: str
    """A character class of the `regex` package that matches the language's own letters."""
    spacing = Spacing()
    compounding = Compounding()
    head_order = HeadOrder()
    direction = "ltr"
    """That of its writing, as HTML names it."""
    name_separator = " "
    """What stands between a foreigner's given name and surname."""
    letters_a_character = 1.0
    """About how many Latin letters one character of a transliteration stands for."""
    stemmer: str | None = None
    """The name of a Snowball stemmer."""
    stop_words: frozenset[str] = frozenset()
    designator: re.Pattern[str] | None = None
    """Matches the words at either end that a name can go without, such as Inc."""
    designator_kinds: tuple[tuple[str, ...], ...] = ((), (), (), ())
    """Those of an administrative unit, a firm, a team and a looser area, which change a name to different degrees."""
    generation: re.Pattern[str] | None = None
    """Matches what tells a person from a relative of the same name, such as Jr."""
    generation_suffix: re.Pattern[str] | None = None
    """Matches that where it is a word of its own, which can be taken off."""
    legacy_encodings: tuple[str, ...] = ()
    """Python's names of the code pages that its files come in, the likeliest first."""
    headings = ""
    """What a word list may call its column, besides its code and its English name, with spaces between."""
    article = ""
    """The word that may open a name without being a part of it, with its space."""
    genitive: str | None = None
    """The word that puts a name's owner last, as in Ministry of Education."""
    postmodifiers: tuple[str, ...] = ()
    """All the words after which a name goes on to describe its head."""
    gloss: str | None = None
    """A pattern for a rendering that follows a Latin name without brackets, with the rendering as its one group."""
    letter_names: tuple[str, ...] = ()
    """How it spells out A to Z in an acronym, each with any space after it."""
    loan_script: str | None = None
    """The character class of a script that is kept for transliterations, such as katakana."""
    affix_spellings: tuple[tuple[str, str], ...] | None = None
    """If it builds terms on Greek and Latin roots: the patterns and replacements that respell an English affix."""
    other_scripts: tuple[tuple[str, str], ...] = ()
    """The scripts that reading converts from, each with the language tag of a text that is written in it."""
    legal_forms: frozenset[str] = frozenset()
    """The words that say what kind of company a name is of, without their last full stop."""
    dictionaries: tuple[str, ...] = ()
    """The pairs of languages for which `dictionary` has a full one."""

    @property
    def fingerprint(self) -> str:
        """It is asked for before any job, so a language that needs an extra checks for that here."""
        return self.code

    def normalise(self, text: str) -> str:
        """Return the one spelling under which text, names and dictionary entries are compared."""
        plain = unicodedata.normalize("NFKC", _INVISIBLE.sub("", text))
        return plain.replace("\u2010", "-").replace("’", "'")

    def as_written(self, text: str) -> str:
        """Normalise all but the script. `in_one_script` does the rest."""
        return self.normalise(text)

    def in_one_script(self, written: str) -> str:
        """Finish normalising, character for character, so that a span means the same before and after."""
        return written

    def in_script(self, name: str, script: str, is_transliterated: bool) -> str:
        """Write a normalised name in one of `other_scripts`."""
        raise NotImplementedError

    def is_legal_form(self, word: str) -> bool:
        """Tell Inc, INC. and S.A., whatever their case and full stops."""
        return word.casefold().replace(".", "") in self._plain_legal_forms

    @cached_property
    def _plain_legal_forms(self) -> frozenset[str]:
        return frozenset(form.casefold().replace(".", "") for form in self.legal_forms)

    def spelling_key(self, name: str) -> str:
        """Return what stays the same however a name is punctuated, spaced or capitalised."""
        return "".join(filter(str.isalnum, name.casefold().removeprefix(self.article)))

    def tokenise(self, text: str) -> list[str]:
        """Cut normalised text into words and punctuation marks: substrings, in order, without white space."""
        return _TOKEN.findall(text)

    def stem(self, token: str) -> str:
        lower = token.lower()
        return self._snowball.stemWord(lower) if self.stemmer else lower

    def respelled(self, stem: str) -> str:
        """Return a stem as the dictionaries of another region spell it."""
        return stem

    def context_word(self, token: str) -> str | None:
        """Return a token's stem, or None for a stop word, a number or a punctuation mark."""
        if token.lower() in self.stop_words or not _LETTER.search(token) or token[0].isdigit():
            return None
        return self.stem(token)

    def romanise(self, name: str) -> str:
        """Return a name's likeliest reading in the letters a to z alone."""
        return _NOT_LETTERS.sub("", anyascii(name).lower())

    def readings(self, name: str) -> list[str]:
        """Return a name's plausible romanisations, the likeliest first."""
        return [self.romanise(name)]

    def as_spoken(self, name: str) -> str:
        """Respell a name in characters that each tell their own sound."""
        return name

    def dictionary_forms(self, typed: str) -> Sequence[str]:
        """Return the names that someone may mean who has copied this from a sentence."""
        return self.inflection.dictionary_forms(typed) if self.inflection else [typed]

    def finder(self, tagger: "Tagger | None", user_words: Sequence[UserWord] = ()) -> "Finder":
        """Make what finds its names. The tagger is the user's, or that in `data/tagger.npz` if there is one."""
        raise NotImplementedError

    def user_words(self, content: bytes, where: str) -> tuple[UserWord, ...] | None:
        """Read a user's dictionary for the segmenter, or return None if the language takes none."""
        return None

    def dictionary(self, languages: str) -> "list[Entry]":
        """Return the entries for one of its `dictionaries`."""
        raise NotImplementedError

    def origins(self, word: str) -> list[tuple[str, str]]:
        """Return the loan words in a token, each after the spelling in Latin letters that it was taken from."""
        return []

    def name_shapes(self, names: Sequence[str], words: list[list[str]]) -> "dict[str, np.ndarray]":
        """Give the ranker what else the `words` of some strings say of their being whole names."""
        return {}

    @property
    def inflection(self) -> Inflection | None:
        return None

    @property
    def home_readings(self) -> HomeReadings | None:
        return None

    @property
    def native_syllables(self) -> NativeSyllables | None:
        return None

    def data(self, file: str) -> Traversable | None:
        """Return a file of the language's own `data` folder, if it has that."""
        found = resources.files(type(self).__module__) / "data" / file
        return found if found.is_file() else None

    @cached_property
    def word_lists(self) -> dict[str, frozenset[str]]:
        """The closed classes of words in `data/words.txt`, such as titles. Each list follows its [heading].

        A tagger sees which lists a word is in, so retrain it after renaming or adding a list.
        """
        lists: dict[str, list[str]] = {}
        for line in file.read_text("utf-8").splitlines() if (file := self.data("words.txt")) else ():
            if line.startswith("["):
                words = lists[line[1 : line.index("]")]] = []
            elif line:
                words += line.split()
        return {heading: frozenset(words) for heading, words in lists.items()}

    @cached_property
    def head_words(self) -> frozenset[str]:
        """The words that say what kind of organisation or place a name is of."""
        return frozenset().union(*(self.word_lists.get(f"{kind} words", ()) for kind in ("organisation", "place")))

    @cached_property
    def _snowball(self) -> Any:
        return Stemmer.Stemmer(self.stemmer, 0)  # its cache costs more than it saves

    def __reduce__(self) -> tuple[Any, ...]:
        """Travel to executors as a code; each process loads its own tables."""
        from crossnym.languages import language

        return language, (self.code,)
