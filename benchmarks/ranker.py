"""Fit the ranker of `fused` on ranker-labels.tsv, and print what each signal is worth on the gold list.

The labels are model-labelled answers for 2,138 names of news2022, frequent and rare, of which none is a gold name.
With --write the weights replace the shipped ones. Each run starts from those, as they decide what is fed back.
"""

import csv
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np
import pyarrow as pa

from benchmarks.paper_scores import arguments, row, session
from crossnym.api import start_run
from crossnym.engine.frames import collect
from crossnym.engine.lazy import Lazy
from crossnym.evaluation.metrics import MODES, figures, is_right, judged, source_key
from crossnym.methods.fused.gather import Fusion, gather
from crossnym.methods.fused.model import pairing
from crossnym.methods.fused.model.judgement import Reviewed, judge, judged_alone
from crossnym.methods.fused.model.ranker import Ranker, Weights, fitted, load_rankers, log_odds, save_rankers, variant
from crossnym.methods.fused.model.signals import MEASURES, SIGNALS, pair_features
from crossnym.methods.fused.model.signals.base import Features, Measured
from crossnym.methods.fused.model.signals.rivals import rival_features
from crossnym.methods.fused.rounds import Round, first_round, next_round
from crossnym.methods.fused.rows import THRESHOLD
from crossnym.readers.word_lists import GoldName, read_gold
from crossnym.settings.loading import load_settings

LABELS = Path(__file__).with_name("ranker-labels.tsv")
_STIFFNESS = 0.5


def labels() -> dict[str, GoldName]:
    with LABELS.open(encoding="utf-8", newline="") as file:
        rows = list(csv.DictReader(file, delimiter="\t", quoting=csv.QUOTE_NONE))
    forms = [
        (r["source"], *(tuple(filter(None, r[column].split("|"))) for column in ("full", "partial"))) for r in rows
    ]
    return {name: GoldName(name, "", None, full, 0, partial, 0) for name, full, partial in forms}


class Candidates:
    """One round's candidates with their features, on which rankers are fitted and tried without Spark."""

    def __init__(self, fusion: Fusion, measured: Round) -> None:
        self.source, self.target = fusion.source.inventory.value, fusion.target.inventory.value
        self.table = collect(measured.measures.value).sort_by([("source", "ascending"), ("target", "ascending")])
        self.ids = self.table["source"].to_numpy(), self.table["target"].to_numpy()
        self.own = pair_features(
            Measured(self.source, self.target, *self.ids, {n: self.table[n].to_numpy() for n in MEASURES})
        )
        known = labels()
        self.labelled = np.flatnonzero(np.array([name in known for name in self.source.names])[self.ids[0]])
        pairs = [
            (known[self.source.names[i]], self.target.names[j]) for i, j in np.column_stack(self.ids)[self.labelled]
        ]
        self.full, self.same = (np.array([is_right(*pair, mode) for pair in pairs]) for mode in MODES)

    def fit(self, without: Sequence[str] = ()) -> Ranker:
        def weights(features: Features, rows: np.ndarray, answers: np.ndarray) -> Weights:
            used = {n: v[rows] for n, v in features.items() if n.partition(".")[0] not in without and v[rows].any()}
            return fitted(used, answers, dict.fromkeys(used, 0.0), _STIFFNESS)

        alone = weights(self.own, self.labelled, self.same)
        rivals = rival_features(self.source, self.target, *self.ids, log_odds(alone, self.own))
        whole = weights(self.own, self.labelled[self.same], self.full[self.same])
        return Ranker(alone, weights(self.own | rivals, self.labelled, self.same), whole)

    def f1(self, ranker: Ranker, gold: Sequence[GoldName]) -> str:
        columns = {name: self.table[name] for name in ("source", "target", "supporters")} | judged_alone(
            ranker, self.own
        )
        nothing = np.empty(0, np.int64)
        found = judge(pa.table(columns), self.source, self.target, ranker, Reviewed(nothing, nothing))
        pairs = found.pairs._replace(scores=pairing.commonest_first(found.pairs, self.target))
        sources, targets, scores, full = (column[found.allowed] for column in pairs)
        rows = pairing.accepted(sources, scores, full, THRESHOLD)
        names = self.source.table["name"].take(sources[rows]), self.target.table["name"].take(targets[rows])
        extents = np.where(full[rows], "full", "partial")
        lexicon = pa.table([*names, scores[rows], extents], names=["source", "target", "score", "extent"])
        return " / ".join(f"{figures(judged(lexicon, gold, mode)).f1:.3f}" for mode in MODES)


def main() -> None:
    parser = arguments(__doc__)
    parser.add_argument("--write", action="store_true")
    options, rankers, columns = parser.parse_args(), load_rankers(), {}
    with session(options) as (spark, scratch):
        for blind in (False, True):
            folder, settings = options.data / "news2022", load_settings({"blind": blind, "workspace": str(scratch)})
            run = start_run(spark, folder / "en", folder / "zh", str(scratch), settings)
            gold, fusion = read_gold(folder / "gold.tsv", run.source.language, run.target.language), gather(run)
            if shared := set(map(source_key, labels())) & {source_key(name.source) for name in gold}:
                raise SystemExit(f"{LABELS} holds gold names: {sorted(shared)}")
            first = first_round(run, fusion)
            undated = replace(fusion, days=Lazy("undated", lambda: np.empty(0, np.int32)))
            once, last, dateless = (
                Candidates(fusion, r) for r in (first, *(next_round(run, f, first) for f in (fusion, undated)))
            )
            rankers |= {variant(blind, True): last.fit(), variant(blind, False): dateless.fit(["timing"])}
            columns[blind] = {
                "All signals": last.f1(rankers[variant(blind, True)], gold),
                **{f"Without {signal}": last.f1(last.fit([signal]), gold) for signal in list(SIGNALS)[1:]},
                "Without feedback": once.f1(once.fit(), gold),
                "Without dates": dateless.f1(rankers[variant(blind, False)], gold),
            }
    row("Exact / entity F1", "Default", "Blind")
    row("---", "---", "---")
    for name in columns[False]:
        row(name, columns[False][name], columns[True][name])
    if options.write:
        save_rankers(rankers)


if __name__ == "__main__":
    main()
