"""Fit the ranker of `fused` on ranker-labels.tsv, and print how it does on the gold lists.

The labels are model-labelled answers for names of three corpora, frequent and rare, of which none is a gold name. Each
corpus is also judged with its own candidates left out of the fit. With --write the weights replace the shipped ones.
Each run starts from those, as they decide what is fed back and searched for.
"""

import csv
from collections.abc import Sequence
from pathlib import Path

import numpy as np
import pyarrow as pa

from benchmarks.paper_scores import arguments, row, session
from benchmarks.quality import GOLD_LISTS, corpus_paths, gold_list
from crossnym.api import start_run
from crossnym.evaluation.examples import examples_of, labeller
from crossnym.evaluation.metrics import figures, judged, source_key
from crossnym.methods.fused.entities import matching
from crossnym.methods.fused.entities.rows import concluded, usual_first, with_dots
from crossnym.methods.fused.entities.synonyms import with_usual_renderings
from crossnym.methods.fused.ranker.judge import Judged, Reviewed, judge, judged_alone
from crossnym.methods.fused.ranker.rankers import SHIPPED, Ranker, Rankers, variant
from crossnym.methods.fused.ranker.training import Examples, fitted_name_weights, fitted_ranker, fitted_type_weights
from crossnym.methods.fused.result import THRESHOLD
from crossnym.methods.fused.signals import SIGNALS
from crossnym.readers.word_lists import GoldName
from crossnym.settings.loading import load_settings

LABELS = Path(__file__).with_name("ranker-labels.tsv")
CORPORA = ("news2022", "news2018", "security2024")
_UNSEEN_IF_BLIND = ["dictionary", "brackets"]


def labels() -> list[GoldName]:
    def forms(cell: str) -> tuple[str, ...]:
        return tuple(filter(None, cell.split("|")))

    with LABELS.open(encoding="utf-8", newline="") as file:
        rows = list(csv.DictReader(file, delimiter="\t", quoting=csv.QUOTE_NONE))
    return [GoldName(r["source"], r["type"], None, forms(r["full"]), 0, forms(r["partial"]), 0) for r in rows]


def judged_again(run: Examples, ranker: Ranker, rankers: Rankers) -> Judged:
    """Judge the last round's candidates without Spark."""
    pairs, nobody = run.pairs, Reviewed(np.empty(0, np.int64), np.empty(0, np.int64))
    columns = {"source": pairs.sources, "target": pairs.targets, "dictionary": pairs["dictionary"]}
    candidates = pa.table(columns | judged_alone(ranker, run.features))
    return judge(candidates, run.support, pairs.source, pairs.target, ranker, rankers.names, nobody)


def lexicon(run: Examples, found: Judged, rankers: Rankers) -> pa.Table:
    """Choose the rows as a run would, but leave entities aside."""
    pairs = run.pairs
    found = usual_first(found, pairs.source, pairs.target)
    rows, _ = concluded(found, pairs.source, pairs.target, rankers.types, (lambda *_: 1.0, lambda *_: 1.0))
    rows = with_usual_renderings(rows, pairs.source, pairs.target)
    table = pa.table(rows.where(rows.allowed)._asdict())
    targets = with_dots(pairs.source.table, pairs.target.table, table, pairs.target.language)
    kept = table.take(matching.accepted(*(table[name].to_numpy() for name in ("source", "score", "full")), THRESHOLD))
    names = pairs.source.table["name"].take(kept["source"]), targets["name"].take(kept["target"])
    extents = np.where(kept["full"], "full", "partial")
    return pa.table([*names, kept["score"], extents], names=["source", "target", "score", "extent"])


def fitted(runs: Sequence[Examples]) -> tuple[Ranker, Rankers]:
    return fitted_ranker(runs), Rankers({}, fitted_type_weights(runs, {}), fitted_name_weights(runs, {}))


def f1s(data: Path, runs: dict[str, Examples], ranker: Ranker, rankers: Rankers) -> list[float]:
    lexicons = {corpus: lexicon(run, judged_again(run, ranker, rankers), rankers) for corpus, run in runs.items()}
    lists = (own for own in GOLD_LISTS if own.corpus in runs)
    return [figures(judged(lexicons[own.corpus], gold_list(data, own), "exact")).f1 for own in lists]


def report(data: Path, runs: dict[str, Examples], ablate: bool) -> tuple[Ranker, Rankers]:
    def show(title: str, found: list[float]) -> None:
        row(title, *found, float(np.mean(found)))

    every = list(runs.values())
    ranker, rankers = fitted(every)
    row("Exact F1", *GOLD_LISTS, "Mean")
    show("Fitted on all corpora", f1s(data, runs, ranker, rankers))
    others = ((corpus, fitted([run for run in every if run is not runs[corpus]])) for corpus in runs)
    show("Its own corpus left out", [f1 for corpus, own in others for f1 in f1s(data, {corpus: runs[corpus]}, *own)])
    for signal in (name for name in SIGNALS if ablate and name != "prior"):
        show(f"Without {signal}", f1s(data, runs, fitted_ranker(every, without=[signal]), rankers))
    return ranker, rankers


def every_variant(runs: Sequence[Examples], ranker: Ranker, rankers: Rankers) -> Rankers:
    """Fit the other variants on the same candidates, without the signals that they lack."""
    variants = {variant(blind=False): ranker, variant(blind=True): fitted_ranker(runs, without=_UNSEEN_IF_BLIND)}
    return Rankers(variants, rankers.types, rankers.names)


def main() -> None:
    parser = arguments(__doc__)
    parser.add_argument("--write", action="store_true")
    parser.add_argument("--ablate", action="store_true", help="also fit without each signal")
    options, known, runs = parser.parse_args(), labels(), {}
    with session(options) as (spark, scratch):
        gold = {source_key(name.source) for own in GOLD_LISTS for name in gold_list(options.data, own)}
        if shared := gold.intersection(source_key(name.source) for name in known):
            raise SystemExit(f"{LABELS} holds gold names: {sorted(shared)}")
        for corpus in CORPORA:
            run = start_run(spark, *corpus_paths(options.data, corpus), str(scratch / corpus), load_settings({}))
            runs[corpus] = examples_of(run, labeller(known))[1]
    ranker, rankers = report(options.data, runs, options.ablate)
    if options.write:
        SHIPPED.write_text(every_variant(list(runs.values()), ranker, rankers).to_json(), encoding="utf-8")


if __name__ == "__main__":
    main()
