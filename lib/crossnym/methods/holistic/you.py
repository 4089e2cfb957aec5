"""The baseline of You et al., as Kim et al. rebuilt it: names give first scores, which the graphs reinforce."""

from crossnym.corpus.run import Mined, Run
from crossnym.corpus.stages.reinforce import Variant
from crossnym.methods.holistic.decide import decided
from crossnym.methods.holistic.graphs import entity_graphs, initial_similarity
from crossnym.methods.holistic.reinforcement import reinforced


def mine(run: Run) -> Mined:
    threshold = run.threshold(0.7)
    graphs = entity_graphs(run)
    initial = initial_similarity(run, graphs, "E")
    final = reinforced(run, graphs, initial, Variant(threshold, relation_weight=0))
    return decided(graphs, final.scores, threshold, one_to_one=True, convergence=final.convergence)
