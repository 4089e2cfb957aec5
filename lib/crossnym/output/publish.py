"""Writing all that a mining run hands back."""

import pyarrow as pa
import pyarrow.compute as pc

from crossnym.methods.run import Mined, Run
from crossnym.output.folder import OutputFolder
from crossnym.output.layout import CANDIDATE_COLUMNS, REPORT
from crossnym.output.lexicon import candidate_table, lexicon_table
from crossnym.output.record import mining_record
from crossnym.output.tables import write_table
from crossnym.storage.files import Files

_JOB = "mine"
_FILES = ["lexicon.tsv", "lexicon.parquet", "candidates.tsv", "candidates.parquet", "evidence.parquet", REPORT]


def claim(files: Files, out: str) -> None:
    """Refuse, before any work is done, an output folder that cannot be written or would lose someone's files."""
    OutputFolder(files, out, _JOB).claim(_FILES)


def publish(run: Run, mined: Mined, out: str) -> pa.Table:
    """Replace the results in `out`, and return the lexicon."""
    lexicon, candidates = lexicon_table(mined.accepted), candidate_table(mined.ranked)
    counts = {
        "pairs": len(lexicon),
        "sources": len(pc.unique(lexicon["source"])),
        "sources_with_candidates": len(pc.unique(candidates["source"])),
    }
    record = mining_record(run, mined, counts)
    with OutputFolder(run.files, out, _JOB).replace(record) as folder:
        for name, table in run.tables.items():
            write_table(folder, name, table)
        write_table(folder, "lexicon", lexicon)
        write_table(folder, "candidates", candidates, CANDIDATE_COLUMNS)
    return lexicon
