"""JSON Lines, and JSON that is one array of documents or indented over many lines."""

import itertools
import json
import re
from collections.abc import Iterator
from functools import lru_cache
from typing import Any

from crossnym.errors import InputError
from crossnym.readers.corpus import columns
from crossnym.readers.corpus.listing import SourceFile
from crossnym.readers.corpus.records import Reading, Record, quoted
from crossnym.readers.text.decoding import lines

MOST_NESTING = 10
_DECODER = json.JSONDecoder(strict=False)
_OPENING = re.compile(r'\s*(?:\[\s*)?\{\s*"')
_SPANS_LINES = re.compile(r"\s*(?:\[\s*[{\]]|\{ *\n)")
_BETWEEN = re.compile(r"[\s,\[\]]*")


def recognises(head: str, file: SourceFile, reading: Reading) -> bool:
    return bool(_OPENING.match(head))


def parse(chunks: Iterator[str], file: SourceFile, reading: Reading) -> Iterator[Record]:
    name = file.path
    head = next(chunks, "")
    split = _values if _SPANS_LINES.match(head) else _lines
    find = lru_cache(maxsize=256)(lambda keys: columns.find(keys, reading.settings.columns))
    seen: set[str] = set()
    names: tuple[str, ...] = ()
    for line, value in split(itertools.chain([head], chunks), name, reading.longest_record):
        if isinstance(value, Exception):
            yield Record(line, {}, "not JSON", _explained(value))
        elif not isinstance(value, dict):
            yield Record(line, {}, "not JSON", f"{quoted(value)} is not an object.")
        else:
            names = tuple(value)
            fields = dict(fields_of(value, find(names)))
            seen.update(fields)
            if any(map(_is_deep, fields.values())):
                yield Record(line, {}, "not JSON", _explained(RecursionError()))
            elif "text" in fields:
                yield Record(line, fields)
            else:
                yield Record(line, {}, "no text field", columns.lacking([], names, reading))
    # One record may lack an optional key; if all do, the user has misspelt it.
    if "text" in seen and (fault := columns.lacking(list(seen), names, reading)):
        raise InputError(f"{name}: {fault}")


def fields_of(record: dict[str, Any], paths: dict[str, tuple[str, ...]]) -> Iterator[tuple[str, Any]]:
    for field, path in paths.items():
        value: Any = record
        for key in path:
            if not isinstance(value, dict) or key not in value:
                break
            value = value[key]
        else:
            yield field, value


def _is_deep(value: Any, levels: int = MOST_NESTING) -> bool:
    if not isinstance(value, list | dict):
        return False
    return not levels or any(_is_deep(item, levels - 1) for item in (value.values() if type(value) is dict else value))


def _explained(error: Exception) -> str:
    if isinstance(error, json.JSONDecodeError):
        return f"{error.msg.removesuffix(' at')} at column {error.colno}."
    return "nested too deeply." if isinstance(error, RecursionError) else "a number of thousands of digits."


def _lines(chunks: Iterator[str], name: str, longest: int) -> Iterator[tuple[int, Any]]:
    for number, line in lines(chunks, name, longest):
        if line := line.strip().removeprefix("\ufeff"):  # files that were joined keep their marks
            try:
                yield number, _DECODER.decode(line)
            except (ValueError, RecursionError) as error:
                yield number, error


def _values(chunks: Iterator[str], name: str, longest: int) -> Iterator[tuple[int, Any]]:
    """Yield one value after another. Past a broken one there is no telling where the next begins."""
    text, start, line = "", 0, 1
    while True:
        gap = _BETWEEN.match(text, start)
        assert gap
        line += gap[0].count("\n")
        start = gap.end()
        try:
            value, end = _DECODER.raw_decode(text, start)
        except (ValueError, RecursionError) as error:
            if len(text) - start <= longest and (chunk := next(chunks, None)) is not None:
                text, start = text[start:] + chunk, 0
                continue
            if start == len(text):
                return
            line += text.count("\n", start, getattr(error, "pos", start))
            cure = "Mend it, or write one document a line."
            raise InputError(f"{name}, line {line}: not JSON: {_explained(error)} {cure}") from None
        yield line, value
        line += text.count("\n", start, end)
        start = end
