"""The baseline of Shao and Ng, as Kim et al. rebuilt it: the best average rank in the top M by name and by context."""

from crossnym.corpus.run import Mined, Run
from crossnym.corpus.stages.initial import average_ranks
from crossnym.engine.stored import Table
from crossnym.methods.holistic.decide import decided
from crossnym.methods.holistic.graphs import Graphs, entity_graphs, initial_similarity


def mine(run: Run) -> Mined:
    graphs = entity_graphs(run)
    return decided(
        graphs, in_both_rankings(run, graphs, run.settings.holistic.top_m), run.threshold(0), one_to_one=False
    )


def in_both_rankings(run: Run, graphs: Graphs, top_m: int) -> Table:
    by_name, by_context = initial_similarity(run, graphs, "E", top_m), initial_similarity(run, graphs, "EC", top_m)
    return run.stage(average_ranks, by_name, by_context)
