"""The names in one cell of a word list, where people also put alternatives and notes."""

import re
from collections import defaultdict
from collections.abc import Iterable

from rapidfuzz import fuzz

_MAY_HOLD_MORE = re.compile(r"[(\[（【［〔|｜;；,，、/／#—:：]|--")
_BRACKETED = r"[(\[（【［〔]([^()\[\]（）【】［］〔〕]*)[)\]）】］〕]"
_LAST_NOTE = re.compile(rf"\s*{_BRACKETED}\s*$")
_FIRST_NOTE = re.compile(rf"^\s*{_BRACKETED}\s*")
_REMARK = re.compile(r"\s+(?:#|//|--|—)\s.*|\s*(?:[注註]|[备備][注註])[:：].*")
_ALSO = r"(?:[又亦也或旧舊另台臺港][译譯称稱作]|又名|[简簡][称稱])[为為作]?[:：]?|\b(?:also|aka|a\.k\.a\.|formerly)[: ]"
_OTHER_NAME = re.compile(rf"\s*(?:{_ALSO}|或|or )\s*(.+)")
_SURE = re.compile(rf"[|｜;；]|[,，]\s*(?:{_ALSO})")
_PAUSE = re.compile(r"[、，,]")
_SLASH = re.compile(r"[/／]")
_ENUMERATES = re.compile(r"[,，、&]| and ")
_CONJUNCTION = re.compile("[及和与與暨]")
_IS_WIDE = re.compile("[\u3040-\u30ff\u3400-\u9fff]")
_LITERAL = re.compile(r"""["']+(.*?)["']+(?:@[A-Za-z-]+|\^\^\S+)""")
_UNDERSCORE = re.compile(r"(?<=[\w.,)])_(?=[\w(])")
_PLACEHOLDER = re.compile(
    r"(?i:n/a|n\.a\.|tb[acd]|todo)|#[A-Z/0]+[!?]?|\\N|[-–—?？/*.…]+"
    r"|[(（]?(?:待[定补補译譯查]|[暂暫]?[无無缺]|未[知定译譯])[)）]?"
)
_MISSING_VALUES = ("NA", "NULL", "null", "None", "none", "NaN", "nan")
_DESCRIPTION = re.compile(
    r"\b[a-z]|[\u3400-\u9fff]{3}|[姓名音市省州县縣男女人译譯称稱]|公司|[美英法德俄日意澳][国國]?$"
)
"""A bracket that says what a name is or where it comes from, as against one that is a part of it."""
_ALIKE = 50  # per cent of their letters, as in Kyiv/Kiev but not in AC/DC
_MOST_NOTES = 3


def without_notation(cell: str) -> str:
    """Undo a SPARQL literal and the underscores of a Wikipedia title."""
    cell = literal[1] if (literal := _LITERAL.fullmatch(cell.strip())) else cell
    return cell if " " in cell.strip() or "://" in cell else _UNDERSCORE.sub(" ", cell)


def is_placeholder(cell: str, is_translation: bool) -> bool:
    """Tell a cell that only says that it is empty. A word such as NA may still be the name that is translated."""
    return bool(_PLACEHOLDER.fullmatch(cell)) or (is_translation and cell in _MISSING_VALUES)


def told_apart_by_brackets(cells: Iterable[tuple[str, str]]) -> set[str]:
    """Given each cell with its opposite, return those that would lose their difference from another with a bracket."""
    alike = defaultdict[str, dict[str, str]](dict)
    for cell, opposite in cells:
        if (note := _LAST_NOTE.search(cell)) and note.start() and not _DESCRIPTION.search(note[1]):
            alike[cell[: note.start()]][cell] = _without_notes(opposite)[0].casefold()
    return {cell for own in alike.values() if len(set(own.values())) > 1 for cell in own}


def renderings(cell: str, opposite: str) -> list[str]:
    """Return a cell's names without notes. A mark that the `opposite` cell has too is part of the name."""
    if not _MAY_HOLD_MORE.search(cell):
        return [cell] if cell else []
    found: list[str] = []
    for part in _outside_brackets(_SURE, _REMARK.sub("", cell) or cell):
        for piece in _alternatives(part, _without_notes(opposite)[0]):
            found += _without_notes(piece)
    return list(dict.fromkeys(filter(None, found)))


def _without_notes(text: str) -> list[str]:
    """Return the name, and any other that its brackets give. Brackets in its middle are a part of it."""
    others: list[str] = []
    for pattern in (*[_LAST_NOTE] * _MOST_NOTES, _FIRST_NOTE):
        if (note := pattern.search(text)) and (rest := text[: note.start()] + text[note.end() :]):
            text = rest
            if other := _OTHER_NAME.fullmatch(note[1]):
                others += _PAUSE.split(other[1])
    return [name.strip().strip("“”") if name in others else name.strip() for name in (text, *others)]


def _alternatives(text: str, opposite: str) -> list[str]:
    parts = [text]
    if _IS_WIDE.search(text) and not _ENUMERATES.search(opposite):
        listed = _outside_brackets(_PAUSE, text)
        # 教育、科学及文化组织 is one name, and so is 1,2-二氯乙烷.
        if all(map(_IS_WIDE.search, listed)) and not _CONJUNCTION.search(listed[-1][1:-1]):
            parts = listed
    return [piece for part in parts for piece in _slashed(part, opposite)]


def _slashed(text: str, opposite: str) -> list[str]:
    parts = _outside_brackets(_SLASH, text)
    are_alike = all(len(part) > 3 and fuzz.ratio(part, parts[0]) >= _ALIKE for part in parts)
    stand_apart = (" / " in text or all(map(_IS_WIDE.search, parts))) and not _SLASH.search(opposite)
    return parts if are_alike or stand_apart else [text]


def _outside_brackets(separator: re.Pattern[str], text: str) -> list[str]:
    if not separator.search(text):
        return [text]
    masked = re.sub(_BRACKETED, lambda note: "_" * len(note[0]), text)
    cuts = [0, *(at for found in separator.finditer(masked) for at in found.span()), len(text)]
    parts = [text[start:end].strip() for start, end in zip(cuts[::2], cuts[1::2], strict=True)]
    return [part for part in parts if part] or [""]
