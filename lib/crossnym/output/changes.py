"""What differs between two lexicons."""

from typing import Literal, NamedTuple

from crossnym.output.lexicon_text import Pair
from crossnym.output.results import by_source


class Change(NamedTuple):
    """A source whose set of translations differs. A score that moved is no change."""

    kind: Literal["new", "changed", "lost"]
    source: str
    old: list[Pair]
    new: list[Pair]

    @property
    def rows(self) -> list[Pair]:
        """The latest that is known of the source."""
        return self.new or self.old

    @property
    def target_count(self) -> int | None:
        counts = {row.target: row.target_count for row in self.rows if row.target_count is not None}
        return sum(counts.values()) if counts else None

    @property
    def first_seen(self) -> str | None:
        return min((row.first_seen for row in self.rows if row.first_seen), default=None)

    @property
    def last_seen(self) -> str | None:
        return max((row.last_seen for row in self.rows if row.last_seen), default=None)


def changes(old: list[Pair], new: list[Pair]) -> list[Change]:
    """Return the new sources, then the changed and the lost ones, each in its lexicon's order."""
    before, after = by_source(old), by_source(new)
    return [
        *(Change("new", source, [], rows) for source, rows in after.items() if source not in before),
        *(
            Change("changed", source, before[source], rows)
            for source, rows in after.items()
            if source in before and _targets(rows) != _targets(before[source])
        ),
        *(Change("lost", source, rows, []) for source, rows in before.items() if source not in after),
    ]


def _targets(rows: list[Pair]) -> set[str]:
    return {row.target for row in rows}
