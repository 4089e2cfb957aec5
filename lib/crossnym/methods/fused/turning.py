"""A run into English is mined from English, and its result is then turned round.

The ranker is fitted on English sources, and English has the best list of names to search from.
"""

import copy
import io
from dataclasses import replace

import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.parquet as pq

from crossnym.corpus.resources import user_file
from crossnym.corpus.run import Mined, Run
from crossnym.engine.lazy import derive
from crossnym.methods.fused.entities import stored
from crossnym.models.dictionary import Entry
from crossnym.readers.word_lists import read_dictionary, read_pairs

_FITTED_SOURCE = "en"
_OPPOSITES = {"source": "target", "target": "source", "source_count": "target_count", "target_count": "source_count"}


def as_mined(run: Run) -> Run:
    """Return the run itself, or a view of it with the sides exchanged. Each side keeps its role, and so its settings.

    A transliteration model of the user's own has a direction, which is then kept.
    """
    if run.target.language.code != _FITTED_SOURCE or run.settings.transliteration_model:
        return run
    turned, settings = copy.copy(run), run.settings
    turned.source, turned.target = turned.sides = run.target, run.source
    turned.settings = settings.model_copy(update={"languages": "-".join(reversed(settings.languages.split("-")))})
    turned.decisions = [(target, source, verdict) for source, target, verdict in run.decisions]
    turned.resources = dict(run.resources)
    if path := settings.dictionary:
        turned.resources[path, read_dictionary] = derive(_turned_entries, user_file(run, path, read_dictionary))
    if path := settings.name_pairs:
        turned.resources[path, read_pairs] = derive(_turned_pairs, user_file(run, path, read_pairs))
    return turned


def turned_back(mined: Mined) -> Mined:
    ranked = _exchanged(mined.ranked)
    supporters = ranked["neighbours"].combine_chunks()
    pairs = pa.StructArray.from_arrays(supporters.values.flatten()[::-1], ["source", "target"])
    ranked = ranked.drop_columns("neighbours").append_column(
        "neighbours", pa.ListArray.from_arrays(supporters.offsets, pairs)
    )
    senses, content = pq.read_table(io.BytesIO(mined.files["senses.parquet"])), io.BytesIO()
    sides = pc.if_else(pc.equal(senses["side"], "source"), "target", "source")
    pq.write_table(senses.set_column(senses.column_names.index("side"), "side", sides), content)
    assert mined.mentions
    return replace(
        mined,
        ranked=ranked,
        accepted=_exchanged(mined.accepted),
        corpora=mined.corpora[::-1],
        written={},
        mentions=mined.mentions[::-1],
        files={"linker.npz": stored.turned(mined.files["linker.npz"]), "senses.parquet": content.getvalue()},
    )


def _exchanged(rows: pa.Table) -> pa.Table:
    return rows.rename_columns([_OPPOSITES.get(name, name) for name in rows.column_names]).select(rows.column_names)


def _turned_entries(entries: list[Entry]) -> list[Entry]:
    return [entry.turned() for entry in entries]


def _turned_pairs(pairs: list[tuple[str, str]]) -> list[tuple[str, str]]:
    return [(target, source) for source, target in pairs]
