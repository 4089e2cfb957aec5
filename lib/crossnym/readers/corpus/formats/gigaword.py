"""The SGML of the LDC's Gigaword corpora, which no XML parser takes: it has no root, and bare ampersands."""

import html
import itertools
import re
from collections.abc import Iterator

from crossnym.errors import InputError
from crossnym.readers.corpus.listing import SourceFile
from crossnym.readers.corpus.paragraphs import joined
from crossnym.readers.corpus.records import NOT_A_STORY, Reading, Record, quoted

DOC = re.compile(r"(?=<(?:DOC|doc)[\s>])")
_DOC_END = re.compile(r"</(?:DOC|doc)\s*>")
_ATTRIBUTE = re.compile(r"""\b(id|type)\s*=\s*["']?([^\s"'>]+)""", re.IGNORECASE)
_TAG = re.compile(r"<[/?!]?[A-Za-z][^<>]{0,300}>")
_PARAGRAPH = re.compile(r"</?[Pp]>")
_BARE_PARAGRAPH = re.compile(r"\n(?=[\n\t \u3000])")
_ENTITY = re.compile(r"&#?\w{1,10};")
_DAY = re.compile(r"(?<!\d)(?:19|20)\d{6}(?!\d)")
_BROKEN = "broken SGML"


def recognises(head: str, file: SourceFile, reading: Reading) -> bool:
    return head.lstrip().startswith("<") and bool(DOC.search(head))


def parse(chunks: Iterator[str], file: SourceFile, reading: Reading) -> Iterator[Record]:
    name = file.path
    line, rest = 1, ""
    for chunk in itertools.chain(chunks, ["<DOC>"]):  # which ends the last real one
        *pieces, rest = DOC.split(rest + chunk)
        for piece in pieces:
            inside, *after = _DOC_END.split(piece, maxsplit=1)
            if not DOC.match(piece):
                inside, after = "", [piece]
            elif after:
                yield _record(inside, line, reading)
            else:
                yield Record(line, {}, _BROKEN, "this <DOC> has no </DOC>.")
            if after and (stray := _TAG.sub("", after[0]).strip()):
                yield Record(line + inside.count("\n"), {}, _BROKEN, f"{quoted(stray)} is outside any <DOC>.")
            line += piece.count("\n")
        if len(rest) > reading.longest_record:
            raise InputError(f"{name}, line {line}: no <DOC> in {len(rest):,} characters. Check the file's format.")


def _record(sgml: str, line: int, reading: Reading) -> Record:
    opening, _, content = sgml.partition(">")
    attributes = {key.lower(): value for key, value in _ATTRIBUTE.findall(opening[:1000])}
    if reading.settings.stories_only and (kind := attributes.get("type", "story")).lower() != "story":
        return Record(line, {}, NOT_A_STORY, f"of type {quoted(kind)}; {reading.flag('stories_only=false')} reads it.")
    headline, dateline, number, text = (_element(content, tag) for tag in ("HEADLINE", "DATELINE", "DOCNO", "TEXT"))
    if text is None and headline is None and _TAG.sub("", content).strip():
        return Record(line, {}, _BROKEN, "this <DOC> has no <TEXT>.")
    blocks = (_PARAGRAPH if _PARAGRAPH.search(text or "") else _BARE_PARAGRAPH).split(text or "")
    title, *body = (_plain(block or "", reading.language.spaced) for block in (headline, dateline, *blocks))
    identifier = attributes.get("id") or number
    day = _DAY.search(identifier or "")
    # Blank lines, so that whole paragraphs are not taken for wrapped ones.
    return Record(line, {"id": identifier, "date": day and day[0], "title": title, "text": "\n\n".join(body)})


def _element(content: str, tag: str) -> str | None:
    for spelling in (tag, tag.lower()):
        _, found, rest = content.partition(f"<{spelling}>")
        if found:
            return rest.partition(f"</{spelling}>")[0]
    return None


def _plain(block: str, spaced: bool) -> str:
    text = joined(_TAG.sub("", block).split("\n"), spaced).replace("``", '"').replace("''", '"')
    return _ENTITY.sub(lambda entity: html.unescape(entity[0]), text)
