"""From R⁰ to R∞: which pairs can lend to which, how alike their relations are, and the rounds."""

from dataclasses import dataclass

from crossnym.corpus.run import Run
from crossnym.corpus.stages import reinforce
from crossnym.corpus.stages.reinforce import Progress, Rounds, Variant
from crossnym.engine.stored import Table, on_driver
from crossnym.methods.holistic.graphs import Graphs
from crossnym.methods.holistic.stages import relation_scale, relations


@dataclass(frozen=True)
class Reinforced:
    scores: Table
    convergence: list[float]


def supports(run: Run, graphs: Graphs, initial: Table, threshold: float, with_rc: bool) -> Table:
    """Return which pair can lend to which at θ = `threshold` or above. Without RC, every `relation` is 1."""
    sides = (graphs.source, graphs.target)
    edges = graphs.source.edges, graphs.target.edges
    found = run.stage(reinforce.supports, initial, *edges, run.settings.holistic.reinforcement_weight, threshold)
    if not with_rc:
        return found
    pairs = run.stage(relation_scale.edge_pairs, found, initial, *edges)
    first, second = (relations.Relations(side.corpus.documents, side.edges, len(side.names)) for side in sides)  # type: ignore[arg-type]
    cosines = run.stage(
        relations.relation_cosines, pairs, first, second, graphs.senses, run.settings.context.association
    )
    return run.stage(relation_scale.relation_similarity, found, pairs, cosines)


def reinforced(run: Run, graphs: Graphs, initial: Table, variant: Variant) -> Reinforced:
    """Return every candidate's score once reinforcement has settled (R∞)."""
    settings = run.settings.holistic
    weight = settings.reinforcement_weight
    if not weight:
        return Reinforced(initial, [])
    gains, (progress,) = settled(run, graphs, initial, [variant])
    if warning := _warning(progress, variant):
        run.warn(warning)
    return Reinforced(run.stage(reinforce.reinforced, initial, gains, weight), progress.moves)


def settled(run: Run, graphs: Graphs, initial: Table, variants: list[Variant]) -> tuple[Table, list[Progress]]:
    """Return the gains of the last round under each variant, and how the rounds got there."""
    settings = run.settings.holistic
    least, with_rc = min(own.threshold for own in variants), any(own.relation_weight for own in variants)
    rounds = Rounds(settings.reinforcement_weight, settings.max_rounds, settings.tolerance)
    lending = supports(run, graphs, initial, least, with_rc)
    tables = run.stage_tables(reinforce.reinforce, initial, lending, rounds, variants)
    rows = on_driver(tables["progress"]).value.sort_by("variant").to_pylist()
    return tables["gains"], [Progress(row["moves"], row["ending"]) for row in rows]


def _warning(progress: Progress, variant: Variant) -> str | None:
    rounds, move = len(progress.moves), progress.moves[-1]
    if progress.ending == "unsupported":
        keys = "threshold, holistic.relation_weight" if variant.relation_weight else "threshold"
        return (
            f"No pair lends support to another at θ = {variant.threshold:g}, so the graphs changed no ranking. "
            f"Lower {keys} or graph.min_count."
        )
    if progress.ending == "cycle":
        return (
            f"Some scores alternate between two values, at most {move:.2g} apart, so reinforcement stopped after "
            f"round {rounds}. More rounds would only repeat them."
        )
    if progress.ending == "cap":
        return f"Scores still moved by {move:.2g} in round {rounds}, the last that holistic.max_rounds allows."
    return None
