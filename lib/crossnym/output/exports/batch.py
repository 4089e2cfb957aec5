"""The pairs on their way into a format."""

from collections import Counter
from collections.abc import Callable, Hashable, Iterable, Mapping

from crossnym.output.exports.usage import Usage
from crossnym.output.lexicon_text import Pair


class Batch:
    """Pairs, best first. A format's rules take some out, and each one is counted under its reason."""

    def __init__(
        self, pairs: list[Pair], source_language: str, target_language: str, usage: Usage, is_whole: bool = False
    ) -> None:
        self.pairs, self.source_language, self.target_language = pairs, source_language, target_language
        self.usage, self.is_whole = usage, is_whole
        """Whether a glossary is to keep the entries that could do harm."""
        self.labels: Mapping[str, str] = {}
        """What the user's tool calls each type, where that is not the format's default."""
        self.left_out: Counter[str] = Counter()

    def in_every_form(self, name: str) -> list[str]:
        return [name, *self.usage.forms.get(name, ())]

    def keep(self, reason: str, is_fit: Callable[[Pair], bool]) -> None:
        self._replace(reason, list(filter(is_fit, self.pairs)))

    def keep_first(self, reason: str, key: Callable[[Pair], Hashable]) -> None:
        firsts: dict[Hashable, Pair] = {}
        for pair in self.pairs:
            firsts.setdefault(key(pair), pair)
        self._replace(reason, list(firsts.values()))

    def _replace(self, reason: str, kept: list[Pair]) -> None:
        self.left_out += Counter({reason: len(self.pairs) - len(kept)})
        self.pairs = kept


def lines(texts: Iterable[str]) -> bytes:
    return "".join(f"{text}\n" for text in texts).encode()
