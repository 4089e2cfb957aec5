"""Showing a run's results: aligned on a terminal, tab-separated in a pipe."""

import re
import sys
from collections.abc import Iterable, Sequence
from typing import Annotated, NoReturn

import typer

ResultsFolder = Annotated[str, typer.Argument(metavar="DIR", help="The --out folder of a run.")]
Name = Annotated[str, typer.Argument(metavar="NAME", help="A name in either language.")]

_CONTROLS = re.compile(r"[\x00-\x1f\x7f-\x9f]")
_NAMES_SUGGESTED = 8


def printable(text: str) -> str:
    """Take out what a terminal would obey instead of showing."""
    return _CONTROLS.sub(" ", text)


def show_rows(columns: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    cells = [columns, *([printable("" if value is None else str(value)) for value in row] for row in rows)]
    if not sys.stdout.isatty():
        print("\n".join("\t".join(row) for row in cells))
        return
    from rich.cells import cell_len

    widths = [max(map(cell_len, column)) for column in zip(*cells, strict=True)]
    for row in cells:
        print(
            "  ".join(text + " " * (width - cell_len(text)) for text, width in zip(row, widths, strict=True)).rstrip()
        )


def not_found(message: str, name: str, known: Iterable[str]) -> NoReturn:
    """Offer the names that hold the one asked for or look like it, and end with status 1, as grep does."""
    from rapidfuzz import fuzz, process

    from crossnym.output.results import folded

    wanted, forms = folded(name), {other: folded(other) for other in known}
    holding = [other for other, form in forms.items() if wanted and wanted in form]
    alike = [other for _, _, other in process.extract(wanted, forms, scorer=fuzz.ratio, score_cutoff=75)]
    near = list(dict.fromkeys(holding + alike))[:_NAMES_SUGGESTED]
    print(printable(message + (f" Close to it: {'; '.join(near)}." if near else "")), file=sys.stderr)
    raise typer.Exit(1)
