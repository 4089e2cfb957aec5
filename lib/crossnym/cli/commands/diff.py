import sys
from collections import Counter
from datetime import datetime
from enum import StrEnum
from typing import Annotated

from typer import Argument, Option

from crossnym.cli.listing import show_rows
from crossnym.errors import InputError

_COLUMNS = [
    *("change", "source", "old_target", "old_score", "new_target", "new_score"),
    *("type", "source_count", "target_count", "first_seen", "last_seen"),
]


class Kind(StrEnum):
    NEW = "new"
    CHANGED = "changed"
    LOST = "lost"


def diff(
    old: Annotated[str, Argument(metavar="OLD", help="The --out folder of a run, or a copy of its lexicon.tsv.")],
    new: Annotated[str, Argument(metavar="NEW", help="The same, of a later run.")],
    only: Annotated[Kind | None, Option(metavar="KIND", help="List one kind of change: new, changed or lost.")] = None,
    since: Annotated[
        datetime | None,
        Option(formats=["%Y-%m-%d", "%Y-%m"], metavar="DATE", help="List names first seen on this day or later."),
    ] = None,
) -> None:
    """List the names that are new in a lexicon, are translated differently, or are lost."""
    from crossnym.output.changes import Change, changes
    from crossnym.output.lexicon_text import Pair
    from crossnym.output.results import pairs_at

    def described(rows: list[Pair]) -> tuple[str, str]:
        return " | ".join(row.target for row in rows), f"{max(row.score for row in rows):.3f}" if rows else ""

    def cells(change: Change) -> list[object]:
        best = change.rows[0]
        facts = best.type, best.source_count, change.target_count, change.first_seen, change.last_seen
        return [change.kind, change.source, *described(change.old), *described(change.new), *facts]

    earlier, later = pairs_at(old), pairs_at(new)
    if since and later and not any(pair.first_seen for pair in later):
        raise InputError(f"{new}: has no dates under first_seen. Mine dated corpora again, or leave out --since.")
    found = changes(earlier, later)
    shown = [change for change in found if only in (None, change.kind)]
    if since:
        shown = [change for change in shown if (change.first_seen or "") >= since.date().isoformat()]
    show_rows(_COLUMNS, map(cells, shown))
    counts, listed = Counter(change.kind for change in found), f"; {len(shown):,} listed" if only or since else ""
    print(f"{counts['new']:,} new, {counts['changed']:,} changed, {counts['lost']:,} lost{listed}.", file=sys.stderr)
