"""Kim et al. (2011): names and contexts give first scores, which the two entity graphs then reinforce."""

from crossnym.corpus.run import Mined, Run
from crossnym.corpus.stages.reinforce import Variant
from crossnym.methods.holistic.decide import decided
from crossnym.methods.holistic.graphs import entity_graphs, initial_similarity
from crossnym.methods.holistic.reinforcement import reinforced


def mine(run: Run) -> Mined:
    threshold = run.threshold(0.29)
    graphs = entity_graphs(run)
    initial = initial_similarity(run, graphs, "E×EC")
    final = reinforced(run, graphs, initial, Variant(threshold, run.settings.holistic.relation_weight))
    return decided(graphs, final.scores, threshold, one_to_one=True, convergence=final.convergence)
