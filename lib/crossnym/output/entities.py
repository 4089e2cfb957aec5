"""What a lexicon says of the entity that a mention is of."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any

from crossnym.models.anatomy import parts
from crossnym.output.layout import AMBIGUOUS, ENTITY_KEY

MENTIONS = (
    "side string, document_id string, date date, entity_id long, name string, count int, entity_key string, "
    "extent string, file string, document_digest string"
)


class Entities:
    """It speaks of one side's names."""

    COLUMNS = ("source", "target", "type", "score", "entity_id", ENTITY_KEY, "extent", AMBIGUOUS)

    def __init__(
        self,
        rows: Sequence[Mapping[str, Any]],
        role: str,
        verdicts: Mapping[tuple[str, str], bool | None],
        is_resolved: bool,
    ) -> None:
        """Where no method has resolved the mentions, a name stands for its entity unless it is ambiguous."""
        self.keys = {row["entity_id"]: row.get(ENTITY_KEY) for row in rows}
        bearers, trusted = defaultdict(set), set()
        self.whole = {(row[role], row["entity_id"]) for row in rows if role == "source" or row["extent"] == "full"}
        other, opposite = "target" if role == "source" else "source", defaultdict(set)
        for row in rows:
            opposite[row[other]].add(row["entity_id"])
        for row in rows:
            bearers[row[role]].add(row["entity_id"])
            is_doubtful = row.get(AMBIGUOUS) and len(opposite[row[other]]) == 1  # or the mark is the other name's
            is_plain = not is_resolved and not is_doubtful and (row[role], row["entity_id"]) in self.whole
            if is_plain or verdicts.get((row["source"], row["target"])):
                trusted.add(row[role])
        for row in () if is_resolved else rows:
            if row["type"] == "PER" and (surname := parts(row[role])[-1]) in bearers:
                bearers[surname].add(row["entity_id"])
        self.by_name = {name: min(own) if len(own) == 1 and name in trusted else None for name, own in bearers.items()}
        """The entity of a mention that the method has not resolved. A name of several entities has none."""

    def labelled(self, mentions: Iterable[tuple[str, int | None]]) -> Iterator[tuple[int, int | None, str | None]]:
        """Yield the place, the entity and the extent of each mention of the lexicon's entities or names."""
        for place, (name, resolved) in enumerate(mentions):
            entity = resolved if resolved in self.keys else self.by_name.get(name)
            if entity is not None:
                yield place, entity, "full" if (name, entity) in self.whole else "partial"
            elif name in self.by_name:
                yield place, None, None
