"""Floors on real news, just under the figures in docs/quality.md. They need CROSSNYM_DATA."""

import json

import pyarrow.parquet as pq
import pytest

import crossnym
from crossnym.evaluation.metrics import figures, judged
from crossnym.languages import language
from crossnym.readers.word_lists import read_gold


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("quality")


@pytest.mark.parametrize(
    ("settings", "floor"), [({}, 0.94), ({"blind": True}, 0.75), ({"method": "holistic", "blind": True}, 0.4)]
)
def test_news2020(spark, data, folder, settings, floor):
    news = data / "news2020"
    crossnym.mine(spark, news / "en.jsonl.gz", news / "zh.jsonl.gz", folder, settings)
    gold = read_gold(news / "gold.tsv", language("en"), language("zh"))
    assert figures(judged(pq.read_table(folder / "lexicon.parquet"), gold, "exact")).f1 >= floor


def test_unrelated_corpora_give_a_warning_and_next_to_no_pairs(spark, data, folder):
    settings = {"blind": True, "force": True}
    lexicon = crossnym.mine(
        spark, data / "medical" / "en.jsonl.gz", data / "news2020" / "zh.jsonl.gz", folder, settings
    )
    assert any("little in common" in warning for warning in json.loads((folder / "run.json").read_bytes())["warnings"])
    assert lexicon.where("score >= 0.9").count() <= 3


def test_fused_runs_on_a_language_without_a_tagger(spark, data, folder):
    words, names = data / "dictionaries" / "muse.en-hi.tsv.gz", data / "names" / "local" / "news2012.en-hi.tsv.gz"
    settings = {"languages": "en-hi", "dictionary": str(words), "name_pairs": str(names), "force": True}
    crossnym.mine(spark, data / "ntrex" / "en.jsonl.gz", data / "ntrex" / "hi.jsonl.gz", folder, settings)
    gold = read_gold(data / "ntrex" / "gold.en-hi.tsv", language("en"), language("hi"))
    found = figures(judged(pq.read_table(folder / "lexicon.parquet"), gold, "exact"))
    assert found.precision >= 0.8
    assert found.answered >= 35
