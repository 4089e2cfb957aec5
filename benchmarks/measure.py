"""Running a command and measuring it: wall time, the peak memory of its process tree, and Spark's stages."""

import json
import os
import shlex
import subprocess
import sys
import tempfile
import time
from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

import psutil

from benchmarks.paper_scores import row


class Cost(NamedTuple):
    seconds: float
    core_seconds: float
    peaks: dict[str, float]
    """In GB: of `all` processes together, and of the largest `driver`, `JVM` and `worker`."""
    stages: dict[str, float]
    """From start to end. Stages overlap."""
    task_seconds: Counter[str]
    shuffled: Counter[str]

    @property
    def gigabytes(self) -> float:
        return self.peaks["all"]

    def show(self) -> None:
        row("Stage", "Seconds in tasks", "Shuffled MB")
        row("---", "---", "---")
        for name, seconds in self.task_seconds.items():
            row(name or "between stages", f"{seconds:.1f}", round(self.shuffled[name] / 1e6))
        print()


def compile_kernels() -> None:
    """Fill numba's cache, as the first run on any machine does, so that no figure depends on what ran before."""
    with tempfile.TemporaryDirectory() as out:
        subprocess.run([sys.executable, "-m", "crossnym", "demo", "--out", out], check=True, capture_output=True)


def mine(source: Path, target: Path, out: Path, options: Sequence[str] = (), conf: Sequence[str] = ()) -> Cost:
    """Measure `crossnym mine` as a user would run it. `conf` holds Spark's settings, as KEY=VALUE."""
    command = [sys.executable, "-m", "crossnym", "mine", "--source", source, "--target", target, "--out", out, *options]
    with tempfile.TemporaryDirectory() as events:
        logged = {"enabled": "true", "dir": events, "compress": "false", "rolling.enabled": "false"}
        settings = [*conf, *(f"spark.eventLog.{key}={value}" for key, value in logged.items())]
        arguments = shlex.join(f"--conf={setting}" for setting in settings)
        start, variables = time.perf_counter(), os.environ | {"PYSPARK_SUBMIT_ARGS": f"{arguments} pyspark-shell"}
        core_seconds, peaks = _watched(psutil.Popen(command, env=variables, stdout=subprocess.DEVNULL))
        seconds = time.perf_counter() - start
        tasks = _tasks(next(path for path in Path(events).iterdir() if not path.name.startswith(".")))
    stages = json.loads((out / "run.json").read_text(encoding="utf-8"))["stages"]
    return Cost(seconds, core_seconds, peaks, {s["name"]: s["seconds"] for s in stages if not s["reused"]}, *tasks)


def _watched(driver: psutil.Popen) -> tuple[float, dict[str, float]]:
    """Wait for a job. Return the processor time of all its processes, and `Cost.peaks`."""
    peaks, busy, members = dict.fromkeys(("all", "driver", "JVM", "worker"), 0.0), {}, set()
    while driver.poll() is None:
        with suppress(psutil.Error):
            earlier, members = members, {driver, *driver.children(recursive=True)}
            # For an instant, each `chmod` that Hadoop spawns shows the JVM's own memory as its own.
            sizes = {member: member.memory_info().rss / 1e9 for member in members & earlier}
            peaks["all"] = max(peaks["all"], sum(sizes.values()))
            for member, size in sizes.items():
                role = "driver" if member == driver else "worker" if "python" in member.name() else "JVM"
                peaks[role], busy[member] = max(peaks[role], size), sum(member.cpu_times()[:2])
        time.sleep(0.25)
    if driver.returncode:
        raise SystemExit(driver.returncode)
    return sum(busy.values()), peaks


def _tasks(event_log: Path) -> tuple[Counter[str], Counter[str]]:
    """Return the seconds and the shuffled bytes of each stage's tasks."""
    title_of, seconds, written = {}, Counter[str](), Counter[str]()
    with event_log.open(encoding="utf-8") as lines:
        for event in map(json.loads, lines):
            if event["Event"] == "SparkListenerJobStart":
                title_of |= dict.fromkeys(event["Stage IDs"], event["Properties"].get("spark.job.description", ""))
            elif event["Event"] == "SparkListenerTaskEnd" and (metrics := event.get("Task Metrics")):
                seconds[title := title_of[event["Stage ID"]]] += metrics["Executor Run Time"] / 1000
                written[title] += metrics["Shuffle Write Metrics"]["Shuffle Bytes Written"]
    return seconds, written
