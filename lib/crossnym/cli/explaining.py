"""An explanation, laid out for the terminal."""

from collections.abc import Iterator
from functools import partial
from typing import Any

from rich.console import Console, RenderableType
from rich.padding import Padding
from rich.table import Column, Table
from rich.text import Text

from crossnym.cli.listing import printable
from crossnym.output.explanation import Explanation, PairExplanation, Row
from crossnym.output.layout import signal_meaning

_CANDIDATES_SHOWN = 10
_CANDIDATES_COMPARED = 3
_OUTLETS_SHOWN = 10
_NEIGHBOURS_SHOWN = 12


def show_explanation(found: Explanation, record: dict[str, Any], outlets: dict[str, dict[str, int]]) -> None:
    console, other = Console(), "target" if found.role == "source" else "source"
    section = partial(_section, console)
    console.print(_heading(found))
    console.print(_text(_verdict(found, other, record["threshold"])))
    for line in _review(found):
        console.print(_text(line))
    section("Mentions by outlet", *(_text(f"{name}: {_counted(own)}") for name, own in outlets.items() if own))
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


def show_pair(found: PairExplanation, record: dict[str, Any]) -> None:
    console, sides = Console(), (found.source, found.target)
    section = partial(_section, console)
    console.print(_heading(found.source) + " and " + _heading(found.target))
    for line in _pair_verdict(found, record["threshold"]):
        console.print(_text(line))
    rivals = [row for row in found.source.candidates if row is not found.candidate][: _CANDIDATES_COMPARED - 1]
    if found.candidate and found.candidate.get("signals"):
        section(f"Signals ({signal_meaning(record)})", _signals([found.candidate, *rivals], "target"))
        section("What the signals are", *_meanings([found.candidate], record.get("signals", {})))
    rows = dict.fromkeys(pair for side in sides for pair in side.accepted)
    section("Their rows in the lexicon", *(_text(f"{row.source} → {row.target} ({row.score:.3f})") for row in rows))
    section("Matched neighbours", *(_text(" → ".join(pair)) for pair in found.neighbours[:_NEIGHBOURS_SHOWN]))
    section("In the text", *(_sentence(own) for side in sides if side.evidence for own in side.evidence["examples"]))
    console.print()


def _pair_verdict(found: PairExplanation, threshold: float) -> Iterator[str]:
    source, target, candidate = found.source, found.target, found.candidate
    if (decision := source.decisions.get(target.name)) is not None:
        yield f"A reviewer {'accepted' if decision else 'rejected'} this pair."
    if row := next((pair for pair in source.accepted if pair.target == target.name), None):
        yield f"In the lexicon ({row.score:.3f}, {row.extent}{', ambiguous' if row.ambiguous else ''})."
    elif candidate and candidate["score"] < threshold:
        yield f"Not in the lexicon: it scores {candidate['score']:.3f}, under the threshold of {threshold:.3g}."
    elif candidate and decision is None:
        yield (
            f"Not in the lexicon, though it scores {candidate['score']:.3f}. A further rendering needs more than the "
            "threshold, and a shorter or longer form needs mentions that are mostly of this entity."
        )
    elif not candidate:
        yield "Not in the lexicon: it was never a candidate, or not among the source's best ten."
        if found.why_no_source:
            yield found.why_no_source
        if not target.evidence:
            yield f"The run did not take “{target.name}” for a name, or for a likely rendering of one."
        if found.sound is not None:
            verb = "sound" if found.sound > 0 else "do not sound"
            yield f"The names {verb} alike: the log-odds of a transliteration are {found.sound:.1f}."


def _counted(outlets: dict[str, int]) -> str:
    shown = [f"{outlet} {count:,}" for outlet, count in outlets.items()]
    return ", ".join(shown[:_OUTLETS_SHOWN]) + (", …" if len(shown) > _OUTLETS_SHOWN else "")


def _section(console: Console, title: str, *parts: RenderableType) -> None:
    if parts:
        console.print(Text(f"\n{title}", "bold"), *(Padding(part, (0, 0, 0, 2), expand=False) for part in parts))


def _heading(found: Explanation) -> Text:
    facts = f", {found.evidence['type']}, {found.evidence['count']:,} mentions" if found.evidence else ""
    return _text(found.name, "bold") + f" ({found.role}{facts})"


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
    return f"Not in the lexicon: {best} passes the threshold, but lost to another pair, or names someone else."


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
