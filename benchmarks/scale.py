"""How time and memory grow, on generated corpora. Scale 1 is the size of news2022; `paper` is that of Kim et al."""

import argparse
import json
import random
import tempfile
from pathlib import Path

import numpy as np
import pyarrow.parquet as pq

from benchmarks.measure import Cost, compile_kernels, mine
from benchmarks.paper_scores import row
from benchmarks.planted import DOCUMENTS, generate
from crossnym.languages import language
from crossnym.methods.fused.stages.sounds import BY_SOUND, LEAST_SOUND
from crossnym.models.anatomy import core
from crossnym.models.transliteration import TransliterationModel

PAPER = (100_746, 88_029)
_SEARCHED_IN_FULL = 200
_SEARCHED_AT_ONCE = 10


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("scales", nargs="*", default=["1", "paper", "10"])
    parser.add_argument("--scratch", type=Path, help="where to keep the corpora and the results")
    options = parser.parse_args()
    compile_kernels()
    columns: dict[str, dict[str, object]] = {}
    costs: list[Cost] = []
    with tempfile.TemporaryDirectory() as temporary:
        for scale in options.scales:
            folder = (options.scratch or Path(temporary)) / scale
            if not (folder / "gold.tsv").exists():
                generate(folder, *((sum(PAPER) / sum(DOCUMENTS), 0, PAPER) if scale == "paper" else (float(scale),)))
            costs.append(cost := mine(folder / "en", folder / "zh", folder / "out"))
            cost.show()
            columns[scale] = {
                "Seconds": round(cost.seconds),
                "Over the first": f"{cost.seconds / costs[0].seconds:.1f}",
                "Peak GB": f"{cost.gigabytes:.1f}",
                **_outcome(folder),
            }
    row("Scale", *columns)
    row(*["---"] * (len(columns) + 1))
    for measure in columns[options.scales[0]]:
        row(measure, *(column[measure] for column in columns.values()))


def _outcome(folder: Path) -> dict[str, object]:
    """Count the planted pairs whose names were both found, and the shares among the candidates and in the lexicon."""
    out = folder / "out"
    record = json.loads((out / "run.json").read_text(encoding="utf-8"))
    stored = {stage["name"]: stage["folder"].removeprefix("file:") for stage in record["stages"]}
    sources, targets = (
        pq.read_table(stored[f"count names ({side})"]).sort_by("name_id")["name"].to_pylist()
        for side in ("source", "target")
    )
    planted = {tuple(line.split("\t")) for line in (folder / "gold.tsv").read_text(encoding="utf-8").splitlines()}
    source_ids, target_ids = ({name: at for at, name in enumerate(names)} for names in (sources, targets))
    found = {(source, target) for source, target in planted if source in source_ids and target in target_ids}

    def share(name: str) -> float:
        pairs = pq.read_table(out / f"{name}.parquet", columns=["source", "target"]).to_pydict().values()
        return len(found.intersection(zip(*pairs, strict=True))) / len(found)

    def sizes(what: str) -> str:
        return " + ".join(f"{record['counts'][side][what]:,}" for side in ("source", "target"))

    sample = random.Random(0).sample(sorted(found), min(_SEARCHED_IN_FULL, len(found)))
    true = {(source_ids[source], target_ids[target]) for source, target in sample}
    best = _best_by_sound(sorted({source for source, _ in true}), sources, targets)
    heard = set(
        zip(*pq.read_table(stored["sound alikes"], columns=["query", "string"]).to_pydict().values(), strict=True)
    )
    kept = {(i, j) for i, j in best if (core(sources[i], language("en")), core(targets[j], language("zh"))) in heard}
    return {
        "Documents": sizes("documents"),
        "Characters": sizes("characters"),
        "Names": sizes("names"),
        "Workspace GB": f"{sum(file.stat().st_size for file in out.glob('workspace/**/*.parquet')) / 1e9:.1f}",
        "Planted pairs": f"{len(planted):,}",
        "Both names found": f"{len(found):,}",
        "Of those, among the candidates": share("candidates"),
        "Of those, in the lexicon": share("lexicon"),
        "Exhaustive top k by sound: true pairs kept": len(kept & true) / len(best & true),
        "Exhaustive top k by sound: all pairs kept": len(kept) / len(best),
    }


def _best_by_sound(asked: list[int], sources: list[str], targets: list[str]) -> set[tuple[int, int]]:
    """Score some sources against every target, and keep what the index is meant to find."""
    model, best = TransliterationModel.shipped("en-zh"), set()
    assert model is not None
    origins = model.read_targets([core(name, model.target) for name in targets])[1]
    for start in range(0, len(asked), _SEARCHED_AT_ONCE):
        some = asked[start : start + _SEARCHED_AT_ONCE]
        orders = model.read_sources([core(sources[at], model.source) for at in some])
        scores = model.log_ratio_of_read(orders, origins, *np.indices((len(some), len(targets))).reshape(2, -1))
        for source, own in zip(some, scores.reshape(len(some), -1), strict=True):
            best |= {(source, int(at)) for at in np.argsort(-own)[:BY_SOUND] if own[at] > LEAST_SOUND}
    return best


if __name__ == "__main__":
    main()
