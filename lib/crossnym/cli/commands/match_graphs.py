from typing import Annotated

from typer import Option

from crossnym.cli.options import Assignments, Conf, Master, Out


def match_graphs(
    source: Annotated[
        str, Option(metavar="DIR", help="A folder with entities.tsv (id, name) and edges.tsv (src, dst).")
    ],
    target: Annotated[str, Option(metavar="DIR", help="The other graph's folder.")],
    out: Out,
    seeds: Annotated[str | None, Option(metavar="PATH", help="Known matches: source_id and target_id.")] = None,
    languages: Annotated[str | None, Option(metavar="XX-YY", help="Source and target; en-zh if not given.")] = None,
    dictionary: Annotated[str | None, Option(metavar="PATH", help="Words and names; CC-CEDICT for en-zh.")] = None,
    master: Master = None,
    conf: Conf = None,
    assignments: Assignments = None,
) -> None:
    """Find which entities of two graphs are the same."""
    from crossnym.cli.graphs import run_matching

    options = {"languages": languages, "dictionary": dictionary, "match_graphs": {"seeds": seeds} if seeds else None}
    run_matching(source, target, out, master, conf, options, assignments or [])
