"""The reviewed lexicon, and all that a folder keeps with it so that no one's work is lost to the next run."""

import uuid
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.parquet as pq

from crossnym.languages import language
from crossnym.output.decision_matching import KnownRows, pairs_in
from crossnym.output.earlier import Earlier
from crossnym.output.entity_keys import entity_keys, retired_keys
from crossnym.output.layout import (
    CORRECTED_TYPES,
    DECISIONS,
    DROPPED_DECISIONS,
    ENTITY_KEY,
    LEXICON,
    LEXICON_TEXT,
    PREVIOUS,
    RETIRED_KEYS,
    UNREVIEWED,
)
from crossnym.output.obeying import obeyed
from crossnym.output.tables import write_table
from crossnym.readers.decisions import Review, decisions_text

BACKUPS = {PREVIOUS + LEXICON, PREVIOUS + LEXICON_TEXT, DROPPED_DECISIONS}
REVIEW_FILES = {DECISIONS, CORRECTED_TYPES, UNREVIEWED, RETIRED_KEYS}


@dataclass(frozen=True)
class Reviewed:
    earlier: Earlier
    unreviewed: pa.Table
    lexicon: pa.Table
    review: Review
    dropped: Review
    """The folder's decisions, if they are not to hold any longer."""
    keys: Sequence[pa.Table]
    unmatched: list[str]
    """A sentence on each new decision that fits no row."""

    @property
    def record(self) -> dict[str, Any]:
        """What run.json says of the review. The page keeps undownloaded decisions under the folder's id."""
        inherited = None if self.dropped else self.earlier.record.get("review", {}).get("folder_id")
        verdicts = list(self.review.verdicts.values())
        return {
            "folder_id": inherited or uuid.uuid4().hex,
            "accepted": verdicts.count(True),
            "rejected": verdicts.count(False),
            "corrected_types": len(self.review.types),
            "from_edits": 0 if self.dropped else len(self.earlier.edits),
            "unmatched": self.unmatched,
        }

    def write(self, folder: Path) -> None:
        write_table(folder, "lexicon", self.lexicon)
        if self.review:
            columns = pa.schema({"source": pa.string(), "target": pa.string(), "accepted": pa.bool_()})
            pq.write_table(_table(self.review.decisions, columns), folder / DECISIONS)
            pq.write_table(self.unreviewed, folder / UNREVIEWED)
        if self.review.types:
            columns = pa.schema({"source": pa.string(), "type": pa.string()})
            pq.write_table(_table(list(self.review.types.items()), columns), folder / CORRECTED_TYPES)
        if retired := retired_keys(self.lexicon, self.keys):
            pq.write_table(retired, folder / RETIRED_KEYS)
        if self.dropped:
            (folder / DROPPED_DECISIONS).write_text(decisions_text(self.dropped), "utf-8")
        # A run that changes nothing must not push out the last lexicon that was different.
        old = {name: self.earlier.read_bytes(name) for name in (LEXICON, LEXICON_TEXT) if name in self.earlier.names}
        if old.get(LEXICON_TEXT) != (folder / LEXICON_TEXT).read_bytes():
            for name, content in old.items():
                (folder / f"{PREVIOUS}{name}").write_bytes(content)


def reviewed(
    earlier: Earlier,
    given: Review,
    tables: tuple[pa.Table, pa.Table, pa.Table],
    languages: str,
    forget: bool = False,
    keys: Sequence[pa.Table] | None = None,
) -> Reviewed:
    """Lay the folder's decisions, the `given` ones and the edits of lexicon.tsv over a method's rows, in that order.

    `tables` are those rows, the candidates and the evidence. `keys` stand in for the folder's own entity keys.
    """
    unreviewed, candidates, evidence = tables
    held, edits = (Review(), Review()) if forget else (earlier.review, earlier.edits)
    meant, unmatched = Review(), list[str]()
    if given:
        # The reviewer saw the earlier lexicon, and this run may have left a rejected row out already.
        seen = [own.select(["source", "target"]) for own in (unreviewed, earlier.lexicon) if own is not None]
        rows = pa.concat_tables(seen).group_by(["source", "target"], use_threads=False).aggregate([])
        names = evidence["name"].filter(pc.equal(evidence["side"], "source")).to_pylist()
        known = KnownRows(rows, pairs_in(candidates), names, [language(code) for code in languages.split("-")])
        meant, unmatched = known.meant(given, held)
    review = held.then(meant).then(edits)
    lexicon = obeyed(unreviewed, review, evidence)
    keys = earlier.keys if keys is None else keys
    if ENTITY_KEY in lexicon.column_names:
        column = pa.array(entity_keys(lexicon, keys), pa.string())
        lexicon = lexicon.set_column(lexicon.column_names.index(ENTITY_KEY), ENTITY_KEY, column)
    return Reviewed(earlier, unreviewed, lexicon, review, earlier.review if forget else Review(), keys, unmatched)


def decisions_in_force(record: dict[str, Any]) -> str:
    """Say how many decisions hold, given `Reviewed.record`. Say nothing if none does."""
    accepted, rejected, types = record["accepted"], record["rejected"], record["corrected_types"]
    if not (total := accepted + rejected + types):
        return ""
    edits = f" {record['from_edits']:,} came from edits of {LEXICON_TEXT}." if record["from_edits"] else ""
    hold = "decision holds" if total == 1 else "decisions hold"
    return f"{total:,} {hold}: {accepted:,} accepted, {rejected:,} rejected, {types:,} retyped.{edits}"


def _table(rows: Sequence[tuple[Any, ...]], schema: pa.Schema) -> pa.Table:
    return pa.table([[row[place] for row in rows] for place in range(len(schema))], schema=schema)
