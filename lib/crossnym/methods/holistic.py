"""Kim et al. (2011): names and contexts give first scores, which the two entity graphs then reinforce."""

from crossnym.methods.common.decide import decided
from crossnym.methods.common.graphs import entity_graphs, initial_similarity, reinforced
from crossnym.methods.run import Mined, Run
from crossnym.stages.reinforce import Variant


def mine(run: Run) -> Mined:
    threshold = run.threshold(0.25)
    graphs = entity_graphs(run)
    initial = initial_similarity(run, graphs, "E×EC")
    final = reinforced(run, graphs, initial, [Variant(threshold, run.settings.holistic.relation_weight)])
    return decided(graphs, final.scores, threshold, one_to_one=True, convergence=final.convergence)
