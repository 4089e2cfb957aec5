"""The time of `crossnym demo` against that of another commit, in turns. Needs git and a quiet machine."""

import argparse
import io
import os
import statistics
import subprocess
import sys
import tarfile
import tempfile
import time
from pathlib import Path

from benchmarks.paper_scores import row

_ROOT = Path(__file__).parent.parent


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("commit", nargs="?", default="ecd1560", help="by default the last release")
    parser.add_argument("--runs", type=int, default=3)
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as other:
        archive = subprocess.check_output(["git", "archive", options.commit, "lib"], cwd=_ROOT)
        with tarfile.open(fileobj=io.BytesIO(archive)) as files:
            files.extractall(other, filter="data")
        trees = {options.commit: Path(other), "This tree": _ROOT}
        # The first turn compiles, and does not count.
        turns = [list(map(_seconds, trees.values())) for _ in range(1 + options.runs)][1:]
    row("Code", "Median seconds", "Least", "Most", f"Over {options.commit}")
    row(*["---"] * 5)
    first = statistics.median(turn[0] for turn in turns)
    for name, own in zip(trees, zip(*turns, strict=True), strict=True):
        middle = statistics.median(own)
        row(name, *(f"{seconds:.1f}" for seconds in (middle, min(own), max(own))), middle / first)


def _seconds(tree: Path) -> float:
    with tempfile.TemporaryDirectory() as out:
        start, variables = time.perf_counter(), os.environ | {"PYTHONPATH": str(tree / "lib")}
        subprocess.run(
            [sys.executable, "-m", "crossnym", "demo", "--out", out], env=variables, check=True, capture_output=True
        )
        return time.perf_counter() - start


if __name__ == "__main__":
    main()
