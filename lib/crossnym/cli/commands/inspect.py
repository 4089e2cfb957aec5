"""crossnym inspect"""

from typing import Annotated

from typer import Argument, Option

from crossnym.cli.options import Master


def inspect(
    path: Annotated[str, Argument(metavar="PATH", help="A corpus: a file, a folder, a pattern or table:NAME.")],
    language: Annotated[str | None, Option(metavar="CODE", help="Its language; detected if not given.")] = None,
    documents: Annotated[int, Option(min=0, metavar="N", help="How many documents to show.")] = 3,
    assignments: Annotated[
        list[str] | None, Option("--set", metavar="KEY=VALUE", help="A corpus setting, such as columns.text=body.")
    ] = None,
    master: Master = None,
) -> None:
    """Show how a corpus will be read: format, encoding, language, dates, and a few documents with their names."""
    from crossnym.cli.inspection import run_inspection

    run_inspection(path, language, documents, assignments or [], master)
