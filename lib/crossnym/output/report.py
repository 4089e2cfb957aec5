"""report.html: one file that shows the evidence for every pair, and takes a reviewer's decisions."""

import base64
import hashlib
from collections.abc import Iterable, Iterator
from functools import partial
from importlib import resources
from pathlib import Path
from typing import Any, NamedTuple

import jinja2
import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from crossnym.languages import Language, language
from crossnym.output.columnar import script_json
from crossnym.output.layout import ROLES, signal_meaning
from crossnym.output.lexicon import unaccepted
from crossnym.output.report_evidence import BLOCK_ROWS, evidence_blocks
from crossnym.output.report_rows import page_rows, whole_sources
from crossnym.readers.decisions import TYPES, Review
from crossnym.settings.methods import METHODS

LARGEST_PAGE = 24_000_000  # bytes, which leaves room under 25 MB for the lines that say what was left out
_ROWS_SHARE = 0.6  # of the page, at most; evidence has the rest
_SCRIPTS = [
    "data.js",
    "drawing.js",
    "review.js",
    "download.js",
    "evidence.js",
    "pair.js",
    "search.js",
    "list.js",
    "run.js",
    "main.js",
]
_HAN = range(0x4E00, 0xA000)
_HISTOGRAM_BINS = 40


class Contents(NamedTuple):
    """All that a report shows."""

    record: dict[str, Any]
    lexicon: pa.Table
    candidates: pa.Table
    evidence: pa.Table
    review: Review
    """The decisions that hold. The download has them too, so that one file carries every round of review."""


def write_report(path: Path, contents: Contents) -> None:
    """Write the rows that matter most, and the evidence for as many of them as the page has room for."""
    record, lexicon, candidates, evidence = contents[:4]
    others = unaccepted(lexicon, candidates)
    brief = evidence.select(["name", "type", "count", "timeline"])
    sides = {role: brief.filter(pc.equal(evidence["side"], role)) for role in ROLES}
    languages = [language(code) for code in record["settings"]["languages"].split("-")]
    ordered = page_rows(lexicon, others, sides, METHODS[record["settings"]["method"]].gives_probabilities)
    rows, summary = _fitted(ordered, _about(contents, others, languages))
    script = "\n".join(map(_asset, _SCRIPTS))
    environment = jinja2.Environment(autoescape=True, trim_blocks=True, lstrip_blocks=True)
    accepted = pc.sum(rows["accepted"], min_count=0).as_py()
    page = partial(
        environment.from_string(_asset("report.html")).generate,
        record=record,
        languages=languages,
        has_curve=bool(record.get("curve")),
        rows=len(rows),
        pairs_left_out=len(lexicon) - accepted,
        others_left_out=len(others) - (len(rows) - accepted),
        style=_asset("report.css"),
        script=script,
        script_digest=base64.b64encode(hashlib.sha256(script.encode()).digest()).decode(),
        summary=summary,
    )
    room = LARGEST_PAGE - sum(len(piece.encode()) for piece in page(blocks=[], explained=0))
    blocks = list(_within(room, evidence_blocks(rows, candidates, evidence)))
    with path.open("w", encoding="utf-8", newline="") as file:
        file.writelines(page(blocks=blocks, explained=min(len(blocks) * BLOCK_ROWS, len(rows))))


def _about(contents: Contents, others: pa.Table, languages: list[Language]) -> dict[str, Any]:
    record = contents.record
    return {
        "folder": record["review"]["folder_id"],
        "run": record["review"].get("applied", record["finished"]),
        "languages": {
            role: {"code": one.code, "name": one.name, "direction": one.direction}
            for role, one in zip(ROLES, languages, strict=True)
        },
        "threshold": record["threshold"],
        "signalMeaning": signal_meaning(record),
        "signals": list(record.get("signals", {}).items()),
        "histogram": _histogram(contents.lexicon["score"].to_numpy(), others["score"].to_numpy()),
        "convergence": record["convergence"],
        "curve": record.get("curve", []),
        "period": _period(contents.evidence),
        "blockRows": BLOCK_ROWS,
        "types": TYPES,
        "correctedTypes": list(contents.review.types.items()),
        "decisions": contents.review.decisions,
        "variants": "".join(map(_variants, languages)),
    }


def _fitted(rows: pa.Table, about: dict[str, Any]) -> tuple[pa.Table, str]:
    """Return the first rows that fit, and the JSON that the page starts from. No decision is ever left out."""
    while True:
        listed = "".join(script_json({"rows": rows}))
        excess = len(listed.encode()) / (_ROWS_SHARE * LARGEST_PAGE)
        if excess <= 1:
            return rows, f"[{''.join(script_json(about))},{listed}]"
        rows = whole_sources(rows, int(len(rows) / excess))


def _within(room: int, blocks: Iterable[str]) -> Iterator[str]:
    for block in blocks:
        room -= len(block)
        if room < 0:
            return
        yield block


def _variants(one: Language) -> str:
    """Return each Han character that the language respells, followed by its usual form, for the page's search."""
    characters = list(map(chr, _HAN))
    usual = one.normalise("\n".join(characters)).split("\n")
    return "".join(old + new for old, new in zip(characters, usual, strict=True) if old != new and ord(new) in _HAN)


def _histogram(accepted: np.ndarray, others: np.ndarray) -> dict[str, list[float]]:
    scores = np.concatenate([accepted, others, [0, 1]])
    edges = np.histogram_bin_edges(scores[np.isfinite(scores)], _HISTOGRAM_BINS)
    counts = {"accepted": np.histogram(accepted, edges)[0], "others": np.histogram(others, edges)[0]}
    return {name: values.tolist() for name, values in (counts | {"edges": edges}).items()}


def _period(evidence: pa.Table) -> list[int]:
    """Return the days between which nearly all mentions fall; one mistyped year must not flatten every timeline."""
    days = pc.struct_field(pc.list_flatten(evidence["timeline"]), "start").cast(pa.int32()).to_numpy()
    return [int(day) for day in np.quantile(days, [0.005, 0.995])] if len(days) else []


def _asset(name: str) -> str:
    return (resources.files("crossnym.output") / "assets" / name).read_text(encoding="utf-8")
