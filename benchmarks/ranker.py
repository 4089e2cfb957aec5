"""Fit the ranker of `fused` on ranker-labels/, and print how it does on the gold lists.

The labels are model-labelled answers for frequent and rare names, of which none is a gold name of its language. Each
corpus is also judged with its own candidates left out of the fit. With --write the weights replace the shipped ones.
Each run starts from those, as they decide what is fed back and searched for.

Chinese has three corpora, and two variants of the ranker. With --other-languages the third variant is fitted, across
one corpus for each of five languages. A new fit of that changes about one row in thirteen. After a change to one
language's labels, --only moves the shipped weights toward those instead, which leaves the others nearly as they are.
"""

import copy
import csv
import zlib
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np
import pyarrow as pa
from pyspark.sql import SparkSession

from benchmarks.paper_scores import arguments, row, session
from benchmarks.quality import GOLD_LISTS, OTHER_LANGUAGES, GoldList, corpus_paths, gold_list
from crossnym.api import start_run
from crossnym.evaluation.examples import examples_of, labeller
from crossnym.evaluation.metrics import figures, judged, source_key
from crossnym.methods.fused.entities import matching
from crossnym.methods.fused.entities.rows import concluded, usual_first, with_dots
from crossnym.methods.fused.entities.synonyms import with_usual_renderings
from crossnym.methods.fused.ranker.judge import Judged, Reviewed, judge, judged_alone
from crossnym.methods.fused.ranker.rankers import BLIND, LEARNING, SEEING, SHIPPED, Ranker, Rankers
from crossnym.methods.fused.ranker.training import Examples, fitted_name_weights, fitted_ranker, fitted_type_weights
from crossnym.methods.fused.result import THRESHOLD
from crossnym.methods.fused.signals import SIGNALS
from crossnym.readers.word_lists import GoldName
from crossnym.settings.loading import load_settings

LABELS = Path(__file__).with_name("ranker-labels")
Runs = dict[tuple[str, str], Examples]
"""By corpus and language."""
_CANDIDATES = 20
"""More than a run keeps, so that a fit also sees the pairs that the one before it had ranked too low."""
_UNSEEN_IF_BLIND = ["dictionary", "brackets"]


def labels(language: str) -> list[GoldName]:
    def forms(cell: str) -> tuple[str, ...]:
        return tuple(filter(None, cell.split("|")))

    with (LABELS / f"{language}.tsv").open(encoding="utf-8", newline="") as file:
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


def fitted(runs: Sequence[Examples], are_tagged: bool) -> tuple[Ranker, Rankers]:
    """The weights for types and names are for sides that have a tagger, and so are fitted on Chinese alone."""
    rankers = Rankers.load()
    if are_tagged:
        rankers = replace(rankers, types=fitted_type_weights(runs, {}), names=fitted_name_weights(runs, {}))
    return fitted_ranker(runs), rankers


def f1s(data: Path, lists: Sequence[GoldList], runs: Runs, ranker: Ranker, rankers: Rankers) -> list[float]:
    lexicons = {key: lexicon(run, judged_again(run, ranker, rankers), rankers) for key, run in runs.items()}
    mined = [(own, lexicons[key]) for own in lists if (key := (own.corpus, own.language)) in runs]
    return [figures(judged(rows, gold_list(data, own), "exact")).f1 for own, rows in mined]


def report(data: Path, lists: Sequence[GoldList], runs: Runs) -> tuple[Ranker, Rankers]:
    def show(title: str, found: list[float]) -> None:
        row(title, *found, float(np.mean(found)))

    every, are_tagged = list(runs.values()), lists == GOLD_LISTS
    ranker, rankers = fitted(every, are_tagged)
    row("Exact F1", *lists, "Mean")
    show("Fitted on all corpora", f1s(data, lists, runs, ranker, rankers))
    others = ((key, fitted([run for run in every if run is not runs[key]], are_tagged)) for key in runs)
    show("Its own corpus left out", [f1 for key, own in others for f1 in f1s(data, lists, {key: runs[key]}, *own)])
    return ranker, rankers


def moved_toward(language: str, runs: Runs, start: Ranker) -> Ranker:
    """Learn from one language's labels. The other languages' pairs count as unlabelled, and so keep their scores."""
    taught = [_with_labels(run, np.full(len(run.rows), own == language)) for (_, own), run in runs.items()]
    return fitted_ranker(taught, start)


def ablation(data: Path, lists: Sequence[GoldList], runs: Runs, signals: Sequence[str], fits: int) -> None:
    """Fit on three labelled names in four. The fourth show smaller differences than the gold lists can."""
    rankers = Rankers.load()

    def measured(quarter: int, without: Sequence[str]) -> tuple[float, np.ndarray]:
        taught, tested = ([_with_names(run, quarter, kept) for run in runs.values()] for kept in (False, True))
        ranker = fitted_ranker(taught, without=without)
        losses = np.concatenate([_losses(run, ranker, rankers) for run in tested])
        return float(np.mean(f1s(data, lists, runs, ranker, rankers))), losses

    def of_all_fits(*without: str) -> tuple[tuple[float, ...], np.ndarray]:
        scores, losses = zip(*(measured(quarter, without) for quarter in range(fits)), strict=True)
        return scores, np.concatenate(losses)

    scores, whole = of_all_fits()
    row("Signals", *["Mean F1"] * fits, "Rise in log loss", "Its standard error")
    row("All", *scores, "", "")
    for signal in signals:
        scores, losses = of_all_fits(signal)
        rise = (losses - whole) / whole.mean()
        row(f"Without {signal}", *scores, f"{rise.mean():.1%}", f"{rise.std() / len(rise) ** 0.5:.1%}")


def _with_names(run: Examples, quarter: int, is_kept: bool) -> Examples:
    """Keep or drop a quarter of the labels. They are parted by last words, so a surname goes with its bearers."""
    last_words = run.pairs.source.last_parts.take(run.pairs.sources[run.rows])
    kept = np.array([zlib.crc32(word.encode()) % 4 == quarter for word in last_words]) == is_kept
    return _with_labels(run, kept)


def _with_labels(run: Examples, kept: np.ndarray) -> Examples:
    part = copy.copy(run)
    part.rows, part.same, part.whole, part.has_extent = (
        own[kept] for own in (run.rows, run.same, run.whole, run.has_extent)
    )
    return part


def _losses(run: Examples, ranker: Ranker, rankers: Rankers) -> np.ndarray:
    """Return each labelled source's log loss on whether its candidates name the same entity."""
    odds = judged_again(run, ranker, rankers).shares.sum(axis=1)[run.rows]
    return np.bincount(
        np.unique(run.pairs.sources[run.rows], return_inverse=True)[1], np.logaddexp(0, odds * (1 - 2 * run.same))
    )


def examples(spark: SparkSession, data: Path, scratch: Path, own: GoldList) -> Examples:
    known, lists = (
        labels(own.language),
        (one for one in (*GOLD_LISTS, *OTHER_LANGUAGES) if one.language == own.language),
    )
    gold = {source_key(name.source) for one in lists for name in gold_list(data, one)}
    if shared := gold.intersection(source_key(name.source) for name in known):
        raise SystemExit(f"{LABELS} holds gold names: {sorted(shared)}")
    out, settings = (
        scratch / f"{own.corpus}-{own.language}",
        load_settings({"languages": f"en-{own.language}", "fused": {"candidates": _CANDIDATES}}),
    )
    run = start_run(spark, *corpus_paths(data, own.corpus, own.language), str(out), settings)
    return examples_of(run, labeller(known))[1]


def main() -> None:
    parser = arguments(__doc__)
    parser.add_argument("--write", action="store_true")
    parser.add_argument("--ablate", nargs="*", choices=SIGNALS, help="also fit without each signal, or each of these")
    parser.add_argument("--fits", type=int, choices=range(1, 5), default=1, help="for each, on other labels")
    parser.add_argument("--other-languages", action="store_true", help="fit these instead of Chinese")
    parser.add_argument("--only", choices=[own.language for own in OTHER_LANGUAGES], help="with --other-languages")
    options = parser.parse_args()
    if options.only and not options.other_languages:
        parser.error("--only needs --other-languages")
    lists = OTHER_LANGUAGES if options.other_languages else GOLD_LISTS
    with session(options) as (spark, scratch):
        corpora = {(own.corpus, own.language): own for own in lists}
        runs = {key: examples(spark, options.data, scratch, own) for key, own in corpora.items()}
    ranker, rankers = report(options.data, lists, runs)
    if options.only:
        ranker = moved_toward(options.only, runs, rankers.variants[LEARNING])
        found = f1s(options.data, lists, runs, ranker, rankers)
        row(f"Moved toward {options.only}", *found, float(np.mean(found)))
    if options.ablate is not None:
        ablation(options.data, lists, runs, options.ablate or [own for own in SIGNALS if own != "prior"], options.fits)
    if options.write:
        # The blind variant is fitted on the same candidates, without the signals that it lacks.
        variants = (
            {LEARNING: ranker}
            if options.other_languages
            else {SEEING: ranker, BLIND: fitted_ranker(list(runs.values()), without=_UNSEEN_IF_BLIND)}
        )
        SHIPPED.write_text(replace(rankers, variants={**rankers.variants, **variants}).to_json(), encoding="utf-8")


if __name__ == "__main__":
    main()
