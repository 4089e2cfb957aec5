"""How time and memory grow, on generated corpora. Scale 1 is the size of news2022; `paper` is that of Kim et al."""

import argparse
import json
import tempfile
from pathlib import Path

import pyarrow.parquet as pq

from benchmarks.measure import mine
from benchmarks.paper_scores import row
from benchmarks.planted import DOCUMENTS, generate

PAPER = (100_746, 88_029)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("scales", nargs="*", default=["1", "paper", "10"])
    parser.add_argument("--scratch", type=Path, help="where to keep the corpora and the results")
    options = parser.parse_args()
    rows = []
    with tempfile.TemporaryDirectory() as temporary:
        for scale in options.scales:
            folder = (options.scratch or Path(temporary)) / scale
            if not (folder / "gold.tsv").exists():
                generate(folder, *((sum(PAPER) / sum(DOCUMENTS), 0, PAPER) if scale == "paper" else (float(scale),)))
            cost = mine(folder / "en", folder / "zh", folder / "out")
            cost.show()
            rows.append((scale, *_outcome(folder), round(cost.seconds), f"{cost.gigabytes:.1f}"))
    row("Scale", "Documents", "Names", "Planted pairs that occur", "Proposed", "Accepted", "Seconds", "Peak GB")
    row(*["---"] * 8)
    for cells in rows:
        row(*cells)


def _outcome(folder: Path) -> tuple[object, ...]:
    """Count the planted pairs whose names were both found, and the shares among the candidates and in the lexicon."""
    out = folder / "out"
    counts = json.loads((out / "run.json").read_text(encoding="utf-8"))["counts"]
    found = {name for table in out.glob("workspace/count_names-*") for name in pq.read_table(table)["name"].to_pylist()}
    planted = {tuple(line.split("\t")) for line in (folder / "gold.tsv").read_text(encoding="utf-8").splitlines()}
    planted = {pair for pair in planted if found.issuperset(pair)}

    def share(name: str) -> float:
        pairs = pq.read_table(out / f"{name}.parquet", columns=["source", "target"]).to_pydict().values()
        return len(planted.intersection(zip(*pairs, strict=True))) / len(planted)

    sizes = (" + ".join(f"{counts[side][what]:,}" for side in ("source", "target")) for what in ("documents", "names"))
    return *sizes, f"{len(planted):,}", share("candidates"), share("lexicon")


if __name__ == "__main__":
    main()
