"""The evidence on both sides' names, as one table on the driver."""

import pyarrow as pa
import pyarrow.compute as pc

from crossnym.corpus.contexts import names_of
from crossnym.corpus.names import set_aside
from crossnym.corpus.reading import was_read
from crossnym.corpus.run import Mined, Run
from crossnym.corpus.stages.evidence import SCHEMA, evidence
from crossnym.corpus.stages.mentions import date_names
from crossnym.engine.lazy import resolved
from crossnym.engine.schemas import arrow_schema
from crossnym.engine.stored import on_driver
from crossnym.output.layout import DATES


def evidence_table(run: Run, mined: Mined) -> pa.Table:
    """Return a row for each name of each side whose names the method found."""
    tables = [arrow_schema(f"side string, {SCHEMA}, first_seen date, last_seen date").empty_table()]
    stored = {
        side.role: (
            run.stage(evidence, corpus.documents, names_of(corpus), side.language.spaced, label=side.role),
            run.stage(date_names, corpus.documents, label=side.role),
            names_of(corpus),
        )
        for side, corpus in zip(run.sides, mined.corpora, strict=True)
        if corpus is not None
    }
    resolved(tuple(stored.values()))
    for role, (own, dated, names) in stored.items():
        rows, spans = on_driver(own).value.sort_by("name"), on_driver(dated).value
        places = pc.index_in(rows["name"], names.value["name"].take(spans["name_id"]).combine_chunks())
        for column in DATES:
            rows = rows.append_column(column, spans[column].take(places))
        tables.append(rows.add_column(0, "side", pa.repeat(role, len(rows))))
    return pa.concat_tables(tables)


def set_aside_table(run: Run, mined: Mined) -> pa.Table:
    """Return the source's strings that were weighed as names and are none, for `explain`."""
    if mined.corpora[0] is None or not was_read(run, run.source):
        return arrow_schema("name string, step string").empty_table()
    return on_driver(set_aside(run, run.source)).value
