"""What crossnym needs to know about a language. The defaults suit one that puts spaces between its words."""

import re
import unicodedata
from functools import cached_property
from typing import Any

import regex
import Stemmer
from anyascii import anyascii

_TOKEN = regex.compile(r"[\p{L}\p{N}][\p{L}\p{M}\p{N}\u200c\u200d]*|\S")
_LETTER = regex.compile(r"\p{L}")
_NOT_LETTERS = regex.compile("[^a-z]+")


class Language:
    """Subclass this in `languages/CODE.py`, and name an instance `LANGUAGE`."""

    code: str
    name: str
    script: str
    """A character class of the `regex` package that matches the language's own letters."""
    spaced = True
    """Whether words are written apart, so that a hard-wrapped line joins the next with a space."""
    stemmer: str | None = None
    """The name of a Snowball stemmer."""
    stop_words: frozenset[str] = frozenset()
    designator: re.Pattern[str] | None = None
    """Matches the closing words that a name can go without, such as Inc."""
    designator_kinds: tuple[tuple[str, ...], ...] = ((), (), (), ())
    """Those of an administrative unit, a firm, a team and a looser area, which change a name to different degrees."""
    designator_is_legal_form = False
    """Whether those words never tell two entities apart. A town and its province may differ by nothing else."""
    generation: re.Pattern[str] | None = None
    """Matches what tells a person from a relative of the same name, such as Jr."""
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
    has_pinyin = False
    """Whether its characters have Mandarin readings, which romanised names follow."""
    cut_by_jieba = False
    """Whether `names.segmentation_dictionary` applies to it."""
    marks_loan_words = False
    """Whether it writes transliterations in a script of their own, such as katakana."""
    has_two_scripts = False
    """Whether `in_one_script` converts anything."""
    affix_spellings: tuple[tuple[str, str], ...] | None = None
    """If it builds terms on Greek and Latin roots: the patterns and replacements that respell an English affix."""

    @property
    def fingerprint(self) -> str:
        return self.code

    def normalise(self, text: str) -> str:
        """Return the one spelling under which text, names and dictionary entries are compared."""
        return unicodedata.normalize("NFKC", text)

    def as_written(self, text: str) -> str:
        """Normalise all but the script. `in_one_script` does the rest."""
        return self.normalise(text)

    def in_one_script(self, written: str) -> str:
        """Finish normalising, character for character, so that a span means the same before and after."""
        return written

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

    @cached_property
    def _snowball(self) -> Any:
        return Stemmer.Stemmer(self.stemmer, 0)  # its cache costs more than it saves

    def __reduce__(self) -> tuple[Any, ...]:
        """Travel to executors as a code; each process loads its own tables."""
        from crossnym.languages import language

        return language, (self.code,)
