"""Finding the names of a corpus that fits in one process, by the passes that the Spark stages make."""

from collections import Counter
from collections.abc import Sequence

from crossnym.models.names import corpus_wide
from crossnym.models.names.base import Finder, Verdict
from crossnym.models.names.linker import Linker, NameIndex
from crossnym.models.names.tokens import Tokens


def find_names(finder: Finder, batches: Sequence[Tokens], min_count: int = 1) -> dict[str, tuple[Verdict, int]]:
    """Return each name's verdict and its number of mentions, given batches from `Finder.annotate`."""
    proposed = Counter[str]()
    for names, counts in corpus_wide.proposals(finder, batches):
        proposed.update(dict(zip(names, counts.tolist(), strict=True)))
    candidates = sorted(name for name, count in proposed.items() if count >= min_count)
    verdicts = corpus_wide.settle(
        finder, candidates, corpus_wide.columns(corpus_wide.survey(finder, candidates, batches))
    )
    linker = Linker(finder, NameIndex.of(verdicts))
    mentions = dict(zip(linker.names, linker.tally(batches)[0].tolist(), strict=True))
    return {own.name: (own, mentions[own.name]) for own in verdicts if mentions[own.name] >= min_count}
