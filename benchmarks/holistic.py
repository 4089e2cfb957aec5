"""Tables 3 to 9 of Kim et al. (2011) on news2022, blind, beside the paper's figures."""

from collections.abc import Mapping, Sequence

import numpy as np
import pyarrow as pa

from benchmarks.paper_scores import arguments, row, session
from crossnym.api import start_run
from crossnym.corpus.decide import hard_decisions, leading
from crossnym.corpus.labels import labelled
from crossnym.corpus.run import Run
from crossnym.engine.frames import collect
from crossnym.evaluation.cross_validation import cross_validate
from crossnym.evaluation.metrics import Mode, figures, groups, judged, rank_figures
from crossnym.evaluation.significance import paired_p_value
from crossnym.evaluation.sweeps import Choice, Trial, trials
from crossnym.methods.holistic.graphs import entity_graphs, initial_similarity
from crossnym.readers.word_lists import GoldName, read_gold
from crossnym.settings.loading import load_settings

Trials = Mapping[Choice, Trial]

# The paper's F1 on people (table 3), on their frequent and rare halves (table 4) and on places (table 8).
PAPER_BY_METHOD = {
    "EC": (0.116, 0.188, 0.067, 0.449),
    "E": (0.316, 0.335, 0.308, 0.370),
    "Shao": (0.338, 0.456, 0.222, 0.544),
    "You": (0.363, 0.452, 0.321, 0.379),
    "E+EC+R": (0.523, 0.580, 0.464, 0.626),
    "E+EC+R+RC": (0.539, 0.599, 0.469, 0.642),
}
# For γ = 0.1 to 1: MRR (table 5), F1 of soft (table 6) and hard (table 7) decisions, and fuzzy F1 (table 9).
PAPER_BY_GAMMA = [
    (0.746, 0.471, 0.526, 0.469),
    (0.747, 0.477, 0.535, 0.475),
    (0.741, 0.473, 0.530, 0.471),
    (0.746, 0.484, 0.536, 0.475),
    (0.752, 0.489, 0.534, 0.473),
    (0.747, 0.489, 0.534, 0.469),
    (0.744, 0.497, 0.539, 0.469),
    (0.734, 0.497, 0.538, 0.468),
    (0.730, 0.493, 0.537, 0.467),
    (0.725, 0.489, 0.532, 0.463),
]
PAPER_FIRST_MRR = 0.711  # of R⁰ (table 5)

BASELINES = ("EC", "E", "Shao", "You")


def validated(
    found: Trials, gold: Sequence[GoldName], mode: Mode = "exact", soft: bool = False
) -> tuple[np.ndarray, Choice]:
    """Return the held-out verdicts, and the choice that most folds made."""
    verdicts, choices = cross_validate(
        {c: judged(t.soft if soft else t.accepted, gold, mode) for c, t in found.items()}
    )
    return verdicts, max(choices, key=choices.count)


def cell(verdicts: np.ndarray) -> str:
    return "{:.2f} / {:.2f} / {:.3f}".format(*figures(verdicts))


def header(*cells: str) -> None:
    print()
    row(*cells)
    row(*["---"] * len(cells))


def by_method(systems: Mapping[str, Trials], gold: Sequence[GoldName]) -> None:
    people, places = ([name for name in gold if name.type == kind] for kind in ("PER", "LOC"))
    halves, of_people = groups(people, {}), {name: validated(systems[name], people) for name in PAPER_BY_METHOD}
    header("Method", "Choice", "People (table 3)", "Paper", "p", "Frequent (table 4)", "Paper", "Rare", "Paper")
    for name, (verdicts, choice) in of_people.items():
        frequent, rare = (figures(verdicts[halves[half]]).f1 for half in ("frequent half", "rare half"))
        paper, p_value = PAPER_BY_METHOD[name], paired_p_value(verdicts, of_people["E+EC+R+RC"][0])
        row(name, choice, cell(verdicts), paper[0], p_value, frequent, paper[1], rare, paper[2])
    header("Method", "Places (table 8)", "Paper")
    for name, (_, choice) in of_people.items():
        row(name, cell(judged(systems[name][choice].accepted, places, "exact")), PAPER_BY_METHOD[name][3])


def by_gamma(found: Trials, people: Sequence[GoldName]) -> None:
    header(
        "γ", "MRR (table 5)", "Paper", "Soft (table 6)", "Paper", "Hard (table 7)", "Paper", "Fuzzy (table 9)", "Paper"
    )
    for tenths, paper in enumerate(PAPER_BY_GAMMA, 1):
        own = {choice: trial for choice, trial in found.items() if choice.relation_weight == tenths / 10}
        hard, choice = validated(own, people)
        soft, fuzzy = validated(own, people, soft=True)[0], validated(own, people, "fuzzy")[0]
        mrr = rank_figures(own[choice].ranked, people, "exact")["mrr"]
        row(f"{tenths / 10:g}", mrr, paper[0], cell(soft), paper[1], cell(hard), paper[2], cell(fuzzy), paper[3])


def by_threshold(found: Trials, gold: Sequence[GoldName]) -> None:
    thresholds = sorted({choice.threshold or 0 for choice in found})
    header("F1 at θ =", *(f"{threshold:g}" for threshold in thresholds))
    for gamma in (0, 0.3, 0.7, 1):
        lexicons = (found[Choice(threshold, gamma)].accepted for threshold in thresholds)
        row(f"γ = {gamma:g}", *(figures(judged(lexicon, gold, "exact")).f1 for lexicon in lexicons))


def unreinforced(run: Run) -> Trials:
    """Match R⁰ itself, at each θ."""
    graphs = entity_graphs(run)
    initial = collect(initial_similarity(run, graphs, "E×EC").value)

    def rows(chosen: np.ndarray) -> pa.Table:
        return labelled(initial.take(chosen), graphs.source.names, graphs.target.names)

    ranked = rows(leading(initial, run.settings.holistic.top_k))
    matched = {Choice(step / 100): rows(hard_decisions(initial, step / 100)) for step in range(15, 50)}
    return {choice: Trial(accepted, accepted, ranked) for choice, accepted in matched.items()}


def on_all_types(systems: Mapping[str, Trials], gold: Sequence[GoldName]) -> None:
    held_out = {name: validated(found, gold) for name, found in systems.items()}
    header("Method", "Choice", "All types", "p", "MRR")
    for name, (verdicts, choice) in held_out.items():
        mrr = rank_figures(systems[name][choice].ranked, gold, "exact")["mrr"]
        row(name, choice, cell(verdicts), paired_p_value(verdicts, held_out["E+EC+R+RC"][0]), mrr)


def main() -> None:
    options = arguments(__doc__).parse_args()
    with session(options) as (spark, scratch):
        folder, settings = options.data / "news2022", {"blind": True, "workspace": str(scratch)}
        run, as_in_paper = (
            start_run(spark, folder / "en", folder / "zh", str(scratch), load_settings(settings, assignments=changes))
            for changes in ([], ["holistic.sense_weights=paper"])
        )
        gold, graphs = read_gold(folder / "gold.tsv", run.source.language, run.target.language), entity_graphs(run)
        systems = {name: trials(run, graphs, name.lower(), gold) for name in BASELINES}
        systems |= {"E+EC, the paper's sense weights": unreinforced(as_in_paper), "E+EC": unreinforced(run)}
        holistic = trials(run, graphs, "holistic", gold)
    systems["E+EC+R"] = {choice: trial for choice, trial in holistic.items() if not choice.relation_weight}
    systems["E+EC+R+RC"] = {choice: trial for choice, trial in holistic.items() if choice.relation_weight}
    people = [name for name in gold if name.type == "PER"]
    on_all_types(systems, gold)
    by_threshold(holistic, gold)
    by_method(systems, gold)
    by_gamma(systems["E+EC+R+RC"], people)
    first_mrr = rank_figures(next(iter(systems["E+EC"].values())).ranked, people, "exact")["mrr"]
    print(f"\nMRR of R⁰ on people: {first_mrr:.3f} (paper: {PAPER_FIRST_MRR})")


if __name__ == "__main__":
    main()
