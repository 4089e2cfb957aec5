"""How many entities keep their `entity_key` when the last month is added to a corpus.

python -m benchmarks.entity_keys news2020

An entity is counted if one of its pairs is in both lexicons, and keeps its key if all such pairs do. The exit status is
1 if fewer than 98% keep it.
"""

import gzip
import json
import sys
from collections import defaultdict
from pathlib import Path

import pyarrow as pa
import pyarrow.parquet as pq

import crossnym
from benchmarks.paper_scores import arguments, row, session
from crossnym.output.entity_keys import entity_keys

_WANTED = 0.98
_CODES = ("en", "zh")


def main() -> None:
    parser = arguments(__doc__)
    parser.add_argument("corpus")
    options = parser.parse_args()
    with session(options) as (spark, scratch):
        folder, lexicons = scratch / f"entity-keys-{options.corpus}", []
        last = max(_split_by_month(options.data / options.corpus, code, folder / code) for code in _CODES)
        (folder / "out" / "lexicon.parquet").unlink(missing_ok=True)  # its keys would be handed on
        for months in (lambda file: file.name < last, lambda _: True):
            names = [
                ",".join(file.name for file in sorted((folder / code).iterdir()) if months(file)) for code in _CODES
            ]
            sides = [f"{folder / code}/{{{listed}}}" for code, listed in zip(_CODES, names, strict=True)]
            crossnym.mine(spark, *sides, folder / "out")
            lexicons.append(pq.read_table(folder / "out" / "lexicon.parquet"))
            pq.write_table(lexicons[-1], folder / f"lexicon-{len(lexicons)}.parquet")
    before, after = lexicons
    row(f"With {last.partition('.')[0]} added", "Entities before", "In both", "Same key", "Share")
    row(*["---"] * 5)
    share = _show("In the same folder, or with keys_from", before, after, after["entity_key"].to_pylist())
    _show("In a new folder", before, after, entity_keys(after))
    sys.exit(share < _WANTED)


def _split_by_month(corpus: Path, code: str, folder: Path) -> str:
    """Write one file a month, and return the name of the last."""
    if not folder.exists():
        months = defaultdict(list)
        for file in [*corpus.glob(f"{code}.jsonl.gz"), *sorted(corpus.glob(f"{code}/*.jsonl.gz"))]:
            for line in gzip.decompress(file.read_bytes()).splitlines():
                months[json.loads(line)["date"][:7]].append(line)
        folder.mkdir(parents=True)
        for month, lines in months.items():
            (folder / f"{month}.jsonl").write_bytes(b"\n".join(lines))
    return max(file.name for file in folder.iterdir())


def _show(title: str, before: pa.Table, after: pa.Table, keys: list[str]) -> float:
    now = dict(zip(zip(after["source"].to_pylist(), after["target"].to_pylist(), strict=True), keys, strict=True))
    later = defaultdict(set)
    for old in before.to_pylist():
        if key := now.get((old["source"], old["target"])):
            later[old["entity_key"]].add(key)
    kept = sum(found == {key} for key, found in later.items())
    row(title, len(before["entity_key"].unique()), len(later), kept, f"{kept / len(later):.1%}")
    return kept / len(later)


if __name__ == "__main__":
    main()
