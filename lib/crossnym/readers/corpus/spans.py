"""The user's own mentions: offsets into the body, which have to follow it through normalisation."""

import json
from collections.abc import Callable
from typing import Any, NamedTuple

from crossnym.readers.corpus.records import Rejected, quoted

BAD_SPANS = "bad spans"
MOST_SPANS = 100_000
LONGEST_NAME = 200
_TYPES = {"PER": "PER", "PERSON": "PER", "LOC": "LOC", "LOCATION": "LOC", "GPE": "LOC", "FAC": "LOC"} | dict.fromkeys(
    ("ORG", "ORGANIZATION", "ORGANISATION"), "ORG"
)
_KEYS = (("start", "start_char", "begin"), ("end", "end_char"), ("type", "label", "entity_group"), ("text",))


class Span(NamedTuple):
    start: int
    end: int
    type: str


def read_spans(given: Any, body: str) -> list[Span]:
    """Return the people, places and organisations, in order. Of two that overlap, the first and longest stays."""
    if isinstance(given, str):
        try:
            given = json.loads(given)
        except (ValueError, RecursionError):
            raise Rejected(BAD_SPANS, f"{quoted(given)} is not JSON.") from None
    if not isinstance(given, list) or len(given) > MOST_SPANS:
        raise Rejected(BAD_SPANS, f"not a list of at most {MOST_SPANS:,} spans.")
    spans: list[Span] = []
    for span in sorted(filter(None, (_span(item, body) for item in given)), key=lambda s: (s.start, -s.end, s.type)):
        if not spans or span.start >= spans[-1].end:
            spans.append(span)
    return spans


def _span(item: Any, body: str) -> Span | None:
    values = [next((item[key] for key in keys if key in item), None) for keys in _KEYS] if type(item) is dict else item
    match values:
        case [int(start), int(end), str(label), *rest] if 0 <= start < end <= len(body):
            if rest and rest[0] not in (None, body[start:end]):
                found = quoted(body[start:end])
                raise Rejected(BAD_SPANS, f"{start}-{end} is {found}, not {quoted(rest[0])}. Count in characters.")
            if (kind := _TYPES.get(label.upper())) and end - start > LONGEST_NAME:
                raise Rejected(BAD_SPANS, f"{start}-{end} is longer than {LONGEST_NAME} characters.")
            return Span(start, end, kind) if kind else None
    raise Rejected(BAD_SPANS, f"{quoted(item)} is not a start, an end and a type within {len(body):,} characters.")


def rewritten(body: str, spans: list[Span], rewrite: Callable[[str], str], before: str) -> tuple[str, list[Span]]:
    """Return `before` and the rewritten body, with the spans as offsets into that."""
    pieces, moved, length, done = [before], [], len(before), 0
    for start, end, kind in spans:
        gap, name = rewrite(body[done:start]), rewrite(body[start:end])
        length += len(gap) + len(name)
        if name.strip():
            moved.append(Span(length - len(name.lstrip()), length - len(name) + len(name.rstrip()), kind))
        pieces += [gap, name]
        done = end
    return "".join([*pieces, rewrite(body[done:])]), moved
