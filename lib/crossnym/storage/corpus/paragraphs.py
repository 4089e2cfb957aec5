"""Text as one paragraph a line, without control characters or hard wrapping."""

import itertools
import re

from crossnym.storage.corpus.records import Rejected

UNDECODABLE = "undecodable bytes"

_SUSPECT = re.compile("[\x00-\x09\x0b-\x1f\x7f-\x9fÂÃâ\u2028\u2029\ud800-\udfff\ufffd]")
_SURROGATE = re.compile("[\ud800-\udfff]")
_CONTROL = re.compile("\x1b\\[[0-9;]{0,20}m|[\x00-\x08\x0e-\x1f\x7f-\x9f]")
_LINE_END = re.compile("\r\n?|[\x0b\x0c\x85\u2028\u2029]")
_TWICE_ENCODED = re.compile("[ÂÃ][\xa0-\xbf]|â€[™œ˜“”¦\x9d]")
_SENTENCE_END = re.compile(r"[.!?:。！？：…।][\"'”’」』)）]?$")
_WIDEST_WRAP = 120
NARROWEST_WRAP = 30


def cleaned(text: str) -> str:
    """Drop control characters, and mend UTF-8 that was once read as Windows-1252 (Ã© for é)."""
    if not _SUSPECT.search(text):
        return text
    if _SURROGATE.search(text) or text.count("\ufffd") > len(text) / 10:
        raise Rejected(UNDECODABLE, "some bytes are not in the encoding of the rest. Save it all as UTF-8.")
    text = _TWICE_ENCODED.sub(lambda run: b"".join(map(_byte, run[0])).decode(), text)
    return _CONTROL.sub("", _LINE_END.sub("\n", text)).replace("\t", " ")


def _byte(character: str) -> bytes:
    return character.encode("latin-1" if character <= "\xff" else "cp1252")


def joined(lines: list[str], spaced: bool) -> str:
    """Join the lines of one paragraph. Even in Chinese, two Latin words keep a space between them."""
    pieces: list[str] = []
    for line in filter(None, map(str.strip, lines)):
        if pieces and (spaced or (pieces[-1][-1].isascii() and line[0].isascii() and line[0].isalpha())):
            pieces.append(" ")
        pieces.append(line)
    return "".join(pieces)


def paragraphs(text: str, spaced: bool, narrowest: int = NARROWEST_WRAP) -> str:
    """Drop blank lines, and undo hard wrapping."""
    lines = text.split("\n")
    if len(lines) > 1 and max(map(len, lines)) <= _WIDEST_WRAP and (wrapped := _wrapped(lines, spaced, narrowest)):
        starts = [0, *(at + 1 for at in range(len(lines)) if at not in wrapped)]
        lines = [joined(lines[start:end], spaced) for start, end in itertools.pairwise(starts)]
    return "\n".join(filter(None, map(str.strip, lines)))


def _wrapped(lines: list[str], spaced: bool, narrowest: int) -> set[int]:
    """Return the lines that stop in mid-sentence at the right margin, if that is what most lines there do."""

    def width(line: str) -> float:
        return len(line) if spaced else (len(line) + len(line.encode())) / 2  # a Han character is two columns

    margin = max(map(width, lines))
    full = [
        at
        for at, (line, following) in enumerate(itertools.pairwise(lines))
        if following[:1].strip() and width(line + (following.split()[0] if spaced else following[:2])) >= 0.9 * margin
    ]
    cut = {at for at in full if not _SENTENCE_END.search(lines[at].rstrip()[-2:])}
    return cut if margin >= narrowest and len(cut) > len(full) / 2 else set()
