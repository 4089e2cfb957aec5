import json

import numpy as np
import pyarrow as pa
import pytest

from crossnym.api import start_run
from crossnym.corpus.reading import texts
from crossnym.errors import SettingsError
from crossnym.methods.snippets import method as snippets
from crossnym.methods.snippets.model.generator import Generator
from crossnym.settings.loading import load_settings
from tests.methods.snippets.search_server import search_server

NAMES = ["Marta Kolvin", "Nobody Atall", "Tarvin"]
PAGES = [
    "市长玛尔塔·科尔文(Marta Kolvin)今天访问了港口。",
    "据报道,议员玛尔塔·科尔文(Marta Kolvin)反对这项计划。",
    "教练塔尔文(Tarvin)表示球队已经做好准备。",
    "前锋在赛后感谢了塔尔文(Tarvin)的信任。",
    "塔尔文没有回答记者的问题。",
    "港口的工人今天继续罢工。",
]
RIGHT = {"Marta Kolvin": "玛尔塔·科尔文", "Tarvin": "塔尔文"}


@pytest.fixture(scope="module")
def start(spark, tmp_path_factory):
    folder = tmp_path_factory.mktemp("snippets")
    (folder / "names.txt").write_text("\n".join(NAMES))
    (folder / "zh.jsonl").write_text("\n".join(json.dumps({"text": page}) for page in PAGES))
    (folder / "words.tsv").write_text("port\t港口\n")

    def started(**settings):
        chosen = load_settings({"method": "snippets", "dictionary": str(folder / "words.tsv"), **settings})
        return start_run(spark, folder / "names.txt", folder / "zh.jsonl", str(folder), chosen)

    return started


def answers(mined):
    return dict(zip(mined.accepted["source"].to_pylist(), mined.accepted["target"].to_pylist(), strict=True))


def test_a_list_of_names_is_translated_from_the_corpus(start):
    assert answers(snippets.mine(start())) == RIGHT


def test_pages_are_counted_as_a_plain_search_would(start):
    run = start()
    pairs, _ = snippets.candidates(run, NAMES, texts(run, run.target), Generator.load())
    assert len(pairs) > 10
    for pair in pairs.to_pylist():
        named, held = ({page for page in PAGES if text in page} for text in (NAMES[pair["name"]], pair["target"]))
        counts = [pair[column] for column in ("together", "name_pages", "target_pages", "pages")]
        assert counts == [len(named & held), len(named), len(held), len(PAGES)]


@pytest.mark.parametrize("system", ["n-best", "local-maxima"])
def test_the_comparison_systems_find_an_easy_name(start, system):
    ranked = snippets.mine(start(snippets={"system": system})).ranked.select(["source", "target"]).to_pylist()
    assert {"source": "Tarvin", "target": "塔尔文"} in ranked


def test_a_search_server_stands_in_for_the_corpus(start, monkeypatch):
    monkeypatch.setenv("no_proxy", "*")
    with search_server([page.replace("塔尔文", "塔爾溫") for page in PAGES]) as server:
        mined = snippets.mine(start(snippets={"endpoint": server.url, "requests_per_minute": 1e6}))
    assert answers(mined) == RIGHT | {"Tarvin": "塔尔温"}
    assert {'"Tarvin"', '"Tarvin" "塔"'} <= {request["q"] for request in server.requests}


def test_names_that_no_page_spells_give_a_warning(start, monkeypatch):
    monkeypatch.setenv("no_proxy", "*")
    with search_server([]) as server:
        run = start(snippets={"endpoint": server.url, "requests_per_minute": 1e6})
        assert len(snippets.mine(run).ranked) == 0
    assert "nothing to mine" in run.warnings[0]


@pytest.mark.parametrize("settings", [{"blind": True}, {"languages": "en-ru"}])
def test_settings_that_leave_it_nothing_are_refused(start, settings):
    with pytest.raises(SettingsError, match="--method snippets"):
        snippets.mine(start(**settings))


def test_features_and_page_count_ranking_by_hand():
    counts = {"together": [8, 1], "name_pages": [10, 10], "target_pages": [20, 60], "pages": [100, 100]}
    own = {"name": [0, 0], "brackets": [3, 0], "adjacent": [1, 0], "similarity": [0.9, 0.7], "generated": [0.6, 0.1]}
    pairs = pa.table(counts | own)
    # χ² = 100 (8 · 78 - 2 · 12)² / (10 · 20 · 80 · 90) = 25
    assert snippets.features(pairs)[0] == pytest.approx([np.log(26), np.log(4), np.log(2), 0.9])
    assert snippets.by_page_counts(pairs) == pytest.approx([12 / 18, 6 / 18])
