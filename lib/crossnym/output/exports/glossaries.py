"""Two-column lists for machine translation."""

import csv
import io
from collections import defaultdict
from itertools import accumulate

from crossnym.output.exports.batch import Batch, lines
from crossnym.output.lexicon_text import Pair

_LONGEST_TERM = 1024
_LARGEST_GLOSSARY = 10_000_000  # bytes: DeepL takes 10 MiB, and Google ten million characters


def muse(batch: Batch) -> bytes:
    """MUSE reads two lower-case tokens a line, so the words of a name are joined as word2phrase joins them."""

    def line(pair: Pair) -> str:
        return " ".join("_".join(name.lower().split()) for name in (pair.source, pair.target))

    batch.keep_first("the same as another in lower case", line)
    return lines(map(line, batch.pairs))


def deepl(batch: Batch) -> bytes:
    """A TSV glossary, with no header and no quoting."""
    return lines(f"{pair.source}\t{pair.target}" for pair in _entries(batch))


def google(batch: Batch) -> bytes:
    """A one-way CSV glossary for Cloud Translation, with no header."""
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows((pair.source, pair.target) for pair in _entries(batch))
    return text.getvalue().encode()


def _entries(batch: Batch) -> list[Pair]:
    """Apply the rules that both services have."""
    batch.keep(f"a name is over {_LONGEST_TERM} bytes", lambda pair: max(_sizes(pair)) <= _LONGEST_TERM)
    if not batch.is_whole:
        _leave_out_harmful(batch)
    batch.keep_first("a glossary takes one translation of a source", lambda pair: pair.source)
    ends = dict(zip(batch.pairs, accumulate(sum(_sizes(pair)) + 2 for pair in batch.pairs), strict=True))
    batch.keep("past the 10 MB of a glossary", lambda pair: ends[pair] <= _LARGEST_GLOSSARY)
    return batch.pairs


def _leave_out_harmful(batch: Batch) -> None:
    """A glossary forces its entries on every sentence. A surname is written alike whoever bears it, and so may stay."""
    senses, usage = defaultdict(set), batch.usage
    for pair in batch.pairs:
        senses[pair.source].add(pair.entity_id)

    def has_one_meaning(pair: Pair) -> bool:
        if usage.meanings.get(pair.source) and pair.type != "PER":
            return not usage.often_means_others(pair.source, pair.entity_id)
        return len(senses[pair.source]) == 1

    batch.keep(
        "the source is also an ordinary word (--ambiguous keeps them)", lambda own: own.source not in usage.ordinary
    )
    batch.keep("the source is ambiguous (--ambiguous keeps them)", has_one_meaning)


def _sizes(pair: Pair) -> tuple[int, int]:
    return len(pair.source.encode()), len(pair.target.encode())
