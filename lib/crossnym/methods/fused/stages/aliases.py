"""The entities behind one corpus's names."""

import numpy as np
import pyarrow as pa
from pyspark.sql import DataFrame

from crossnym.engine.frames import Columns
from crossnym.engine.sparse_rows import summed_vector
from crossnym.engine.stage import stage
from crossnym.kernels.cooccurrence import edge_keys, edges_present, presence
from crossnym.kernels.ragged import Ragged
from crossnym.languages import Language
from crossnym.methods.fused.model.aliases import Link, Links, definitions_in, families, proposed_links, settled

_ALIASES = "name_id int, entity int, family int, long_form int"


@stage(_ALIASES)
def aliases(
    documents: DataFrame, names: pa.Table, defined: pa.Table | None, listed: int, language: Language
) -> Columns:
    """A string after the first `listed` may join a settled name, but never decides whose a short name is."""
    spellings, types, size = names["name"].to_pylist(), names["type"].to_pylist(), len(names)
    links = proposed_links(spellings, types, language, definitions_in(defined))
    kept = (links.kind <= Link.DESIGNATOR) | (np.maximum(links.short, links.long) < listed)
    links = Links(*(column[kept] for column in links))
    keys, places = np.unique(edge_keys(links.short, links.long), return_inverse=True)
    wanted = documents.sparkSession.sparkContext.broadcast(keys)

    def count(batch: pa.RecordBatch) -> np.ndarray:
        return edges_present(presence(Ragged.of(batch["mention_name"]), size), wanted.value).sum(axis=0)

    shared = summed_vector(documents.select("mention_name"), count, len(keys))[places]
    found = settled(links, shared, names["documents"].to_numpy(), families(spellings, types, language))
    return {"name_id": np.arange(size), **found._asdict()}
