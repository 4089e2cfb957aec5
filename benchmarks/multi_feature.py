"""Rebuild the tables of docs/papers/multi-feature.md: python -m benchmarks.multi_feature."""

from dataclasses import dataclass

import numpy as np
import pyarrow as pa

from benchmarks.paper_scores import arguments, row, session
from crossnym.api import start_run
from crossnym.corpus.resources import dictionary
from crossnym.corpus.stages.initial import PAIRS, Block, Comparison
from crossnym.engine.frames import Columns, collect
from crossnym.evaluation.cross_validation import FOLDS, folds
from crossnym.evaluation.metrics import is_required, is_right, source_key
from crossnym.kernels.topk import top_of_dense
from crossnym.methods.multi_feature import method
from crossnym.methods.multi_feature.model.scores import NameFeatures
from crossnym.methods.multi_feature.model.words import Glossary, ragged, translation_probabilities
from crossnym.methods.multi_feature.stages import normalised
from crossnym.models import log_linear
from crossnym.models.dictionary import Dictionary
from crossnym.readers.word_lists import GoldName, read_gold
from crossnym.settings.loading import load_settings

FEATURE_SETS = {"transliteration": [0], "+ context": [0, 3], "+ length": [0, 2, 3], "+ translation": [0, 1, 2, 3]}
PAPER_M = 10_000


@dataclass
class TestSet:
    """The gold names of one type that have a translation, as rows, with every target name as a column."""

    values: np.ndarray
    """By feature, row and column."""
    right: np.ndarray
    prior: np.ndarray

    def cross_validated(self, features: list[int]) -> np.ndarray:
        """Fit as a run does, on each name's best candidates by the unfitted μ."""
        values, prior, fold_of = self.values[features], self.prior[features], folds(len(self.right))
        rows, columns, _ = top_of_dense(np.tensordot(prior, values, 1), method.KEPT)
        scores = np.zeros(self.right.shape)
        for fold in range(FOLDS):
            own, others = rows[fold_of[rows] != fold], columns[fold_of[rows] != fold]
            weights = log_linear.fitted(values[:, own, others].T, own, self.right[own, others], prior)
            scores[fold_of == fold] = np.tensordot(normalised(weights), values[:, fold_of == fold], 1)
        return scores

    def figures(self, scores: np.ndarray, top_m: int = PAPER_M) -> tuple[float, float, float]:
        rows, columns = np.nonzero(scores >= np.partition(scores, -top_m, axis=None)[-top_m])
        pairs = {"source": rows, "target": columns, "score": scores[rows, columns], "type": np.zeros(len(rows))}
        chosen = self.right[rows, columns][method.selected(pa.table(pairs), top_m, 1)]
        found, given, asked = chosen.sum(), len(chosen), len(self.right)
        return found / given, found / asked, 2 * found / (given + asked)


def summed_translations(
    features: NameFeatures, words: Dictionary, sources: np.ndarray, targets: np.ndarray
) -> np.ndarray:
    """Return the earlier score that the paper compares with: p(target word | source word), summed over all pairs."""
    parallel, shape = [(s.parts, t.parts) for s, t in Glossary.of(words).entries], features.translations.shape
    left, right = ragged(features.source.parts).counts(shape[0]), ragged(features.target.parts).counts(shape[1])
    return (left[sources] @ translation_probabilities(parallel, shape) @ right[targets].T).toarray()


def tested_names(sides: method.Sides, gold: list[GoldName]) -> dict[int, GoldName]:
    """Return the required gold names that were found often enough, each under the id of its commonest spelling."""
    names, nodes = sides.names[0].value, sides.comparison.value.source.ids
    by_count = nodes[np.argsort(names["count"].to_numpy()[nodes], kind="stable")].tolist()
    commonest = {source_key(names["name"][at].as_py()): at for at in by_count}
    required = {source_key(name.source): name for name in gold if is_required(name, "exact")}
    return dict(sorted((commonest[key], name) for key, name in required.items() if key in commonest))


def contexts(comparison: Comparison) -> np.ndarray:
    def cells(block: Block) -> Columns:
        rows, columns = np.nonzero(block.ec)
        return {"source": block.sources[rows], "target": block.targets[columns], "score": block.ec[rows, columns]}

    pairs, sides = collect(comparison.map_blocks(cells, PAIRS)), (comparison.source.ids, comparison.target.ids)
    found = np.zeros([len(ids) for ids in sides])
    found[tuple(np.searchsorted(ids, pairs[at].to_numpy()) for at, ids in enumerate(sides))] = pairs["score"]
    return found


def tables(words: Dictionary, sides: method.Sides, tested: dict[int, GoldName], context: np.ndarray) -> None:
    names, targets = [table.value for table in sides.names], sides.comparison.value.target.ids
    features = method.name_features(names[0], names[1], sides.letter_costs.value, words)
    spellings = names[1]["name"].take(targets).to_pylist()
    for kind in ("PER", "LOC", "ORG"):
        rows = np.flatnonzero([name.type == kind for name in tested.values()])
        sources = np.array(list(tested))[rows]
        right = np.array([_right_ones(tested[source], spellings) for source in sources])
        test = TestSet(
            features.scores(sources, targets, context[rows]), right, np.array(method.PRIOR_WEIGHTS[kind], float)
        )
        print(f"{kind}: {len(sources)} names, of which {right.any(axis=1).sum()} have a right candidate")
        if kind == "ORG":
            row("table 2", "summed", *test.figures(summed_translations(features, words, sources, targets)))
            row("table 2", "edit distance", *test.figures(test.values[1]))
        for label, columns in FEATURE_SETS.items():
            scores = test.cross_validated(columns)
            row("table 3", label, *test.figures(scores))
        row("table 3", "all, unfitted", *test.figures(np.tensordot(test.prior, test.values, 1)))
        for top_m in (100, 1000, 5000, PAPER_M):
            row("table 4", top_m, *test.figures(scores, top_m))


def _right_ones(name: GoldName, spellings: list[str]) -> list[bool]:
    openings = {form[:1].casefold() for form in name.full}  # spares nearly all of five million slow comparisons
    return [spelling[0].casefold() in openings and is_right(name, spelling, "exact") for spelling in spellings]


def main() -> None:
    parser = arguments(__doc__)
    parser.add_argument("--workspace", help="a workspace that already holds the corpora")
    options = parser.parse_args()
    with session(options) as (spark, scratch):
        news, common = options.data / "news2022", {"method": "multi-feature", "workspace": options.workspace}
        run, blind = (
            start_run(spark, news / "en", news / "zh", str(scratch), load_settings(common, {"blind": blind}))
            for blind in (False, True)
        )
        sides = method.both_sides(run)
        tested = tested_names(sides, read_gold(news / "gold.tsv", run.source.language, run.target.language))
        context = contexts(method.narrowed(sides.comparison.value, list(tested)))
        for heading, own in (("With the dictionary's names", run), ("Without the dictionary's names", blind)):
            print(heading)
            tables(dictionary(own).value, sides, tested, context)


if __name__ == "__main__":
    main()
