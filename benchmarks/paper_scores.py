"""The measures of the MINT and anchor-points papers, which rank single answers and ask for the very string."""

import argparse
import os
import tempfile
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path

import numpy as np
import pyarrow as pa
from pyspark.sql import SparkSession

from crossnym.engine.session import spark_session

Gold = Mapping[str, set[str]]


def answers(pairs: pa.Table) -> dict[str, list[str]]:
    """Return each source's targets, best first."""
    ordered, found = pairs.sort_by([("score", "descending"), ("target", "ascending")]), defaultdict(list)
    for source, target in zip(ordered["source"].to_pylist(), ordered["target"].to_pylist(), strict=True):
        found[source].append(target)
    return found


def ranks(found: Mapping[str, Sequence[str]], gold: Gold) -> np.ndarray:
    """Return the rank of each gold source's first right answer, and infinity where it has none."""
    places = ((at for at, target in enumerate(found.get(source, ()), 1) if target in gold[source]) for source in gold)
    return np.array([next(own, np.inf) for own in places], float)


def mrr(places: np.ndarray, depth: int) -> float:
    return float(np.mean((places <= depth) / places))


def recalls(found: Mapping[str, Sequence[str]], gold: Gold) -> tuple[float, float]:
    """Return the share of the names with a right answer, and the share of all right answers that were given."""
    hits = [len(targets.intersection(found.get(source, ()))) for source, targets in gold.items()]
    return float(np.mean(np.array(hits) > 0)), sum(hits) / sum(map(len, gold.values()))


def row(*cells: object) -> None:
    print("|", " | ".join(f"{cell:.3f}" if isinstance(cell, float) else str(cell) for cell in cells), "|", flush=True)


def arguments(description: str | None) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument(
        "--data", type=Path, default=os.environ.get("CROSSNYM_DATA"), help="$CROSSNYM_DATA if not given"
    )
    parser.add_argument("--scratch", type=Path, help="where to keep the stages between runs")
    parser.add_argument("--master", default="local[*]")
    return parser


@contextmanager
def session(options: argparse.Namespace) -> Iterator[tuple[SparkSession, Path]]:
    if options.data is None:
        raise SystemExit("Set CROSSNYM_DATA to the data folder.")
    with tempfile.TemporaryDirectory() as temporary:
        scratch = options.scratch or Path(temporary)
        scratch.mkdir(parents=True, exist_ok=True)
        with spark_session(options.master, scratch / "spark.log") as spark:
            yield spark, scratch
