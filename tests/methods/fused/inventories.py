"""Inventories of a few names, whose aliases are settled from documents given as lists of names."""

import numpy as np
import pyarrow as pa

from crossnym.languages import language
from crossnym.methods.fused.entities.alias_links import proposed_links, without_minor_definitions
from crossnym.methods.fused.entities.aliases import Counts, settled_aliases
from crossnym.methods.fused.entities.matching import Scored
from crossnym.methods.fused.sides.inventory import Inventory
from crossnym.methods.fused.sides.profiles import LIKE_TYPES
from crossnym.models.names.base import Occurrences


def inventory(code, types, documents, definitions=None, found=()):
    """The strings of `found` come last, as those do that a search has added."""
    names, own = [*sorted(set(types) - set(found)), *found], language(code)
    kinds, held = [types[name] for name in names], np.array([[name in text for name in names] for text in documents])
    links = proposed_links(names, kinds, own, definitions)
    shared, counts = (held[:, links.short] & held[:, links.long]).sum(axis=0), held.sum(axis=0)
    columns = dict.fromkeys((*Occurrences._fields, *LIKE_TYPES), 0 * counts) | {"name": names, "type": kinds}
    columns |= dict.fromkeys(("count", "documents", "seen", "alone", "tagged"), counts) | {
        "confidence": 1.0 + 0 * counts
    }
    columns |= {kind.lower(): [float(kind == own) for own in kinds] for kind in ("PER", "LOC", "ORG")}
    links, shared, defined = without_minor_definitions(links, shared, names, definitions or {})
    listed = len(names) - len(found)
    aliases = settled_aliases(links, Counts(counts, shared, 0 * counts), (names, kinds), listed, own)
    return Inventory(own, pa.table(columns), aliases, defined, listed)


def apart(code, kind, counts, **more):
    """Names that never share a document."""
    documents = [[name] for name, count in counts.items() for _ in range(count)]
    return inventory(code, kind if isinstance(kind, dict) else dict.fromkeys(counts, kind), documents, **more)


def scored(source, target, rows):
    sources, targets, scores, *full = zip(*rows, strict=True)
    ids = [source.names.index(name) for name in sources], [target.names.index(name) for name in targets]
    return Scored(*map(np.array, (*ids, scores, full[0] if full else [True] * len(rows))))


def grouped(names, ids):
    return sorted(sorted(name for name, own in zip(names, ids, strict=True) if own == each) for each in set(ids))
