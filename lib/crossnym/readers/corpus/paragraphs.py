"""Text as one paragraph a line, without hard wrapping."""

import itertools
import re

_SENTENCE_END = re.compile(r"[.!?:。！？：…।][\"'”’」』)）]?$")
_WIDEST_WRAP = 120
NARROWEST_WRAP = 30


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
