"""Markdown with one document a file, and perhaps the front matter of a static site."""

import re
from collections.abc import Iterator

from markdown_it import MarkdownIt

from crossnym.readers.corpus import columns
from crossnym.readers.corpus.formats.text_files import whole_file
from crossnym.readers.corpus.listing import SourceFile
from crossnym.readers.corpus.records import Reading, Record

_FRONT_MATTER = re.compile(r"\s*(---|\+\+\+) *\n((?:.*\n)*?)\1 *(?:\n|$)")
_ENTRY = re.compile(r"""^(\w+) *[:=] *(["']?)(.+?)\2 *$""", re.MULTILINE)


def recognises(head: str, file: SourceFile, reading: Reading) -> bool:
    return False


def parse(chunks: Iterator[str], file: SourceFile, reading: Reading) -> Iterator[Record]:
    fields = whole_file(chunks, file, reading)
    text = fields["text"]
    if front := _FRONT_MATTER.match(text):
        entries = {key: value for key, _, value in _ENTRY.findall(front[2])}
        fields |= columns.fields_of(entries, columns.find(list(entries), reading.settings.columns))
        text = text[front.end() :]
    html = MarkdownIt("commonmark").enable("table").render(text)
    # A line break inside a paragraph is a space only in a language that has spaces.
    yield Record(1, fields | {"text": html if reading.language.spacing.gap else html.replace("\n", "")})
