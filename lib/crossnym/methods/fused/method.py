"""The default method: names are paired by every signal at once, and then the mentions say who is meant."""

from crossnym.corpus.run import Mined, Run
from crossnym.engine.lazy import derive
from crossnym.methods.fused.candidates.feedback import seeds
from crossnym.methods.fused.describe import both_sides, described, names_of_both_sides, sounds
from crossnym.methods.fused.ranker.judge import Judged
from crossnym.methods.fused.result import chosen_rows, concluded
from crossnym.methods.fused.rounds import FullRound, Pairing, aligned_articles, chosen_ranker, full_round, quick_round
from crossnym.methods.fused.search import with_found_strings
from crossnym.methods.fused.turning import as_mined, turned_back


def mine(run: Run) -> Mined:
    """Each call wires lazy values. Nothing is computed until `chosen_rows` asks, and then only what is not stored."""
    own = as_mined(run)
    mined = chosen_rows(own, concluded(own, scored(own)))
    return mined if own is run else turned_back(mined)


def scored(run: Run) -> FullRound:
    searches = run.settings.fused.rounds > 1

    # Find each side's names, and group those that stand for one entity.
    source_names, target_names, shared = names_of_both_sides(run)
    source = described(run, run.source, source_names, shared)
    target = described(run, run.target, target_names, shared, profiled=not searches)

    # Sound, the dictionary and brackets give the first pairs, by which the articles are aligned.
    heard = sounds(run, source, target, shared)
    pairing = Pairing(source, target, both_sides(run, source, target, shared), shared, heard.found)
    known, ranker = derive(seeds, heard.heard, pairing.sides), chosen_ranker(run)
    aligned = aligned_articles(run, pairing, known)

    # A quick round finds the surest pairs. The sources that still need one then search the text for a rendering.
    if searches:
        known, ranker = quick_round(run, pairing, aligned, known)
        pairing = with_found_strings(run, pairing, heard, aligned, known)

    # All pairs are scored and reinforced. Each further round learns from the one before.
    last = full_round(run, pairing, aligned, known, ranker)
    for number in range(3, run.settings.fused.rounds + 1):
        last = full_round(run, pairing, aligned, derive(Judged.confident, last.judged), ranker, f"round {number}")
    return last
