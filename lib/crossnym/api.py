"""The public functions, which the command line and jobs/ call too."""

import importlib
from collections.abc import Mapping
from os import PathLike, fspath
from typing import Any

from pyspark.sql import DataFrame, SparkSession

from crossnym.corpus.reading import read_both
from crossnym.corpus.resources import check_resources
from crossnym.corpus.run import Mined, Run
from crossnym.engine.files import Files, literal
from crossnym.engine.frames import ROW_LIMIT
from crossnym.engine.graphframes_jars import load_graphframes
from crossnym.engine.own_session import own_session
from crossnym.engine.shards import SHARD_MEGABYTES
from crossnym.engine.tuning import tuned
from crossnym.engine.workspace import Workspace
from crossnym.errors import CrossnymError, InputError
from crossnym.graphs.joined_graph import EntityGraphs, JoinedGraph, analysed, as_graph_frames, joined_graph
from crossnym.graphs.match_graphs import align
from crossnym.linking.frames import link_frame
from crossnym.output.catalog import claim_table, save_table
from crossnym.output.earlier import Earlier
from crossnym.output.graphs import claim_for_graphs, claim_for_matches, publish_graphs, publish_matches
from crossnym.output.layout import RECORD
from crossnym.output.publish import claim, publish, standing_decisions
from crossnym.output.results import read_record
from crossnym.output.reviewed import Reviewed
from crossnym.settings import Settings
from crossnym.settings.loading import load_settings
from crossnym.settings.methods import METHODS

__all__ = ["CrossnymError", "Settings", "analyse_graphs", "graph_frames", "link", "match_graphs", "mine"]

Input = DataFrame | str | PathLike[str]


def mine(
    spark: SparkSession,
    source: Input,
    target: Input,
    out: str | PathLike[str],
    settings: Settings | Mapping[str, Any] | None = None,
) -> DataFrame:
    """Mine a lexicon from two corpora, write it and its report to the folder `out`, and return it.

    A corpus is a path that Spark can read, `table:NAME`, or a DataFrame with a `text` column and, if known, `id`,
    `date` and `title`. `settings` takes the keys of docs/settings.md, dotted or nested: `{"graph.min_count": 5}`.
    The DataFrame that is returned reads `out`/lexicon.parquet, which the next run into that folder replaces.
    A fault in the input or the settings raises `CrossnymError`.
    """
    mine_into(spark, source, target, fspath(out), _validated(settings))
    return _lexicon_in(spark, fspath(out))


def mine_into(spark: SparkSession, source: Input, target: Input, out: str, chosen: Settings) -> Reviewed:
    """Do the work of `mine`, and return the driver's copy of the lexicon, which takes no Spark job to read."""
    files = Files(spark)
    folder = files.qualified(out)
    earlier = claim(files, folder, chosen)
    for content, table in chosen.catalog_tables.items():
        claim_table(spark, table, content, None if chosen.force else chosen.languages)
    run = start_run(spark, source, target, folder, chosen)
    check_resources(run)
    run.decisions = standing_decisions(run, earlier)
    read_both(run)
    with tuned(run.spark, sum(run.counts[side.role]["characters"] for side in run.sides)):
        result = publish(run, _mined(run), folder)
    run.workspace.claims.finish()
    for content, table in chosen.catalog_tables.items():
        save_table(spark.read.parquet(literal(f"{folder}/{content}.parquet")), table, content, chosen.languages)
    return result


def link(
    articles: DataFrame,
    results: str | PathLike[str],
    side: str,
    settings: Settings | Mapping[str, Any] | None = None,
) -> DataFrame:
    """Mark the entities of the lexicon in the folder `results`, and return a row for each mention.

    `side` is "source" or "target", by the language of the articles. They need a `text` column and, if known, `id`,
    `date` and `title`; `settings` can name other columns. Each row is linked by itself, so the articles may be a
    stream, or belong to a Spark Connect session.
    """
    return link_frame(articles, fspath(results), side, _validated(settings))


def _lexicon_in(spark: SparkSession, out: str) -> DataFrame:
    return spark.read.parquet(literal(f"{Files(spark).qualified(out)}/lexicon.parquet"))


def match_graphs(
    spark: SparkSession,
    source: str | PathLike[str],
    target: str | PathLike[str],
    out: str | PathLike[str],
    settings: Settings | Mapping[str, Any] | None = None,
) -> DataFrame:
    """Align two graphs, each a folder with entities.tsv and edges.tsv. Write the matches to `out`, and return them.

    Seed pairs are the setting `{"match_graphs": {"seeds": PATH}}`. No jar is needed.
    """
    chosen = _validated(settings)
    files = Files(spark)
    folder = files.qualified(fspath(out))
    claimed = claim_for_matches(files, folder)
    run = start_run(spark, source, target, folder, chosen)
    publish_matches(run, align(run), claimed)
    run.workspace.claims.finish()
    return spark.read.parquet(literal(f"{folder}/matches.parquet"))


def graph_frames(spark: SparkSession, results: str | PathLike[str], jars: str | None = None) -> EntityGraphs:
    """Return the `source`, `target` and `joined` GraphFrames of the run that `mine` wrote to `results`.

    That run must have read paths or tables, and they must still be there.
    A session that lacks GraphFrames' jars gets them from `jars`, a folder or a Maven mirror, or from Maven Central.
    """
    return as_graph_frames(_reopen_graph(spark, fspath(results), jars)[1], spark)


def analyse_graphs(
    spark: SparkSession, results: str | PathLike[str], out: str | PathLike[str], jars: str | None = None
) -> dict[str, DataFrame]:
    """Analyse the graphs of the run that `mine` wrote to `results`, and write tables and GraphML to the folder `out`.

    Return the tables by name: `nodes`, `edges`, `stories`, `unmatched` and `triangles`. `jars` is as in `graph_frames`.
    """
    files = Files(spark)
    folder = files.qualified(fspath(out))
    claimed = claim_for_graphs(files, folder)
    run, graph = _reopen_graph(spark, fspath(results), jars)
    tables = analysed(run, graph)
    publish_graphs(run, fspath(results), tables, claimed)
    return {name: spark.read.parquet(literal(f"{folder}/{name}.parquet")) for name in tables}


def _reopen_graph(spark: SparkSession, results: str, jars: str | None) -> tuple[Run, JoinedGraph]:
    load_graphframes(spark, jars)
    run = reopen_run(spark, results)
    return run, joined_graph(run, _mined(run), f"{run.files.qualified(results)}/lexicon.parquet")


def _validated(settings: Settings | Mapping[str, Any] | None) -> Settings:
    return settings if isinstance(settings, Settings) else load_settings(settings or {})


def _mined(run: Run) -> Mined:
    mined: Mined = importlib.import_module(METHODS[run.settings.method].outline).mine(run)
    for check in run.last_checks.values():
        check()
    return mined


def reopen_run(spark: SparkSession, folder: str) -> Run:
    """Return the run that wrote a results folder, whose stages are then found in its workspace."""
    files = Files(spark)
    if not files.exists(f"{folder}/{RECORD}"):
        raise InputError(f"{folder}: holds no {RECORD}. Give the --out folder of a finished `crossnym mine`.")
    with files.fetched(f"{folder}/{RECORD}") as copy:
        record = read_record(copy)
    if "a DataFrame" in record["inputs"].values():
        raise InputError(
            f"{folder}: was mined from a DataFrame, which cannot be found again. Mine from a path or a table."
        )
    # Settings left at their default stay unset, as a method may have defaults of its own.
    stored = load_settings(record["settings"]).model_dump(exclude_defaults=True)
    run = start_run(spark, record["inputs"]["source"], record["inputs"]["target"], folder, load_settings(stored))
    run.decisions = Earlier(files, folder).review.decisions
    return run


def start_run(spark: SparkSession, source: Input, target: Input, out: str, settings: Settings) -> Run:
    own = own_session(spark)
    own.conf.set(ROW_LIMIT, str(settings.max_driver_rows))
    own.conf.set(SHARD_MEGABYTES, str(settings.shard_megabytes))
    first, second = (given if isinstance(given, DataFrame) else fspath(given) for given in (source, target))
    return Run(Workspace(own, settings.workspace or f"{out}/workspace", out), first, second, settings, spark)
