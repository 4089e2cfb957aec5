"""Inventories of a few names, whose aliases are settled from documents given as lists of names."""

import numpy as np
import pyarrow as pa

from crossnym.languages import language
from crossnym.methods.fused.model.aliases import families, proposed_links, settled
from crossnym.methods.fused.model.inventory import Inventory


def inventory(code, types, documents):
    names = sorted(types)
    kinds, held = [types[name] for name in names], np.array([[name in text for name in names] for text in documents])
    links = proposed_links(names, kinds, language(code))
    shared = (held[:, links.short] & held[:, links.long]).sum(axis=0)
    counts = held.sum(axis=0)
    table = pa.table({"name": names, "type": kinds, "count": counts, "documents": counts})
    return Inventory(language(code), table, settled(links, shared, counts, families(names, kinds, language(code))))


def grouped(names, ids):
    return sorted(sorted(name for name, own in zip(names, ids, strict=True) if own == each) for each in set(ids))
