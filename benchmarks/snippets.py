"""Rebuild the tables of docs/papers/snippets.md: python -m benchmarks.snippets [generator] [mining]."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np
import pyarrow as pa
from pyspark.sql import SparkSession
from rapidfuzz.distance import Levenshtein

from benchmarks.paper_scores import arguments, row, session
from crossnym.api import start_run
from crossnym.corpus.reading import texts
from crossnym.evaluation.cross_validation import FOLDS, folds
from crossnym.evaluation.metrics import is_required, is_right
from crossnym.kernels.topk import ranks_within
from crossnym.languages import language
from crossnym.methods.snippets import method as snippets
from crossnym.methods.snippets.model.generator import Generator, pinyin
from crossnym.models import log_linear
from crossnym.readers.word_lists import GoldName, read_gold, read_pairs
from crossnym.settings.loading import load_settings

EN = language("en")
ZH = language("zh")
PRIOR = np.array(list(snippets.PRIOR_WEIGHTS.values()))
FEATURE_SETS = {"χ²": [0], "TL": [3], "χ² and TL": [0, 3], "all four": [0, 1, 2, 3]}


def error_rate(outputs: Sequence[Sequence[str]], references: Sequence[Sequence[str]]) -> float:
    return sum(map(Levenshtein.distance, outputs, references)) / sum(map(len, references))


def generator(data: Path) -> None:
    train, test = (read_pairs(data / f"names/local/dict-{part}.en-zh.tsv.gz", EN, ZH) for part in ("train", "test"))
    model, references = Generator.train(train), [chinese for _, chinese in test]
    outputs = ["".join(spelling for spelling, _ in model.best(english)) for english, _ in test]
    sounds = [[list(map(pinyin, name)) for name in names] for names in (outputs, references)]
    row("Names", "Pinyin error rate", "Character error rate", "Whole name right")
    row(len(test), error_rate(*sounds), error_rate(outputs, references), np.mean(np.array(outputs) == references))


def top(pairs: pa.Table, scores: np.ndarray, right: np.ndarray, count: int) -> list[float]:
    """Return the share of the names with a right candidate among their best 1, 3, 5 and 10."""
    names = pairs["name"].to_numpy()
    order = np.lexsort((-scores, names))
    places = ranks_within(names[order])
    return [len(set(names[order][right[order] & (places < k)])) / count for k in (1, 3, 5, 10)]


def cross_validated(pairs: pa.Table, right: np.ndarray, columns: list[int], count: int) -> np.ndarray:
    names, values = pairs["name"].to_numpy(), snippets.features(pairs)[:, columns]
    scores, fold_of = np.zeros(len(pairs)), folds(count)[names]
    for held in (fold_of == fold for fold in range(FOLDS)):
        scores[held] = values[held] @ log_linear.fitted(values[~held], names[~held], right[~held], PRIOR[columns])
    return scores


def mining(spark: SparkSession, data: Path, workspace: str, gold: list[GoldName]) -> None:
    row("System", "Coverage", "Candidates a name", "Top 1", "Top 3", "Top 5", "Top 10")
    for system in ("n-best", "local-maxima", "no-anchors", "anchors"):
        settings = load_settings({"method": "snippets", "workspace": workspace, "snippets": {"system": system}})
        run = start_run(spark, data / "news2022/en", data / "news2022/zh", workspace, settings)
        pairs, hits = snippets.candidates(run, [name.source for name in gold], texts(run, run.target), Generator.load())
        right = np.array([is_right(gold[pair["name"]], pair["target"], "exact") for pair in pairs.to_pylist()])
        if system == "n-best":
            rankings = {"page counts": snippets.by_page_counts(pairs)}
        elif system == "local-maxima":
            rankings = {"χ² and context": snippets.by_association_and_context(pairs, hits.value)}
        else:
            rankings = {key: cross_validated(pairs, right, kept, len(gold)) for key, kept in FEATURE_SETS.items()}
            rankings["all four, unfitted"] = snippets.features(pairs) @ PRIOR
        coverage = len(set(pairs["name"].to_numpy()[right])) / len(gold)
        for ranking, scores in rankings.items():
            row(f"{system}: {ranking}", coverage, round(len(pairs) / len(gold)), *top(pairs, scores, right, len(gold)))


def main() -> None:
    parser = arguments(__doc__)
    parser.add_argument("tables", nargs="*", default=["generator", "mining"])
    parser.add_argument("--workspace", help="a workspace that already holds the corpora")
    options = parser.parse_args()
    with session(options) as (spark, scratch):
        if "generator" in options.tables:
            generator(options.data)
        if "mining" in options.tables:
            gold = read_gold(options.data / "news2022/gold.tsv", EN, ZH)
            people = [name for name in gold if name.type == "PER" and is_required(name, "exact")]
            print(f"{len(people)} required people")
            mining(spark, options.data, options.workspace or str(scratch / "workspace"), people)


if __name__ == "__main__":
    main()
