"""What a string's own words say of whether it is a whole name."""

from collections.abc import Sequence

import numpy as np
import regex

from crossnym.languages import Language


def shapes(names: Sequence[str], language: Language) -> dict[str, np.ndarray]:
    stop, other = language.stop_words, regex.compile(rf"(?!{language.script})[\p{{L}}\p{{N}}]")
    words = [language.tokenise(name) or [name] for name in names]
    found = {
        "opens with a function word": [own[0] in stop for own in words],
        "closes with a function word": [own[-1] in stop for own in words],
        "holds a function word": [not stop.isdisjoint(own[1:-1]) for own in words],
        "is one word": [len(own) == 1 for own in words],
        "holds a foreign letter or a digit": [bool(other.search(name)) for name in names],
        "has a capital": [name != name.lower() for name in names],
        "opens in lower case": [name[0].islower() for name in names],
        "closes in lower case": [own[-1][0].islower() for own in words],
        "holds a hyphen": ["-" in name for name in names],
    }
    plain = {name: np.array(values, dtype=bool) for name, values in found.items()}
    return plain | language.name_shapes(names, words)
