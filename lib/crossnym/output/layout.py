"""The names and the format version of a results folder, for those who write one and those who read one."""

from typing import Any

FORMAT_VERSION = 1
PROGRAM = "crossnym"
RECORD = "run.json"
REPORT = "report.html"
EVIDENCE = "evidence.parquet"
DECISIONS = "decisions.parquet"
ROLES = ("source", "target")
LEXICON_COLUMNS = ["source", "target", "type", "score", "extent", "source_count", "target_count"]
WRITTEN = "target_written"
"""The last column of the lexicon, which the first release did not write."""
CANDIDATE_COLUMNS = ["source", "rank", "target", "score"]


def signal_meaning(record: dict[str, Any]) -> str:
    """Say what the numbers in a run's `signals` column are."""
    return "share of the log-odds" if record["settings"]["method"] == "fused" else "component scores"
