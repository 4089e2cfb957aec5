"""Closed classes of words, such as titles and the endings of organisations' names. They hold no names.

The taggers see which lists a word is in, so retrain them after renaming or adding a list.
"""

from importlib import resources


def word_lists(code: str) -> dict[str, frozenset[str]]:
    """Read `data/words-CODE.txt`, in which each list's words follow its [heading]."""
    lists: dict[str, list[str]] = {}
    for line in (resources.files(__package__) / "data" / f"words-{code}.txt").read_text("utf-8").splitlines():
        if line.startswith("["):
            words = lists[line[1 : line.index("]")]] = []
        elif line:
            words += line.split()
    return {heading: frozenset(words) for heading, words in lists.items()}
