"""Finding and resolving the mentions in some articles of one side. This needs no Spark."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np
import pyarrow as pa

from crossnym.engine.schemas import arrow_schema
from crossnym.errors import InputError
from crossnym.languages import Language
from crossnym.linking.lexicon import Lexicon
from crossnym.linking.offsets import own_offsets
from crossnym.methods.fused.entities import stored
from crossnym.methods.fused.entities.resolution import UNSURE, Resolved, outermost
from crossnym.methods.fused.entities.stored import SideModel
from crossnym.models.names import Recipe, finder
from crossnym.models.names.base import Verdict
from crossnym.models.names.forms import Forms
from crossnym.models.names.linker import DOUBTFUL, Linked, Linker, NameIndex, Overlay
from crossnym.models.names.tokens import Tokens, decoded
from crossnym.output.entities import MENTIONS, Entities
from crossnym.output.layout import LINKER
from crossnym.readers.corpus.documents import Document, as_written, field_text, prepare
from crossnym.readers.corpus.records import FAULT, LEFT_OUT, Reading, Record

LINKS = f"{MENTIONS}, field string, start int, end int, confidence double"
_CHARACTERS_AT_ONCE = 500_000


class Links(NamedTuple):
    """What some records gave."""

    mentions: pa.Table
    unknown: Counter[str]
    """The documents of each name that the lexicon lacks."""
    documents: int
    bad: list[Document]


@lru_cache(maxsize=2)
def side_linker(lexicon: Lexicon, role: str) -> "SideLinker":
    return SideLinker(lexicon, role)


class SideLinker:
    def __init__(self, lexicon: Lexicon, role: str) -> None:
        own = lexicon.language(role)
        listed = sorted({row[role] for row in lexicon.rows})
        model = _by_names_alone(listed, own)
        if lexicon.linker:
            model = stored.from_bytes(lexicon.linker, f"{lexicon.folder}/{LINKER}", role, own)
        self._role, self._resolver, self._finder = role, model.resolver, finder(model.recipe)
        self._entities = Entities(lexicon.rows, role, dict.fromkeys(lexicon.accepted, True), bool(model.resolver))
        self._rejected = lexicon.rejected if role == "target" else set()
        self._scores = {row[role]: row["score"] for row in sorted(lexicon.rows, key=lambda row: row["score"])}
        self._linker = Linker(self._finder, NameIndex.of(model.verdicts), model.words)
        self._sure = {verdict.name for verdict in model.verdicts if verdict.confidence >= DOUBTFUL}

        # The lexicon shows a hyphen that only stands for the name dot as that dot.
        missing = set(listed).difference(model.names)
        shown = [
            dotted if (dotted := name.replace("-", own.name_separator)) in missing else name for name in model.names
        ]
        self._modelled, added = len(shown), sorted(missing.difference(shown))
        self._names, spelled = [*shown, *added], [*model.names, *added]
        further = [at for at in range(len(self._linker.names), len(spelled)) if spelled[at]]
        self._overlay = Overlay.of(
            Forms.generated([spelled[at] for at in further], own.inflection), np.array(further, int)
        )

    def linked(self, records: Iterable[Record], reading: Reading) -> Iterator[Links]:
        batch, bad, size = [], [], 0
        for record in records:
            document = prepare(record, reading)
            if document.reason == FAULT:
                raise InputError(document.detail)
            if document.reason is None:
                batch.append((record, document))
            elif document.reason not in LEFT_OUT:
                bad.append(document)
            if (size := size + document.length) > _CHARACTERS_AT_ONCE:
                yield Links(*self._links(batch), len(batch), bad)
                batch, bad, size = [], [], 0
        yield Links(*self._links(batch), len(batch), bad)

    def _links(self, batch: Sequence[tuple[Record, Document]]) -> tuple[pa.Table, Counter[str]]:
        if not batch:
            return arrow_schema(LINKS).empty_table(), Counter()
        documents = [document for _, document in batch]
        tokens = self._finder.annotate([own.text or "" for own in documents], [own.spans for own in documents])
        days = pa.array([own.date for own in documents], pa.date32())
        found = self._resolved(self._overlay.added(self._finder, tokens, self._linker.link(tokens)), days)
        names = [self._names[i] for i in found.name.tolist()]
        meant = [None if pair in self._rejected else pair[1] for pair in zip(names, found.entity.tolist(), strict=True)]
        labelled = list(self._entities.labelled(zip(names, meant, strict=True)))
        kept = np.array([place for place, _, _ in labelled], np.int64)
        confidences = [
            None
            if entity is None
            else round(float(found.chance[at]), 4)
            if entity == meant[at]
            else self._scores[names[at]]
            for at, entity, _ in labelled
        ]
        articles = found.article[kept]
        of_documents = {
            "document_id": pa.array([own.id for own in documents]),
            "date": days,
            "file": pa.array([own.file for own in documents]),
            "document_digest": pa.array([f"{(own.doc or 0) % 2**64:016x}" for own in documents]),
        }
        columns = {
            **{name: values.take(articles) for name, values in of_documents.items()},
            **_offsets(batch, articles, found.start[kept], found.end[kept]),
            "side": [self._role] * len(kept),
            "entity_id": [entity for _, entity, _ in labelled],
            "name": [names[at] for at in kept.tolist()],
            "count": np.ones(len(kept), np.int32),
            "entity_key": [self._entities.keys.get(entity) for _, entity, _ in labelled],
            "extent": [extent for _, _, extent in labelled],
            "confidence": confidences,
        }
        return pa.table(columns, arrow_schema(LINKS)), self._unknown(tokens, found, kept)

    def _resolved(self, linked: Linked, days: pa.Array) -> Resolved:
        """A name that the run did not know is left to the lexicon, and wins over the shorter ones inside it."""
        articles, names = linked.mention_name.rows(), linked.mention_name.values
        is_new = (names >= self._modelled) | (self._resolver is None)
        starts, ends, size = linked.mention_start.values, linked.mention_end.values, len(names)
        unresolved = Resolved(articles, names, starts, ends, np.full(size, UNSURE), np.zeros(size))
        parts = [Resolved(*(column[is_new] for column in unresolved))]
        if self._resolver:
            parts.append(self._resolver.resolved(linked.where(~is_new), days))
        every = Resolved(*map(np.concatenate, zip(*parts, strict=True)))
        kept = outermost(every.article, every.start, every.end)
        return Resolved(*(column[kept] for column in every))

    def _unknown(self, tokens: Tokens, found: Resolved, known: np.ndarray) -> Counter[str]:
        """Count the run's sure names that have no row, and what the tagger finds outside any name."""
        lacking = np.setdiff1d(np.arange(len(found.name)), known)
        pairs = {
            (article, self._names[i]) for article, i in zip(found.article[lacking], found.name[lacking], strict=True)
        }
        pairs = {pair for pair in pairs if pair[1] in self._sure}
        tagged, origins = tokens.mentions, tokens.text_starts[found.article]
        covered = np.zeros(len(tokens.codes) + 1, np.int32)
        np.add.at(covered, origins + found.start, 1)
        np.add.at(covered, origins + found.end, -1)
        is_covered = np.cumsum(covered) > 0
        new = tagged.where(~(is_covered[tokens.starts[tagged.first]] & is_covered[tokens.ends[tagged.last] - 1]))
        pairs |= set(zip(tokens.document[new.first], decoded(tokens.strings(new)), strict=True))
        article = self._finder.language.article.title()
        return Counter(name for _, name in pairs if len(name) > 1 and name.removeprefix(article) not in self._scores)


def _by_names_alone(names: list[str], own: Language) -> SideModel:
    forms = Forms.generated(names, own.inflection)
    spelled = {forms.spellings[at]: names[i] for at, i in zip(*forms.owners.nonzero(), strict=True)}
    spelled |= {name: name for name in names}
    verdicts = [Verdict(name, 1.0, spelling=spelling) for spelling, name in spelled.items()]
    return SideModel(Recipe.shipped(own), verdicts, [], names, None)


def _offsets(
    batch: Sequence[tuple[Record, Document]], articles: np.ndarray, starts: np.ndarray, ends: np.ndarray
) -> dict[str, np.ndarray]:
    found = np.zeros((3, len(articles)), np.int32)
    edges = np.searchsorted(articles, np.arange(len(batch) + 1))
    for at in np.unique(articles).tolist():
        (record, document), own = batch[at], slice(edges[at], edges[at + 1])
        title, text = (field_text(record.fields, name) for name in ("title", "text"))
        found[:, own] = own_offsets(
            title, text, as_written(document.text or "", document.written), starts[own], ends[own]
        )
    return {"field": np.where(found[0], "title", "text"), "start": found[1], "end": found[2]}
