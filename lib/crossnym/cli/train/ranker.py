"""`crossnym train ranker`."""

import json
from pathlib import Path
from typing import Annotated

import typer

from crossnym.cli.options import Force, Master
from crossnym.cli.out_file import check_replaceable
from crossnym.engine.files import write_whole
from crossnym.errors import InputError, SettingsError


def ranker(
    results: Annotated[list[str], typer.Argument(metavar="DIR...", help="The --out folders of finished `fused` runs.")],
    out: Annotated[Path, typer.Option(metavar="FILE", help="The ranker to write (.json).")],
    gold: Annotated[
        str | None,
        typer.Option(metavar="FILE", help="Names with all their right renderings, and their types if known."),
    ] = None,
    decisions: Annotated[
        str | None, typer.Option(metavar="FILE", help="Pairs that a reviewer accepted or rejected.")
    ] = None,
    master: Master = None,
    force: Force = False,
) -> None:
    """Move the ranker's weights toward your own labels. Use the result with --set fused.ranker=FILE."""
    from crossnym.cli.job import check_file, spark_job

    if not gold and not decisions:
        raise SettingsError("There is nothing to learn from. Give --gold FILE, --decisions FILE or both.")
    check_file(gold, "--gold")
    check_file(decisions, "--decisions")
    if not out.parent.is_dir():
        raise InputError(f"{out}: its folder does not exist. Give --out a file in a folder of yours.")
    check_replaceable(out, "a ranker", _is_ranker, force, (gold, decisions))
    with spark_job(master) as spark:
        from crossnym.api import reopen_run
        from crossnym.evaluation.examples import retrained

        rankers, right, wrong = retrained({folder: reopen_run(spark, folder) for folder in results}, gold, decisions)
    write_whole(out, rankers.to_json().encode())
    print(f"Learned from {right:,} right and {wrong:,} wrong candidates: {out}")


def _is_ranker(file: Path) -> bool:
    stored = json.loads(file.read_bytes())
    return isinstance(stored, dict) and {"format_version", "variants"} <= stored.keys()
