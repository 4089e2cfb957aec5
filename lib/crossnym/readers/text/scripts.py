"""How much of a text is in a language's script."""

import regex

from crossnym.languages import Language

LETTER = regex.compile(r"[\p{L}\p{M}]")


def script_share(text: str, expected: Language) -> float:
    letters = "".join(LETTER.findall(text))
    return len(regex.findall(expected.script, letters)) / max(len(letters), 1)
