import sys
from typing import Annotated

from typer import Argument

from crossnym.cli.listing import ResultsFolder, printable


def apply(
    folder: ResultsFolder,
    decisions: Annotated[
        str | None, Argument(metavar="[FILE]", help="The report's download; the edits of lexicon.tsv if not given.")
    ] = None,
) -> None:
    """Apply a reviewer's decisions to a lexicon and its report, without mining again."""
    from crossnym.output.apply import apply_decisions
    from crossnym.output.layout import MENTIONS
    from crossnym.output.results import on_this_machine
    from crossnym.output.reviewed import decisions_in_force

    result = apply_decisions(folder, on_this_machine(decisions) if decisions else None)
    for sentence in result.unmatched:
        print(printable(sentence), file=sys.stderr)
    print(f"{len(result.lexicon):,} pairs in {folder.rstrip('/')}/lexicon.tsv.", decisions_in_force(result.record))
    if MENTIONS in result.earlier.names or result.earlier.record["settings"].get("lexicon_table"):
        print("The mentions and the catalog tables follow at the next `crossnym mine`.")
