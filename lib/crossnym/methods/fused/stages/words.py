"""Learning a dictionary from the corpora. The openings of a bounded number of articles are enough for that."""

import re
import zlib
from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

import numpy as np
import pyarrow as pa
from pyspark.sql import DataFrame
from pyspark.sql import functions as F
from scipy import sparse

from crossnym.engine.frames import Columns, collect, map_batches
from crossnym.engine.sparse_rows import cells_of, unpacked
from crossnym.engine.stage import stage
from crossnym.engine.threads import together
from crossnym.kernels.cooccurrence import presence
from crossnym.kernels.ragged import Ragged, offsets_of, single
from crossnym.languages import Language
from crossnym.methods.fused.candidates.word_mining import NUMBERS, Side, mined_translations
from crossnym.models.transliteration import TransliterationModel

_LEAD_WORDS = 100
_LEAD_CHARACTERS = 600
_MOST_ARTICLES = 150_000  # of a side
_DAYS_IN_A_SAMPLE = 14
_NUMBER = re.compile(r"\d+(?:[.,  ]\d{3})*(?:[.,]\d+)?")
_UNDATED = -(1 << 30)


class Tables(NamedTuple):
    documents: DataFrame
    texts: DataFrame
    words: pa.Table
    names: pa.Table
    language: Language


@stage("source int, target int, is_name boolean, weight double, is_sure boolean")
def learn_words(
    sides: tuple[Tables, Tables], known: sparse.csr_array, model: TransliterationModel, window: int | None
) -> Columns:
    share = _MOST_ARTICLES / max(side.documents.count() for side in sides)
    source, target = together([partial(_leads, side, share, window is not None) for side in sides])
    return mined_translations(source, target, known, model, window)


def _leads(side: Tables, share: float, is_dated: bool) -> Side:
    """Of a large corpus take whole fortnights, and the same on both sides, so that its stories keep their partners."""
    words, names = len(side.words), len(side.names)
    day = F.coalesce(F.datediff("date", F.lit("1970-01-01")), F.lit(_UNDATED))
    draw = F.pmod(F.xxhash64(F.floor(day / _DAYS_IN_A_SAMPLE) if is_dated else F.col("doc")), F.lit(1000))
    chosen = side.documents.select(
        "doc", day.alias("day"), draw.alias("draw"), "words", "mention_name", "mention_position"
    )
    if share < 1:
        chosen = chosen.orderBy("draw", "doc").where(F.col("draw") < max(2000 * share, 50)).limit(_MOST_ARTICLES)

    def terms(batch: pa.RecordBatch) -> Iterator[Columns]:
        own, named, positions = (Ragged.of(batch[name]) for name in ("words", "mention_name", "mention_position"))
        places = np.arange(len(own.values)) - own.offsets[own.rows()]
        parts = [
            presence(own._replace(values=np.where(places < _LEAD_WORDS, own.values, -1)), words),
            presence(named._replace(values=np.where(positions.values < _LEAD_WORDS, named.values, -1)), names),
            presence(_numbers(batch["opening"].to_pylist()), NUMBERS),
        ]
        yield {"doc": batch["doc"], "day": batch["day"], **cells_of(single(sparse.hstack(parts, format="csr")))}

    openings = side.texts.select("doc", F.substring("text", 1, _LEAD_CHARACTERS).alias("opening"))
    schema = "doc long, day int, columns binary, floats binary"
    rows = collect(map_batches(chosen.join(openings, "doc", "inner"), terms, schema)).sort_by("doc")
    return Side(side.language, side.words, side.names, unpacked(rows, words + names + NUMBERS), rows["day"].to_numpy())


def _numbers(texts: list[str]) -> Ragged:
    """Languages differ in the marks between digits, and in how many zeros they write out."""
    digits = ([re.sub(r"\D", "", own).strip("0") for own in _NUMBER.findall(text)] for text in texts)
    found = [[zlib.crc32(str(int(own[:18])).encode()) % NUMBERS for own in some if len(own) > 1] for some in digits]
    values = np.array([own for some in found for own in some], np.int32)
    return Ragged(offsets_of(np.array(list(map(len, found)), np.int64)), values)
