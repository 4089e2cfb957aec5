"""Rebuild the tables of docs/papers/mint.md: python -m benchmarks.mint [ntrex] [articles] [real]."""

import csv
import gzip
import re
from collections import Counter, defaultdict
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from pyspark.sql import DataFrame, SparkSession
from pyspark.sql import functions as F

from benchmarks.paper_scores import Gold, answers, arguments, mrr, ranks, recalls, row, session
from crossnym.api import start_run
from crossnym.cli.train.dictionary import dictionary as train_dictionary
from crossnym.corpus.reading import texts
from crossnym.corpus.run import Mined, Run
from crossnym.engine.frames import collect
from crossnym.engine.lazy import derive
from crossnym.languages import language
from crossnym.methods.mint import method as mint
from crossnym.methods.mint.word_bags import source_bags, target_bags
from crossnym.readers.word_lists import read_gold
from crossnym.settings.loading import load_settings

NAME_PAIRS = {"ru": "open/wikidata", "hi": "local/news2012", "ta": "local/aksharantar", "kn": "local/aksharantar"}
SENTENCES = {"ru": "wmt", "hi": "joshua", "ta": "joshua"}
RARE = 10
_FIGURES = ("Names", "With candidates", "MRR@1", "MRR@5", "Recall of names", "Recall of pairs")


@dataclass
class Bench:
    spark: SparkSession
    data: Path
    scratch: Path
    workspace: str | None

    def run(self, source: str, target: str, code: str, dictionary: Path | None = None, **own: Any) -> Run:
        settings: dict[str, Any] = {
            "languages": f"en-{code}",
            "method": "mint",
            "mint": own,
            "workspace": self.workspace,
        }
        if code == "zh":
            lists = sorted((self.data / "names/open").glob("*.en-zh.tsv.gz"))
            (joined := self.scratch / "names.tsv").write_bytes(b"".join(gzip.decompress(p.read_bytes()) for p in lists))
            settings |= {"name_pairs": str(joined), "blind": True}
        else:
            settings["name_pairs"] = str(self.data / f"names/{NAME_PAIRS[code]}.en-{code}.tsv.gz")
            settings["dictionary"] = str(dictionary or next(self.data.glob(f"dictionaries/*.en-{code}.tsv.gz")))
        return start_run(self.spark, self.data / source, self.data / target, str(self.scratch), load_settings(settings))


def ntrex(bench: Bench) -> None:
    row("Language", "Setting", "Model", *_FIGURES)
    for code in NAME_PAIRS:
        with (bench.data / f"ntrex/gold.en-{code}.tsv").open(encoding="utf-8") as file:
            lines = list(csv.DictReader(file, delimiter="\t"))
        gold = {line["source"]: set(language(code).normalise(line["targets"]).split("|")) for line in lines}
        wanted = [(line["pair_id"], line["source"]) for line in lines]
        resources: dict[object, Any] = {}
        for candidates, model in (("paired", "logistic"), ("paired", "whmm"), ("similar", "logistic")):
            run = bench.run("ntrex/en.jsonl.gz", f"ntrex/{code}.jsonl.gz", code, candidates=candidates, model=model)
            run.resources = resources  # the word lists are read, and each model is trained, once
            source, target = source_bags(run), target_bags(run)
            asked = source._replace(documents=derive(_in_own_article, source.documents, texts(run, run.source), wanted))
            setting = "IDEAL" if candidates == "paired" else "NEAR-IDEAL"
            row(code, setting, model, *_figures(mint.mine_words(run, asked, target), gold))
        row(code, "NEAR-IDEAL, whole corpus", model, *_figures(mint.mine(run), gold))


def _in_own_article(bags: DataFrame, articles: DataFrame, wanted: list[tuple[str, str]]) -> DataFrame:
    """Keep each gold name, if it was found, in the one article for which the gold list gives its renderings."""
    found = bags.join(articles.select("doc", "pair_id"), "doc").select(
        "doc", "pair_id", F.explode("words").alias("word")
    )
    asked = found.where(F.concat_ws(" ", "pair_id", "word").isin([" ".join(pair) for pair in wanted]))
    return asked.groupBy("doc").agg(F.collect_list("word").alias("words"))


def _figures(mined: Mined, gold: Gold) -> tuple[object, ...]:
    found = answers(mined.ranked)
    places, recall = ranks(found, gold), recalls(answers(mined.accepted), gold)
    return len(gold), len(gold.keys() & found.keys()), mrr(places, 1), mrr(places, 5), *recall


def articles(bench: Bench) -> None:
    row("Corpus", "Dictionary", "Articles", "MRR@1", "MRR@2")
    for folder, code in [*(("ntrex", code) for code in NAME_PAIRS), *((f"paired/en-{c}", c) for c in ("zh", "ru"))]:
        dictionaries: dict[str, Path | None] = {"given": None}
        if code in SENTENCES:
            dictionaries["learned"] = learned = bench.scratch / f"learned.{code}.tsv"
            if not learned.exists():
                train_dictionary([bench.data / f"sentences/{SENTENCES[code]}.en-{code}.tsv.gz"], learned, f"en-{code}")
        for kind, path in dictionaries.items():
            run = bench.run(f"{folder}/en.jsonl.gz", f"{folder}/{code}.jsonl.gz", code, path)
            mint.article_pairs(run)
            sources, targets = (
                collect(texts(run, side).value.select("id", "pair_id")).to_pylist() for side in run.sides
            )
            twins = {target["pair_id"]: target["id"] for target in targets}
            gold = {own["id"]: {twins[own["pair_id"]]} for own in sources if own["pair_id"] in twins}
            pairs = run.tables["article_pairs"].rename_columns(["source", "target", "rank", "score"])
            places = ranks(answers(pairs), gold)
            row(f"{folder} {code}", kind, len(gold), mrr(places, 1), mrr(places, 2))


def real(bench: Bench) -> None:
    run = bench.run("news2022/en", "news2022/zh", "zh")
    common, rare = _gold_words(run, bench.data / "news2022/gold.tsv")
    baseline = bench.run("news2022/en", "news2022/zh", "zh", candidates="co-ranking")
    source = source_bags(baseline)
    asked = source._replace(words=derive(_among, source.words, sorted({*common, *rare})))
    row("System", "Rendering", *_FIGURES)
    for system, mined in (
        ("co-ranking", mint.mine_words(baseline, asked, target_bags(baseline))),
        ("MINT", mint.mine(run)),
    ):
        for kind, gold in (("common", common), ("rare", rare)):
            row(system, kind, *_figures(mined, gold))
    counts = np.array(mined.accepted["source_count"])
    row("Article pairs", "Rows", "Rows for words seen under five times")
    row(len(run.tables["article_pairs"]), len(counts), np.sum(counts < 5))


def _among(words: pa.Table, wanted: list[str]) -> pa.Table:
    return words.filter(pc.is_in(words["name"], pa.array(wanted)))


def _gold_words(run: Run, path: Path) -> tuple[Gold, Gold]:
    """Cut the gold people into words, where a rendering has as many parts. Keep the renderings that are in the text."""
    renderings = defaultdict(set)
    for name in read_gold(path, run.source.language, run.target.language):
        words = name.source.split()
        for parts in (form.split("·") for form in name.full if name.type == "PER"):
            for word, part in zip(words, parts, strict=True) if len(words) == len(parts) else ():
                renderings[word].add(part)
    text = "\n".join(collect(texts(run, run.target).value.select("text"))["text"].to_pylist())
    # Searching the whole text for each part takes minutes; this keeps every count that is under RARE.
    runs = Counter(re.findall(f"[{re.escape(''.join(set().union(*renderings.values())))}]+", text))
    text = "\n".join(f"{letters}\n" * min(count, RARE) for letters, count in runs.items())
    counts = {part: text.count(part) for parts in renderings.values() for part in parts}
    gold = {word: seen for word, parts in renderings.items() if (seen := {part for part in parts if counts[part]})}
    is_rare = {word: max(counts[part] for part in parts) < RARE for word, parts in gold.items()}
    return {w: gold[w] for w in gold if not is_rare[w]}, {w: gold[w] for w in gold if is_rare[w]}


if __name__ == "__main__":
    tables = {table.__name__: table for table in (ntrex, articles, real)}
    parser = arguments(__doc__)
    parser.add_argument("tables", nargs="*", default=list(tables))
    parser.add_argument("--workspace", help="a workspace that has read news2022 already")
    options = parser.parse_args()
    with session(options) as (spark, scratch):
        for chosen in options.tables:
            tables[chosen](Bench(spark, options.data, scratch, options.workspace))
