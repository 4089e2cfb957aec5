"""Rebuild the tables of docs/transliteration.md: python -m benchmarks.transliteration [accuracy] [search]."""

import time
import zlib
from pathlib import Path

import numpy as np

from benchmarks.paper_scores import arguments, row
from crossnym.kernels.similarity import spelling_similarity
from crossnym.languages import language
from crossnym.models.transliteration import TransliterationModel
from crossnym.readers.word_lists import read_pairs

Pairs = list[tuple[str, str]]
LISTS = {"zh": "open/*", "ru": "open/*", "ja": "open/*", "hi": "local/news2012", "ta": "local/*", "kn": "local/*"}
EN = language("en")
QUERIES = 500
CANDIDATES = 2000
KEPT = 10


def listed(data: Path, stem: str, code: str) -> Pairs:
    """Return the pairs in an order that is random, and the same every time."""
    paths = data.glob(f"names/{stem}.en-{code}.tsv.gz")
    pairs = {(name.lower(), other) for path in paths for name, other in read_pairs(path, EN, language(code))}
    return sorted(pairs, key=lambda pair: (zlib.crc32(pair[0].encode()), pair))


def unseen(test: Pairs, train: Pairs) -> Pairs:
    seen = {source for source, _ in train}
    return [pair for pair in test if pair[0] not in seen]


def all_ratios(model: TransliterationModel, sources: list[str], targets: list[str]) -> np.ndarray:
    rows, cols = np.indices((len(sources), len(targets))).reshape(2, -1)
    return model.log_ratio(sources, targets, rows, cols).reshape(len(sources), -1)


def ranked(label: str, train: Pairs, test: Pairs, code: str) -> None:
    model, target = TransliterationModel.train(train, EN, language(code)), language(code)
    sources, targets = [name for name, _ in test[:QUERIES]], sorted({name for _, name in test[:CANDIDATES]})
    edits = spelling_similarity(list(map(EN.romanise, sources)), list(map(target.romanise, targets)))
    right = set(test)
    shares = [
        np.mean([(source, targets[best]) in right for source, best in zip(sources, scores.argmax(1), strict=True)])
        for scores in (edits, all_ratios(model, sources, targets))
    ]
    row(f"en-{code}", label, f"{len(train):,}", *shares)


def accuracy(data: Path) -> None:
    row("Pair", "Test names", "Training pairs", "Edit distance", "Model")
    for code, stem in LISTS.items():
        pairs = listed(data, stem, code)
        test, train = pairs[:CANDIDATES], unseen(pairs[CANDIDATES:], pairs[:CANDIDATES])
        ranked("held out", train, test, code)
        ranked("held out", train[:500], test, code)
        if code == "zh":
            ranked("dict-test", pairs, unseen(listed(data, "local/dict-test", code), pairs), code)


def search(data: Path) -> None:
    model, known = TransliterationModel.shipped("en-zh"), listed(data, "open/*", "zh")
    assert model is not None
    pairs = listed(data, "local/dict-*", "zh")
    targets = sorted(list(dict.fromkeys(name for _, name in pairs + known))[:60_000])
    test = unseen(listed(data, "local/dict-test", "zh"), known)[:QUERIES]
    sources, truth = [name for name, _ in test], np.searchsorted(targets, [name for _, name in test])
    model.index(targets[:10]).nearest(sources[:1], 1)  # compile
    start = time.process_time()
    scores = np.concatenate([all_ratios(model, sources[at : at + 100], targets) for at in range(0, QUERIES, 100)])
    middle = time.process_time()
    model.index(targets).nearest([name for name, _ in pairs[:30_000]], KEPT)
    end = time.process_time()
    in_reach = (scores > scores[np.arange(QUERIES), truth, None]).sum(1) < KEPT
    rows, cols, _ = model.index(targets).nearest(sources, KEPT)
    found = np.isin(np.arange(QUERIES), rows[truth[rows] == cols])
    row("Pairs scored a CPU-second", f"{scores.size / (middle - start):,.0f}")
    row("CPU-seconds to search 30,000 × 60,000", end - middle)
    row("True pairs in the exhaustive top 10", in_reach.mean())
    row("Share of those that the search keeps", found[in_reach].mean())


def main() -> None:
    parser = arguments(__doc__)
    parser.add_argument("tables", nargs="*", default=["accuracy", "search"])
    options = parser.parse_args()
    for table in (accuracy, search):
        if table.__name__ in options.tables:
            table(options.data)


if __name__ == "__main__":
    main()
