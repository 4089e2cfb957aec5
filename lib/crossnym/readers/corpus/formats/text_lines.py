"""Plain text with one document a line."""

import re
from collections.abc import Iterator

from crossnym.languages import codes
from crossnym.readers.corpus.dates import date_in_path
from crossnym.readers.corpus.listing import SourceFile
from crossnym.readers.corpus.paragraphs import paragraphs
from crossnym.readers.corpus.records import Reading, Record
from crossnym.readers.text.compression import SUFFIXES
from crossnym.readers.text.decoding import lines

_TELLING_NAME = re.compile(
    r"(?:^|[._-])(?:shuffled|deduped|dedup|sentences|sents|tok)(?:$|[._-])"  # WMT, Leipzig, OPUS
    r"|^part-(?:[mr]-)?\d{5}|^\d{6}_\d"  # Spark, Hadoop, Hive
    r"|^(?:train|dev|valid|test)(?:$|\.)"
)
_MOST_PARAGRAPHS = 200  # that an article has without a blank line
_LONGEST_ARTICLE = 200_000  # bytes


def recognises(head: str, file: SourceFile, reading: Reading) -> bool:
    """In a folder, a file is one document unless its name or its length says otherwise."""
    if file.alone:
        return True
    name = file.path.rpartition("/")[2].lower()
    stem = name.rpartition(".")[0] if name.endswith(SUFFIXES) else name
    is_named_so = _TELLING_NAME.search(stem) or stem.rpartition(".")[2] in codes()
    count = head.strip().count("\n") + 1
    is_long = file.size > _LONGEST_ARTICLE or (count > _MOST_PARAGRAPHS and "\n\n" not in head.strip())
    if not (is_named_so or (is_long and count > 1)):
        return False
    is_wrapped = paragraphs(head, reading.language).count("\n") + 1 < sum(map(bool, head.split("\n"))) / 2
    return bool(is_named_so) or not is_wrapped


def parse(chunks: Iterator[str], file: SourceFile, reading: Reading) -> Iterator[Record]:
    date = {} if file.alone or "=" in file.path else {"date": date_in_path(file.path)}
    numbered = lines(chunks, file.path, reading.longest_record)
    return (Record(line, {"text": text, **date}) for line, text in numbered if text.strip())
