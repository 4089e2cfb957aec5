"""The names and the format version of a results folder, for those who write one and those who read one."""

from typing import Any

FORMAT_VERSION = 1
PROGRAM = "crossnym"
RECORD = "run.json"
REPORT = "report.html"
EVIDENCE = "evidence.parquet"
SET_ASIDE = "set_aside.parquet"
DECISIONS = "decisions.parquet"
MENTIONS = "mentions.parquet"
ROLES = ("source", "target")
LEXICON_COLUMNS = ["source", "target", "type", "score", "extent", "source_count", "target_count"]
WRITTEN = "target_written"
"""This column of the lexicon and those below it were not written by the first release."""
ENTITY_KEY = "entity_key"
DATES = ("first_seen", "last_seen")
CANDIDATE_COLUMNS = ["source", "rank", "target", "score"]


def signal_meaning(record: dict[str, Any]) -> str:
    """Say what the numbers in a run's `signals` column are."""
    return "share of the log-odds" if record["settings"]["method"] == "fused" else "component scores"
