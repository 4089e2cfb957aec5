"""Hits@1 of `match-graphs` on DBP15K, among all entities: the table of docs/graphs.md.

python benchmarks/dbp15k.py OUT [MASTER]
"""

import os
import sys
from pathlib import Path
from typing import Any

import numpy as np
import pyarrow.parquet as pq

from crossnym import match_graphs
from crossnym.engine.session import scratch_log, spark_session

SEED_SHARE = 0.3
CONFIDENT = 0.5


def main(out: Path, master: str | None) -> None:
    data = Path(os.environ["CROSSNYM_DATA"], "dbp15k")
    gold = [line.split("\t") for line in (data / "gold.tsv").read_text().splitlines()[1:]]
    links = [gold[place] for place in np.random.default_rng(0).permutation(len(gold))]
    known, held_out = links[: int(SEED_SHARE * len(links))], links[int(SEED_SHARE * len(links)) :]
    out.mkdir(parents=True, exist_ok=True)
    (out / "seeds.tsv").write_text("".join(f"{source}\t{target}\n" for source, target in known))
    runs: dict[str, dict[str, Any]] = {
        "names-only": {"match_graphs": {"max_rounds": 0}},
        "no-seeds": {},
        "seeds": {"match_graphs": {"seeds": str(out / "seeds.tsv")}},
    }
    print("run\tHits@1, all links\tHits@1, the other 70%\tof those, confident\tof those, right")
    with spark_session(master, scratch_log()) as spark:
        for name, settings in runs.items():
            match_graphs(spark, data / "en", data / "zh", out / name, settings | {"workspace": str(out / "workspace")})
            rows = {row["source_id"]: row for row in pq.read_table(out / name / "matches.parquet").to_pylist()}
            right = np.array([rows[source]["target_id"] == target for source, target in held_out + known])
            confident = np.array([rows[source]["score"] > CONFIDENT for source, _ in held_out])
            tested = right[: len(held_out)]
            figures = right.mean(), tested.mean(), confident.mean(), tested[confident].mean()
            print(name, *(f"{figure:.3f}" for figure in figures), sep="\t", flush=True)


if __name__ == "__main__":
    main(Path(sys.argv[1]), sys.argv[2] if len(sys.argv) > 2 else None)
