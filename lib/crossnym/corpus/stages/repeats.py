"""Stories that were filed more than once, found from hashes alone."""

from pyspark.sql import Column, DataFrame, Window, WindowSpec
from pyspark.sql import functions as F

from crossnym.readers.corpus.documents import SKETCH_SIZE

_PROBES = 3
_MOST_LEADS = 4
_MOST_VERSIONS = 18
"""Copies of one story have fewer first sentences than this, and fewer sets of sentences."""


def find_repeats(documents: DataFrame, overlap: float) -> DataFrame:
    """Return the records that repeat an earlier one: its very text, or at least `overlap` of its sentences.

    Documents meet under their text's hash, their sketch's hash and each of their smallest sentence hashes, and each is
    compared with the earliest of its group alone, so the cost is linear. Two stories that share 80% of their sentences
    miss each other's three smallest hashes less than once in a hundred. A group of many different stories has only a
    site's header or footer in common, and is passed over.
    """
    keys = F.array("doc")
    if overlap < 1:
        probes = F.concat(F.array(F.xxhash64("sketch")), F.slice("sketch", 1, _PROBES).cast("array<long>"))
        keys = F.when(F.size("sketch") > 0, F.concat(keys, probes)).otherwise(keys)
    order = (F.col("date").asc_nulls_last(), "id", "doc", "pair_id", "record")
    group = Window.partitionBy("key").orderBy(*order).rowsBetween(Window.unboundedPreceding, Window.currentRow)
    met = documents.where(F.col("reason").isNull()).select(
        "record", "doc", "id", "date", "pair_id", "sketch", "lead", F.explode(keys).alias("key")
    )
    is_furniture = (_variety("lead", group) >= _MOST_LEADS) | (_variety("xxhash64(sketch)", group) >= _MOST_VERSIONS)
    first = F.first(F.struct("record", "doc", "sketch")).over(group)
    later = met.withColumns({"first": first, "is_furniture": is_furniture}).where(~F.col("is_furniture"))
    # The smallest hashes of the union are a fair draw from it, and each sketch holds all of them that are its own.
    drawn = F.slice(F.sort_array(F.array_union("sketch", "first.sketch")), 1, SKETCH_SIZE)
    shared = F.size(F.array_intersect(drawn, F.array_intersect("sketch", "first.sketch")))
    alike = (F.col("doc") == F.col("first.doc")) | (shared >= overlap * F.size(drawn))
    return later.where((F.col("record") != F.col("first.record")) & alike).select("record").distinct()


def _variety(hashes: str, group: WindowSpec) -> Column:
    """Count roughly how many distinct values a group has, in one number's space however large the group is."""
    whole = group.rowsBetween(Window.unboundedPreceding, Window.unboundedFollowing)
    return F.bit_count(F.bit_or(F.expr(f"shiftleft(1L, int(pmod({hashes}, 64)))")).over(whole))
