"""Files of `<DOC>` elements, which no XML parser takes: they have no root, and bare ampersands."""

import itertools
import re
from collections.abc import Callable, Iterator

from crossnym.errors import InputError
from crossnym.readers.corpus.records import Reading, Record, quoted

BROKEN = "broken SGML"
TAG = re.compile(r"<[/?!]?[A-Za-z][^<>]{0,300}>")
_DOC = re.compile(r"(?=<(?:DOC|doc)[\s>])")
_DOC_END = re.compile(r"</(?:DOC|doc)\s*>")
_OPENING = re.compile(r"""<\w+(?:="[^"\n]*"(?=[\s>])|[^>]){0,2000}+>?""")
_ATTRIBUTE = re.compile(r"""([\w-]+)\s*=\s*(?:"([^"]*)"|'([^']*)'|([^\s"'>]+))""")


def first_doc(head: str) -> tuple[dict[str, str], str] | None:
    """Return the attributes and the content of the first element, if the file is of this kind."""
    pieces = _DOC.split(head, maxsplit=2) if head.lstrip().startswith("<") else []
    return _opened(pieces[1]) if len(pieces) > 1 else None


def doc_records(
    chunks: Iterator[str], name: str, reading: Reading, record: Callable[[int, dict[str, str], str], Record]
) -> Iterator[Record]:
    """Call `record` with the line, the attributes and the content of each element."""
    line, rest = 1, ""
    for chunk in itertools.chain(chunks, ["<DOC>"]):  # which ends the last real one
        *pieces, rest = _DOC.split(rest + chunk)
        for piece in pieces:
            inside, *after = _DOC_END.split(piece, maxsplit=1)
            if not _DOC.match(piece):
                inside, after = "", [piece]
            elif after:
                yield record(line, *_opened(inside))
            else:
                yield Record(line, {}, BROKEN, "this <DOC> has no </DOC>.")
            if after and (stray := TAG.sub("", after[0]).strip()):
                yield Record(line + inside.count("\n"), {}, BROKEN, f"{quoted(stray)} is outside any <DOC>.")
            line += piece.count("\n")
        if len(rest) > reading.longest_record:
            raise InputError(f"{name}, line {line}: no <DOC> in {len(rest):,} characters. Check the file's format.")


def element(content: str, *tags: str) -> str | None:
    """Return what the first of some elements holds."""
    for spelling in (spelling for tag in tags for spelling in (tag.upper(), tag)):
        if opening := re.search(rf"<{spelling}(?:\s[^<>]*)?>", content):
            return content[opening.end() :].partition(f"</{spelling}>")[0]
    return None


def _opened(sgml: str) -> tuple[dict[str, str], str]:
    opening = _OPENING.match(sgml)
    assert opening
    return {key.lower(): "".join(values) for key, *values in _ATTRIBUTE.findall(opening[0])}, sgml[opening.end() :]
