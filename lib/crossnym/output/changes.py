"""What differs between two lexicons."""

from typing import Literal, NamedTuple

from crossnym.output.results import Pair, by_source


class Change(NamedTuple):
    """A source whose set of translations differs. A score that moved is no change."""

    kind: Literal["new", "changed", "lost"]
    source: str
    old: list[Pair]
    new: list[Pair]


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
