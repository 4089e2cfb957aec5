"""Inflection by a table of endings."""

from collections.abc import Mapping, Sequence

_SHORTEST_STEM = 2


class Suffixes:
    """Only a name's last word changes."""

    def __init__(self, endings: Mapping[str, Sequence[str]]) -> None:
        """Take each ending of a dictionary form, with what stands in its place in the other forms."""
        self._endings = endings
        self._bases: dict[str, list[str]] = {}
        for base, inflected in endings.items():
            for ending in inflected:
                self._bases.setdefault(ending, []).append(base)
        self._lengths = sorted(set(map(len, self._bases)), reverse=True)

    def dictionary_forms(self, spelling: str) -> list[str]:
        sizes = (size for size in self._lengths if len(spelling) - size >= _SHORTEST_STEM)
        names = [spelling[:-size] + base for size in sizes for base in self._bases.get(spelling[-size:], ())]
        return list(dict.fromkeys([*(name for name in names if spelling in self.inflected_forms(name)), spelling]))

    def inflected_forms(self, name: str) -> list[str]:
        fitting = (base for base in self._endings if name.endswith(base))
        return [name.removesuffix(base) + ending for base in fitting for ending in self._endings[base]]
