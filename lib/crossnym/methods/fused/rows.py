"""The last step of `fused`, and the only one that depends on the threshold."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from crossnym.corpus.contexts import names_of
from crossnym.corpus.labels import labelled, neighbour_column, signal_column
from crossnym.corpus.run import Corpus, Mined, Run
from crossnym.engine.lazy import Lazy, both, derive, resolved
from crossnym.engine.stored import Table, on_driver
from crossnym.kernels.ragged import Ragged
from crossnym.kernels.topk import ranks_within
from crossnym.methods.fused.gather import Fusion
from crossnym.methods.fused.model import pairing
from crossnym.methods.fused.model.conclusion import LIKELY, of_use, usual_first, with_dots
from crossnym.methods.fused.model.judgement import RELATED
from crossnym.methods.fused.model.signals import SIGNALS
from crossnym.methods.fused.rounds import Round, rankers
from crossnym.methods.fused.stages.found import kept_mentions, kept_names
from crossnym.methods.fused.stages.verdicts import convergence, kindred_names, likeness, verdicts
from crossnym.methods.fused.support import TOLERANCE
from crossnym.settings.methods import CANDIDATES_PER_SOURCE

THRESHOLD = 0.6
"""Chosen for a user who loads the lexicon unread: see docs/quality.md for the share of right rows."""


class Findings(NamedTuple):
    """All that the rows are made from. It holds on to none of the work before, which is freed step by step."""

    corpora: tuple[Corpus, Corpus]
    verdicts: Table
    convergence: Table


def findings(run: Run, fusion: Fusion, last: Round) -> Findings:
    assert last.support
    sides = fusion.source, fusion.target
    inventories, supporters = (sides[0].inventory, sides[1].inventory), on_driver(last.support.pairs)
    judged = derive(usual_first, last.judged, *inventories)
    kindred = run.stage(kindred_names, judged, fusion.target.inventory)
    first, second = (derive(likeness, kindred, side.profiles, side.layout, side is fusion.target) for side in sides)
    return Findings(
        (fusion.source.corpus, fusion.target.corpus),
        run.stage(verdicts, judged, supporters, both(*inventories), both(first, second), rankers(run)),
        run.stage(convergence, fusion.common.days, last.judged, last.support.moves),
    )


def chosen_rows(run: Run, found: Findings) -> Mined:
    run.signals = {name: signal.sentence for name, signal in SIGNALS.items()}
    resolved((found.verdicts, found.convergence))
    chosen = on_driver(found.verdicts, "source", "target", "score", "full", "allowed", "entity", "type")
    pairs, (own, written) = chosen.value, map(names_of, found.corpora)
    dotted = derive(with_dots, own, written, chosen, run.target.language)
    names, eligible = (own.value, dotted.value), pairs.filter(pairs["allowed"])
    sources, scores, full = [eligible[name].to_numpy() for name in ("source", "score", "full")]
    precision = run.settings.precision
    threshold = (
        run.threshold(THRESHOLD) if precision is None else pairing.threshold_for(precision, sources, scores, full)
    )
    accepted = _rows(eligible.take(pairing.accepted(sources, scores, full, threshold)), names)
    corpora = (
        found.corpora[0],
        _shown(run, found.corpora[1], dotted, derive(of_use, dotted, chosen, min(threshold, LIKELY))),
    )
    for side, corpus in zip(run.sides, corpora, strict=True):
        run.counts[side.role]["names"] = len(names_of(corpus).value)
    spellings = zip(dotted.value["name"].to_pylist(), written.value["name"].to_pylist(), strict=True)
    respelled = {name: spelling for name, spelling in spellings if name != spelling}
    moves = _reported(run, found.convergence)
    return Mined(_explained(pairs, found.verdicts, names), accepted, threshold, moves, corpora, respelled)


def _shown(run: Run, target: Corpus, names: Lazy[pa.Table], kept: Lazy[np.ndarray]) -> Corpus:
    """Leave out the found strings that render nothing, so that no report or graph takes them for names."""
    return Corpus(
        run.stage(kept_mentions, target.documents, kept), run.stage(kept_names, names, kept), target.vocabulary
    )


def _rows(pairs: pa.Table, names: Sequence[pa.Table]) -> pa.Table:
    extents = pa.array(np.where(pairs["full"].to_numpy(), "full", "partial").tolist(), pa.string())
    return _labelled(pairs, names).append_column("extent", extents).append_column("entity_id", pairs["entity"])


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


def _reported(run: Run, stored: Table) -> list[float]:
    dated, relatedness, changes = on_driver(stored).value.to_pylist()[0].values()
    if not dated:
        run.warn("The corpora have too few dates in common to compare timing, so articles were aligned by words alone.")
    if relatedness < RELATED:
        run.warn(
            f"The corpora seem to have little in common: only {relatedness:.0%} of the commonest source names have a "
            "likely counterpart, so all scores were lowered. Check that both cover the same events and period."
        )
    if changes and changes[-1] >= TOLERANCE and len(changes) == run.settings.fused.reinforcement_rounds:
        run.warn(f"Scores still moved by {changes[-1]:.2g} in the last round that fused.reinforcement_rounds allows.")
    return list(changes)
