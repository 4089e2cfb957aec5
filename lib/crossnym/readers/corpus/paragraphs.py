"""Text as one paragraph a line, without hard wrapping.

Wrapped prose and a list of headlines both have lines of one width. What tells them apart is that prose runs on: its
lines begin in lower case or stop after a small word, and sooner or later a sentence ends.
"""

import bisect
import itertools
import re
import statistics
from collections.abc import Callable, Iterator

from crossnym.languages import Language

NARROWEST_WRAP = 30
_WIDEST_WRAP = 140  # characters
_LINES_PER_OVERLONG = 10  # one in so many may pass the margin, as an address does
_OVERLONG = 1.5  # times the usual line
_FEWEST_CUT = 3  # lines that stop in mid-sentence, for each one that is overlong
_STOPS = ".!?。！？”"
_FULL = 0.9  # of the margin, with the next word
_NEARLY_FULL = 0.6  # of the margin, which is enough where the text plainly runs on
_MOST_BREAKS_UNSEEN = 2  # of three line breaks in prose, one nearly always shows that it runs on
_CLOSERS = "\"'”’」』)）"
_SENTENCE_END = re.compile(f"(?:[.!?:。！？：；…।] ?[{_CLOSERS}]?|[】\\]])$")
_PLAIN_ENDS = ("。", "。”", "！", "？")
_FULL_STOP = re.compile(f"(?<![.])[.。।][{_CLOSERS}]?$")
_ABBREVIATION = re.compile(r"\b(?:[A-Z]|Mrs?|Ms|Dr|St|Mt|Gov|Sen|Rep|Gen|Lt|Col|Prof)\.$")
_INNER_STOP = re.compile(r"[a-z]{3}\. [A-Z]")
_WIDE_STOP = re.compile("[。।]")
_WIDE_PAUSE = re.compile("[。।，]")
_ITEM = re.compile(r"[-*•·●■▪–] |[•●■▪]|\(?\d{1,2}[.)] |\d{1,2}、|\d{4}[-－](?:\d{4}年)? ")
_FIRST_WORD = re.compile(r"[^\W\d_]+")
_BEFORE_HYPHEN = re.compile(r"(?:([^\W\d_]{1,30}) )?([^\W\d_]{1,30})-$")
_HYPHENATED_PREFIXES = frozenset({"al", "el", "anti", "non", "self", "well", "vice", "half", "long", "high"})
_HYPHENATED_ENDINGS = frozenset({"based", "backed", "born", "led", "owned", "run", "made", "held", "old", "elect"})
# A syllable of a romanised Korean or Taiwanese name, whose two given syllables have a hyphen between them.
_SYLLABLE = "(?:[cst]h|[ht]s|[b-df-hj-np-tw-z])?[wy]?[aeiou]{1,3}(?:ng|rk|[hklmn])?"
_THREE_SYLLABLES = re.compile(f"{_SYLLABLE} {_SYLLABLE} {_SYLLABLE}", re.IGNORECASE)


def joined(lines: list[str], gap: str, whole: str | None = None) -> str:
    """Join the lines of one paragraph. Words may have been divided only if the `whole` text is given."""
    pieces: list[str] = []
    for line in filter(None, map(str.strip, lines)):
        last = pieces[-1] if pieces else ""
        if last.endswith("\u00ad") or (last.endswith("-") and last[-2:-1].isalnum()):
            if whole is not None and _is_divided(last, line, whole):
                pieces[-1] = last[:-1]
        # Even in Chinese, two Latin words keep a space between them.
        elif last and (gap or (last[-1].isascii() and line[0].isascii() and line[0].isalpha())):
            pieces.append(" ")
        pieces.append(line)
    return "".join(pieces)


def _is_divided(line: str, following: str, whole: str) -> bool:
    """Tell the typesetter's hyphen from the word's own: by the same word elsewhere, or else by its shape."""
    before, after = _BEFORE_HYPHEN.search(line[-70:]), _FIRST_WORD.match(following)
    if not (before and after and after[0].islower()):
        return False
    previous, head, tail = before[1] or "", before[2], after[0]
    if f"{head}-{tail}" in whole:
        return False
    if head + tail in whole:
        return True
    is_given_name = previous.istitle() and head.istitle() and _THREE_SYLLABLES.fullmatch(f"{previous} {head} {tail}")
    return not (is_given_name or head.lower() in _HYPHENATED_PREFIXES or tail in _HYPHENATED_ENDINGS)


def paragraphs(text: str, language: Language, narrowest: int = NARROWEST_WRAP) -> str:
    """Drop blank lines, and undo hard wrapping."""
    lines = text.split("\n")
    if len(lines) > 1 and _may_be_wrapped(lines):
        wrapped = _Page(lines, language).wrapped(narrowest)
        starts = [0, *(at + 1 for at in range(len(lines)) if at not in wrapped)]
        lines = [
            joined(lines[start:end], language.spacing.gap, text[:100_000]) if end > start + 1 else lines[start]
            for start, end in itertools.pairwise(starts)
        ]
    return "\n".join(filter(None, map(str.strip, lines)))


def _may_be_wrapped(lines: list[str]) -> bool:
    """A quick test that most text fails: English by its long lines, and Chinese by the full stop that ends each."""
    margin = _margin(lines, len)
    is_open = (len(line) >= margin / 3 and not line.endswith(_PLAIN_ENDS) for line in lines[:-1])
    return margin <= _WIDEST_WRAP and any(is_open)


def _margin(lines: list[str], width: Callable[[str], float]) -> float:
    """Return the width of the longest lines, less a few that are far longer than those which stop in mid-sentence."""
    widths = sorted(map(width, filter(None, lines))) or [0]
    cut = [width(line) for line, after in itertools.pairwise(lines) if line and after and line[-1] not in _STOPS]
    if len(cut) >= _FEWEST_CUT:
        usual = widths[: bisect.bisect(widths, _OVERLONG * statistics.median(cut))]
        widths = usual if len(widths) - len(usual) <= len(cut) / _FEWEST_CUT else widths
    return widths[-1 - len(widths) // _LINES_PER_OVERLONG]


class _Page:
    """A text's lines. A break is known by the number of the line before it."""

    def __init__(self, lines: list[str], language: Language) -> None:
        self.language, self.lines = language, [line.strip() for line in lines]
        self.indents = [len(line) - len(line.lstrip()) for line in lines]
        filled = [at for at, line in enumerate(self.lines) if line]
        self.usual_indent = max(statistics.multimode(self.indents[at] for at in filled[1:]), default=0)
        self.margin = _margin(self.lines, self._width)
        self.has_case = language.spacing.gap and not "".join(lines).islower() and any(map(str.islower, "".join(lines)))

    def wrapped(self, narrowest: int) -> set[int]:
        """Return the breaks in mid-sentence, all of them if most lines at the right margin end in one."""
        if self.margin < narrowest:
            return set()
        cut = {at for run in self._runs() for at in self._cut(run)}
        full = {at for at in range(len(self.lines) - 1) if self._may_go_on(at) and self._is_full(at)}
        stopped = sum(self._ends_sentence(at) for at in full)
        return cut if len(cut) > stopped else {at for at in cut if self.has_case and self._runs_on(at, False)}

    def _runs(self) -> Iterator[range]:
        """Yield the breaks inside each stretch of lines that no sentence's end, blank line or new item parts."""
        start = 0
        for at in range(len(self.lines)):
            if at + 1 == len(self.lines) or not self._may_go_on(at) or self._ends_sentence(at):
                if at > start:
                    yield range(start, at)
                start = at + 1

    def _cut(self, run: range) -> list[int]:
        lines = self.lines[run.start : run.stop + 1]
        is_stopped = bool(_FULL_STOP.search(lines[-1][-3:]))
        if not self.has_case:
            is_prose = is_stopped or any(map(_WIDE_STOP.search, lines))
            is_prose |= lines[-1].endswith(("？”", "！”"))  # the end of a quotation, where ？ alone may end a headline
            is_ragged = (
                len(run) > 1 and all(map(self._is_nearly_full, run)) and any(map(_WIDE_PAUSE.search, lines[:-1]))
            )
            return [at for at in run if is_ragged or self._is_full(at)] if is_prose else []
        shown = {at for at in run if self._runs_on(at, is_stopped)}
        if len(shown) * (_MOST_BREAKS_UNSEEN + 1) >= len(run):
            return [at for at in run if at in shown or self._is_full(at) or self._is_nearly_full(at)]
        is_prose = is_stopped or (self._ends_sentence(run.stop) and self._is_within_prose(run))
        if is_prose and (len(run) <= _MOST_BREAKS_UNSEEN or (all(map(self._is_full, run)) and "," in "".join(lines))):
            return list(filter(self._is_full, run))
        return sorted(shown)

    def _runs_on(self, at: int, is_stopped: bool) -> bool:
        line, following = self.lines[at], _FIRST_WORD.match(self.lines[at + 1])
        if following and following[0].islower() and self._width(line) >= self.margin / 3:
            return True
        last = line.rpartition(" ")[2]
        is_open = last.endswith(",") or (last.endswith("-") and last[-2:-1].isalpha())
        return self._is_nearly_full(at) and (is_open or (is_stopped and last in self.language.stop_words))

    def _is_within_prose(self, run: range) -> bool:
        """A sentence that ends in ? or ! is prose if another ended inside one of its lines."""
        return any(_INNER_STOP.search(line) for line in self.lines[run.start : run.stop + 1])

    def _may_go_on(self, at: int) -> bool:
        line, following = self.lines[at : at + 2]
        is_indented = self.indents[at + 1] > max(self.usual_indent, self.indents[at])
        return bool(line and following) and not (is_indented or _ITEM.match(following))

    def _ends_sentence(self, at: int) -> bool:
        end = self.lines[at][-6:]
        return bool(_SENTENCE_END.search(end)) and not _ABBREVIATION.search(end)

    def _is_full(self, at: int) -> bool:
        following = self.lines[at + 1]
        word = f" {following.partition(' ')[0]}" if self.language.spacing.gap else following[:2]
        return self._width(self.lines[at] + word) >= _FULL * self.margin

    def _is_nearly_full(self, at: int) -> bool:
        return self._width(self.lines[at]) >= _NEARLY_FULL * self.margin

    def _width(self, line: str) -> float:
        """A Han character is two columns wide."""
        return len(line) if self.language.spacing.gap else (len(line) + len(line.encode())) / 2
