"""The default method: every signal weighed by one ranker, whose confident pairs sharpen the next round's signals."""

from crossnym.corpus.run import Mined, Run
from crossnym.methods.fused.gather import gather
from crossnym.methods.fused.rounds import first_round, next_round
from crossnym.methods.fused.rows import chosen_rows


def mine(run: Run) -> Mined:
    fusion = gather(run)
    rounds = [first_round(run, fusion)]
    while len(rounds) < run.settings.fused.rounds:
        rounds.append(next_round(run, fusion, rounds[-1]))
    return chosen_rows(run, fusion, rounds)
