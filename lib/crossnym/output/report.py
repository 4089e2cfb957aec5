"""report.html: one file that shows the evidence for every pair, and takes a reviewer's decisions."""

import base64
import hashlib
from collections.abc import Mapping
from importlib import resources
from pathlib import Path
from types import MappingProxyType
from typing import Any, NamedTuple

import jinja2
import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from crossnym.kernels.ragged import offsets_of
from crossnym.languages import language
from crossnym.output.columnar import script_json
from crossnym.output.layout import LEXICON_COLUMNS, ROLES, signal_meaning
from crossnym.output.lexicon import unaccepted

UNACCEPTED_SHOWN = 10_000
_SCRIPTS = ["data.js", "drawing.js", "review.js", "pair.js", "list.js", "run.js", "main.js"]
_HISTOGRAM_BINS = 40


class Contents(NamedTuple):
    """All that a report shows."""

    record: dict[str, Any]
    lexicon: pa.Table
    candidates: pa.Table
    evidence: pa.Table
    curve: list[tuple[float, float, float]]
    """Threshold, precision and recall against a gold list."""
    decisions: list[tuple[str, str, bool]]
    """Those that the run was given. The download holds them too, so that one file carries every round of review."""
    types: Mapping[str, str] = MappingProxyType({})
    """The corrected types that it was given, likewise."""


def write_report(path: Path, contents: Contents) -> None:
    """Write a column at a time, since the page as one string would take several times its size."""
    record, lexicon, candidates, evidence = contents[:4]
    others = unaccepted(lexicon, candidates)
    sides = {role: evidence.filter(pc.equal(evidence["side"], role)).drop_columns("side") for role in ROLES}
    pairs = _pairs(lexicon, others, sides)
    languages = [language(code) for code in record["settings"]["languages"].split("-")]
    summary = {
        "pairs": pairs,
        "run": f"{record['finished']} {record['inputs']}",
        "languages": {role: {"code": one.code, "name": one.name} for role, one in zip(ROLES, languages, strict=True)},
        "threshold": record["threshold"],
        "signalMeaning": signal_meaning(record),
        "histogram": _histogram(lexicon["score"].to_numpy(), others["score"].to_numpy()),
        "convergence": record["convergence"],
        "curve": contents.curve,
        "decisions": contents.decisions,
        "period": _period(evidence),
    }
    details = {role: sides[role].filter(pc.is_in(sides[role]["name"], pairs[role].combine_chunks())) for role in ROLES}
    script = "\n".join(map(_asset, _SCRIPTS))
    template = jinja2.Environment(autoescape=True, trim_blocks=True, lstrip_blocks=True).from_string(
        _asset("report.html")
    )
    pieces = template.generate(
        record=record,
        languages=languages,
        has_curve=bool(contents.curve),
        left_out=max(len(others) - UNACCEPTED_SHOWN, 0),
        style=_asset("report.css"),
        script=script,
        script_digest=base64.b64encode(hashlib.sha256(script.encode()).digest()).decode(),
        summary=script_json(summary),
        details=script_json(details | {"pairs": _reasons(pairs, candidates)}),
    )
    with path.open("w", encoding="utf-8", newline="") as file:
        file.writelines(pieces)


def _pairs(lexicon: pa.Table, others: pa.Table, sides: dict[str, pa.Table]) -> pa.Table:
    """Return the lexicon, and after it the best candidates of the sources that it lacks."""
    near = others.sort_by([("score", "descending"), ("source", "ascending")]).slice(0, UNACCEPTED_SHOWN)
    for role, column, name in [("source", "type", "type"), *((role, "count", f"{role}_count") for role in ROLES)]:
        rows = pc.index_in(near[role], sides[role]["name"].combine_chunks())
        near = near.append_column(name, sides[role][column].take(rows))
    both = pa.concat_tables([lexicon.select([*LEXICON_COLUMNS, "entity_id"]), near], promote_options="permissive")
    return both.append_column("accepted", pa.array(np.arange(len(both)) < len(lexicon)))


def _reasons(pairs: pa.Table, candidates: pa.Table) -> pa.Table:
    """Return for each pair its source's candidates, and its signals and supporting pairs if the method gave them."""
    is_first = pc.equal(candidates["rank"], 1)
    lengths = np.diff(np.flatnonzero(is_first.to_numpy()), append=len(candidates))
    scored = [candidates["target"].combine_chunks(), candidates["score"].combine_chunks()]
    rivals = pa.ListArray.from_arrays(
        pa.array(offsets_of(lengths), pa.int32()), pa.StructArray.from_arrays(scored, ["target", "score"])
    )
    groups = pc.index_in(pairs["source"], candidates["source"].filter(is_first).combine_chunks())
    keys = [pc.binary_join_element_wise(table["source"], table["target"], "\0") for table in (pairs, candidates)]
    given = candidates.select([name for name in ("signals", "neighbours") if name in candidates.column_names])
    rows = pc.index_in(keys[0], keys[1].combine_chunks())
    return pa.table({"rivals": rivals.take(groups)} | {name: given[name].take(rows) for name in given.column_names})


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
