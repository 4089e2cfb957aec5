"""The default method: every signal weighed by one ranker, whose confident pairs sharpen the next round's signals."""

from crossnym.corpus.run import Mined, Run
from crossnym.methods.fused.gather import Fusion, gather
from crossnym.methods.fused.rounds import Round, first_round, next_round
from crossnym.methods.fused.rows import chosen_rows
from crossnym.methods.fused.search import search


def mine(run: Run) -> Mined:
    return chosen_rows(run, *scored(run))


def scored(run: Run) -> tuple[Fusion, list[Round]]:
    """Match the settled names, let each source search with what that has taught, and score all pairs again."""
    fusion = gather(run)
    rounds = [first_round(run, fusion)]
    if run.settings.fused.rounds > 1:
        fusion = search(run, fusion, rounds[0])
    while len(rounds) < run.settings.fused.rounds:
        rounds.append(next_round(run, fusion, rounds[-1]))
    return fusion, rounds
