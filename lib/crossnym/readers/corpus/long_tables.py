"""Long tables inside an article, such as a race's results, whose thousands of names would pair up by chance."""

from itertools import groupby

_FEWEST_ROWS = 200
_LONGEST_ROW = 120  # characters
_MOST_LETTERS = 0.7
"""The share of a row's visible characters. Headlines have more, also when they are numbered or dated."""


def without_tables(text: str) -> str:
    """Drop each run of hundreds of short lines that are full of figures."""
    if text.count("\n") < _FEWEST_ROWS - 1:
        return text
    runs = [(is_row, list(lines)) for is_row, lines in groupby(text.split("\n"), _is_row)]
    kept = (lines for is_row, lines in runs if not is_row or sum(map(bool, lines)) < _FEWEST_ROWS)
    return "\n".join(line for lines in kept for line in lines)


def _is_row(line: str) -> bool:
    visible = "".join(line.split())
    if not visible:
        return True
    # A Han character says as much as two letters or more.
    letters = sum(1 if character.isascii() else 2 for character in visible if character.isalpha())
    others = sum(not character.isalpha() for character in visible)
    return len(line) <= _LONGEST_ROW and any(map(str.isdigit, line)) and letters <= _MOST_LETTERS * (letters + others)
