"""Gathering and showing what `crossnym evaluate` measures."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.parquet as pq
from rich.console import Console
from rich.table import Table
from rich.text import Text

from crossnym.cli.job import check_file, spark_job
from crossnym.evaluation.assessment import assess, compare, cross_validated
from crossnym.evaluation.metrics import MODES
from crossnym.languages import language
from crossnym.output.lexicon_text import Pair
from crossnym.output.results import Results
from crossnym.readers.word_lists import GoldName, read_gold
from crossnym.settings.methods import METHODS


def evaluated(folder: str, gold_file: Path, against: str | None, validate: bool, master: str | None) -> dict[str, Any]:
    results = Results(folder)
    check_file(str(gold_file), "GOLD")
    gold, lexicon = read_gold(gold_file, *map(language, results.languages)), _lexicon(results)
    candidates = pq.read_table(results.folder / "candidates.parquet", columns=["source", "target", "score"])
    found = assess(lexicon, candidates, results.record["threshold"], gold)
    other = _lexicon(Results(against)) if against else None
    choices = _choices(results, lexicon, gold, master) if validate else {}
    for mode in MODES:
        if other is not None:
            found[mode]["against"] = compare(lexicon, other, gold, mode)
        if choices:
            found[mode]["cross_validated"] = cross_validated(choices, gold, mode)
    return found


def _lexicon(results: Results) -> pa.Table:
    return pa.table({name: [getattr(pair, name) for pair in results.pairs] for name in Pair._fields})


def _choices(results: Results, lexicon: pa.Table, gold: Sequence[GoldName], master: str | None) -> dict[str, pa.Table]:
    """Rerun the holistic methods' last steps on their stored stages. For the others, only raise the threshold."""
    from crossnym.api import reopen_run
    from crossnym.evaluation.sweeps import trials
    from crossnym.methods.holistic.graphs import entity_graphs

    method, least = results.record["settings"]["method"], results.record["threshold"]
    if not METHODS[method].swept:
        thresholds = [least, *(step / 20 for step in range(20) if step / 20 > least)]
        return {f"θ={t:g}": lexicon.filter(pc.field("score") >= t) if len(lexicon) else lexicon for t in thresholds}
    with spark_job(master) as spark:
        run = reopen_run(spark, f"file:{results.folder.resolve()}")
        return {str(choice): trial.accepted for choice, trial in trials(run, entity_graphs(run), method, gold).items()}


def show(found: dict[str, Any]) -> None:
    console = Console()
    for mode in MODES:
        measured = found[mode]
        table = Table(mode, "precision", "recall", "F1", "95% interval", "answered", "required", box=None)
        validated = measured.get("cross_validated")
        for part, row in (
            measured["figures"] | ({"cross-validated": validated["figures"]} if validated else {})
        ).items():
            shares = (f"{row[name]:.3f}" for name in ("precision", "recall", "f1"))
            interval = "{:.3f}-{:.3f}".format(*row["f1_interval"])
            table.add_row(Text(part), *shares, interval, str(row["answered"]), str(row["required"]))
        console.print(table)
        print(" MRR {mrr:.3f}, top-1 {top_1:.3f}, top-5 {top_5:.3f}, top-10 {top_10:.3f}".format(**measured["ranking"]))
        if validated:
            print(f" chosen in the five folds: {'; '.join(validated['choices'])}")
        if "against" in measured:
            print(" F1 {f1_gain:+.3f} against the other run, p = {p_value:.4f}".format(**measured["against"]))
        print()
    for band, rows in found["by_score"].items():
        print(" rows scored {}: {right:.3f} of {rows} are right".format(band, **rows))
    for extent, rows in found["by_extent"].items():
        print(" {} rows: {right:.3f} of {rows} are right".format(extent, **rows))
