"""Searching pages for all names at once, cutting candidates from the snippets, and counting pages."""

from collections.abc import Iterator
from itertools import groupby

import numpy as np
import pyarrow as pa
from pyspark.sql import DataFrame, Window
from pyspark.sql import functions as F
from scipy import sparse

from crossnym.engine.frames import Columns, collect, distribute, map_batches, map_groups, partition_count
from crossnym.engine.sparse_rows import summed_vector
from crossnym.engine.stage import stage
from crossnym.kernels.ragged import Ragged
from crossnym.kernels.similarity import paired_dots
from crossnym.kernels.trie import Trie
from crossnym.methods.snippets.model import candidates as mining
from crossnym.methods.snippets.model.generator import Generator
from crossnym.methods.snippets.model.local_maxima import holding, local_maxima
from crossnym.methods.snippets.model.search import NameFinder, Snippet
from crossnym.settings.snippets import System

_HITS = "name int, doc long, before string, after string"
_CANDIDATES = "name int, target string, similarity double, brackets int, adjacent int, generated double"
_COUNTED = f"{_CANDIDATES}, together long, name_pages long, target_pages long, pages long"
_MOST_HITS = 1000  # of one name, among which the queries with an anchor find theirs
_N_BEST = 100
_PAGES_AT_ONCE = 500


@stage(_HITS)
def search_hits(pages: DataFrame, names: list[str]) -> DataFrame:
    """Return a row for each page that spells a name, in one pass over the pages."""
    finder = pages.sparkSession.sparkContext.broadcast(NameFinder(names))

    def search(batch: pa.RecordBatch) -> Iterator[Columns]:
        rows = zip(batch["doc"].to_pylist(), batch["text"].to_pylist(), strict=True)
        if hits := [(name, doc, *snippet) for doc, text in rows for name, snippet in finder.value.snippets(text)]:
            yield dict(zip(("name", "doc", "before", "after"), map(list, zip(*hits, strict=True)), strict=True))

    return map_batches(pages.select("doc", "text"), search, _HITS)


def first_hits(hits: DataFrame, count: int) -> DataFrame:
    """Keep a fair sample of each name's pages: `doc` is a hash of the content."""
    return hits.withColumn("rank", F.row_number().over(Window.partitionBy("name").orderBy("doc"))).where(
        F.col("rank") <= count
    )


@stage(_CANDIDATES)
def snippet_candidates(hits: DataFrame, names: list[str], generator: Generator, system: System) -> DataFrame:
    """Return each name's candidates with the features that its snippets give."""
    shared = hits.sparkSession.sparkContext.broadcast((names, generator))

    def extract(rows: pa.Table) -> Iterator[Columns]:
        spellings, model = shared.value
        ordered = rows.sort_by([("name", "ascending"), ("rank", "ascending")]).to_pylist()
        for name, own in groupby(ordered, key=lambda row: row["name"]):
            snippets = [Snippet(row["before"], row["after"]) for row in own if row["doc"] is not None]
            columns = _candidates(spellings[name], snippets, model, system)
            yield {"name": [name] * len(columns["target"]), **columns}

    rows = first_hits(hits, _MOST_HITS)
    if system == "n-best":  # needs no snippets
        rows = distribute(hits.sparkSession, {"name": np.arange(len(names))}, "name int").join(rows, "name", "left")
    return map_groups(
        rows.withColumn("group", F.col("name") % (16 * partition_count(hits))), "group", extract, _CANDIDATES
    )


def _candidates(name: str, snippets: list[Snippet], generator: Generator, system: System) -> Columns:
    generated = dict(generator.best(name, _N_BEST if system == "n-best" else 1))
    best = next(iter(generated), "")
    if system == "n-best":
        found = list(generated)
    elif system == "local-maxima":
        shown = "\n".join(snippet.shown() for snippet in snippets[: mining.SNIPPETS_OF_NAME])
        found = local_maxima(mining.RUN.findall(shown))
    else:
        found = mining.mined(snippets, best, generator.characters, anchored=system == "anchors")
    targets = sorted(found)
    brackets, adjacent = mining.context_counts(targets, snippets[: mining.SNIPPETS_OF_NAME])
    return {
        "target": targets,
        "similarity": [mining.similarity(target, best) for target in targets],
        "brackets": brackets,
        "adjacent": adjacent,
        "generated": [generated.get(target, 0.0) for target in targets],
    }


@stage(_COUNTED)
def page_counts(candidates: DataFrame, hits: DataFrame, pages: DataFrame, name_count: int) -> Columns:
    """Count the pages that hold the name, the candidate and both, for all pairs in a second pass."""
    pairs = collect(candidates, bounded=True).sort_by("name")
    encoded = pairs["target"].combine_chunks().dictionary_encode()
    names, targets, width = pairs["name"].to_numpy(), encoded.indices.to_numpy(), len(encoded.dictionary)
    shared = pages.sparkSession.sparkContext.broadcast((Trie(encoded.dictionary.to_pylist()), names, targets))

    def count(batch: pa.RecordBatch) -> np.ndarray:
        strings, rows, columns = shared.value
        texts = batch["text"].to_pylist()
        parts = (texts[start : start + _PAGES_AT_ONCE] for start in range(0, len(texts), _PAGES_AT_ONCE))
        held = sparse.vstack([holding(part, strings, width) for part in parts]).T.tocsr()
        named = Ragged.of(batch["names"]).counts(name_count).T.tocsr()
        sums = paired_dots(named, held, rows, columns), named.sum(axis=1), held.sum(axis=1), [len(texts)]
        return np.concatenate(sums).astype(np.int64)

    names_of_page = hits.groupBy("doc").agg(F.collect_list("name").alias("names"))
    joined = pages.select("doc", "text").join(names_of_page, "doc", "left")
    totals = summed_vector(joined, count, len(pairs) + name_count + width + 1)
    together, of_names, of_targets = np.split(totals[:-1], [len(pairs), len(pairs) + name_count])
    counts = {"together": together, "name_pages": of_names[names], "target_pages": of_targets[targets]}
    return {name: pairs[name] for name in pairs.column_names} | counts | {"pages": np.full(len(pairs), totals[-1])}
