"""Tagged text with a word or a character on each line, as in CoNLL. A sentence is a document, less its tags."""

import itertools
import re
from collections.abc import Iterator

from crossnym.errors import InputError
from crossnym.readers.corpus.listing import SourceFile
from crossnym.readers.corpus.paragraphs import joined
from crossnym.readers.corpus.records import Reading, Record
from crossnym.readers.text.decoding import lines

_TAGGED = re.compile(r"(?:\S+[ \t]+){1,4}(?:[OBMES]|[BIMESLU][-_][A-Za-z._-]+)\s*")
_NUMBERED = re.compile(r"(\d+(?:[-.]\d+)?)\t([^\t]+)(?:\t[^\t]*){8}")  # CoNLL-U
_SAMPLE = 50  # lines
_LEAST_LINES = 4


def recognises(head: str, file: SourceFile, reading: Reading) -> bool:
    sample = [line for line in head.split("\n", _SAMPLE)[:_SAMPLE] if line.strip() and not line.startswith("# ")]
    return len(sample) >= _LEAST_LINES and all(_TAGGED.fullmatch(line) or _NUMBERED.fullmatch(line) for line in sample)


def parse(chunks: Iterator[str], file: SourceFile, reading: Reading) -> Iterator[Record]:
    numbered = lines(chunks, file.path, reading.longest_record)
    for is_filled, group in itertools.groupby(numbered, lambda line: bool(line[1].strip())):
        sentence = list(itertools.islice(group, reading.settings.max_document_length)) if is_filled else []
        if len(sentence) == reading.settings.max_document_length:
            raise InputError(f"{file.path}, line {sentence[0][0]}: no end to this sentence. Put blank lines between.")
        if words := [word for _, line in sentence if (word := _word(line))]:
            # Latin letters that stand one a line, among characters, are one word.
            is_spelled = not reading.language.spacing.gap and all(len(word) == 1 for word in words)
            yield Record(
                sentence[0][0], {"text": "".join(words) if is_spelled else joined(words, reading.language.spacing.gap)}
            )


def _word(line: str) -> str | None:
    if numbered := _NUMBERED.fullmatch(line):
        return numbered[2] if numbered[1].isdigit() else None
    is_remark = line.startswith("-DOCSTART-") or (line.startswith("# ") and not _TAGGED.fullmatch(line))
    return None if is_remark else line.split()[0]
