"""Linking a few local files in this process, which is quicker than starting Spark."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from typing import NamedTuple

import pyarrow as pa

from crossnym.errors import InputError
from crossnym.linking.lexicon import Lexicon
from crossnym.linking.linker import Links, side_linker
from crossnym.readers.corpus.documents import located
from crossnym.readers.corpus.listing import Listing
from crossnym.readers.corpus.records import Reading
from crossnym.readers.corpus.sample import local_records


class Totals(NamedTuple):
    """What is told of one side."""

    documents: int
    unknown: Counter[str]
    bad: int
    first_bad: str | None

    @classmethod
    def of(cls, links: Links) -> "Totals":
        first = next((f"{located(own.file, own.line)}: {own.reason}: {own.detail}" for own in links.bad), None)
        return cls(links.documents, links.unknown, len(links.bad), first)

    @classmethod
    def summed(cls, parts: Iterable["Totals"]) -> "Totals":
        documents, unknown, bad, firsts = 0, Counter[str](), 0, []
        for part in parts:
            documents, bad = documents + part.documents, bad + part.bad
            unknown.update(part.unknown)
            firsts += [part.first_bad] if part.first_bad else []
        return cls(documents, unknown, bad, min(firsts, default=None))

    def check(self, name: str, reading: Reading) -> None:
        if self.bad > reading.settings.max_bad_share * (self.bad + self.documents):
            raise InputError(f"{name}: {self.bad:,} records cannot be read, such as {self.first_bad}")
        if not self.documents:
            raise InputError(f"{name}: no articles. Check it with `crossnym inspect`.")


def linked_here(
    lexicon: Lexicon, sides: Mapping[str, tuple[Listing, Reading]]
) -> Iterator[tuple[str, pa.Table, Totals]]:
    for role, (found, reading) in sides.items():
        parts = list(side_linker(lexicon, role).linked(local_records(found, reading), reading))
        totals = Totals.summed(map(Totals.of, parts))
        totals.check(found.root, reading)
        yield role, pa.concat_tables(part.mentions for part in parts), totals
