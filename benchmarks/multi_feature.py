"""Rebuild the tables of docs/papers/multi-feature.md: python -m benchmarks.multi_feature."""

from dataclasses import dataclass

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from benchmarks.paper_scores import arguments, row, session
from crossnym.api import start_run
from crossnym.corpus.resources import dictionary
from crossnym.corpus.run import Run
from crossnym.engine.frames import collect
from crossnym.engine.lazy import derive
from crossnym.evaluation.cross_validation import FOLDS, folds
from crossnym.evaluation.metrics import is_required, is_right, source_key
from crossnym.kernels.ragged import Ragged
from crossnym.methods.multi_feature import method
from crossnym.methods.multi_feature.model import NameFeatures, entry_words, simple_words, translation_probabilities
from crossnym.methods.multi_feature.stages import feature_scores, normalised
from crossnym.models import log_linear
from crossnym.models.dictionary import Dictionary
from crossnym.readers.word_lists import GoldName, read_gold
from crossnym.settings.loading import load_settings

FEATURE_SETS = {"transliteration": [0], "+ context": [0, 3], "+ length": [0, 2, 3], "+ translation": [0, 1, 2, 3]}
PAPER_M = 10_000
EVERY_TARGET = 10**6


@dataclass
class TestSet:
    """The gold names of one type that have a translation, each paired with every candidate."""

    kind: str
    pairs: pa.Table
    right: np.ndarray

    def __post_init__(self) -> None:
        self.sources, self.groups = np.unique(self.pairs["source"].to_numpy(), return_inverse=True)
        self.prior = np.array(method.PRIOR_WEIGHTS[self.kind], float)

    def cross_validated(self, columns: list[int]) -> np.ndarray:
        values, fold_of = method.feature_values(self.pairs)[:, columns], folds(len(self.sources))[self.groups]
        scores = np.zeros(len(values))
        for held in (fold_of == fold for fold in range(FOLDS)):
            weights = log_linear.fitted(values[~held], self.groups[~held], self.right[~held], self.prior[columns])
            scores[held] = values[held] @ normalised(weights)
        return scores

    def figures(self, scores: np.ndarray, top_m: int = PAPER_M) -> tuple[float, float, float]:
        columns = {"source": self.pairs["source"], "target": self.pairs["target"], "score": scores}
        chosen = self.right[method.selected(pa.table(columns | {"type": np.zeros(len(scores))}), top_m, 1)]
        found, given, asked = chosen.sum(), len(chosen), len(self.sources)
        return found / given, found / asked, 2 * found / (given + asked)


def summed_translations(pairs: pa.Table, features: NameFeatures, words: Dictionary) -> np.ndarray:
    """Return the earlier score that the paper compares with: p(target word | source word), summed over all pairs."""
    sides = features.source, features.target
    parallel = entry_words(words.entries, *sides, (words.source, words.target), simple_words(words))
    table = translation_probabilities([pair[::-1] for pair in parallel], features.translations.shape)
    left, right = (Ragged.of(pa.array(side.words)).counts(len(side.vocabulary)) for side in sides)
    return (left[pairs["source"].to_numpy()] @ table).multiply(right[pairs["target"].to_numpy()]).sum(axis=1)


def tables(run: Run, sides: method.Sides, gold: list[GoldName]) -> None:
    required = {source_key(n.source): n for n in gold if is_required(n, "exact")}
    sources, targets = (table.value["name"].to_pylist() for table in sides.names)
    by_count = np.argsort(sides.names[0].value["count"].to_numpy(), kind="stable").tolist()
    nodes = set(sides.comparison.value.source.ids.tolist())
    commonest = {source_key(sources[at]): at for at in by_count if at in nodes}
    tested = {commonest[key]: name for key, name in required.items() if key in commonest}
    features = derive(method.name_features, *sides.names, sides.letter_costs, dictionary(run))
    comparison = derive(method.narrowed, sides.comparison, sorted(tested))
    pairs = collect(run.stage(feature_scores, comparison, features, method.PRIOR_WEIGHTS, EVERY_TARGET).value)
    for kind in ("PER", "LOC", "ORG"):
        own = pairs.filter(pc.field("source").isin([at for at, name in tested.items() if name.type == kind]))
        ids = zip(own["source"].to_pylist(), own["target"].to_pylist(), strict=True)
        test = TestSet(kind, own, np.array([is_right(tested[a], targets[b], "exact") for a, b in ids]))
        listed, reachable = sum(name.type == kind for name in required.values()), len(set(test.groups[test.right]))
        print(f"{kind}: {len(test.sources)} of {listed} names found; {reachable} have a right candidate of their type")
        if kind == "ORG":
            row("table 2", "summed", *test.figures(summed_translations(own, features.value, dictionary(run).value)))
            row("table 2", "edit distance", *test.figures(own["translation"].to_numpy()))
        for label, columns in FEATURE_SETS.items():
            scores = test.cross_validated(columns)
            row("table 3", label, *test.figures(scores))
        row("table 3", "all, unfitted", *test.figures(method.feature_values(own) @ test.prior))
        for top_m in (100, 1000, 5000, PAPER_M):
            row("table 4", top_m, *test.figures(scores, top_m))


def main() -> None:
    parser = arguments(__doc__)
    parser.add_argument("--workspace", help="a workspace that already holds the corpora")
    options = parser.parse_args()
    with session(options) as (spark, scratch):
        news, sides = options.data / "news2022", None
        for blind in (False, True):
            print("Without the dictionary's names" if blind else "With the dictionary's names")
            settings = load_settings({"method": "multi-feature", "blind": blind, "workspace": options.workspace})
            run = start_run(spark, news / "en", news / "zh", str(scratch), settings)
            sides = sides or method.both_sides(run)
            tables(run, sides, read_gold(news / "gold.tsv", run.source.language, run.target.language))


if __name__ == "__main__":
    main()
