"""Bringing a finished run's lexicon and report into line with a reviewer's decisions, without mining again."""

from datetime import UTC, datetime
from pathlib import Path

from crossnym.engine.files import Files
from crossnym.errors import InputError
from crossnym.languages import language
from crossnym.output.earlier import Earlier
from crossnym.output.folder import OutputFolder
from crossnym.output.layout import CANDIDATES, EVIDENCE, LEXICON, REPORT, UNREVIEWED
from crossnym.output.lexicon import lexicon_counts
from crossnym.output.report import Contents, write_report
from crossnym.output.results import Results
from crossnym.output.reviewed import REVIEW_FILES, Reviewed, reviewed
from crossnym.readers.decisions import Review, read_review


def apply_decisions(path: str, decisions: Path | None) -> Reviewed:
    """Add the decisions in a file, and the edits of lexicon.tsv, to those that the folder at `path` holds."""
    source, target = map(language, Results(path).languages)
    given = read_review(decisions, source, target) if decisions else Review()
    folder = OutputFolder(Files(), path, "mine")
    folder.claim([])
    earlier = Earlier(Files(), path)
    names = UNREVIEWED if UNREVIEWED in earlier.names else LEXICON, CANDIDATES, EVIDENCE
    if missing := [name for name in names if name not in earlier.names]:
        raise InputError(f"{path}: has no {missing[0]}. Copy it from the run's folder, or mine again.")
    unreviewed, candidates, evidence = map(earlier.table, names)
    result = reviewed(earlier, given, (unreviewed, candidates, evidence), f"{source.code}-{target.code}")
    record = earlier.record | {
        "counts": earlier.record["counts"] | {"lexicon": lexicon_counts(result.lexicon, candidates)},
        "review": result.record | {"applied": datetime.now(UTC).isoformat(timespec="microseconds")},
    }
    with folder.replace(record, kept=earlier.names - REVIEW_FILES) as local:
        result.write(local)
        write_report(local / REPORT, Contents(record, result.lexicon, candidates, evidence, result.review))
    return result
