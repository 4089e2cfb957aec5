"""Writing all that a mining run hands back."""

from concurrent.futures import ThreadPoolExecutor

import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.parquet as pq

from crossnym.corpus.resources import given_review, user_file
from crossnym.corpus.run import Mined, Run
from crossnym.engine.files import Files
from crossnym.errors import InputError
from crossnym.evaluation.metrics import precision_recall_curve
from crossnym.output.earlier import Earlier
from crossnym.output.evidence import evidence_table, set_aside_table, written_targets
from crossnym.output.folder import OutputFolder
from crossnym.output.layout import (
    CANDIDATE_COLUMNS,
    CANDIDATES,
    ENTITY_KEY,
    EVIDENCE,
    LEXICON,
    LEXICON_TEXT,
    LINKER,
    MENTIONS,
    REPORT,
    SENSES,
    SET_ASIDE,
)
from crossnym.output.lexicon import candidate_table, lexicon_table, unaccepted, with_later_columns
from crossnym.output.mentions import mentions
from crossnym.output.record import mining_record
from crossnym.output.report import Contents, write_report
from crossnym.output.reviewed import BACKUPS, REVIEW_FILES, Reviewed, reviewed
from crossnym.output.tables import ROWS_AT_A_TIME, write_table
from crossnym.readers.word_lists import read_gold
from crossnym.settings import Settings
from crossnym.settings.methods import METHODS

_JOB = "mine"
_FILES = [LEXICON_TEXT, LEXICON, "candidates.tsv", CANDIDATES, EVIDENCE, SET_ASIDE, REPORT, *REVIEW_FILES, *BACKUPS]
_FILES += [LINKER, SENSES]
_NEXT_TO_NOTHING = 0.1
"""A run that translates a smaller share of the folder's sources than this has probably been given the wrong input."""


def claim(files: Files, out: str, settings: Settings) -> Earlier:
    """Refuse, before any work is done, an output folder that cannot be written or would lose someone's files."""
    OutputFolder(files, out, _JOB).claim([*_FILES, MENTIONS] if settings.wants_mentions else _FILES)
    earlier = Earlier(files, out)
    if earlier.languages not in (None, settings.languages) and not settings.force:
        raise InputError(
            f"{earlier.shown}: holds results for {earlier.languages}, and this run is for {settings.languages}. "
            "Choose another --out, or replace them with --force."
        )
    _keys(files, earlier, settings)
    return earlier


def standing_decisions(run: Run, earlier: Earlier) -> list[tuple[str, str, bool]]:
    """Return all that the method should learn from. `publish` finds the rows of those that are spelled otherwise."""
    if _forgets(earlier, run.settings):
        return given_review(run).decisions
    return earlier.review.then(given_review(run)).then(earlier.edits).decisions


def publish(run: Run, mined: Mined, out: str) -> Reviewed:
    """Replace the results in `out`."""
    settings = run.settings
    evidence, lost = evidence_table(run, mined), set_aside_table(mined)
    written = {**mined.written, **written_targets(evidence)}
    rows, candidates = (
        with_later_columns(lexicon_table(mined.accepted, written), evidence),
        candidate_table(mined.ranked),
    )
    earlier = claim(run.files, out, settings)  # Someone may have gone on reviewing while this run mined.
    if not settings.force:
        _check_found_enough(earlier, rows, candidates)
    forget, keys = _forgets(earlier, settings), _keys(run.files, earlier, settings)
    result = reviewed(earlier, given_review(run), (rows, candidates, evidence), settings.languages, forget, keys)
    for sentence in result.unmatched:
        run.warn(sentence)
    lexicon, folders = result.lexicon, {}
    if settings.wants_mentions or (MENTIONS in earlier.names and _may_inherit_mentions(run, earlier)):
        folders[MENTIONS] = mentions(run, mined, lexicon, result.review).write.parquet
    record = mining_record(run, mined, lexicon, candidates)
    record |= {"review": result.record, "curve": _curve(run, lexicon, candidates, mined.threshold)}
    contents = Contents(record, lexicon, candidates, evidence, result.review)
    replacing = OutputFolder(run.files, out, _JOB).replace(record, folders, earlier.names & BACKUPS)
    with replacing as folder, ThreadPoolExecutor(1) as aside:
        report = aside.submit(write_report, folder / REPORT, contents)  # Arrow writes the tables meanwhile
        for name, table in run.tables.items():
            write_table(folder, name, table)
        result.write(folder)
        for name, content in mined.files.items():
            (folder / name).write_bytes(content)
        write_table(folder, "candidates", candidates, CANDIDATE_COLUMNS)
        pq.write_table(evidence, folder / EVIDENCE, ROWS_AT_A_TIME)
        pq.write_table(lost, folder / SET_ASIDE)
        report.result()
    return result


def _forgets(earlier: Earlier, settings: Settings) -> bool:
    return settings.forget_decisions or earlier.languages not in (None, settings.languages)


def _may_inherit_mentions(run: Run, earlier: Earlier) -> bool:
    """A folder that has mentions gets new ones, unless the user declines them or the method finds no names."""
    if "mentions" not in run.settings.model_fields_set and METHODS[run.settings.method].finds_names:
        return True
    run.warn(f"{earlier.shown}/{MENTIONS} is removed, as it belongs to the lexicon that this run replaces.")
    return False


def _keys(files: Files, earlier: Earlier, settings: Settings) -> list[pa.Table]:
    """Return the keys to hand on: those of `keys_from`, or else those of the results that this run replaces."""
    if not settings.keys_from:
        return earlier.keys if earlier.languages == settings.languages else []
    other = Earlier(files, settings.keys_from)
    if not (keys := other.keys):
        cause = f"has no column {ENTITY_KEY}, as an older release wrote it" if other.lexicon else "no such file"
        raise InputError(f"{other.shown}/{LEXICON}: {cause}. Give keys_from a results folder, or leave it out.")
    return keys


def _check_found_enough(earlier: Earlier, rows: pa.Table, candidates: pa.Table) -> None:
    """A higher threshold is no cause for alarm, so the candidates that pass the earlier one count too."""
    if not earlier.lexicon:
        return
    passing = candidates["source"].filter(pc.greater_equal(candidates["score"], earlier.record["threshold"]))
    found, had = max(len(rows["source"].unique()), len(passing.unique())), len(earlier.lexicon["source"].unique())
    if found < _NEXT_TO_NOTHING * had:
        raise InputError(
            f"{earlier.shown}: holds translations of {had:,} names, and this run found {found:,}, so they were left as "
            "they are. Check the corpora with `crossnym inspect`. To replace the results all the same, add --force."
        )


def _curve(run: Run, lexicon: pa.Table, candidates: pa.Table, threshold: float) -> list[tuple[float, float, float]]:
    """Score the lexicon itself down to the threshold, as `evaluate` would, and the best other candidates below it."""
    if not run.settings.gold:
        return []
    others = unaccepted(lexicon, candidates)
    below = others.filter(pc.less(others["score"], threshold))
    rows = [
        lexicon.select([*below.column_names, "extent"]),
        below.append_column("extent", pa.repeat("full", len(below))),
    ]
    return precision_recall_curve(pa.concat_tables(rows), user_file(run, run.settings.gold, read_gold).value)
