"""Everything that `crossnym evaluate` says of one result, as plain data."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from crossnym.evaluation.cross_validation import cross_validate
from crossnym.evaluation.metrics import MODES, Mode, figures, groups, judged, rank_figures, share_right, source_key
from crossnym.evaluation.significance import f1_interval, paired_p_value
from crossnym.readers.word_lists import GoldName

_BANDS = {"0.9 or more": (0.9, np.inf), "0.7 to 0.9": (0.7, 0.9), "under 0.7": (-np.inf, 0.7)}


def assess(lexicon: pa.Table, candidates: pa.Table, threshold: float, gold: Sequence[GoldName]) -> dict[str, Any]:
    """Judge the lexicon (hard decisions), each source's best candidate (soft decisions) and the rankings."""
    counted = zip(lexicon["source"].to_pylist(), lexicon["source_count"].to_pylist(), strict=True)
    parts = groups(gold, {source_key(source): count or 0 for source, count in counted})

    def in_mode(mode: Mode) -> dict[str, Any]:
        hard = judged(lexicon, gold, mode)
        rows = {part: summary(hard[members]) for part, members in parts.items()}
        soft = summary(judged(candidates, gold, mode, threshold))
        return {"figures": rows | {"all, soft decisions": soft}, "ranking": rank_figures(candidates, gold, mode)}

    bands = {band: share_right(lexicon, gold, *bounds) for band, bounds in _BANDS.items()}
    by_score = {band: {"rows": rows, "right": right} for band, (rows, right) in bands.items() if rows}
    found: dict[str, Any] = {mode: in_mode(mode) for mode in MODES}
    extents = {
        own: share_right(lexicon.filter(pc.field("extent") == own), gold) for own in ("full", "partial") if len(lexicon)
    }
    by_extent = {extent: {"rows": rows, "right": right} for extent, (rows, right) in extents.items() if rows}
    return found | {"by_score": by_score, "by_extent": by_extent}


def compare(lexicon: pa.Table, other: pa.Table, gold: Sequence[GoldName], mode: Mode) -> dict[str, float]:
    first, second = judged(lexicon, gold, mode), judged(other, gold, mode)
    return {"f1_gain": figures(first).f1 - figures(second).f1, "p_value": paired_p_value(first, second)}


def cross_validated(lexicons: Mapping[str, pa.Table], gold: Sequence[GoldName], mode: Mode) -> dict[str, Any]:
    """Take the lexicon that each choice of settings gives."""
    found = cross_validate({choice: judged(lexicon, gold, mode) for choice, lexicon in lexicons.items()})
    return {"figures": summary(found.verdicts), "choices": found.choices}


def summary(verdicts: np.ndarray) -> dict[str, Any]:
    return figures(verdicts)._asdict() | {"f1_interval": f1_interval(verdicts)}
