"""Time and memory of the default method on news2022, as ratios measured in one run. Needs Linux and a quiet machine."""

import os
import subprocess
import sys
import tempfile
from pathlib import Path

from benchmarks.measure import mine
from benchmarks.paper_scores import arguments, row


def main() -> None:
    parser = arguments(__doc__)
    parser.add_argument("--baseline", type=Path, help="a script that takes both corpora and prints its own seconds")
    parser.add_argument("--one-core", action="store_true", help="also run on a single core")
    options = parser.parse_args()
    news = options.data / "news2022" / "en", options.data / "news2022" / "zh"
    with tempfile.TemporaryDirectory() as temporary:
        scratch = options.scratch or Path(temporary)
        first = mine(*news, scratch / "default")
        first.show()
        print()
        row("Run", "Seconds", "Peak GB", "Time over the first run's")
        row("---", "---", "---", "---")
        row("From raw text", round(first.seconds), f"{first.gigabytes:.1f}", 1)
        again = mine(*news, scratch / "default", ["--set", "threshold=0.6"])
        row("Another threshold", round(again.seconds), f"{again.gigabytes:.1f}", again.seconds / first.seconds)
        if options.baseline:
            seconds = float(subprocess.check_output([sys.executable, options.baseline, *news], text=True))
            row("The baseline", round(seconds), "", seconds / first.seconds)
        if options.one_core:
            os.sched_setaffinity(0, {min(os.sched_getaffinity(0))})
            alone = mine(*news, scratch / "one core", ["--master", "local[1]"])
            row("One core", round(alone.seconds), f"{alone.gigabytes:.1f}", alone.seconds / first.seconds)


if __name__ == "__main__":
    main()
