"""JSON: one document a line, an array of them, an object that wraps them, or a table of parallel columns."""

import itertools
import re
from collections.abc import Iterator
from functools import lru_cache
from typing import Any, NamedTuple

from crossnym.errors import InputError
from crossnym.readers.corpus import columns
from crossnym.readers.corpus.formats.json_values import explained, values
from crossnym.readers.corpus.listing import SourceFile
from crossnym.readers.corpus.records import Reading, Record, quoted
from crossnym.readers.text.delimited import heading
from crossnym.settings.corpus import ColumnSettings

MOST_NESTING = 10
_OPENING = re.compile(r'\s*(?:\[\s*)?\{\s*"')
_DEEPEST_WRAPPER = 5
_LONGEST_LABEL = 300  # characters; an object with a longer string is a document, whatever else it holds
_OF_THE_REQUEST = ("time", "timestamp")  # what a wrapper has under these names is no date of its documents


class _Found(NamedTuple):
    fields: dict[str, Any]
    names: tuple[str, ...]
    """The keys among which they were sought."""


def recognises(head: str, file: SourceFile, reading: Reading) -> bool:
    return bool(_OPENING.match(head))


def parse(chunks: Iterator[str], file: SourceFile, reading: Reading) -> Iterator[Record]:
    found = values(chunks, file.path, reading.longest_record)
    first = next(found, None)
    seen: set[str] = set()
    names: tuple[str, ...] = ()
    if first and isinstance(first[1], dict) and _is_list_of_text(first[1], reading.settings.columns):
        # A list under `text` is one document's paragraphs, unless the file holds nothing else.
        second = next(found, None)
        found = itertools.chain([second] if second else [], found)
        first = first if second else (first[0], {"rows": _rows(first[1])})
    for line, value in itertools.chain([first] if first else [], found):
        if isinstance(value, Exception):
            yield Record(line, {}, "not JSON", explained(value))
        elif isinstance(value, str):
            yield Record(line, {"text": value})
        elif not isinstance(value, dict):
            yield Record(line, {}, "not JSON", f"{quoted(value)} is not an object.")
        else:
            for fields, names in _documents(value, reading.settings.columns):
                seen.update(fields)
                yield _record(line, fields, names, reading)
    # One record may lack an optional key; if all do, the user has misspelt it.
    if "text" in seen and (fault := columns.lacking(list(seen), names, reading)):
        raise InputError(f"{file.path}: {fault}")


def _record(line: int, fields: dict[str, Any], names: tuple[str, ...], reading: Reading) -> Record:
    if any(map(_is_deep, fields.values())):
        return Record(line, {}, "not JSON", explained(RecursionError()))
    if "text" not in fields:
        return Record(line, {}, "no text field", columns.lacking([], names, reading))
    if isinstance(dates := fields.get("date"), list) and len(dates) > 1 and isinstance(fields["text"], list):
        return Record(line, {}, "wrong type", f"columns of {len(dates):,} dates and {len(fields['text']):,} texts.")
    return Record(line, fields)


_find = lru_cache(maxsize=256)(columns.find)


def _documents(value: dict[str, Any], mapped: ColumnSettings, depth: int = 0) -> list[_Found]:
    """Return the documents in an object: itself if it has a text, and else its rows or what it wraps."""
    paths = _find(tuple(value), mapped)
    own = _Found(dict(columns.fields_of(value, paths)), tuple(value))
    text = own.fields.get("text")
    if isinstance(text, str) or depth == _DEEPEST_WRAPPER:
        return [own]
    if rows := _table(value, own.fields):
        return [found for row in rows for found in _documents(row, mapped, _DEEPEST_WRAPPER)]
    if isinstance(text, list) and {"title", "date"} & own.fields.keys() and (blocks := _blocks(text)):
        return [own._replace(fields=own.fields | {"text": blocks})]
    if not mapped.text and any(isinstance(item, str) and len(item) > _LONGEST_LABEL for item in value.values()):
        return [own]
    groups = [
        (child, [found for item in objects for found in _documents(item, _inside(mapped, key), depth + 1)])
        for key, child in value.items()
        if (objects := [item for item in (child if isinstance(child, list) else [child]) if isinstance(item, dict)])
    ]
    wrapped = [(child, group) for child, group in groups if any("text" in found.fields for found in group)]
    if not wrapped:
        listed = [group for child, group in groups if isinstance(child, list) or len(group) > 1]
        return max(listed, key=len) if listed and "text" not in own.fields else [own]
    is_one = len(wrapped) == 1 and isinstance(wrapped[0][0], dict) and len(wrapped[0][1]) == 1
    is_dated = "date" in paths and heading(paths["date"][0]) not in _OF_THE_REQUEST
    shared = {field: item for field, item in own.fields.items() if is_one or (field == "date" and is_dated)}
    shared.pop("text", None)
    return [found._replace(fields=shared | found.fields) for _, group in wrapped for found in group]


def _inside(mapped: ColumnSettings, key: str) -> ColumnSettings:
    """Let `articles.content` mean `content` within `articles`."""
    inner = {field: name.removeprefix(f"{key}.") for field, name in mapped if name and name.startswith(f"{key}.")}
    return mapped.model_copy(update=inner) if inner else mapped


def _table(value: dict[str, Any], fields: dict[str, Any]) -> list[dict[str, Any]]:
    """Return the rows of parallel lists, or of the layouts that pandas calls `columns` and `split`."""
    match value:
        case {"columns": list(names), "data": list(rows)} if all(isinstance(row, list) for row in rows):
            return [dict(zip(map(str, names), row, strict=False)) for row in rows]
    text = fields.get("text")
    others = [item for field, item in fields.items() if field not in ("text", "spans", "unused_date")]
    if isinstance(text, list) and others and not any(isinstance(item, dict) for item in text):
        return _rows(value) if all(isinstance(item, list) and len(item) == len(text) for item in others) else []
    if isinstance(text, dict) and text and all(isinstance(item, dict) for item in value.values()):
        is_parallel = len(value) > 1 and all(item.keys() == text.keys() for item in value.values())
        if (is_parallel and "rendered" not in text) or all(map(str.isdigit, text)):
            return [{name: column.get(key) for name, column in value.items()} for key in text]
    return []


def _rows(value: dict[str, Any]) -> list[dict[str, Any]]:
    lists = {name: column for name, column in value.items() if isinstance(column, list)}
    return [dict(zip(lists, row, strict=True)) for row in itertools.zip_longest(*lists.values())]


def _is_list_of_text(value: dict[str, Any], mapped: ColumnSettings) -> bool:
    fields = dict(columns.fields_of(value, _find(tuple(value), mapped)))
    text = fields.get("text")
    is_table = isinstance(text, list) and all(type(item) is list and len(item) == len(text) for item in value.values())
    return is_table and bool(text) and all(isinstance(item, str) for item in text or ())


def _blocks(items: list[Any]) -> list[str]:
    """Return the paragraphs of a body that is a list of objects, unless those are documents themselves."""
    found = [
        dict(columns.fields_of(item, _find(tuple(item), ColumnSettings()))) for item in items if isinstance(item, dict)
    ]
    if any({"title", "date"} & fields.keys() for fields in found):
        return []
    return [fields["text"] for fields in found if isinstance(fields.get("text"), str)]


def _is_deep(value: Any, levels: int = MOST_NESTING) -> bool:
    if not isinstance(value, list | dict):
        return False
    return not levels or any(_is_deep(item, levels - 1) for item in (value.values() if type(value) is dict else value))
