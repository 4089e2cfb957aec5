"""The E baseline of Kim et al.: each source takes the target whose romanisation is nearest in edit distance."""

from crossnym.methods.common.decide import decided
from crossnym.methods.common.graphs import entity_graphs, initial_similarity
from crossnym.methods.run import Mined, Run


def mine(run: Run) -> Mined:
    graphs = entity_graphs(run)
    return decided(graphs, initial_similarity(run, graphs, "E"), run.threshold(0.75), one_to_one=False)
