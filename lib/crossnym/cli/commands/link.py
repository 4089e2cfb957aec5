from typing import Annotated

from typer import Option

from crossnym.cli.listing import ResultsFolder
from crossnym.cli.options import Assignments, Conf, Force, Master


def link(
    folder: ResultsFolder,
    out: Annotated[str, Option(metavar="FILE.parquet", help="Where to write the mentions.")],
    source: Annotated[str | None, Option(metavar="PATH", help="Articles in the lexicon's source language.")] = None,
    target: Annotated[str | None, Option(metavar="PATH", help="Articles in its target language.")] = None,
    table: Annotated[
        str | None, Option(metavar="NAME", help="A catalog table to add new articles' mentions to.")
    ] = None,
    force: Force = False,
    master: Master = None,
    conf: Conf = None,
    assignments: Assignments = None,
) -> None:
    """Mark a finished lexicon's entities in any articles."""
    from crossnym.cli.linking import run_linking

    sides = {role: path for role, path in (("source", source), ("target", target)) if path}
    run_linking(folder, sides, out, table, master, conf, {"force": force or None}, assignments or [])
