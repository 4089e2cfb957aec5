from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from crossnym.cli.options import Master


def evaluate(
    results: Annotated[str, Argument(metavar="DIR", help="The --out folder of a run.")],
    gold: Annotated[Path, Argument(metavar="GOLD", help="Two columns, or the format with full and partial names.")],
    against: Annotated[str | None, Option(metavar="DIR", help="Another run, for a paired test.")] = None,
    cross_validate: Annotated[
        bool, Option("--cross-validate", help="Choose the threshold and like settings in five folds.")
    ] = False,
    as_json: Annotated[bool, Option("--json", help="Print JSON.")] = False,
    master: Master = None,
) -> None:
    """Measure a run against a gold list."""
    import json

    from crossnym.cli.evaluation import evaluated, show

    found = evaluated(results, gold, against, cross_validate, master)
    print(json.dumps(found, indent=2, ensure_ascii=False)) if as_json else show(found)
