"""What a large result costs to write, to open in Chromium and to look a name up in. All times are CPU seconds.

Run `python benchmarks/large_report.py DIR`, where DIR is any finished run, whose run.json is borrowed.
"""

import json
import resource
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.parquet as pq
from playwright.sync_api import sync_playwright

from crossnym.corpus.labels import signal_column
from crossnym.output.layout import CANDIDATE_COLUMNS, EVIDENCE, RECORD, REPORT
from crossnym.output.lexicon import candidate_table, lexicon_table
from crossnym.output.report import Contents, write_report
from crossnym.output.tables import write_table

PAIRS = 100_000
CANDIDATES = 10
SIGNALS = 12
random = np.random.default_rng(0)


def some(names: pa.Array, each: int) -> pa.Array:
    return names.take(random.integers(0, PAIRS, each * PAIRS))


def lists(each: int, **fields: pa.Array) -> pa.ListArray:
    offsets = pa.array(np.arange(PAIRS + 1) * each, pa.int32())
    return pa.ListArray.from_arrays(offsets, pa.StructArray.from_arrays(list(fields.values()), list(fields)))


def evidence(side: str, names: pa.Array) -> pa.Table:
    def phrases(words: int) -> pa.Array:
        return pc.binary_join_element_wise(*(some(names, 2) for _ in range(words)), " ")

    def counts(each: int) -> pa.Array:
        return pa.array(random.integers(1, 99, each * PAIRS), pa.int32())

    def days(each: int) -> pa.Array:
        return pa.array(random.integers(19_000, 19_365, each * PAIRS), pa.int32()).cast(pa.date32())

    return pa.table(
        {
            "side": pa.repeat(side, PAIRS),
            "name": names,
            "type": pa.repeat("PER", PAIRS),
            "count": counts(1),
            "examples": lists(2, id=phrases(1), date=days(2), before=phrases(4), mention=phrases(1), after=phrases(4)),
            "days_per_bin": pa.repeat(8, PAIRS),
            "timeline": lists(10, start=days(10), documents=counts(10)),
            "neighbours": lists(8, name=some(names, 8), count=counts(8)),
        }
    )


def write(folder: Path) -> None:
    sources = pa.array([f"Source Name{number}" for number in range(PAIRS)])
    targets = pa.array(["".join(map(chr, codes)) for codes in random.integers(0x4E00, 0x6E00, (PAIRS, 4))])
    rows = PAIRS * CANDIDATES
    rivals = some(targets, CANDIDATES - 1)
    scored = {"source": sources.take(np.arange(rows) % PAIRS), "target": pa.concat_arrays([targets, rivals])}
    signals = signal_column({f"signal {number}": random.normal(size=rows) for number in range(SIGNALS)})
    ranked = pa.table(
        scored
        | {
            "score": np.concatenate([np.linspace(1, 0.4, PAIRS), random.uniform(0, 0.4, rows - PAIRS)]).round(4),
            "signals": signals,
        }
    )
    facts = {"type": pa.repeat("PER", PAIRS), "source_count": np.arange(PAIRS), "target_count": np.arange(PAIRS)}
    accepted = pa.table({name: ranked[name][:PAIRS] for name in ("source", "target", "score")} | facts)
    found = pa.concat_tables([evidence("source", sources), evidence("target", targets)])

    start = time.process_time()
    lexicon, candidates = lexicon_table(accepted), candidate_table(ranked)
    write_table(folder, "lexicon", lexicon)
    write_table(folder, "candidates", candidates, CANDIDATE_COLUMNS)
    pq.write_table(found, folder / EVIDENCE)
    record = json.loads((folder / RECORD).read_bytes())
    write_report(folder / REPORT, Contents(record, lexicon, candidates, found, [], []))
    size = (folder / REPORT).stat().st_size
    print(f"write every file\t{time.process_time() - start:.2f}\treport.html has {size / 1e6:.1f} MB")


def browse(folder: Path) -> None:
    with sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path=shutil.which("chromium")).new_page()
        tools = page.context.new_cdp_session(page)
        tools.send("Performance.enable")
        steps = {
            "open the report": lambda: (
                page.goto((folder / REPORT).as_uri(), timeout=0),
                page.wait_for_selector("mark"),
            ),
            "accept a pair": lambda: page.keyboard.press("a"),
            "first search": lambda: page.fill("#search", "name4"),
            "later search": lambda: page.fill("#search", "name49"),
            "sort by target": lambda: page.click("[data-key=target]"),
            "clear the search": lambda: page.fill("#search", ""),
            "accept all": lambda: page.click("#accept-all"),
            "reject a pair": lambda: page.keyboard.press("r"),
        }
        spent = 0.0
        for title, step in steps.items():
            start = time.perf_counter()
            step()
            waited = time.perf_counter() - start
            metrics = {row["name"]: row["value"] for row in tools.send("Performance.getMetrics")["metrics"]}
            print(f"{title}\t{metrics['ThreadTime'] - spent:.2f}\t{waited:.2f} by the clock")
            spent = metrics["ThreadTime"]


def look_up(folder: Path) -> None:
    for command, name in [("lookup", "Source Name7"), ("lookup", "source name7"), ("explain", "Source Name7")]:
        start = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
        subprocess.run([sys.executable, "-m", "crossnym", command, folder, name], check=True, capture_output=True)
        print(f"{command} {name!r}\t{sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]) - start:.2f}")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        shutil.copy(Path(sys.argv[1], RECORD), scratch)
        for measure in (write, browse, look_up):
            measure(Path(scratch))
