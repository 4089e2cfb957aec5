"""The E baseline of Kim et al.: each source takes the target whose romanisation is nearest in edit distance."""

from crossnym.corpus.run import Mined, Run
from crossnym.methods.holistic.decide import decided
from crossnym.methods.holistic.graphs import entity_graphs, initial_similarity


def mine(run: Run) -> Mined:
    graphs = entity_graphs(run)
    return decided(graphs, initial_similarity(run, graphs, "E"), run.threshold(0.75), one_to_one=False)
