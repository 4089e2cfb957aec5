"""Writing all that a mining run hands back."""

from concurrent.futures import ThreadPoolExecutor

import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.parquet as pq

from crossnym.corpus.reading import written_spellings
from crossnym.corpus.resources import review, user_file
from crossnym.corpus.run import Mined, Run
from crossnym.engine.files import Files
from crossnym.engine.threads import together
from crossnym.evaluation.metrics import precision_recall_curve
from crossnym.output.entities import mentions, with_keys_and_dates
from crossnym.output.evidence import evidence_table, set_aside_table
from crossnym.output.folder import OutputFolder
from crossnym.output.layout import CANDIDATE_COLUMNS, DECISIONS, EVIDENCE, MENTIONS, REPORT, SET_ASIDE
from crossnym.output.lexicon import candidate_table, lexicon_table, retyped, unaccepted
from crossnym.output.record import mining_record
from crossnym.output.report import Contents, write_report
from crossnym.output.tables import ROWS_AT_A_TIME, write_table
from crossnym.readers.word_lists import read_gold

_JOB = "mine"
_FILES = ["lexicon.tsv", "lexicon.parquet", "candidates.tsv", "candidates.parquet", EVIDENCE, SET_ASIDE, REPORT]


def claim(files: Files, out: str, with_mentions: bool = False) -> None:
    """Refuse, before any work is done, an output folder that cannot be written or would lose someone's files."""
    OutputFolder(files, out, _JOB).claim([*_FILES, MENTIONS] if with_mentions else _FILES)


def publish(run: Run, mined: Mined, out: str) -> pa.Table:
    """Replace the results in `out`, and return the lexicon."""
    reviewed = review(run)
    lexicon, evidence, lost = together(
        [lambda: _lexicon(run, mined, out), lambda: evidence_table(run, mined), lambda: set_aside_table(run, mined)]
    )
    folders = {MENTIONS: mentions(run, mined, lexicon).write.parquet} if run.settings.wants_mentions else {}
    candidates = candidate_table(mined.ranked)
    record = mining_record(run, mined, lexicon, candidates)
    curve = _curve(run, lexicon, candidates, mined.threshold)
    contents = Contents(record, lexicon, candidates, evidence, curve, reviewed.decisions, reviewed.types)
    with OutputFolder(run.files, out, _JOB).replace(record, folders) as folder, ThreadPoolExecutor(1) as aside:
        report = aside.submit(write_report, folder / REPORT, contents)  # Arrow writes the tables meanwhile
        for name, table in run.tables.items():
            write_table(folder, name, table)
        write_table(folder, "lexicon", lexicon)
        write_table(folder, "candidates", candidates, CANDIDATE_COLUMNS)
        pq.write_table(evidence, folder / EVIDENCE, ROWS_AT_A_TIME)
        pq.write_table(lost, folder / SET_ASIDE)
        if run.settings.decisions:
            pq.write_table(_decision_table(reviewed.decisions), folder / DECISIONS)
        report.result()
    return lexicon


def _lexicon(run: Run, mined: Mined, out: str) -> pa.Table:
    written = {**mined.written, **written_spellings(run, run.target, mined.corpora[1])}
    return with_keys_and_dates(run, mined, retyped(lexicon_table(mined.accepted, written), review(run).types), out)


def _decision_table(decisions: list[tuple[str, str, bool]]) -> pa.Table:
    schema = pa.schema({"source": pa.string(), "target": pa.string(), "accepted": pa.bool_()})
    return pa.table([[decision[place] for decision in decisions] for place in range(len(schema))], schema=schema)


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
