from typing import Annotated

from typer import Option

from crossnym.cli.options import Assignments, Conf, Master, MethodName, Out


def mine(
    source: Annotated[str, Option(metavar="PATH", help="The source corpus: a file, a folder, a glob or table:NAME.")],
    target: Annotated[str, Option(metavar="PATH", help="The target corpus.")],
    out: Out,
    languages: Annotated[str | None, Option(metavar="XX-YY", help="Source and target; en-zh if not given.")] = None,
    method: MethodName = None,
    blind: Annotated[bool, Option("--blind", help="Use no dictionary names and no bracketed spellings.")] = False,
    dictionary: Annotated[str | None, Option(metavar="PATH", help="General words; CC-CEDICT for en-zh.")] = None,
    name_pairs: Annotated[str | None, Option(metavar="PATH", help="Known transliterations to train on.")] = None,
    decisions: Annotated[str | None, Option(metavar="PATH", help="Decisions to add to the folder's own.")] = None,
    forget_decisions: Annotated[
        bool, Option("--forget-decisions", help="Drop the decisions that the folder holds from earlier runs.")
    ] = False,
    force: Annotated[bool, Option("--force", help="Replace results in other languages, or far better ones.")] = False,
    precision: Annotated[
        float | None,
        Option(metavar="P", help="Set the threshold so that this share of the rows is expected to be right."),
    ] = None,
    gold: Annotated[str | None, Option(metavar="PATH", help="A gold list, for the report's curve only.")] = None,
    master: Master = None,
    conf: Conf = None,
    assignments: Assignments = None,
) -> None:
    """Mine a lexicon of names from two comparable corpora."""
    from crossnym.cli.mining import run_mining

    options = {
        "languages": languages,
        "method": method,
        "blind": blind or None,
        "dictionary": dictionary,
        "name_pairs": name_pairs,
        "decisions": decisions,
        "forget_decisions": forget_decisions or None,
        "force": force or None,
        "precision": precision,
        "gold": gold,
    }
    run_mining(source, target, out, master, conf, options, assignments or [])
