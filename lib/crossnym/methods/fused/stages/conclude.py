"""From judged pairs to entities and rows. It is stored, so that a rerun with another threshold reads nothing else."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from pyspark.sql import DataFrame
from pyspark.sql import functions as F
from scipy import sparse

from crossnym.corpus.stages.link import Kept
from crossnym.engine.frames import Columns, collect, distribute
from crossnym.engine.shards import dots_of_pairs
from crossnym.engine.stage import Tables, stage_of_tables
from crossnym.engine.threads import together
from crossnym.kernels.pairs import distinct_pairs, pair_keys
from crossnym.kernels.ragged import Ragged
from crossnym.methods.fused.candidates.feedback import Projection
from crossnym.methods.fused.entities.claims import Tally, ambiguous, meanings, usual_sense_first, with_proven_partials
from crossnym.methods.fused.entities.grouping import Likeness, asked_pairs
from crossnym.methods.fused.entities.resolution import Resolver
from crossnym.methods.fused.entities.rows import Rows, concluded, likely, usual_first
from crossnym.methods.fused.entities.senses import Shortenings, anchors, source_senses, target_senses
from crossnym.methods.fused.entities.stored import SideModel, to_bytes
from crossnym.methods.fused.entities.synonyms import (
    needs_no_lead,
    same_spellings,
    with_untranslated,
    with_usual_renderings,
)
from crossnym.methods.fused.entities.types import TypeWeights
from crossnym.methods.fused.ranker.judge import Judged, Reviewed
from crossnym.methods.fused.sides.both_sides import BothSides
from crossnym.methods.fused.sides.inventory import Inventory
from crossnym.methods.fused.sides.profiles import Layout, company_rows
from crossnym.methods.fused.stages.mentions import RESOLVED, backgrounds, resolved_mentions
from crossnym.models.names import Recipe

_VERDICTS = (
    "source int, target int, score double, full boolean, allowed boolean, entity int, type string, ambiguous boolean, "
    "alone boolean, shares binary, source_supporters array<int>, target_supporters array<int>"
)
_SUPPORTERS = ("source_supporters", "target_supporters")


class SideTables(NamedTuple):
    documents: DataFrame
    profiles: DataFrame
    topics: DataFrame
    projection: Projection
    shortenings: Shortenings
    recipe: Recipe
    kept: Kept


@stage_of_tables(
    verdicts=_VERDICTS,
    source=RESOLVED,
    target=RESOLVED,
    relatedness="relatedness double",
    senses="side string, name string, entity_id long, documents long, is_ordinary boolean",
    linker="content binary",
)
def conclude(
    tables: Tables,
    judged: Judged,
    reviewed: Reviewed,
    supporters: pa.Table,
    sides: BothSides,
    each: tuple[SideTables, SideTables],
    types: TypeWeights,
) -> None:
    """Group the likely pairs into entities, resolve every mention, and let the mentions decide on the partial rows."""
    source, target = sides.source, sides.target
    judged = usual_first(judged, source, target)
    rows, main_entity = _entity_rows(judged, sides, each, types)
    rows = rows._replace(allowed=rows.allowed & ~np.isin(pair_keys(rows.source, rows.target), reviewed.rejected))

    width = len(source) + len(target)
    of_source = source_senses(source, each[0].shortenings, rows, main_entity, width, target)
    senses = of_source, target_senses(target, each[1].shortenings, rows, of_source, source.column("documents"))
    describing = anchors(senses, rows, main_entity, source, target)
    known = backgrounds(
        each[0].documents,
        (each[0].topics, each[1].topics),
        describing,
        source.aliases.leader,
        (width, sides.target_layout.width),
    )

    resolvers = [Resolver(own, side.projection, known) for own, side in zip(senses, each, strict=True)]

    def count(role: str, side: SideTables, resolver: Resolver) -> pa.Table:
        tables.write(role, resolved_mentions(side.documents, resolver))
        return collect(tables.read(role).groupBy("name_id", "entity").agg(F.count("*").alias("documents")))

    def store_linker() -> pa.Table:
        first, second = map(_side_model, each, (source, target), resolvers)
        return pa.table({"content": [to_bytes((first, second))]})

    sides_in_turn = zip(("source", "target"), each, resolvers, strict=True)
    jobs: list[Callable[[], pa.Table]] = [partial(count, *side) for side in sides_in_turn]
    *counted, linker = together([*jobs, store_linker])
    tables.write("linker", linker)
    tables.write("senses", pa.concat_tables(map(meanings, ("source", "target"), counted, (source, target))))
    tallies = [Tally(own, len(side)) for own, side in zip(counted, (source, target), strict=True)]
    rows = usual_sense_first(with_proven_partials(rows, tallies[1]), tallies[0])
    columns = rows._asdict() | {"ambiguous": ambiguous(rows, *tallies), "alone": needs_no_lead(rows, target)}
    tables.write("verdicts", {**columns, **_evidence(rows, judged, supporters, sides)})
    tables.write("relatedness", {"relatedness": [judged.relatedness]})


def _side_model(side: SideTables, inventory: Inventory, resolver: Resolver) -> SideModel:
    names = [name if is_known else "" for name, is_known in zip(inventory.names, resolver.senses.known, strict=True)]
    return SideModel(side.recipe, side.kept.verdicts, side.kept.words, names, resolver)


def _entity_rows(
    judged: Judged, sides: BothSides, each: tuple[SideTables, SideTables], types: TypeWeights
) -> tuple[Rows, np.ndarray]:
    source, target = sides.source, sides.target
    asked, layouts = asked_pairs(likely(judged), target), (sides.source_layout, sides.target_layout)
    own = zip(asked, (source.aliases.leader, target.aliases.leader), each, layouts, strict=True)
    jobs = [partial(_likeness, pairs, leaders, side.profiles, layout) for pairs, leaders, side, layout in own]
    first, second = together(jobs)
    rows, main_entity = concluded(judged, source, target, types, (first, second))
    rows = with_usual_renderings(rows, source, target)
    topics, spelled = np.zeros(len(source)), same_spellings(source, target, sides.untranslated)
    if len(spelled[0]):
        leaders = source.aliases.leader[spelled[0]], target.aliases.leader[spelled[1]]
        dots = _dots(leaders, each[0].topics, each[1].topics, layouts[1].width)
        topics[spelled[0]] = [dots[pair] for pair in zip(*leaders, strict=True)]
    return with_untranslated(rows, main_entity, source, target, sides.untranslated, topics, types), main_entity


def _dots(
    ids: tuple[np.ndarray, np.ndarray],
    left: DataFrame,
    right: DataFrame,
    width: int,
    weigh: Callable[[sparse.csr_array], sparse.csr_array] = lambda rows: rows,
) -> dict[tuple[int, int], float]:
    """Return the dot products of some pairs of rows."""
    columns = dict(zip(("first", "second"), distinct_pairs(*ids), strict=True))
    pairs = distribute(left.sparkSession, columns, "first int, second int")
    found = collect(dots_of_pairs(pairs, left, right, width, weigh))
    return {(row["first"], row["second"]): row["dot"] for row in found.to_pylist()}


def _likeness(
    asked: tuple[np.ndarray, np.ndarray], leaders: np.ndarray, profiles: DataFrame, layout: Layout
) -> Likeness:
    """Compare the profiles of the entities behind some pairs of one side's names."""
    first, second = np.sort([leaders[asked[0]], leaders[asked[1]]], axis=0)
    members = distribute(profiles.sparkSession, {"row": np.union1d(first, second)}, "row int")
    own = profiles.join(F.broadcast(members), "row", "left_semi")
    dots = _dots((first, second), own, own, layout.width, lambda rows: company_rows(rows, layout))
    return lambda one, other: dots[min(leaders[one], leaders[other]), max(leaders[one], leaders[other])] / 2


def _evidence(rows: Rows, judged: Judged, supporters: pa.Table, sides: BothSides) -> Columns:
    """Give each row the signals' shares and the supporting pairs of the judged pair that it rests on."""
    is_judged = rows.judged >= 0
    shares = np.zeros((len(is_judged), judged.shares.shape[1]), np.float32)
    shares[is_judged] = judged.shares[rows.judged[is_judged]]
    leaders = sides.source.aliases.leader[judged.pairs.sources], sides.target.aliases.leader[judged.pairs.targets]
    wanted = np.append(pair_keys(*leaders), -1)[rows.judged]
    keys = pair_keys(supporters["source"].to_numpy(), supporters["target"].to_numpy())
    lent = supporters.take(pc.index_in(pa.array(wanted), pa.array(keys)))
    return {
        "shares": Ragged(np.arange(len(shares) + 1) * shares.shape[1], shares.ravel()).to_binary(np.float32),
        **{name: Ragged.of(lent[name]).to_arrow() for name in _SUPPORTERS},
    }
