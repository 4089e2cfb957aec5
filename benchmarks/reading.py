"""CPU time and peak memory of reading: news2022 twice, then one large file, then 100,000 small ones."""

import gzip
import json
import os
import re
import tempfile
import time
from pathlib import Path

import psutil
from pyspark.sql import SparkSession

from crossnym.corpus.reading import summarise
from crossnym.corpus.run import Run
from crossnym.engine.session import spark_session
from crossnym.engine.workspace import Workspace
from crossnym.settings.loading import load_settings

LARGE_FILE = 500e6
SMALL_FILES = 100_000


def cpu_seconds() -> tuple[float, float]:
    """Return what the JVM has used so far, and what all Python processes have."""
    times = [(one.name(), sum(one.cpu_times()[:4])) for one in (psutil.Process(), *psutil.Process().children(True))]
    java = sum(seconds for name, seconds in times if name == "java")
    return java, sum(seconds for _, seconds in times) - java


def largest_worker() -> int:
    """Return the peak resident megabytes of the largest Python worker, as Linux reports them."""
    workers = [one for one in psutil.Process().children(True) if one.name() != "java"]
    statuses = "".join(Path(f"/proc/{one.pid}/status").read_text() for one in workers)
    return max(map(int, re.findall(r"VmHWM:\s*(\d+)", statuses)), default=0) // 1024


def measure(title: str, spark: SparkSession, workspace: Path, *corpora: Path) -> None:
    before, start = cpu_seconds(), time.perf_counter()
    run = Run(Workspace(spark, str(workspace)), str(corpora[0]), str(corpora[-1]), load_settings())
    for side in run.sides[: len(corpora)]:
        summarise(run, side)
    java, python = (now - then for now, then in zip(cpu_seconds(), before, strict=True))
    records = sum(run.counts[role].get("documents", 0) + sum(run.drops[role].values()) for role in run.counts)
    print(
        f"{title}: {records:,} records, {time.perf_counter() - start:.1f} s; "
        f"CPU {java:.1f} s in the JVM and {python:.1f} s in Python; largest worker {largest_worker()} MB",
        flush=True,
    )


def main() -> None:
    news = Path(os.environ["CROSSNYM_DATA"], "news2022").resolve()
    lines = [
        line for path in sorted((news / "en").iterdir()) for line in gzip.decompress(path.read_bytes()).splitlines()
    ]
    with tempfile.TemporaryDirectory() as name, spark_session("local[2]") as spark:
        scratch = Path(name)
        for title in ("news2022", "news2022 again"):
            measure(title, spark, scratch / "workspace", news / "en", news / "zh")
        with (scratch / "large.jsonl").open("wb") as large:
            while large.tell() < LARGE_FILE:
                large.writelines(line + b"\n" for line in lines)
        measure("one large file", spark, scratch / "workspace", scratch / "large.jsonl")
        (scratch / "small").mkdir()
        for number in range(SMALL_FILES):
            text = json.loads(lines[number % len(lines)])["text"][number // len(lines) * 300 :][:300]
            (scratch / f"small/{number}.txt").write_text(text or "Nothing more.", encoding="utf-8")
        measure("small files", spark, scratch / "workspace", scratch / "small")


if __name__ == "__main__":
    main()
