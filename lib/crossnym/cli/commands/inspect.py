"""crossnym inspect"""

import io
import sys
from typing import Annotated

from typer import Argument, Option

from crossnym.cli.options import Master
from crossnym.errors import SettingsError


def inspect(
    path: Annotated[
        str, Argument(metavar="PATH", help="A corpus: a file, a folder, a pattern or table:NAME. Or a word list.")
    ],
    language: Annotated[str | None, Option(metavar="CODE", help="Its language; detected if not given.")] = None,
    documents: Annotated[int, Option(min=0, metavar="N", help="How many documents to show.")] = 3,
    assignments: Annotated[
        list[str] | None, Option("--set", metavar="KEY=VALUE", help="A corpus setting, such as columns.text=body.")
    ] = None,
    master: Master = None,
    pairs: Annotated[bool, Option("--pairs", help="Read PATH as a word list, and print a pair a line.")] = False,
    languages: Annotated[
        str | None, Option(metavar="XX-YY", help="With --pairs, the list's two languages; en-zh if not given.")
    ] = None,
) -> None:
    """Show how a corpus will be read: format, encoding, language, dates, and a few documents with their names."""
    from crossnym.cli.inspection import run_inspection, show_pairs

    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")  # a terminal may lack the corpus's script
    if pairs:
        if assignments or language:
            raise SettingsError("--pairs takes --languages, such as en-ru, and neither --language nor --set.")
        show_pairs(path, languages)
    elif languages:
        raise SettingsError("--languages goes with --pairs. A corpus has one language: pass --language CODE.")
    else:
        run_inspection(path, language, documents, assignments or [], master)
