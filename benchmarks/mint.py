"""Rebuild the tables of docs/papers/mint.md: python -m benchmarks.mint [ntrex] [articles] [real] [co_ranking]."""

import csv
import gzip
import re
from collections import defaultdict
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
from crossnym.engine.frames import collect, distribute
from crossnym.engine.lazy import derive
from crossnym.engine.stored import on_driver
from crossnym.languages import language
from crossnym.methods.mint import method as mint
from crossnym.methods.mint.model.votes import LOWEST_THRESHOLD
from crossnym.methods.mint.word_bags import Bags, source_bags, target_bags, training_pairs
from crossnym.readers.word_lists import read_gold
from crossnym.settings.loading import load_settings

NAME_PAIRS = {"ru": "open/wikidata", "hi": "local/news2012", "ta": "local/aksharantar", "kn": "local/aksharantar"}
SENTENCES = {"ru": "wmt", "hi": "joshua", "ta": "joshua"}
_FIGURES = ("Names", "With candidates", "MRR@1", "MRR@5", "Recall of names", "Recall of pairs", "β", "Rows", "Right")


@dataclass
class Bench:
    spark: SparkSession
    data: Path
    scratch: Path
    workspace: str | None

    def run(
        self,
        source: str,
        target: str,
        code: str,
        dictionary: Path | None = None,
        beta: float | None = None,
        blind: bool = False,
        **own: Any,
    ) -> Run:
        settings: dict[str, Any] = {
            "languages": f"en-{code}",
            "method": "mint",
            "mint": own,
            "threshold": beta,
            "blind": blind,
            "workspace": self.workspace,
        }
        if code == "zh":
            lists = sorted((self.data / "names/open").glob("*.en-zh.tsv.gz"))
            (joined := self.scratch / "names.tsv").write_bytes(b"".join(gzip.decompress(p.read_bytes()) for p in lists))
            settings["name_pairs"] = str(joined)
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
        corpora = "ntrex/en.jsonl.gz", f"ntrex/{code}.jsonl.gz"
        for candidates, model in (("paired", "logistic"), ("paired", "whmm"), ("similar", "logistic")):
            run = bench.run(*corpora, code, beta=LOWEST_THRESHOLD, candidates=candidates, model=model)
            run.resources = resources  # the word lists are read, and each model is trained, once
            source = source_bags(run)
            asked = source._replace(documents=derive(_in_own_article, source.documents, texts(run, run.source), wanted))
            setting = "IDEAL" if candidates == "paired" else "NEAR-IDEAL"
            row(code, setting, model, *_figures(_mined(run, asked), gold))
        run = bench.run(*corpora, code)
        run.resources = resources
        row(code, "NEAR-IDEAL, whole corpus", model, *_figures(mint.mine(run), gold))


def _mined(run: Run, asked: Bags) -> Mined:
    return mint.mine_words(run, training_pairs(run), asked, target_bags(run))


def _in_own_article(bags: DataFrame, articles: DataFrame, wanted: list[tuple[str, str]]) -> DataFrame:
    """Keep each gold name, if it was found, in the one article for which the gold list gives its renderings."""
    found = bags.join(articles.select("doc", "pair_id"), "doc").select(
        "doc", "pair_id", F.explode("words").alias("word")
    )
    asked = found.where(F.concat_ws(" ", "pair_id", "word").isin([" ".join(pair) for pair in wanted]))
    return asked.groupBy("doc").agg(F.collect_list("word").alias("words"))


def _figures(mined: Mined, gold: Gold) -> tuple[object, ...]:
    found = answers(mined.ranked)
    places, accepted = ranks(found, gold), answers(mined.accepted)
    right = [target in gold[source] for source in gold for target in accepted.get(source, ())]
    rows = mined.threshold, len(right), sum(right) / max(len(right), 1)
    return len(gold), len(gold.keys() & found.keys()), mrr(places, 1), mrr(places, 5), *recalls(accepted, gold), *rows


def articles(bench: Bench) -> None:
    row("Corpus", "Dictionary", "Articles", "MRR@1", "MRR@2")
    for folder, code in [*(("ntrex", code) for code in NAME_PAIRS), *((f"paired/en-{c}", c) for c in ("zh", "ru"))]:
        dictionaries: dict[str, Path | None] = {"given": None}
        if code in SENTENCES:
            dictionaries["learned"] = learned = bench.scratch / f"learned.{code}.tsv"
            if not learned.exists():
                train_dictionary([bench.data / f"sentences/{SENTENCES[code]}.en-{code}.tsv.gz"], learned, f"en-{code}")
        for kind, path in dictionaries.items():
            run = bench.run(
                f"{folder}/en.jsonl.gz", f"{folder}/{code}.jsonl.gz", code, path, blind=code == "zh", min_similarity=0
            )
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
    mined, articles = mint.mine(run), _target_texts(run)
    row("Protocol", "Words", *_FIGURES)
    lists = {name: _gold_words(run, bench.data / f"news2022/{name}.tsv") for name in ("gold", "gold-rare")}
    for name, gold in lists.items():
        row("whole corpus", name, *_figures(mined, gold))
    gold = lists["gold"]
    row("whole corpus", "gold, attested", *_figures(mined, _attested(gold, articles)))
    for beta in (0.99, 0.9):
        lower = bench.run("news2022/en", "news2022/zh", "zh", beta=beta)
        lower.resources = run.resources
        row("whole corpus, β given", "gold", *_figures(mint.mine(lower), gold))
    told, source = _told_on_both_sides(run, gold, articles), source_bags(run)
    asked = source._replace(documents=derive(_as_bags, source.documents, told))
    row("the paper's", "gold", *_figures(_mined(run, asked), {word: gold[word] for word in told})[:4])
    counts = np.array(mined.accepted["source_count"])
    row("α", "Article pairs", "Rows", "Rows for words seen under five times")
    row(run.counts["source"]["min_similarity"], len(run.tables["article_pairs"]), len(counts), np.sum(counts < 5))


def co_ranking(bench: Bench) -> None:
    run = bench.run("news2022/en", "news2022/zh", "zh", candidates="co-ranking")
    gold = _attested(_gold_words(run, bench.data / "news2022/gold.tsv"), _target_texts(run))
    source = source_bags(run)
    row(*_FIGURES)
    row(*_figures(_mined(run, source._replace(words=derive(_among, source.words, sorted(gold)))), gold))


def _target_texts(run: Run) -> dict[int, str]:
    articles = collect(texts(run, run.target).value.select("doc", "text")).to_pydict()
    return dict(zip(articles["doc"], articles["text"], strict=True))


def _told_on_both_sides(run: Run, gold: Gold, articles: dict[int, str]) -> dict[str, int]:
    """Return for each gold word the first article that has it and is paired with one whose text has a rendering."""
    paired, told = defaultdict(list), {}
    for pair in on_driver(mint.article_pairs(run)).value.to_pylist():
        paired[pair["source_doc"]].append(articles[pair["target_doc"]])
    for bag in on_driver(source_bags(run).documents, "doc", "words").value.sort_by([("doc", "descending")]).to_pylist():
        for word in gold.keys() & bag["words"]:
            if any(part in text for part in gold[word] for text in paired[bag["doc"]]):
                told[word] = bag["doc"]
    return told


def _as_bags(bags: DataFrame, told: dict[str, int]) -> DataFrame:
    words = distribute(bags.sparkSession, {"word": list(told), "doc": list(told.values())}, "word string, doc long")
    return words.groupBy("doc").agg(F.collect_list("word").alias("words"))


def _among(words: pa.Table, wanted: list[str]) -> pa.Table:
    return words.filter(pc.is_in(words["name"], pa.array(wanted)))


def _gold_words(run: Run, path: Path) -> Gold:
    """Cut the gold people into words, where a rendering has as many parts."""
    renderings = defaultdict(set)
    for name in read_gold(path, run.source.language, run.target.language):
        words = name.source.split()
        for parts in (form.split("·") for form in name.full if name.type == "PER"):
            for word, part in zip(words, parts, strict=True) if len(words) == len(parts) else ():
                renderings[word].add(part)
    return dict(renderings)


def _attested(gold: Gold, articles: dict[int, str]) -> Gold:
    """Keep the renderings that are in the text. Searching all of it for each one would take minutes."""
    letters = re.compile(f"[{re.escape(''.join(set().union(*gold.values())))}]+")
    text = "\n".join({found for article in articles.values() for found in letters.findall(article)})
    return {word: seen for word, parts in gold.items() if (seen := {part for part in parts if part in text})}


if __name__ == "__main__":
    tables = {table.__name__: table for table in (ntrex, articles, real, co_ranking)}
    parser = arguments(__doc__)
    parser.add_argument("tables", nargs="*", default=list(tables))
    parser.add_argument("--workspace", help="a workspace that has read news2022 already")
    options = parser.parse_args()
    with session(options) as (spark, scratch):
        for chosen in options.tables:
            tables[chosen](Bench(spark, options.data, scratch, options.workspace))
