import sys
from collections import Counter
from typing import Annotated

from typer import Argument

from crossnym.cli.listing import show_rows


def diff(
    old: Annotated[str, Argument(metavar="OLD", help="The --out folder of a run, or a copy of its lexicon.tsv.")],
    new: Annotated[str, Argument(metavar="NEW", help="The same, of a later run.")],
) -> None:
    """List the names that are new in a lexicon, are translated differently, or are lost."""
    from crossnym.output.changes import changes
    from crossnym.output.results import Pair, pairs_at

    def described(rows: list[Pair]) -> tuple[str, str]:
        return " | ".join(row.target for row in rows), f"{max(row.score for row in rows):.3f}" if rows else ""

    found = changes(pairs_at(old), pairs_at(new))
    show_rows(
        ["change", "source", "old_target", "old_score", "new_target", "new_score"],
        ([change.kind, change.source, *described(change.old), *described(change.new)] for change in found),
    )
    counts = Counter(change.kind for change in found)
    print(f"{counts['new']:,} new, {counts['changed']:,} changed, {counts['lost']:,} lost.", file=sys.stderr)
