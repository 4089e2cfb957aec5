"""From the final scores to the result of `holistic` or a baseline, on the driver."""

from collections.abc import Mapping, Sequence

import numpy as np

from crossnym.corpus.decide import CANDIDATES_SHOWN, hard_decisions, leading, soft_decisions
from crossnym.corpus.labels import labelled, neighbour_column, signal_column
from crossnym.corpus.run import Mined
from crossnym.engine.stored import Table, on_driver
from crossnym.kernels.ragged import Ragged
from crossnym.methods.holistic.graphs import Graphs


def decided(
    graphs: Graphs, scores: Table, threshold: float, one_to_one: bool, convergence: Sequence[float] = ()
) -> Mined:
    pairs, names = on_driver(scores).value, (graphs.source.names, graphs.target.names)
    accepted = pairs.take((hard_decisions if one_to_one else soft_decisions)(pairs, threshold))
    shown = pairs.take(leading(pairs, CANDIDATES_SHOWN))
    signals: Mapping[str, np.ndarray] = {"name (E)": shown["e"].to_numpy(), "context (EC)": shown["ec"].to_numpy()}
    ranked = labelled(shown, *names).append_column("signals", signal_column(signals))
    if "source_supporters" in shown.column_names:
        supporters = Ragged.of(shown["source_supporters"]), Ragged.of(shown["target_supporters"])
        ranked = ranked.append_column("neighbours", neighbour_column(*supporters, *names))
    corpora = (graphs.source.corpus, graphs.target.corpus)
    return Mined(ranked, labelled(accepted, *names), threshold, list(convergence), corpora)
