"""An explanation, laid out for the terminal."""

from collections.abc import Iterator
from typing import Any

from rich.console import Console, RenderableType
from rich.padding import Padding
from rich.table import Column, Table
from rich.text import Text

from crossnym.cli.listing import printable
from crossnym.output.explanation import Explanation, Row
from crossnym.output.layout import signal_meaning

_CANDIDATES_SHOWN = 10
_CANDIDATES_COMPARED = 3
_NEIGHBOURS_SHOWN = 12


def show_explanation(found: Explanation, record: dict[str, Any]) -> None:
    console, other = Console(), "target" if found.role == "source" else "source"

    def section(title: str, *parts: RenderableType) -> None:
        if parts:
            console.print(Text(f"\n{title}", "bold"), *(Padding(part, (0, 0, 0, 2), expand=False) for part in parts))

    facts = f", {found.evidence['type']}, {found.evidence['count']:,} mentions" if found.evidence else ""
    console.print(_text(found.name, "bold") + f" ({found.role}{facts})")
    console.print(_text(_verdict(found, other, record["threshold"])))
    for line in _review(found):
        console.print(_text(line))
    if found.candidates:
        section("Candidates", _candidates(found, other))
    compared = sorted(found.candidates, key=lambda row: row[other] != found.counterpart)[:_CANDIDATES_COMPARED]
    if any(row.get("signals") for row in compared):
        section(f"Signals ({signal_meaning(record)})", _signals(compared, other))
        section("What the signals are", *_meanings(compared, record.get("signals", {})))
    section("Matched neighbours", *(_text(" → ".join(pair)) for pair in found.neighbours[:_NEIGHBOURS_SHOWN]))
    sides = filter(None, (found.evidence, found.counterpart_evidence))
    section("In the text", *(_sentence(example) for side in sides for example in side["examples"]))
    console.print()


def _verdict(found: Explanation, other: str, threshold: float) -> str:
    if found.accepted:
        rows = (f"{getattr(pair, other)} ({pair.score:.3f}, {pair.extent})" for pair in found.accepted)
        return f"In the lexicon with {', '.join(rows)}."
    decisions = found.decisions
    left = [row for row in found.candidates if decisions.get(row[other], True)]
    if not left:
        return f"Not in the lexicon: it has no candidate{' that was not rejected' if found.candidates else ''}."
    best = "its best candidate" if all(decisions.values()) else "its best remaining candidate"
    if left[0]["score"] < threshold:
        return f"Not in the lexicon: {best} scores under the threshold of {threshold:.3g}."
    return f"Not in the lexicon: {best} passes the threshold, but lost to another pair."


def _review(found: Explanation) -> Iterator[str]:
    for verdict, word in ((True, "accepted"), (False, "rejected")):
        if names := [name for name, accepted in found.decisions.items() if accepted == verdict]:
            yield f"A reviewer {word} {', '.join(names)}."


def _candidates(found: Explanation, other: str) -> Table:
    marks = {name: "rejected" for name, accepted in found.decisions.items() if not accepted}
    marks |= {getattr(pair, other): "accepted" for pair in found.accepted}
    table = Table(other, Column("score", justify="right"), "", box=None, pad_edge=False, header_style="dim")
    for row in found.candidates[:_CANDIDATES_SHOWN]:
        table.add_row(_text(row[other]), f"{row['score']:.3f}", marks.get(row[other], ""))
    return table


def _signals(rows: list[Row], other: str) -> Table:
    columns = [dict(row["signals"] or []) for row in rows]
    headers = (Column(_text(row[other]), justify="right") for row in rows)
    table = Table("", *headers, box=None, pad_edge=False, header_style="dim")
    for name in _strongest_first(rows):
        table.add_row(_text(name), *("" if one.get(name) is None else f"{one[name]:.2f}" for one in columns))
    return table


def _strongest_first(rows: list[Row]) -> list[str]:
    first = dict(rows[0]["signals"] or [])
    names = dict.fromkeys(name for row in rows for name, _ in row["signals"] or [])
    return sorted(names, key=lambda name: -abs(first.get(name) or 0))


def _meanings(rows: list[Row], sentences: dict[str, str]) -> Iterator[Table]:
    """Yield nothing for a run that recorded no sentences."""
    table = Table(Column(no_wrap=True), Column(style="dim"), box=None, pad_edge=False, show_header=False)
    for name in filter(sentences.__contains__, _strongest_first(rows)):
        table.add_row(_text(name), _text(sentences[name]))
    if table.rows:
        yield table


def _sentence(example: Row) -> Text:
    where = ", ".join(str(part) for part in (example["id"], example["date"]) if part)
    pieces = _text(example["before"]), _text(example["mention"], "bold"), _text(example["after"])
    return Text.assemble(*pieces, _text(f" [{where}]" if where else "", "dim"))


def _text(text: str, style: str = "") -> Text:
    """Return text that rich will not read as markup."""
    return Text(printable(text), style)
