"""Kinds of text file that are no plain text and that no reader takes, each with the way to convert it."""

import re

from crossnym.errors import InputError
from crossnym.readers.corpus.listing import SourceFile
from crossnym.readers.corpus.records import Reading
from crossnym.readers.text.compression import suffix

_MARKUP = "markup, but not Gigaword's <DOC> or a feed. Extract the text to JSON Lines"
_KINDS = {
    r"\{\\rtf": "RTF. Open it in a word processor, and save it as plain text. Nexis and Factiva exports are then read",
    r"filedesc://": "an ARC web archive. Convert it with `warcio recompress OLD.arc NEW.warc.gz`",
    r"WARC/\d": "a WARC file whose encoding was changed. Use the file as it was downloaded",
    r"<(?s:.{0,500}?)\bmediawiki\b": "a MediaWiki dump. Run WikiExtractor on it, and name the folder that it writes",
    r"<(?s:.{0,500}?)\b(?:tmx|martif|tbx)\b": "a TMX or TBX word list, for inspect --pairs or mine --name-pairs",
    r"<(?is:.*?)(?i:factiva|lexisnexis|proquest)": "a news database's web page. Export the articles as plain text",
    r"(?s:.{0,300}?)^(?:TY  - |RT \w+ Article|%0 \w|SrcDatabase-)": (
        "a list of references (RIS, RefWorks, EndNote or CNKI). Export it as CSV, and name the text's column"
    ),
    r"(?s:.{0,3000}?)^(?:INSERT INTO|CREATE TABLE) ": "an SQL dump. Load it, and export the table as CSV",
    r"<\?xml\s": _MARKUP,
}
_PAGE = re.compile(r"\s*<(?:!doctype|html)\b", re.IGNORECASE)
_MARKUP_ENDINGS = (".xml", ".sgml", ".sgm", ".html", ".htm")


def refuse_unreadable(head: str, file: SourceFile, reading: Reading) -> None:
    start = head.lstrip()
    kind = next((kind for mark, kind in _KINDS.items() if re.match(mark, start, re.MULTILINE)), None)
    if kind is None and _PAGE.match(head):
        kind = f"a web page. To read each page as one document, pass {reading.flag('format=files')}"
    if kind is None and start and suffix(file.path) in _MARKUP_ENDINGS:
        kind = _MARKUP
    if kind:
        raise InputError(f"{file.path}: {kind}.")
