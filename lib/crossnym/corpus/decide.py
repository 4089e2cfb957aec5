"""From scored pairs of name ids to a method's result, on the driver."""

from collections.abc import Mapping, Sequence

import numpy as np
import pyarrow as pa

from crossnym.corpus.labels import labelled, neighbour_column, signal_column
from crossnym.corpus.run import Mined
from crossnym.engine.stored import Table, on_driver
from crossnym.kernels.matching import match_greedily
from crossnym.kernels.ragged import Ragged
from crossnym.kernels.topk import DIGITS, ranks_within
from crossnym.methods.holistic.graphs import Graphs

CANDIDATES_SHOWN = 10


def hard_decisions(pairs: pa.Table, threshold: float) -> np.ndarray:
    """Return the rows of the greedy one-to-one match (R*)."""
    sources, targets, scores = (pairs[name].to_numpy() for name in ("source", "target", "score"))
    return match_greedily(sources, targets, scores, threshold)


def soft_decisions(pairs: pa.Table, threshold: float) -> np.ndarray:
    """Return each source's best row, whoever else wants its target (R)."""
    best = leading(pairs, 1)
    return best[pairs["score"].to_numpy()[best].round(DIGITS) >= threshold]


def leading(pairs: pa.Table, count: int) -> np.ndarray:
    """Return the rows of each source's best few, in order."""
    sources = pairs["source"].to_numpy()
    order = np.lexsort((pairs["target"].to_numpy(), -pairs["score"].to_numpy().round(DIGITS), sources))
    return order[ranks_within(sources[order]) < count]


def decided(
    graphs: Graphs, scores: Table, threshold: float, one_to_one: bool, convergence: Sequence[float] = ()
) -> Mined:
    pairs, names = on_driver(scores).value, (graphs.source.names, graphs.target.names)
    accepted = pairs.take((hard_decisions if one_to_one else soft_decisions)(pairs, threshold))
    shown = pairs.take(leading(pairs, CANDIDATES_SHOWN))
    signals: Mapping[str, np.ndarray] = {"name (E)": shown["e"].to_numpy(), "context (EC)": shown["ec"].to_numpy()}
    ranked = labelled(shown, *names).append_column("signals", signal_column(signals))
    if "source_lenders" in shown.column_names:
        lenders = Ragged.of(shown["source_lenders"]), Ragged.of(shown["target_lenders"])
        ranked = ranked.append_column("neighbours", neighbour_column(*lenders, *names))
    corpora = (graphs.source.corpus, graphs.target.corpus)
    return Mined(ranked, labelled(accepted, *names), threshold, list(convergence), corpora)
