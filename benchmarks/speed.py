"""Time and memory of the default method on news2022, as ratios measured in one run. Needs Linux and a quiet machine."""

import gzip
import json
import os
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import pyarrow.parquet as pq

from benchmarks.measure import Cost, compile_kernels, mine
from benchmarks.paper_scores import arguments, row
from benchmarks.quality import GOLD_LISTS, OTHER_LANGUAGES, corpus_paths
from crossnym.languages import language
from crossnym.output.layout import ROLES

News = tuple[Path, Path]


def main() -> None:
    parser = arguments(__doc__)
    parser.add_argument("--baseline", type=Path, help="a script that takes both corpora and prints its own seconds")
    parser.add_argument("--one-core", action="store_true", help="also run on a single core")
    parser.add_argument("--month", action="store_true", help="also add the last month to a run on the others")
    parser.add_argument("--languages", action="store_true", help="time every corpus instead, by its characters")
    options = parser.parse_args()
    if options.data is None:
        parser.error("Set CROSSNYM_DATA to the data folder.")
    news = options.data / "news2022" / "en", options.data / "news2022" / "zh"
    compile_kernels()
    with tempfile.TemporaryDirectory() as temporary:
        scratch = options.scratch or Path(temporary)
        if options.languages:
            _by_language(options.data, scratch)
            return
        first = mine(*news, scratch / "default")
        first.show()
        print(f"{first.core_seconds:.0f} core-seconds; peak GB:", *(f"{k} {v:.1f}" for k, v in first.peaks.items()))
        lexicon = (scratch / "default" / "lexicon.tsv").read_bytes()

        def show(title: str, cost: Cost) -> None:
            row(title, round(cost.seconds), f"{cost.gigabytes:.1f}", cost.seconds / first.seconds)

        print()
        row("Run", "Seconds", "Peak GB", "Time over the first run's")
        row("---", "---", "---", "---")
        show("From raw text", first)
        floor = _floor(news)
        row("Only decompress, parse and tokenise", round(floor), "", floor / first.seconds)
        show("Another threshold", mine(*news, scratch / "default", ["--set", "threshold=0.7"]))
        if options.one_core:
            show("One core", _on_one_core(news, scratch / "one core"))
        if options.baseline:
            seconds = float(subprocess.check_output([sys.executable, options.baseline, *news], text=True))
            row("The baseline", round(seconds), "", seconds / first.seconds)
        if options.month:
            cost, tagged = _with_a_month_added(news, scratch / "month")
            same = (scratch / "month" / "out" / "lexicon.tsv").read_bytes() == lexicon
            show(f"A month added: {tagged:,} articles tagged, {'the same' if same else 'ANOTHER'} lexicon", cost)


def _by_language(data: Path, scratch: Path) -> None:
    row("Corpus", "Language", "Million characters", "Seconds", "Seconds a million", "Over the first row's")
    row(*["---"] * 6)
    paces = []
    for corpus, code in dict.fromkeys((own.corpus, own.language) for own in (*GOLD_LISTS, *OTHER_LANGUAGES)):
        out = scratch / f"{corpus}-{code}"
        cost = mine(*corpus_paths(data, corpus, code), out, ["--languages", f"en-{code}"])
        counts = json.loads((out / "run.json").read_text(encoding="utf-8"))["counts"]
        millions = sum(counts[role]["characters"] for role in ROLES) / 1e6
        paces.append(cost.seconds / millions)
        row(corpus, code, round(millions), round(cost.seconds), f"{paces[-1]:.1f}", paces[-1] / paces[0])


def _floor(news: News) -> float:
    """Return the seconds that all cores take to decompress, parse and tokenise both sides, without Spark."""
    start = time.perf_counter()
    with ProcessPoolExecutor() as pool:
        list(pool.map(_tokens_in, sorted(file for side in news for file in side.glob("*.jsonl.gz"))))
    return time.perf_counter() - start


def _tokens_in(file: Path) -> int:
    tokenise = language(file.parent.name).tokenise
    with gzip.open(file) as lines:
        return sum(len(tokenise(json.loads(line)["text"])) for line in lines)


def _on_one_core(news: News, out: Path) -> Cost:
    cores = os.sched_getaffinity(0)
    os.sched_setaffinity(0, {min(cores)})
    try:
        return mine(*news, out, ["--master", "local[1]"])
    finally:
        os.sched_setaffinity(0, cores)


def _with_a_month_added(news: News, folder: Path) -> tuple[Cost, int]:
    """Return the cost of the second run, and the number of articles that it annotated."""
    copies, annotated = [folder / side.name for side in news], []
    for months in (slice(-1), slice(-1, None)):
        for side, copy in zip(news, copies, strict=True):
            copy.mkdir(parents=True, exist_ok=True)
            for file in sorted(side.iterdir())[months]:
                (copy / file.name).write_bytes(file.read_bytes())
        (folder / "out" / "lexicon.parquet").unlink(missing_ok=True)  # or its entity keys would be handed on
        cost = mine(*copies, folder / "out")
        annotated.append(set(folder.glob("out/workspace/ingest-*/*/*.parquet")))
    return cost, sum(pq.read_metadata(file).num_rows for file in annotated[1] - annotated[0])


if __name__ == "__main__":
    main()
