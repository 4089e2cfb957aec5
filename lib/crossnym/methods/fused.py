"""The default method: every signal weighed by one ranker, whose confident pairs sharpen the next round's signals."""

from crossnym.methods.common.fused_lexicon import lexicon
from crossnym.methods.common.fused_rounds import first_round, next_round
from crossnym.methods.common.fusion import gather
from crossnym.methods.run import Mined, Run


def mine(run: Run) -> Mined:
    fusion = gather(run)
    rounds = [first_round(run, fusion)]
    while len(rounds) < run.settings.fused.rounds:
        rounds.append(next_round(run, fusion, rounds[-1]))
    return lexicon(run, fusion, rounds)
