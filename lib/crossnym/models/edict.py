"""EDICT and EDICT2, the Japanese dictionaries of the EDRDG, as pairs of short equivalents."""

import re
from collections.abc import Iterable

from crossnym.models.cedict import glosses
from crossnym.models.dictionary import Entry

LINE = re.compile(r"([^\s\[]+) (?:\[([^\]]*)\] )?/(.*)$")
_TAG = re.compile(r"\([^()]*\)|\{[^{}]*\}|EntL\d+X?")


def entries(lines: Iterable[str]) -> list[Entry]:
    """Read entries whose target is Japanese. A word tagged `uk` is usually written in kana, so its reading counts."""
    found = []
    for line in lines:
        if parsed := LINE.match(line):
            written, reading, senses = parsed.groups()
            words = _TAG.sub("", f"{written};{reading}" if reading and "(uk)" in senses else written).split(";")
            for sense in _TAG.sub("", _TAG.sub("", senses)).split("/"):
                for gloss in glosses(sense.strip()):
                    found += [Entry(gloss, word, is_name=gloss[0].isupper()) for word in words]
    return found
