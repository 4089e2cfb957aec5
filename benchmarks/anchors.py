"""Rebuild the tables of docs/papers/anchors.md: python -m benchmarks.anchors [--share /usr/share].

Needs Debian's edict, dict-freedict-fra-jpn and dict-freedict-jpn-fra.
"""

import gzip
import re
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
from pyspark.sql import SparkSession
from scipy import stats

from benchmarks.paper_scores import Gold, answers, arguments, ranks, row, session
from crossnym.api import start_run
from crossnym.corpus.run import Run
from crossnym.corpus.terms import lexis
from crossnym.languages import language
from crossnym.methods.anchors import method as anchors
from crossnym.models.terms.words import keys_of
from crossnym.readers.word_lists import read_dictionary, read_pairs
from crossnym.settings.loading import load_settings

JAPANESE = language("ja")
FREQUENT = 50
_JAPANESE_LETTER = re.compile("[\u3040-\u9fff]")
_NOTE = re.compile(r"\([^()]*\)|\{.*?\}|^\d+\. ")
_TUNED: dict[str, Any] = {"min_cooccurrence": 1, "similarity": "jaccard"}
PROTOCOLS: dict[str, dict[str, Any]] = {"paper": {}, "frequent": {"min_count": FREQUENT + 1}, "tuned": _TUNED}
POINTS = ("none", "transliterations", "compounds")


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


def withheld(pairs: list[tuple[str, str]], gold: Gold, code: str) -> list[tuple[str, str]]:
    """Leave out each entry for a gold term of either side, and each longer one that holds both sides of a gold pair."""
    source = language(code)
    left = keys_of([*gold, *(source.normalise(phrase) for phrase, _ in pairs)], source)
    sources, targets = {left[term] for term in gold}, {target for own in gold.values() for target in own}
    holds = re.compile("|".join(map(re.escape, targets)))

    def tells(key: str, phrase: str) -> bool:
        if key in sources or phrase in targets:
            return True
        return bool(holds.search(phrase)) and any(
            left[term] in key and any(target in phrase for target in own) for term, own in gold.items()
        )

    return [(s, t) for s, t in pairs if not tells(left[source.normalise(s)], JAPANESE.normalise(t))]


def paired_p(before: np.ndarray, after: np.ndarray) -> float:
    """Wilcoxon's two-sided signed-rank test on reciprocal ranks."""
    gains = 1 / after - 1 / before
    return float(stats.wilcoxon(gains).pvalue) if gains.any() else 1.0


def experiments(spark: SparkSession, data: Path, share: Path, scratch: Path, code: str) -> None:
    source, terms, words = language(code), data / f"medical/gold.{code}-ja.tsv", scratch / f"dictionary.{code}.tsv"
    gold = defaultdict(set)
    for term, target in read_pairs(terms, source, JAPANESE):
        gold[term].update(JAPANESE.normalise(target).split("|"))
    if not words.exists():
        edict = share / "edict/edict"
        entries = read_dictionary(edict, source, JAPANESE) if code == "en" else freedict(share / "dictd")
        kept = withheld(sorted({(entry[0], entry[1]) for entry in entries}), gold, code)
        words.write_text("source\ttarget\n" + "".join(f"{s}\t{t}\n" for s, t in kept), encoding="utf-8")
    resources: dict[object, Any] = {}

    def places(similarity: str = "cosine", **own: Any) -> np.ndarray:
        settings = {"languages": f"{code}-ja", "dictionary": str(words), "anchors": {"terms": str(terms), **own}}
        sides = data / f"medical/{code}.jsonl.gz", data / "medical/ja.jsonl.gz"
        run = start_run(spark, *sides, str(scratch), load_settings(settings, {"context": {"similarity": similarity}}))
        run.resources = resources  # the dictionary is read once
        return ranks(answers(anchors.mine(run).ranked), _frequent(run, gold) if "min_count" in own else gold)

    for protocol, own in PROTOCOLS.items():
        found = {points: places(points=points, **own) for points in POINTS}
        if own is _TUNED:
            found["none, with roots"] = places(points="none", roots=True, **own)
        for points, after in found.items():
            tops = (float(np.mean(after <= depth)) for depth in (1, 10))
            row(f"{code}-ja", protocol, points, len(after), *tops, paired_p(found["none"], after))


def _frequent(run: Run, gold: Gold) -> Gold:
    """Keep the gold pairs whose terms both occur as often as the paper's do."""
    counts = []
    for side, phrases in zip(run.sides, (gold, set().union(*gold.values())), strict=True):
        units = lexis(run, side).units.value.table.to_pydict()
        of_key = dict(zip(units["key"], units["count"], strict=True))
        counts.append({phrase: of_key.get(key, 0) for phrase, key in keys_of(phrases, side.language).items()})
    return {s: own for s, own in gold.items() if min(counts[0][s], max(counts[1][t] for t in own)) > FREQUENT}


if __name__ == "__main__":
    parser = arguments(__doc__)
    parser.add_argument("--share", type=Path, default=Path("/usr/share"), help="where the Debian packages' files are")
    parser.add_argument("codes", nargs="*", default=["en", "fr"])
    options = parser.parse_args()
    with session(options) as (spark, scratch):
        row("Languages", "Settings", "Anchor points", "Terms", "Top-1", "Top-10", "p")
        for code in options.codes:
            experiments(spark, options.data, options.share, scratch, code)
