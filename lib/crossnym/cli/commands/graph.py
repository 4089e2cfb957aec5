from typing import Annotated

from typer import Argument, Option

from crossnym.cli.options import Master


def graph(
    results: Annotated[str, Argument(metavar="DIR", help="The --out folder of a finished `crossnym mine`.")],
    out: Annotated[
        str | None, Option(metavar="DIR", help="The folder for the results; DIR/graph if not given.")
    ] = None,
    jars: Annotated[
        str | None, Option(metavar="FOLDER|URL", help="GraphFrames' jars, or a Maven mirror; else Maven Central.")
    ] = None,
    master: Master = None,
) -> None:
    """Rank a run's names, and show the stories that its two sides share."""
    from crossnym.cli.graphs import run_analysis

    run_analysis(results, out or f"{results.rstrip('/')}/graph", jars, master)
