"""The names and the format version of a results folder, for those who write one and those who read one."""

from typing import Any

FORMAT_VERSION = 1
PROGRAM = "crossnym"
RECORD = "run.json"
REPORT = "report.html"
EVIDENCE = "evidence.parquet"
SET_ASIDE = "set_aside.parquet"
LEXICON = "lexicon.parquet"
LEXICON_TEXT = "lexicon.tsv"
CANDIDATES = "candidates.parquet"
DECISIONS = "decisions.parquet"
CORRECTED_TYPES = "corrected_types.parquet"
UNREVIEWED = "unreviewed.parquet"
"""The method's own rows, where decisions have changed them, so that a decision can be taken back."""
RETIRED_KEYS = "retired_keys.parquet"
PREVIOUS = "previous-"
"""Stands before the name of a file that a later run has replaced."""
DROPPED_DECISIONS = f"{PREVIOUS}decisions.tsv"
LINKER = "linker.npz"
SENSES = "senses.parquet"
MENTIONS = "mentions.parquet"
SEPARATORS = "[\x00\t-\r\x1c-\x1e\x85\u2028\u2029]+"
"""Whatever some reader takes for the end of a field or a line."""
ROLES = ("source", "target")
LEXICON_COLUMNS = ["source", "target", "type", "score", "extent", "source_count", "target_count"]
WRITTEN = "target_written"
"""This column of the lexicon and those below it were not written by the first release."""
ENTITY_KEY = "entity_key"
DATES = ("first_seen", "last_seen")
AMBIGUOUS = "ambiguous"
CANDIDATE_COLUMNS = ["source", "rank", "target", "score"]


def signal_meaning(record: dict[str, Any]) -> str:
    """Say what the numbers in a run's `signals` column are."""
    return "share of the log-odds" if record["settings"]["method"] == "fused" else "component scores"
