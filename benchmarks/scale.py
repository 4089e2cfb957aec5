"""How time and memory grow, on generated corpora. `benchmarks.planted` says how their shapes are named."""

import argparse
import json
import random
import shutil
import tempfile
from pathlib import Path

import numpy as np
import pyarrow.parquet as pq

from benchmarks.measure import Cost, compile_kernels, mine
from benchmarks.paper_scores import row
from benchmarks.planted import LEAST_MENTIONS, Shape, generate
from crossnym.languages import language
from crossnym.methods.fused.stages.sounds import BY_SOUND, LEAST_SOUND
from crossnym.models.anatomy import core
from crossnym.models.transliteration import TransliterationModel
from crossnym.output.layout import ROLES

_SEARCHED_IN_FULL = 50
_SEARCHED_AT_ONCE = 10


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("shapes", nargs="*", default=["wide:0.1", "wide"])
    parser.add_argument("--scratch", type=Path, help="where to keep the corpora and the results")
    parser.add_argument("--conf", action="append", default=[], metavar="KEY=VALUE", help="a setting for Spark")
    options = parser.parse_args()
    compile_kernels()
    columns: dict[str, dict[str, object]] = {}
    costs: list[Cost] = []
    with tempfile.TemporaryDirectory() as temporary:
        for shape in options.shapes:
            folder = (options.scratch or Path(temporary)) / shape.replace(":", "-")
            if not (folder / "gold.tsv").exists():
                generate(folder, Shape.named(shape))
            shutil.rmtree(folder / "out", ignore_errors=True)  # or a second run would only reuse the first's stages
            costs.append(cost := mine(folder / "en", folder / "zh", folder / "out", conf=options.conf))
            cost.show()
            columns[shape] = {
                "Seconds": round(cost.seconds),
                "Seconds over the first's": f"{cost.seconds / costs[0].seconds:.1f}",
                "Core-seconds": round(cost.core_seconds),
                "Shuffled GB": f"{cost.shuffled.total() / 1e9:.2f}",
                "Shuffled over the first's": f"{cost.shuffled.total() / costs[0].shuffled.total():.1f}",
                **{f"Peak GB, {role}": f"{size:.2f}" for role, size in cost.peaks.items()},
                **_outcome(folder),
            }
    row("Shape", *columns)
    row(*["---"] * (len(columns) + 1))
    for measure in columns[options.shapes[0]]:
        row(measure, *(column[measure] for column in columns.values()))


def _outcome(folder: Path) -> dict[str, object]:
    """Follow the planted pairs through the names and the candidates to the lexicon."""
    out = folder / "out"
    record = json.loads((out / "run.json").read_text(encoding="utf-8"))
    stored = {stage["name"]: stage["folder"].removeprefix("file:") for stage in record["stages"]}
    sources, targets = (pq.read_table(f"{stored[f'link names ({side})']}/names")["name"].to_pylist() for side in ROLES)
    planted = {tuple(line.split("\t")) for line in (folder / "gold.tsv").read_text(encoding="utf-8").splitlines()}
    source_ids, target_ids = ({name: at for at, name in enumerate(names)} for names in (sources, targets))
    found = {(source, target) for source, target in planted if source in source_ids and target in target_ids}

    def share(name: str) -> float:
        pairs = pq.read_table(out / f"{name}.parquet", columns=list(ROLES)).to_pydict().values()
        return len(planted.intersection(zip(*pairs, strict=True))) / len(planted)

    def sizes(what: str) -> str:
        return " + ".join(f"{record['counts'][side][what]:,}" for side in ROLES)

    sample = random.Random(0).sample(sorted(found), min(_SEARCHED_IN_FULL, len(found)))
    true = {(source_ids[source], target_ids[target]) for source, target in sample}
    best = _best_by_sound(sorted({source for source, _ in true}), sources, targets)
    asked = [("query", "in", [core(source, language("en")) for source, _ in sample])]
    heard = set(
        zip(
            *pq.read_table(f"{stored['search by sound']}/heard", columns=["query", "string"], filters=asked)
            .to_pydict()
            .values(),
            strict=True,
        )
    )
    kept = {(i, j) for i, j in best if (core(sources[i], language("en")), core(targets[j], language("zh"))) in heard}
    return {
        "Documents": sizes("documents"),
        "Characters": sizes("characters"),
        "Settled names": f"{len(sources):,} + {len(targets):,}",
        "Workspace GB": f"{sum(file.stat().st_size for file in out.glob('workspace/**/*.parquet')) / 1e9:.1f}",
        f"Planted pairs with {LEAST_MENTIONS} mentions a side": f"{len(planted):,}",
        "Of those, both names settled": len(found) / len(planted),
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
