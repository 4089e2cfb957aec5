"""Text that another tool has cut into words or tagged. The name finder needs it as it was written."""

import re
from collections.abc import Callable

from crossnym.languages import Language

_SAMPLE = 300  # characters
_TAG = re.compile(
    r"""(?<!\s)(?:\{[a-z0-9]+\})?                    # Peking University's readings
        (?:[/_#][A-Za-z][A-Za-z0-9$-]{0,9}|[/_][.,:]|\([A-Z][A-Za-z_0-9]{0,24}\))
        (?:\]/?[a-z]{1,3})?(?=\s|$)           # the end of a compound, as in [中央/n 电台/n]nt""",
    re.VERBOSE,
)
_COMPOUND_START = re.compile(r"(?<!\S)\[(?=[^\s/])")
_SENTENCE_NUMBER = re.compile(r"^\d{8}-\d\d-\d{3}-\d{3}\s*", re.MULTILINE)
_LEAST_TAGGED = 3  # words, and twice as many in a language that also writes and/or
_LEAST_TAGGED_SHARE = 0.8
_SEPARATORS = (r"[ \xa0\u3000]+", " ?/ ?| ", r" ?\| ?| ")
_LEAST_WORDS = 4
_LONGEST_MEAN_WORD = 3  # characters; Chinese words have under two, and clauses or headlines far more
_LEAST_HEADLINE_WORDS = 6
_MEAN_HEADLINE_WORD = 2.4  # characters at most; most personal names have three
_WIDE_WORD = re.compile(r"[\u3040-\u30ff\u3400-\u9fff]+")
_TOKENISED = re.compile(r"-[LR][RSC]B-| @[-.,]@ |@@ |\w (?:['’]s|n['’]t) ")
_DETOKENISING = [
    (re.compile(pattern), replacement)
    for pattern, replacement in {
        r"-L[RSC]B- ?": "(",
        r" ?-R[RSC]B-": ")",
        r" @([-.,])@ ": r"\1",
        r"@@ ": "",
        r"`` ?| ?''": '"',
        r"(?<=[\w.)]) (?=(?:['’](?:s|re|ve|ll|d|m)?|n['’]t|[.,;:?!])(?:\s|$))": "",
    }.items()
]
"""What the tokenisers of the Penn Treebank, Moses and BPE leave, and what it stood for."""
_MARKS = frozenset("，。、；：！？“”,.")


def rejoiner(text: str, language: Language) -> Callable[[str], str]:
    """Return what undoes the cutting and tagging that `text` shows, for it, its title and any piece of it."""
    sample = text[:_SAMPLE]
    is_tagged = _is_tagged(sample, _LEAST_TAGGED * (2 if language.spacing.gap else 1))
    is_tokenised = language.spacing.gap and bool(_TOKENISED.search(text, 0, 10 * _SAMPLE))
    separator = (
        None if language.spacing.gap else _separator(_untagged(sample) if is_tagged else sample, language, is_tagged)
    )

    def rejoined(piece: str) -> str:
        piece = _untagged(piece) if is_tagged else piece
        for pattern, replacement in _DETOKENISING if is_tokenised else ():
            piece = pattern.sub(replacement, piece)
        return re.sub(separator, _gap, piece.replace("@@ ", "")) if separator else piece

    return rejoined


def _is_tagged(sample: str, least: int) -> bool:
    words = sample.split(maxsplit=2)
    if len(words) < _LEAST_TAGGED or not (_TAG.search(words[0]) or _TAG.search(words[1])):
        return False
    tags = len(_TAG.findall(sample))
    return tags >= max(least, _LEAST_TAGGED_SHARE * len(sample.split()))


def _untagged(text: str) -> str:
    return _SENTENCE_NUMBER.sub("", _TAG.sub("", _COMPOUND_START.sub("", text)))


def _separator(sample: str, language: Language, is_tagged: bool) -> str | None:
    """A row of names is short words with spaces too, but none of them is a particle or a punctuation mark."""
    if is_tagged:
        return _SEPARATORS[0]
    if sum(map(sample.count, " \xa0\u3000/|")) < max(_LEAST_WORDS - 1, len(sample) / 10):
        return None
    runs = _WIDE_WORD.findall(sample)
    if len(runs) < _LEAST_WORDS or sum(map(len, runs)) > _LONGEST_MEAN_WORD * len(runs):
        return None
    for separator in _SEPARATORS:
        words = re.split(separator, sample.replace("\n", " "))
        whole = sum(bool(_WIDE_WORD.fullmatch(word)) for word in words)
        is_prose = any(word in _MARKS or word in language.stop_words for word in words)
        if whole >= len(runs) / 2 and (is_prose or _is_headline(runs)):
            return separator
    return None


def _is_headline(words: list[str]) -> bool:
    """A headline does without particles, but its words are shorter than names are."""
    is_short = len(words) >= _LEAST_HEADLINE_WORDS and sum(map(len, words)) <= _MEAN_HEADLINE_WORD * len(words)
    return is_short or sum(len(word) == 1 for word in words) > len(words) / 4


def _gap(separator: re.Match[str]) -> str:
    """Keep two Latin words or numbers apart."""
    text, (start, end) = separator.string, separator.span()
    around = text[max(start - 1, 0) : start] + text[end : end + 1]
    return " " if len(around) == 2 and around.isascii() and around.isalnum() else ""
