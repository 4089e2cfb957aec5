"""The last steps of `fused`: the entities, and the rows that pass the threshold."""

import io
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.parquet as pq
from pyspark.sql import DataFrame
from pyspark.sql import functions as F

from crossnym.corpus.contexts import names_of
from crossnym.corpus.finder_recipe import finder_recipe
from crossnym.corpus.labels import labelled, neighbour_column, signal_column
from crossnym.corpus.run import Corpus, Mined, Run
from crossnym.corpus.stages.link import NAMES
from crossnym.engine.frames import distribute
from crossnym.engine.lazy import Lazy, both, derive
from crossnym.engine.stored import Held, Stored, Table, on_driver
from crossnym.kernels.ragged import Ragged
from crossnym.kernels.topk import ranks_within
from crossnym.methods.fused.entities import matching
from crossnym.methods.fused.entities.rows import LIKELY, of_use, with_dots
from crossnym.methods.fused.ranker.judge import RELATED
from crossnym.methods.fused.rounds import FullRound, rankers
from crossnym.methods.fused.signals import SIGNALS
from crossnym.methods.fused.stages.conclude import SideTables, conclude
from crossnym.methods.fused.stages.reinforce import TOLERANCE
from crossnym.methods.fused.stages.search import kept_mentions
from crossnym.settings.methods import CANDIDATES_PER_SOURCE

THRESHOLD = 0.6
"""Chosen for a user who loads the lexicon unread: see docs/quality.md for the share of right rows."""


class Conclusion(NamedTuple):
    """All that the rows are made from. It holds on to none of the work before, which is freed step by step."""

    corpora: tuple[Corpus, Corpus]
    tables: dict[str, Stored]
    moves: Table
    window: Lazy[int | None]


def concluded(run: Run, last: FullRound) -> Conclusion:
    source, target, sides, shared, _ = last.pairing

    def tables_of(at: int) -> Lazy[SideTables]:
        side = (source, target)[at]
        assert side.profiles
        own = side.corpus.documents, side.profiles, last.topics[at], last.projections[at], side.shortenings
        return derive(SideTables, *own, finder_recipe(run, run.sides[at]), side.names.kept)

    each, supporters = both(tables_of(0), tables_of(1)), on_driver(last.support["pairs"])
    tables = run.stage_tables(conclude, last.judged, last.reviewed, supporters, sides, each, rankers(run).types)
    return Conclusion((source.corpus, target.corpus), tables, last.support["moves"], shared.window)


def chosen_rows(run: Run, found: Conclusion) -> Mined:
    """This is the only step that depends on the threshold."""
    run.signals.update({name: signal.sentence for name, signal in SIGNALS.items()})
    verdicts = found.tables["verdicts"]
    chosen = on_driver(verdicts, "source", "target", "score", "full", "allowed", "entity", "type", "ambiguous", "alone")
    pairs, (own, written) = chosen.value, map(names_of, found.corpora)
    dotted = derive(with_dots, own, written, chosen, run.target.language)
    names, eligible = (own.value, dotted.value), pairs.filter(pairs["allowed"])
    sources, scores, full = [eligible[name].to_numpy() for name in ("source", "score", "full")]
    alone = eligible["alone"].to_numpy()
    precision = run.settings.precision
    threshold = (
        run.threshold(THRESHOLD)
        if precision is None
        else matching.threshold_for(precision, sources, scores, full, alone)
    )
    accepted = _rows(eligible.take(matching.accepted(sources, scores, full, threshold, alone)), names)

    shown = derive(of_use, dotted, chosen, min(threshold, LIKELY))
    corpora = found.corpora[0], _without_unused_strings(run, found.corpora[1], dotted, shown)
    for side, count in zip(run.sides, (len(own.value), int(shown.value.sum())), strict=True):
        run.counts[side.role]["names"] = count
    spellings = zip(dotted.value["name"].to_pylist(), written.value["name"].to_pylist(), strict=True)
    respelled = {name: spelling for name, spelling in spellings if name != spelling}
    mentions = derive(_named, found.tables["source"], own), derive(_named, found.tables["target"], dotted)
    ranked, files = _explained(pairs, verdicts, names), _files(found.tables, respelled)
    return Mined(ranked, accepted, threshold, _reported(run, found), corpora, respelled, mentions, files)


def _files(tables: dict[str, Stored], respelled: dict[str, str]) -> dict[str, bytes]:
    """Give what `link` and `export` need to know of who is meant."""
    senses, shown, content = (
        on_driver(tables["senses"]).value,
        {old: new for new, old in respelled.items()},
        io.BytesIO(),
    )
    names = pa.array([shown.get(name, name) for name in senses["name"].to_pylist()], pa.string())
    pq.write_table(senses.set_column(senses.column_names.index("name"), "name", names), content)
    return {"linker.npz": on_driver(tables["linker"]).value["content"][0].as_py(), "senses.parquet": content.getvalue()}


def _without_unused_strings(run: Run, target: Corpus, names: Lazy[pa.Table], kept: Lazy[np.ndarray]) -> Corpus:
    """Leave out the found strings that render nothing, so that no report or graph takes them for names."""
    documents = derive(kept_mentions, target.documents, kept)
    table = derive(_renumbered, names, kept)
    return target._replace(documents=documents, names=Held(run.spark, table, NAMES))


def _renumbered(names: pa.Table, kept: np.ndarray) -> pa.Table:
    rows = names.filter(kept)
    return rows.set_column(
        rows.column_names.index("name_id"), "name_id", pa.array(np.arange(len(rows), dtype=np.int32))
    )


def _named(resolved: DataFrame, names: pa.Table) -> DataFrame:
    """Give the columns of `Mined.mentions`."""
    spellings = F.broadcast(distribute(resolved.sparkSession, names, "name_id int, name string"))
    known = resolved.withColumn("entity_id", F.when(F.col("entity") >= 0, F.col("entity").cast("long")))
    counted = known.groupBy("doc", "id", "date", "name_id", "entity_id").agg(F.sum("count").alias("count"))
    return counted.join(spellings, "name_id", "inner")


def _rows(pairs: pa.Table, names: Sequence[pa.Table]) -> pa.Table:
    extents = pa.array(np.where(pairs["full"].to_numpy(), "full", "partial").tolist(), pa.string())
    rows = _labelled(pairs, names).append_column("extent", extents).append_column("entity_id", pairs["entity"])
    return rows.append_column("ambiguous", pairs["ambiguous"])


def _labelled(pairs: pa.Table, names: Sequence[pa.Table]) -> pa.Table:
    rows = labelled(pairs, *names)
    return rows.set_column(rows.schema.get_field_index("type"), "type", pairs["type"])


def _explained(pairs: pa.Table, stored: Table, names: Sequence[pa.Table]) -> pa.Table:
    """Give the candidates as the user will see them, so that this large table need not be copied again."""
    targets, sources = pc.rank(names[1]["name"]).to_numpy()[pairs["target"].to_numpy()], pairs["source"].to_numpy()
    order = np.lexsort((targets, -pairs["score"].to_numpy(), sources))
    shown = order[ranks_within(sources[order]) < CANDIDATES_PER_SOURCE]

    def column(name: str, dtype: type = np.int32) -> Ragged:
        return Ragged.of(on_driver(stored, name).value[name].take(shown), dtype)

    supporters = neighbour_column(column("source_supporters"), column("target_supporters"), *names)
    shares, pairs = column("shares", np.float32).values.reshape(-1, len(SIGNALS)), pairs.take(shown)
    signals = signal_column({signal: shares[:, i] for i, signal in enumerate(SIGNALS) if i == 0 or shares[:, i].any()})
    return _labelled(pairs, names).append_column("signals", signals).append_column("neighbours", supporters)


def _reported(run: Run, found: Conclusion) -> list[float]:
    relatedness = on_driver(found.tables["relatedness"]).value["relatedness"][0].as_py()
    changes = on_driver(found.moves).value["moves"][0].as_py()
    if found.window.value is None:
        run.warn("The corpora have too few dates in common, so articles were aligned by their words alone.")
    if relatedness < RELATED:
        run.warn(
            f"The corpora seem to have little in common: only {relatedness:.0%} of the commonest source names have a "
            "likely counterpart, so all scores were lowered. Check that both cover the same events and period."
        )
    if changes and changes[-1] >= TOLERANCE and len(changes) == run.settings.fused.reinforcement_rounds:
        run.warn(f"Scores still moved by {changes[-1]:.2g} in the last round that fused.reinforcement_rounds allows.")
    return list(changes)
