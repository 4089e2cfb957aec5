"""The evidence on both sides' names, as one table on the driver."""

from functools import reduce

import pyarrow as pa
from pyspark.sql import functions as F

from crossnym.methods.run import Mined, Run
from crossnym.stages.evidence import SCHEMA, evidence
from crossnym.storage.frames import arrow_schema, collect


def evidence_table(run: Run, mined: Mined) -> pa.Table:
    """Return a row for each name of each side whose names the method found."""
    frames = []
    for side, corpus in zip(run.sides, mined.corpora, strict=True):
        if corpus is not None:
            stored = run.stage(evidence, corpus.documents, corpus.names, side.language.spaced, label=side.role)
            frames.append(stored.value.select(F.lit(side.role).alias("side"), "*"))
    if not frames:
        return arrow_schema(f"side string, {SCHEMA}").empty_table()
    # The rows are as many as the names, which the stage has already checked against the driver's limit.
    return collect(reduce(lambda first, second: first.union(second), frames)).sort_by(
        [("side", "ascending"), ("name", "ascending")]
    )
