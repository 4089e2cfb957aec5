from typing import Annotated

from typer import Argument, Option


def clean(
    folder: Annotated[str, Argument(metavar="DIR", help="The --out folder of a run, or a workspace.")],
    dry_run: Annotated[bool, Option("--dry-run", help="Say what would be freed, and remove nothing.")] = False,
) -> None:
    """Remove the stored stages that the last run does not depend on. It is safe beside a running job."""
    from crossnym.cli.cleaning import run_cleaning

    run_cleaning(folder, dry_run)
