"""The names and the format version of a results folder, for those who write one and those who read one."""

FORMAT_VERSION = 1
PROGRAM = "crossnym"
RECORD = "run.json"
REPORT = "report.html"
LEXICON_COLUMNS = ["source", "target", "type", "score", "extent", "source_count", "target_count"]
CANDIDATE_COLUMNS = ["source", "rank", "target", "score"]
