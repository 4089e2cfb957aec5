"""Rebuild the shipped readings of Han characters from Unihan_Readings.txt.bz2, which Debian's unicode-data holds."""

import argparse
import bz2
import re
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import opencc
from anyascii import anyascii

from crossnym.languages.han_script import pinyin
from crossnym.languages.han_script.han_readings import FORMAT_VERSION, SHIPPED, TRADITIONS
from crossnym.languages.zh.words import jieba_words
from crossnym.models.archive import packed

FIELDS = {
    "kJapaneseKun": "Japanese",
    "kJapaneseOn": "Japanese",
    "kHangul": "Korean",
    "kCantonese": "Cantonese",
    "kVietnamese": "Vietnamese",
}
MORA = re.compile("[^aeiou]*[aeiou]|n")
VOICED = {"k": "g", "sh": "j", "s": "z", "ts": "z", "t": "d", "h": "b", "f": "b"}
VARIANT = 0.3  # the weight of a reading that is derived from a listed one


def spellings(field: str, listed: str) -> Iterator[tuple[str, float]]:
    """A Japanese name often uses the stem of a native reading, or its form in -i, and voices it inside a word."""
    reading = re.sub("[^a-z]", "", anyascii(listed.partition(":")[0]).lower())
    forms = {reading: 1.0}
    if field == "kJapaneseKun":
        morae = MORA.findall(reading)
        forms = {"".join(morae[:end]): VARIANT for end in range(1, len(morae))} | forms
        forms.setdefault(re.sub("u$", "i", reading).replace("tsi", "chi").replace("si", "shi"), VARIANT)
    for form, weight in forms.items():
        yield form, weight
        if FIELDS[field] == "Japanese" and (first := next((own for own in VOICED if form.startswith(own)), None)):
            yield VOICED[first] + form.removeprefix(first), weight * VARIANT


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("unihan", type=Path)
    used, weights = set("".join(jieba_words())), defaultdict[tuple[str, str], dict[str, float]](dict)
    to_traditional, to_simplified = opencc.OpenCC("jp2t"), opencc.OpenCC("t2s")
    for line in bz2.decompress(parser.parse_args().unihan.read_bytes()).decode().splitlines():
        point, field, values = [*line.split("\t"), "", ""][:3]
        if field in FIELDS and not point.startswith("#"):
            written = chr(int(point[2:], 16))
            for character in used & {written, *map(to_simplified.convert, (written, to_traditional.convert(written)))}:
                own, fold = weights[FIELDS[field], character], TRADITIONS[FIELDS[field]].fold
                for spelling, weight in (pair for value in values.split() for pair in spellings(field, value)):
                    own[fold(spelling)] = max(own.get(fold(spelling), 0), weight)
    # Unihan lacks the Vietnamese reading of many characters. Those that sound alike elsewhere mostly share it.
    alike, voiced = defaultdict[tuple[object, ...], set[str]](set), {}
    for character in sorted(used):
        voiced[character] = (
            *sorted(weights.get(("Cantonese", character), ()))[:1],
            *(own for own, _ in pinyin.readings(character)[:1]),
        )
        alike[voiced[character]].update(weights.get(("Vietnamese", character), ()))
    for character, sound in voiced.items():
        if len(sound) == 2:
            weights["Vietnamese", character] = dict.fromkeys(alike[sound], VARIANT) | weights["Vietnamese", character]
    lines = [
        f"{tradition}\t{character}\t{reading}\t{weight / sum(own.values()):.2g}"
        for (tradition, character), own in sorted(weights.items())
        for reading, weight in sorted(own.items())
        if reading
    ]
    SHIPPED.write_bytes(packed(FORMAT_VERSION, lines=np.frombuffer("\n".join(lines).encode(), np.uint8)))


if __name__ == "__main__":
    main()
