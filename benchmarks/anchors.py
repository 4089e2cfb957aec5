"""Rebuild the tables of docs/papers/anchors.md: python -m benchmarks.anchors [--share /usr/share].

Needs Debian's edict, dict-freedict-fra-jpn and dict-freedict-jpn-fra.
"""

import gzip
import re
from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from itertools import chain, product
from pathlib import Path
from typing import Any, TypeVar

import numpy as np
from pyspark.sql import SparkSession
from scipy import stats

from benchmarks.paper_scores import arguments, row, session
from crossnym.api import start_run
from crossnym.corpus.run import Run
from crossnym.corpus.terms import Lexis, Spelled, dictionary_links, lexis
from crossnym.engine.frames import collect
from crossnym.engine.lazy import Lazy, fingerprint
from crossnym.engine.sparse_rows import placed
from crossnym.evaluation.cross_validation import FOLDS, folds
from crossnym.kernels.similarity import block_similarity
from crossnym.languages import Language, language
from crossnym.methods.anchors import method as anchors
from crossnym.models.senses import Senses
from crossnym.models.terms.balance import balanced, context_weights, root_factors
from crossnym.models.terms.units import Units
from crossnym.models.terms.words import keys_of
from crossnym.readers.word_lists import read_pairs
from crossnym.settings.loading import load_settings, parse_file

T = TypeVar("T")

POINTS = ("none", "transliterations", "compounds")
JAPANESE = language("ja")
LISTED = 100
"""The paper's lists have 98 and 99 terms."""
CHOICES = [
    {"context": {"similarity": similarity}, "anchors": {"min_cooccurrence": least, **points}}
    for similarity, least, points in product(
        ("cosine", "jaccard"), (3, 1), ({"points": "none"}, {"weight": 8}, {"weight": 2})
    )
]
"""The settings among which the defaults were chosen, each with and without roots."""
PRESET = Path(__file__).parents[1] / "conf/anchors-paper.toml"
_JAPANESE_LETTER = re.compile("[\u3040-\u9fff]")
_NOTE = re.compile(r"\([^()]*\)|\{.*?\}|^\d+\. ")

Test = dict[int, set[int]]
"""The unit of each source term, with those of its right translations."""


def freedict(folder: Path) -> Iterator[tuple[str, str]]:
    """Read both of FreeDict's dictionaries, in which a line with a /pronunciation/ opens each entry."""
    headword = ""
    for line in gzip.decompress((folder / "freedict-fra-jpn.dict.dz").read_bytes()).decode().splitlines():
        if opening := re.match(r"(.+?) (/.*/|<.*>)", line):
            headword = opening[1]
        elif headword and _JAPANESE_LETTER.search(line):
            yield from ((headword, word) for word in _senses(line))
    for line in gzip.decompress((folder / "freedict-jpn-fra.dict.dz").read_bytes()).decode().splitlines():
        if _JAPANESE_LETTER.search(line) and (opening := re.search(r"(\S+) /[^/]+/", line)):
            headword = opening[1]
        elif "Note:" not in line and not _JAPANESE_LETTER.search(line):
            yield from ((word, headword) for word in _senses(line) if len(word.split()) <= 3)


def _senses(line: str) -> list[str]:
    while (shorter := _NOTE.sub("", line)) != line:
        line = shorter
    return [word.strip().replace('"', "") for word in line.split(",") if any(map(str.isalpha, word))]


def telling(source: Spelled, target: Spelled, keys: Sequence[tuple[str, Collection[str]]]) -> np.ndarray:
    """Mark each entry for a test term of either side, and each longer one that holds both sides of a test pair."""
    sources, targets = {key for key, _ in keys}, {key for _, own in keys for key in own}
    holds = re.compile("|".join(map(re.escape, targets)))

    def tells(left: str, right: str) -> bool:
        if left in sources or right in targets:
            return True
        return bool(holds.search(right)) and any(key in left and any(t in right for t in own) for key, own in keys)

    return np.array([tells(*pair) for pair in zip(source.keys, target.keys, strict=True)])


def frequent_list(source: Units, target: Units, links: np.ndarray) -> Test:
    """Draw the paper's list: the commonest words that have a translation which also occurs over 50 times."""
    counts, keys = [units.table["count"].to_numpy() for units in (source, target)], source.table["key"].to_pylist()
    found: Test = defaultdict(set)
    for word, translation in links[(links >= 0).all(axis=1)].tolist():
        if min(counts[0][word], counts[1][translation]) > anchors.FREQUENT and " " not in keys[word]:
            found[word].add(translation)
    return {word: found[word] for word in sorted(found, key=lambda word: (-counts[0][word], word))[:LISTED]}


class Trial:
    """One list of test terms. Each is looked for with a dictionary that lacks it and its translations.

    The scores are the method's own, computed on the driver, as a Spark run for each term would take hours. The models
    of transliteration and of roots are learned once, without any of the list's terms.
    """

    def __init__(self, run: Run, sides: Sequence[Lexis], test: Test) -> None:
        self.test, self.units = test, [side.units.value for side in sides]
        self.rows = np.array(list(test)), self.units[1].terms
        self.counts = [
            placed(collect(side.contexts.value, bounded=True), (len(units.table),) * 2)
            for side, units in zip(sides, self.units, strict=True)
        ]
        entries, keys = [side.entries.value for side in sides], [u.table["key"].to_pylist() for u in self.units]
        self.links = dictionary_links(self.units[0], self.units[1], *entries)
        kept = np.flatnonzero(~telling(*entries, [(keys[0][s], [keys[1][t] for t in test[s]]) for s in test]))
        unseen = [Spelled(*([column[at] for at in kept] for column in side)) for side in entries]
        self.taught = [side._replace(entries=_given(own, test)) for side, own in zip(sides, unseen, strict=True)]
        self.taught_links = _given(self.links[kept], test)
        asked = self.units[0]._replace(terms=self.rows[0])
        parts = anchors.roots(asked, self.units[1], *unseen, run.source.language, JAPANESE)
        self.root_factors = root_factors(parts[0][self.rows[0]], parts[1][self.rows[1]])
        self.senses: dict[bytes, list[Senses]] = {}

    def contexts(self, run: Run) -> np.ndarray:
        """Return the similarity of each test term's context with every target term's."""
        chosen = anchors.measures(run, *self.units)
        points = [found.value for found in anchors.anchor_points(run, *self.taught, self.taught_links)]
        left, right = (
            balanced(
                context_weights(counts[rows], counts.sum(axis=0), chosen.association, chosen.min_cooccurrence),
                anchors.is_anchor(units, at, *points),
                chosen.weight,
            )
            for at, (counts, rows, units) in enumerate(zip(self.counts, self.rows, self.units, strict=True))
        )
        scores = [
            block_similarity(chosen.similarity, right @ senses.target, left[[at]] @ senses.source)[:, 0]
            for at, senses in enumerate(self._withheld(np.concatenate([self.links, *points])))
        ]
        return np.array(scores)

    def _withheld(self, links: np.ndarray) -> list[Senses]:
        """Return the translation of contexts for each test term. Most settings have the same links, and share it."""
        links = np.unique(links[(links >= 0).all(axis=1)], axis=0)
        if (key := links.tobytes()) not in self.senses:
            kept = ((links[:, 0] != term) & ~np.isin(links[:, 1], [*answers]) for term, answers in self.test.items())
            self.senses[key] = [anchors.translation(*self.units, links[own]) for own in kept]
        return self.senses[key]

    def places(self, scores: np.ndarray) -> np.ndarray:
        """Return the rank of each term's first right answer. A tie counts against it."""
        right = np.array([np.isin(self.rows[1], list(answers)) for answers in self.test.values()])
        best = np.where(right, scores, 0).max(axis=1)
        return np.where(best > 0, 1 + ((scores >= best[:, None]) & ~right).sum(axis=1), np.inf)


def _given(value: T, test: Test) -> Lazy[T]:
    return Lazy(fingerprint(type(value).__name__, sorted(test)), lambda: value)


def cross_validated(trials: np.ndarray) -> np.ndarray:
    """Take the ranks of all terms under each setting. Give each fold those of the setting that is best on the rest."""
    fold_of, places = folds(trials.shape[1]), np.empty(trials.shape[1])
    for held_out in (fold_of == fold for fold in range(FOLDS)):
        places[held_out] = trials[np.argmax((1 / trials[:, ~held_out]).sum(axis=1)), held_out]
    return places


def paired_p(before: np.ndarray, after: np.ndarray) -> float:
    """Wilcoxon's two-sided signed-rank test on reciprocal ranks."""
    gains = 1 / after - 1 / before
    return float(stats.wilcoxon(gains).pvalue) if gains.any() else 1.0


def experiments(spark: SparkSession, data: Path, share: Path, scratch: Path, code: str) -> None:
    source, terms, words = language(code), data / f"medical/gold.{code}-ja.tsv", share / "edict/edict"
    if code == "fr":
        words, pairs = scratch / "dictionary.fr.tsv", sorted(set(freedict(share / "dictd")))
        words.write_text("source\ttarget\n" + "".join(f"{s}\t{t}\n" for s, t in pairs), encoding="utf-8")
    resources: dict[object, Any] = {}

    def started(*layers: Mapping[str, Any], **own: Any) -> Run:
        common = {"languages": f"{code}-ja", "dictionary": str(words), "anchors": {"terms": str(terms), **own}}
        corpora = data / f"medical/{code}.jsonl.gz", data / "medical/ja.jsonl.gz"
        run = start_run(spark, *corpora, str(scratch), load_settings(*layers, common))
        run.resources = resources  # the dictionary is read once
        return run

    run, paper = started(), parse_file(PRESET.read_bytes(), str(PRESET))
    sides = [lexis(run, side) for side in run.sides]
    units, entries = [side.units.value for side in sides], [side.entries.value for side in sides]
    lists = {
        "gold": _gold_list(read_pairs(terms, source, JAPANESE), source, *units),
        "frequent": frequent_list(units[0], units[1], dictionary_links(units[0], units[1], *entries)),
    }
    for name, test in lists.items():
        trial = Trial(run, sides, test)
        found = {("paper", points): trial.contexts(started(paper, points=points)) for points in POINTS}
        found["no roots", "none"], found["no roots", "both"] = (
            trial.contexts(started(points="none")),
            trial.contexts(run),
        )
        found |= {("defaults", points): found["no roots", points] * trial.root_factors for points in ("none", "both")}
        for (settings, points), scores in found.items():
            before, after = trial.places(found[settings, "none"]), trial.places(scores)
            surest = after[np.argsort(-scores.max(axis=1), kind="stable")[: len(after) // 4]]
            tops = (float(np.mean(hits)) for hits in (after <= 1, after <= 10, surest <= 1))
            row(f"{code}-ja", name, len(after), settings, points, *tops, paired_p(before, after))
        if name == "gold":
            tried = (trial.contexts(started(choice)) for choice in CHOICES)
            held = cross_validated(
                np.array([trial.places(own * by) for own in tried for by in (1, trial.root_factors)])
            )
            row(f"{code}-ja", name, len(held), "cross-validated", "", *(float(np.mean(held <= k)) for k in (1, 10)))


def _gold_list(pairs: Sequence[tuple[str, str]], language: Language, source: Units, target: Units) -> Test:
    """A translation that is no unit of the corpus is left out, and its term then counts as a miss."""
    spelled = {language.normalise(term): JAPANESE.normalise(targets).split("|") for term, targets in pairs}
    left, right = keys_of(spelled, language), keys_of(chain(*spelled.values()), JAPANESE)
    sources, targets = source.ids(), target.ids()
    found: Test = defaultdict(set)
    for term, own in spelled.items():
        found[sources[left[term]]].update(targets[right[answer]] for answer in own if right[answer] in targets)
    return dict(found)


if __name__ == "__main__":
    parser = arguments(__doc__)
    parser.add_argument("--share", type=Path, default=Path("/usr/share"), help="where the Debian packages' files are")
    parser.add_argument("codes", nargs="*", default=["en", "fr"])
    options = parser.parse_args()
    with session(options) as (spark, scratch):
        row("Languages", "List", "Terms", "Settings", "Anchor points", "Top-1", "Top-10", "Top-1 of the surest", "p")
        for code in options.codes:
            experiments(spark, options.data, options.share, scratch, code)
