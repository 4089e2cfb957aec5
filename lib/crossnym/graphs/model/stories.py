"""Communities of the joined graph, told as stories: who is in each, and which side covers it."""

from collections import Counter, defaultdict
from typing import Any

import pyarrow as pa
import pyarrow.compute as pc

_SIDES = ("source", "target")
_FEWEST_NAMES = 3  # that make a story
_LIKELY_NAME = 0.7  # a confidence
_NAMES_SHOWN = 6
_GREATEST_IMBALANCE = 10
_STORIES = pa.schema(
    {
        "story": pa.int32(),
        "covered_by": pa.string(),
        "source_names": pa.string(),
        "target_names": pa.string(),
        "source_nodes": pa.int32(),
        "target_nodes": pa.int32(),
        "source_share": pa.float64(),
        "target_share": pa.float64(),
    }
)

Node = dict[str, Any]


def stories_of(nodes: pa.Table) -> tuple[pa.Table, pa.Table]:
    """Return the stories, numbered from the most mentioned, and the nodes with `story` in place of `community`.

    `nodes` come in order of prominence. A share is that of the mentions of all the side's nodes.
    """
    members: dict[int, list[Node]] = defaultdict(list)
    totals: Counter[str] = Counter()
    for node in nodes.to_pylist():
        members[node["community"]].append(node)
        totals[node["side"]] += node["count"]
    told = {key: _told(group, totals) for key, group in members.items() if len(group) >= _FEWEST_NAMES}
    order = sorted(told, key=lambda key: -told[key]["source_share"] - told[key]["target_share"])
    numbers = {key: number for number, key in enumerate(order, 1)}
    stories = pa.Table.from_pylist([{"story": numbers[key]} | told[key] for key in order], _STORIES)
    column = pa.array([numbers.get(key) for key in nodes["community"].to_pylist()], pa.int32())
    return stories, nodes.drop_columns("community").append_column("story", column)


def unmatched_of(nodes: pa.Table) -> pa.Table:
    """Leave out what is probably an ordinary word. Without a tagger no confidence is high, and every node stays."""
    is_name = (pc.field("confidence") >= _LIKELY_NAME) | (pc.field("type") == "ANY")
    return nodes.filter(pc.field("counterpart").is_null() & is_name).select(
        ["side", "name", "type", "count", "pagerank", "story"]
    )


def _told(group: list[Node], totals: Counter[str]) -> dict[str, Any]:
    story: dict[str, Any] = {}
    for side in _SIDES:
        own = [node for node in group if node["side"] == side]
        story[f"{side}_names"] = "; ".join(node["name"] for node in own[:_NAMES_SHOWN])
        story[f"{side}_nodes"] = len(own)
        story[f"{side}_share"] = sum(node["count"] for node in own) / max(totals[side], 1)
    lesser, greater = sorted(_SIDES, key=lambda side: story[f"{side}_share"])
    is_shared = story[f"{lesser}_share"] * _GREATEST_IMBALANCE >= story[f"{greater}_share"]
    return story | {"covered_by": "both" if is_shared else greater}
