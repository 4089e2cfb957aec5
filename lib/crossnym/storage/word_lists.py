"""Dictionaries, name pairs, gold lists and decisions, as users keep them."""

import gzip
from pathlib import Path
from typing import NamedTuple

from crossnym.languages import Language
from crossnym.models.dictionary import Entry


class GoldName(NamedTuple):
    """A name with its right answers. A count is None where the list does not give one."""

    source: str
    type: str
    source_count: int | None
    full: tuple[str, ...]
    full_count: int | None
    partial: tuple[str, ...]
    partial_count: int | None


def _rows(path: Path, columns: list[str]) -> list[dict[str, str]]:
    content = path.read_bytes()
    text = (gzip.decompress(content) if path.suffix == ".gz" else content).decode("utf-8-sig")
    rows = [line.rstrip("\r").split("\t") for line in text.split("\n") if line.strip() and not line.startswith("# ")]
    if rows and "source" in rows[0] and {"target", "targets", "full"} & set(rows[0]):
        columns = [name.replace("targets", "target") for name in rows.pop(0)]
    return [dict(zip(columns, row, strict=False)) for row in rows]


def read_dictionary(path: Path, source: Language, target: Language) -> list[Entry]:
    rows = _rows(path, ["source", "target", "weight"])
    capitals = [row["source"][:1].isupper() for row in rows]
    telling = sum(capitals) < 0.9 * len(rows)
    return [
        Entry(row["source"], row["target"], float(row.get("weight", 1)), telling and capital)
        for row, capital in zip(rows, capitals, strict=True)
    ]


def read_pairs(path: Path, source: Language, target: Language) -> list[tuple[str, str]]:
    return [(row["source"], row["target"]) for row in _rows(path, ["source", "target"])]


def read_decisions(path: Path, source: Language, target: Language) -> list[tuple[str, str, bool]]:
    rows = _rows(path, ["source", "target", "decision"])
    return [(row["source"], row["target"], row["decision"] == "accept") for row in rows]


def read_gold(path: Path, source: Language, target: Language) -> list[GoldName]:
    names: dict[str, GoldName] = {}
    for row in _rows(path, ["source", "target"]):
        counts = [int(row[key]) if row.get(key) else None for key in ("source_count", "full_count", "partial_count")]
        earlier = names[row["source"]].full if row["source"] in names else ()
        full = tuple(dict.fromkeys(filter(None, (*earlier, *row.get("full", row.get("target", "")).split("|")))))
        partial = tuple(filter(None, row.get("partial", "").split("|")))
        kind = row.get("type", "ANY")
        names[row["source"]] = GoldName(row["source"], kind, counts[0], full, counts[1], partial, counts[2])
    return list(names.values())
