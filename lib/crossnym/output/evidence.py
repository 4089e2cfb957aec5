"""The evidence on both sides' names, as one table on the driver."""

import pyarrow as pa
import pyarrow.compute as pc

from crossnym.corpus.contexts import names_of
from crossnym.corpus.run import Mined, Run
from crossnym.corpus.stages.evidence import SCHEMA, evidence
from crossnym.corpus.stages.names import SET_ASIDE
from crossnym.engine.lazy import resolved
from crossnym.engine.schemas import arrow_schema
from crossnym.engine.stored import on_driver


def evidence_table(run: Run, mined: Mined) -> pa.Table:
    """Return a row for each name of each side whose names the method found."""
    tables = [arrow_schema(f"side string, {SCHEMA}").empty_table()]
    stored = {
        side.role: run.stage(evidence, own.documents, own.texts, names_of(own), side.language, label=side.role)
        for side, own in zip(run.sides, mined.corpora, strict=True)
        if own is not None
    }
    resolved(tuple(stored.values()))
    for role, table in stored.items():
        rows = on_driver(table).value.sort_by("name")
        tables.append(rows.add_column(0, "side", pa.repeat(role, len(rows))))
    return pa.concat_tables(tables)


def written_targets(evidence: pa.Table) -> dict[str, str]:
    """Return the commonest spelling in the input itself of each target that is mostly written in another script."""
    rows = evidence.filter((pc.field("side") == "target") & pc.field("written").is_valid())
    return dict(zip(rows["name"].to_pylist(), rows["written"].to_pylist(), strict=True))


def set_aside_table(mined: Mined) -> pa.Table:
    """Return the source's strings that were weighed as names and are none, for `explain`."""
    source = mined.corpora[0]
    return on_driver(source.set_aside).value if source and source.set_aside else arrow_schema(SET_ASIDE).empty_table()
