"""The default method: every signal weighed by one ranker, whose confident pairs sharpen the next round's signals."""

from crossnym.corpus.run import Mined, Run
from crossnym.methods.fused.gather import Fusion, gather
from crossnym.methods.fused.rounds import Round, first_round, next_round
from crossnym.methods.fused.rows import chosen_rows, findings
from crossnym.methods.fused.search import search


def mine(run: Run) -> Mined:
    return chosen_rows(run, findings(run, *scored(run)))


def scored(run: Run) -> tuple[Fusion, Round]:
    """Match the settled names, let each source search with what that has taught, and score all pairs again."""
    fusion = gather(run)
    last = first_round(run, fusion)
    if run.settings.fused.rounds > 1:
        fusion = search(run, fusion, last)
    while last.number < run.settings.fused.rounds:
        last = next_round(run, fusion, last)
    return fusion, last
