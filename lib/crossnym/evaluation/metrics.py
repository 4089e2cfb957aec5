"""Judging a lexicon against a gold list.

Each gold name is judged by its best row. Precision counts every answer to a gold name; recall counts only the names
whose translation the corpus holds, since for the others the right answer is none.
"""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from typing import Literal, NamedTuple

import numpy as np
import pyarrow as pa
import regex

from crossnym.readers.word_lists import GoldName

Mode = Literal["exact", "fuzzy"]
MODES: tuple[Mode, ...] = ("exact", "fuzzy")
ATTESTED = 10
"""How often a translation must occur for its name to be required, where the gold list gives counts."""

_SEPARATORS = re.compile(r"[·•‧・∙･.=«»\s]")
_NOT_LATIN = regex.compile(r"[^\P{Letter}\p{Latin}\p{Common}]")
_WRITTEN_EITHER_WAY = str.maketrans("ёأإآ’", "еااا'")


class Figures(NamedTuple):
    precision: float
    recall: float
    f1: float
    answered: int
    required: int


class Answer(NamedTuple):
    target: str
    score: float


def source_key(name: str) -> str:
    return unicodedata.normalize("NFKC", name).replace("’", "'").replace(".", "").casefold()


def _target_key(name: str) -> str:
    return _SEPARATORS.sub("", unicodedata.normalize("NFKC", name)).casefold().translate(_WRITTEN_EITHER_WAY)


def is_right(name: GoldName, answer: str, mode: Mode) -> bool:
    """Fuzzy takes the list's partial names too or, if it has no such column, any name that holds or is held by one."""
    key, full = _target_key(answer), [_target_key(form) for form in name.full]
    if key in full or mode == "exact":
        return key in full
    if name.partial or name.partial_count is not None:
        return key in map(_target_key, name.partial)
    return any(min(len(key), len(form)) > 1 and (key in form or form in key) for form in full)


def _untranslated(gold: Sequence[GoldName]) -> Callable[[str, str, GoldName], bool]:
    """Return a test for the rows that leave a name in another script than the list's renderings have.

    Such a row gives no translation, and is judged only if the list has it. Within one script it is an answer.
    """
    sources, renderings = "".join(name.source for name in gold), "".join(own for name in gold for own in name.full)
    is_one_script = bool(_NOT_LATIN.search(sources)) == bool(_NOT_LATIN.search(renderings))
    return lambda source, target, name: source == target and not is_one_script and not is_right(name, target, "exact")


def is_required(name: GoldName, mode: Mode) -> bool:
    if name.full_count is None:
        return bool(name.full)
    return max(name.full_count, (name.partial_count or 0) if mode == "fuzzy" else 0) >= ATTESTED


def rankings(pairs: pa.Table, gold: Sequence[GoldName], mode: Mode) -> dict[str, list[Answer]]:
    """Return each gold name's rows, best first. Rows marked partial do not claim to be exact."""
    wanted, found = {source_key(name.source): name for name in gold}, defaultdict(list)
    keys = {source: source_key(source) for source in pairs["source"].unique().to_pylist()}
    is_untranslated = _untranslated(gold)
    columns = [pairs[name].to_pylist() for name in ("source", "target", "score")]
    extents = pairs["extent"].to_pylist() if "extent" in pairs.column_names else ["full"] * len(pairs)
    for source, target, score, extent in zip(*columns, extents, strict=True):
        if (
            keys[source] in wanted
            and not is_untranslated(source, target, wanted[keys[source]])
            and (mode == "fuzzy" or extent != "partial")
        ):
            found[keys[source]].append(Answer(target, score))
    return {key: sorted(answers, key=lambda answer: -answer.score) for key, answers in found.items()}


def verdicts(
    ranked: Mapping[str, list[Answer]], gold: Sequence[GoldName], mode: Mode, threshold: float = 0
) -> np.ndarray:
    """Return a row per gold name: answered, right, required, and required and right."""
    rows = []
    for name in gold:
        best = next(
            (answer for answer in ranked.get(source_key(name.source), [])[:1] if answer.score >= threshold), None
        )
        right, required = best is not None and is_right(name, best.target, mode), is_required(name, mode)
        rows.append((best is not None, right, required, required and right))
    return np.array(rows, dtype=np.int64).reshape(-1, 4)


def judged(lexicon: pa.Table, gold: Sequence[GoldName], mode: Mode, threshold: float = 0) -> np.ndarray:
    return verdicts(rankings(lexicon, gold, mode), gold, mode, threshold)


def precision_recall_f1(sums: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Take summed verdicts along the last axis."""
    answered, right, required, found = np.moveaxis(sums, -1, 0)
    precision, recall = right / np.maximum(answered, 1), found / np.maximum(required, 1)
    return precision, recall, 2 * precision * recall / np.maximum(precision + recall, 1e-12)


def figures(rows: np.ndarray) -> Figures:
    sums = rows.sum(axis=0)
    precision, recall, f1 = map(float, precision_recall_f1(sums))
    return Figures(precision, recall, f1, int(sums[0]), int(sums[2]))


def rank_figures(candidates: pa.Table, gold: Sequence[GoldName], mode: Mode) -> dict[str, float]:
    """Return MRR and top-k over the required names. A name with no right candidate counts as 0."""
    ranked, ranks = rankings(candidates, gold, mode), []
    for name in gold:
        if is_required(name, mode):
            answers = enumerate(ranked.get(source_key(name.source), []), 1)
            ranks.append(next((rank for rank, answer in answers if is_right(name, answer.target, mode)), np.inf))
    found = np.array(ranks or [np.inf])
    return {"mrr": float(np.mean(1 / found))} | {f"top_{k}": float(np.mean(found <= k)) for k in (1, 5, 10)}


def precision_recall_curve(lexicon: pa.Table, gold: Sequence[GoldName]) -> list[tuple[float, float, float]]:
    """Return (threshold, exact precision, exact recall) at each score that changes them, highest first."""
    ranked = rankings(lexicon, gold, "exact")
    answered = [name for name in gold if source_key(name.source) in ranked]
    scores = np.array([ranked[source_key(name.source)][0].score for name in answered])
    order = np.argsort(-scores, kind="stable")
    sums = verdicts(ranked, answered, "exact", -np.inf)[order].cumsum(axis=0)
    sums[:, 2] = sum(is_required(name, "exact") for name in gold)
    precision, recall, _ = precision_recall_f1(sums)
    points = zip(scores[order].tolist(), precision.tolist(), recall.tolist(), strict=True)
    return list({point[0]: point for point in points}.values())


def share_right(
    lexicon: pa.Table, gold: Sequence[GoldName], low: float = -np.inf, high: float = np.inf
) -> tuple[int, float]:
    """Count all rows of gold names with low <= score < high, and the share that are what their extent claims."""
    names, is_untranslated = {source_key(name.source): name for name in gold}, _untranslated(gold)
    right = [
        is_right(name, row["target"], "fuzzy" if row["extent"] == "partial" else "exact")
        for row in lexicon.to_pylist()
        if low <= row["score"] < high
        and (name := names.get(source_key(row["source"])))
        and not is_untranslated(row["source"], row["target"], name)
    ]
    return len(right), sum(right) / max(len(right), 1)


def groups(gold: Sequence[GoldName], source_counts: Mapping[str, int]) -> dict[str, np.ndarray]:
    """Return the gold names by type and by frequency half. `source_counts` stands in where the list has no counts."""
    types = np.array([name.type for name in gold])
    found = {str(kind): np.flatnonzero(types == kind) for kind in sorted(set(types) - {"", "ANY"})}
    counts = [name.source_count or source_counts.get(source_key(name.source), 0) for name in gold]
    by_count, half = np.argsort(-np.array(counts), kind="stable"), len(gold) // 2
    halves = {"frequent half": by_count[:half], "rare half": by_count[half:]} if any(counts) else {}
    return {"all": np.arange(len(gold))} | found | halves
