"""Word lists as translators' tools keep them: TMX translation memories and TBX term bases."""

import logging
import re
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any
from xml.etree.ElementTree import Element, ParseError, XMLPullParser

from crossnym.errors import InputError
from crossnym.languages import Language
from crossnym.readers.text.decoding import UNDECODABLE, Line
from crossnym.readers.text.delimited import Row
from crossnym.readers.text.language_rows import language_code

_OPENING = re.compile(r"\s*<(?:\?xml\s|!DOCTYPE\s|!--|(?:tmx|martif|tbx)[\s>])")
_ROOTS = ("tmx", "martif", "tbx")
_ENTRIES = ("tu", "termEntry", "conceptEntry")
_SIDES = ("tuv", "langSet", "langSec")
_GROUPS = ("tig", "termGrp", "termSec")
_FORMATTING = ("bpt", "ept", "it", "ph", "ut")  # what they hold is the markup of the original file
_LANGUAGE = "{http://www.w3.org/XML/1998/namespace}lang"

log = logging.getLogger("crossnym")


def is_xml(lines: Sequence[Line]) -> bool:
    return bool(lines and _OPENING.match(lines[0][1]))


def term_rows(path: Path, lines: Sequence[Line], source: Language, target: Language) -> list[Row]:
    """Return a row for each pair of terms in the two languages, in whichever order the file has them."""
    rows: list[Row] = []
    codes: set[str] = set()
    lacking = 0
    for number, entry in _entries(path, lines):
        terms: dict[str, list[str]] = {}
        for side in (element for element in entry.iter() if _name(element) in _SIDES):
            code = language_code(side.get(_LANGUAGE) or side.get("lang") or "")
            terms.setdefault(code, []).extend(_terms(side))
        codes.update(terms)
        pairs = [[first, second] for first in terms.get(source.code, ()) for second in terms.get(target.code, ())]
        rows += [(number, pair) for pair in pairs]
        lacking += not pairs
    if lacking and not rows:
        found = ", ".join(sorted(code[:10] for code in codes)[:10]) or "none"
        raise InputError(
            f"{path}: no entry in both {source.code} and {target.code}; it has {found}. Check --languages."
        )
    if lacking:
        log.warning("%s: left out %d entries that lack %s or %s.", path, lacking, source.name, target.name)
    return rows


def _entries(path: Path, lines: Sequence[Line]) -> Iterator[tuple[int, Element]]:
    """Yield each entry with the line on which it ends. The parser fetches no DTD."""
    parser: Any = XMLPullParser(["start", "end"])
    is_known, number = False, 0
    try:
        for at, (number, text) in enumerate(lines):
            if "<!ENTITY" in text:
                raise ParseError("it declares entities of its own")
            if UNDECODABLE in text:
                raise ParseError("some bytes are not in the encoding of the rest")
            parser.feed(f"{text if at else text.lstrip()}\n")
            if at + 1 == len(lines):
                parser.close()
            for event, element in parser.read_events():
                if not (is_known := is_known or _name(element) in _ROOTS):
                    raise InputError(f"{path}: XML, but neither TMX nor TBX. Export it as one of those, or as CSV.")
                if event == "end" and _name(element) in _ENTRIES:
                    yield number, element
                    element.clear()
    except (ParseError, RecursionError) as error:
        cause = str(error).partition(": line ")[0]
        raise InputError(f"{path}, line {number}: broken XML: {cause}. Export it again.") from None


def _terms(side: Element) -> list[str]:
    refused = {
        term
        for group in side.iter()
        if _name(group) in _GROUPS
        and any((note.text or "").startswith(("deprecatedTerm", "superseded")) for note in group)
        for term in group
    }
    found = (term for term in side.iter() if _name(term) in ("seg", "term") and term not in refused)
    return [text for text in map(_text, found) if text.strip()]


def _text(element: Element) -> str:
    for inner in element.iter():
        if _name(inner) in _FORMATTING:
            inner.text = None
            del inner[:]
    return "".join(element.itertext())


def _name(element: Element) -> str:
    return element.tag.rpartition("}")[2]
