"""The EC baseline of Kim et al.: each source takes the target whose context is most like its own."""

from crossnym.corpus.run import Mined, Run
from crossnym.methods.holistic.decide import decided
from crossnym.methods.holistic.graphs import entity_graphs, initial_similarity


def mine(run: Run) -> Mined:
    graphs = entity_graphs(run)
    return decided(graphs, initial_similarity(run, graphs, "EC"), run.threshold(0.58), one_to_one=False)
