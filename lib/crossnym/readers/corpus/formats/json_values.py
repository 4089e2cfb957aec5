"""The values of a JSON file, one at a time: its lines, the items of its array, or what is indented over many lines."""

import itertools
import json
import re
from collections.abc import Iterator
from typing import Any

from crossnym.errors import InputError
from crossnym.readers.text.decoding import lines

_DECODER = json.JSONDecoder(strict=False)
_SPANS_LINES = re.compile(r'\s*(?:\[\s*[{\]"]|\{(?:[^\n]*[\[{,])? *\n)')
_ONE_LONG_OBJECT = re.compile(r'\s*\{[^\n]*"\s*:\s*[\[{][^\n]*\Z')
_BETWEEN = re.compile(r"[\s,\[\]\ufeff]*")
_BETWEEN_IN_AN_OBJECT = re.compile(r'(?:[\s,\[\]}]|"(?:[^"\\]|\\.){0,200}"\s*:)*')
_MOST_SKIPPED = 1000  # plain values beside the documents, such as a status and a count
_DEEPEST_WRAPPER = 4
_CURE = "Mend it, or write one document a line."


def values(chunks: Iterator[str], name: str, longest: int) -> Iterator[tuple[int, Any]]:
    """Yield each value with its line. A line of JSON Lines that is broken comes as its exception."""
    head, more = next(chunks, ""), next(chunks, "")
    is_long = bool(more) and "\n" not in head and _ONE_LONG_OBJECT.match(head[:4096])
    split = _values if is_long or _SPANS_LINES.match(head) else _lines
    return split(itertools.chain([head + more], chunks), name, longest)


def explained(error: Exception) -> str:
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
    """Past a broken value there is no telling where the next begins. An object too large to hold is stepped into."""
    text, start, line, skipped, depth = "", 0, 1, 0, 0
    while True:
        gap = (_BETWEEN_IN_AN_OBJECT if depth else _BETWEEN).match(text, start)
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
            if len(text) - start > longest and text[start] == "{" and depth < _DEEPEST_WRAPPER:
                start, depth = start + 1, depth + 1
                continue
            line += text.count("\n", start, getattr(error, "pos", start))
            raise InputError(f"{name}, line {line}: not JSON: {explained(error)} {_CURE}") from None
        if not depth or isinstance(value, dict):
            yield line, value
        elif end == len(text) and (chunk := next(chunks, None)) is not None:  # a key or a number may go on
            text, start = text[start:] + chunk, 0
            continue
        elif (skipped := skipped + 1) > _MOST_SKIPPED:
            raise InputError(f"{name}, line {line}: columns of over {longest:,} characters. Write one document a line.")
        line += text.count("\n", start, end)
        start = end
