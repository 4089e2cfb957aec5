"""Jiang et al. (2007): search Chinese pages for each name, and rank the n-grams beside it that sound like it."""

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from pyspark.sql import DataFrame
from pyspark.sql import functions as F
from scipy.linalg import block_diag

from crossnym.corpus.contexts import names_of
from crossnym.corpus.decide import CANDIDATES_SHOWN, leading, soft_decisions
from crossnym.corpus.known_pairs import are_known, known_pairs
from crossnym.corpus.labels import signal_column
from crossnym.corpus.names import corpus
from crossnym.corpus.reading import records, texts
from crossnym.corpus.run import Corpus, Mined, Run
from crossnym.engine.frames import collect
from crossnym.engine.stored import Table, on_driver
from crossnym.errors import SettingsError
from crossnym.kernels.association import associate
from crossnym.kernels.topk import ranks_within
from crossnym.methods.snippets import stages
from crossnym.methods.snippets.model.candidates import SNIPPETS_OF_NAME
from crossnym.methods.snippets.model.generator import Generator
from crossnym.methods.snippets.model.local_maxima import context_similarity
from crossnym.methods.snippets.model.search import Snippet
from crossnym.methods.snippets.web_search import search_server, searched_pages
from crossnym.models import log_linear

PRIOR_WEIGHTS = {"χ²": 1.0, "brackets": 2.0, "adjacent": 1.0, "sound (TL)": 20.0}
"""Where the ranker starts, and stays if no name with a known translation has it among its candidates."""
_PRIOR_OF_NONE = 19.0
_LONGEST_LISTED_NAME = 8  # words


def mine(run: Run) -> Mined:
    server, generator = search_server(run), _generator(run)
    names, found = _names(run)
    pages = searched_pages(run, server, names["name"].to_pylist(), generator) if server else texts(run, run.target)
    pairs, hits = candidates(run, names["name"].to_pylist(), pages, generator)
    if not len(pairs):
        run.warn("No Chinese page spells any of the names in Latin letters, so there is nothing to mine.")
    signals: dict[str, np.ndarray] = {}
    if run.settings.snippets.system == "n-best":
        scores = by_page_counts(pairs)
    elif run.settings.snippets.system == "local-maxima":
        scores = by_association_and_context(pairs, hits.value)
    else:
        scores, signals = _by_maximum_entropy(run, pairs, names)
    return _decided(pairs, scores, signals, names, run.threshold(0.3), found)


def candidates(run: Run, names: list[str], pages: Table, generator: Generator) -> tuple[pa.Table, Table]:
    """Return every name's candidates with their counts, in the order of both, and the hits that they came from."""
    hits = run.stage(stages.search_hits, pages, names)
    found = run.stage(stages.snippet_candidates, hits, names, generator, run.settings.snippets.system)
    counted = on_driver(run.stage(stages.page_counts, found, hits, pages, len(names))).value
    return counted.sort_by([("name", "ascending"), ("target", "ascending")]), hits


def features(pairs: pa.Table) -> np.ndarray:
    """Return the columns of `PRIOR_WEIGHTS`. Counts enter as logarithms, or a frequent name's would swamp TL."""
    counts = (_chi_square(pairs), pairs["brackets"].to_numpy(), pairs["adjacent"].to_numpy())
    return np.column_stack([*map(np.log1p, counts), pairs["similarity"].to_numpy()])


def by_page_counts(pairs: pa.Table) -> np.ndarray:
    """Al-Onaizan and Knight: the generator's probability times the spelling's share of the page counts."""
    names, weights = pairs["name"].to_numpy(), pairs["generated"].to_numpy() * pairs["target_pages"].to_numpy()
    return weights / np.maximum(np.bincount(names, weights)[names], np.finfo(float).tiny)


def by_association_and_context(pairs: pa.Table, hits: DataFrame) -> np.ndarray:
    """Wang et al.: the mean of the reciprocal ranks by χ² and by the context vectors."""
    rows, names = collect(stages.first_hits(hits, SNIPPETS_OF_NAME), bounded=True), pairs["name"].to_numpy()
    shown = [Snippet(row["before"], row["after"]).shown() for row in rows.to_pylist()]
    contexts = context_similarity(shown, rows["name"].to_numpy(), names, pairs["target"].to_pylist())
    scores = np.zeros(len(pairs))
    for measure in (_chi_square(pairs), contexts):
        order = np.lexsort((-measure.round(9), names))
        scores[order] += 0.5 / (1 + ranks_within(names[order]))
    return scores


def _by_maximum_entropy(run: Run, pairs: pa.Table, names: pa.Table) -> tuple[np.ndarray, dict[str, np.ndarray]]:
    """Give each name one more candidate, "none of these", or a lone wrong candidate would get a probability of 1."""
    owners, spellings, known = pairs["name"].to_numpy(), names["name"].to_numpy(), known_pairs(run).value
    searched, known_sources = np.unique(owners), {source for source, _ in known}
    is_right = are_known(spellings[owners].tolist(), pairs["target"].to_pylist(), known)
    is_listed = np.array([name.lower() in known_sources for name in spellings[searched]], bool)
    is_right = np.append(is_right, is_listed & ~np.isin(searched, owners[is_right]))
    values, groups = block_diag(features(pairs), np.ones((len(searched), 1))), np.append(owners, searched)
    weights = log_linear.fitted(values, groups, is_right, np.array([*PRIOR_WEIGHTS.values(), _PRIOR_OF_NONE]))
    run.counts["source"].update(weights=dict(zip([*PRIOR_WEIGHTS, "none"], weights.tolist(), strict=True)))
    signals = dict(zip(PRIOR_WEIGHTS, (values * weights)[: len(pairs), :-1].T, strict=True))
    return log_linear.shares(values @ weights, groups)[: len(pairs)], signals


def _chi_square(pairs: pa.Table) -> np.ndarray:
    counts = (pairs[column].to_numpy() for column in ("together", "name_pages", "target_pages"))
    return associate("chi-square", *counts, float(pc.max(pairs["pages"]).as_py() or 0))  # type: ignore[call-arg]


def _generator(run: Run) -> Generator:
    settings = run.settings
    if settings.languages != "en-zh":
        raise SettingsError(f"--method snippets is for en-zh, not {settings.languages}. Use fused or mint.")
    if settings.blind:
        raise SettingsError("--method snippets lives on Latin spellings in Chinese text. Leave out --blind.")
    if settings.snippets.generator is None:
        return Generator.load()
    with run.files.fetched(settings.snippets.generator) as copy:
        return Generator.load(copy)


def _names(run: Run) -> tuple[pa.Table, Corpus | None]:
    """Return the names to search for. A source with no line longer than a name is a list of them."""
    lines = records(run, run.source).value.select(F.explode(F.split("text", "\n")).alias("line"))
    lines = lines.select(F.trim("line").alias("name")).where(F.col("name") != "")
    if lines.where(
        (F.size(F.split("name", " +")) > _LONGEST_LISTED_NAME) | F.col("name").rlike("[a-z]{4}[.?]$")
    ).head():
        found = corpus(run, run.source)
        return names_of(found).value.filter(pc.field("count") >= run.settings.snippets.min_count), found
    return collect(lines.groupBy("name").count().withColumn("type", F.lit("ANY"))).sort_by("name"), None


def _decided(
    pairs: pa.Table,
    scores: np.ndarray,
    signals: dict[str, np.ndarray],
    names: pa.Table,
    threshold: float,
    found: Corpus | None,
) -> Mined:
    sources = names.take(pairs["name"])
    rows = pa.table(
        {
            "source": sources["name"],
            "target": pairs["target"],
            "type": sources["type"],
            "score": scores,
            "source_count": sources["count"],
            "target_count": pairs["target_pages"],
        }
    )
    ids = pa.table({"source": pairs["name"], "target": np.arange(len(pairs)), "score": scores})
    shown = leading(ids, CANDIDATES_SHOWN)
    ranked = rows.take(shown)
    if signals:
        ranked = ranked.append_column("signals", signal_column({key: share[shown] for key, share in signals.items()}))
    return Mined(ranked, rows.take(soft_decisions(ids, threshold)), threshold, corpora=(found, None))
