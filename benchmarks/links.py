"""Judge the mentions of news2022 by its list of referents: do two articles share a key just when they mean one entity?

Every pair of a source and a target article that the list labels under one name is a case. The list is model-labelled.
"""

import csv
import re
from collections import Counter, defaultdict
from itertools import product
from pathlib import Path

import pyarrow.parquet as pq

import crossnym
from benchmarks.paper_scores import arguments, row, session
from benchmarks.quality import corpus_paths


def link_figures(mentions: Path, referents: Path) -> tuple[float, float]:
    """Return precision and recall."""
    with referents.open(encoding="utf-8", newline="") as file:
        labels = list(csv.DictReader(file, delimiter="\t", quoting=csv.QUOTE_NONE))
    table = pq.read_table(mentions, filters=[("document_id", "in", {label["document_id"] for label in labels})])
    resolved = defaultdict(list)
    for mention in table.filter(table["entity_key"].is_valid()).to_pylist():
        resolved[mention["side"], mention["document_id"]].append(mention)
    cases: dict[tuple[str, str], list[tuple[set[str], set[str]]]] = defaultdict(list)
    for label in labels:
        side = label["side"]
        name = re.compile(label["target_pattern"] if side == "target" else rf"\b({label['source_pattern']})\b")
        keys = {own["entity_key"] for own in resolved[side, label["document_id"]] if name.search(own["name"])}
        cases[label["source_pattern"], side].append((set(filter(None, label["referents"].split("|"))), keys))
    outcomes = Counter(
        (not meant.isdisjoint(also_meant), not keys.isdisjoint(other_keys))
        for name in {name for name, _ in cases}
        for (meant, keys), (also_meant, other_keys) in product(cases[name, "source"], cases[name, "target"])
    )
    right = outcomes[True, True]
    return right / max(right + outcomes[False, True], 1), right / max(right + outcomes[True, False], 1)


def main() -> None:
    options = arguments(__doc__).parse_args()
    with session(options) as (spark, scratch):
        out = scratch / "news2022"
        crossnym.mine(spark, *corpus_paths(options.data, "news2022"), out, {"mentions": True})
        row("Precision", "Recall")
        row(*link_figures(out / "mentions.parquet", options.data / "news2022" / "referents.tsv"))


if __name__ == "__main__":
    main()
