"""The entities behind one corpus's names."""

from collections.abc import Iterator

import numpy as np
import pyarrow as pa
from pyspark.sql import DataFrame
from pyspark.sql import functions as F

from crossnym.engine.frames import Columns, map_batches
from crossnym.engine.sparse_rows import summed_vector
from crossnym.engine.stage import Tables, stage_of_tables
from crossnym.kernels.cooccurrence import edge_keys, edges_present, presence
from crossnym.kernels.ragged import Ragged
from crossnym.languages import Language
from crossnym.methods.fused.entities import acronyms
from crossnym.methods.fused.entities.alias_links import Links, proposed_links, without_minor_definitions
from crossnym.methods.fused.entities.aliases import Aliases, Counts, settled_aliases, shortenings
from crossnym.methods.fused.entities.senses import Shortenings
from crossnym.models.names.linker import ENDS_A_NAME

_DEFINITIONS = "acronym string, long_form string"


@stage_of_tables(
    aliases=", ".join(f"{field} int" for field in Aliases._fields),
    shortenings="short int, long int, kind int, shared int",
    definitions=_DEFINITIONS,
)
def find_aliases(
    tables: Tables, documents: DataFrame, texts: DataFrame, names: pa.Table, listed: int, language: Language
) -> None:
    spellings, types, size = names["name"].to_pylist(), names["type"].to_pylist(), len(names)
    defined = _definitions(texts, language)
    links = proposed_links(spellings, types, language, defined)
    keys, places = np.unique(edge_keys(links.short, links.long), return_inverse=True)
    wanted = documents.sparkSession.sparkContext.broadcast(keys)

    def count(batch: pa.RecordBatch) -> np.ndarray:
        mentions, ends_another = (
            Ragged.of(batch["mention_name"]),
            Ragged.of(batch["mention_inside"]).values == ENDS_A_NAME,
        )
        strangers = presence(mentions._replace(values=np.where(ends_another, mentions.values, -1)), size)
        return np.r_[edges_present(presence(mentions, size), wanted.value).sum(axis=0), strangers.sum(axis=0)]

    sums = summed_vector(documents.select("mention_name", "mention_inside"), count, len(keys) + size)
    links, shared, defined = without_minor_definitions(links, sums[places], spellings, defined)
    counts = Counts(names["documents"].to_numpy(), shared, sums[len(keys) :])
    found = settled_aliases(links, counts, (spellings, types), listed, language)
    useful = shortenings(links, shared, found)
    tables.write("aliases", found._asdict())
    tables.write("shortenings", {name: own[useful] for name, own in (links._asdict() | {"shared": shared}).items()})
    tables.write("definitions", {"acronym": list(defined), "long_form": list(defined.values())})


def aliases_in(aliases: pa.Table, definitions: pa.Table) -> tuple[Aliases, dict[str, str]]:
    defined = dict(zip(*definitions.to_pydict().values(), strict=True))
    return Aliases(*(aliases[field].to_numpy() for field in Aliases._fields)), defined


def shortenings_in(table: pa.Table) -> Shortenings:
    return Shortenings(Links(*(table[field].to_numpy() for field in Links._fields)), table["shared"].to_numpy())


def _definitions(texts: DataFrame, language: Language) -> dict[str, str]:
    """Give each acronym the long form that most documents define it by."""

    def find(batch: pa.RecordBatch) -> Iterator[Columns]:
        found = [two for text in batch["text"].to_pylist() for two in set(acronyms.definitions(text, language))]
        yield {"acronym": [short for short, _ in found], "long_form": [long for _, long in found]}

    bracketed = texts.where(F.col("text").contains(" (")).select("text")
    counts = map_batches(bracketed, find, _DEFINITIONS).groupBy("acronym", "long_form").count()
    best = F.min(F.struct(-F.col("count"), "long_form"))["long_form"]
    return dict(sorted(map(tuple, counts.groupBy("acronym").agg(best).collect())))
