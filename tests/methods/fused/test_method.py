"""The default method from end to end, on the demo corpus and a few more model-written items."""

import json
from pathlib import Path

import numpy as np
import pyarrow.parquet as pq
import pytest

import crossnym
from crossnym.api import start_run
from crossnym.cli.commands import demo
from crossnym.engine import shards
from crossnym.evaluation.examples import retrained
from crossnym.output.explanation import Explainer
from crossnym.output.results import Results
from crossnym.settings.loading import load_settings

DATA = Path(demo.__file__).parent.parent / "data"
UNSEARCHED = {"fused": {"rounds": 1}}
MORE = {
    "en": [
        "Russian President Vladimir Putin opened a flower show in Moscow. Putin praised the roses, and a gardener from "
        "the United States won. The U.S. team and other US growers will return next spring.",
    ],
    "zh": [
        *["俄罗斯总统普京表示，莫斯科花展的玫瑰很美。美国园丁获胜，美国团队明年春天还会再来。"] * 3,
        *["俄罗斯总统普丁表示，莫斯科花展上的玫瑰值得称赞，来自美国的园丁获胜。"] * 2,
        "俄罗斯总统普亭表示，莫斯科花展开幕，玫瑰最受欢迎。",
    ],
}


ONCE = {
    "en": [
        "The gardener Olga Vitkova thanked the Glacier Research Institute, and the judge Kenta Morita agreed.",
        "Everyone praised Olga Vitkova, who told Kenta Morita about the Glacier Research Institute.",
        "A prize from the Glacier Research Institute went to Olga Vitkova and to Kenta Morita.",
    ],
    "zh": ["园丁奥尔加·维特科娃感谢冰川研究所的帮助，评委森田健太表示同意。"],
}


def documents(code):
    items = [json.loads(line) for line in (DATA / f"demo.{code}.jsonl").read_text(encoding="utf-8").splitlines()]
    texts = MORE[code] * (6 if code == "en" else 2) + ONCE[code]
    others = iter(items)  # a different opening keeps each from being dropped as a repeat
    return items + [
        {"id": f"more-{i}", "date": f"2025-05-{10 + i % 3}", "title": next(others)["title"], "text": text}
        for i, text in enumerate(texts)
    ]


def frames(spark, sides=None):
    return [spark.createDataFrame(side) for side in sides or map(documents, ("en", "zh"))]


def chosen(folder, workspace="workspace"):
    lenient = {side: {"repeat_overlap": 1} for side in ("source", "target")}
    return {"workspace": str(folder / workspace), "names": {"min_count": 2}, **lenient}


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("fused")


@pytest.fixture(scope="module")
def mine(spark, folder):
    def run(settings=None, workspace="workspace", sides=None):
        rows = crossnym.mine(
            spark,
            *frames(spark, sides),
            folder / "out",
            chosen(folder, workspace) | {"forget_decisions": True} | (settings or {}),
        ).collect()
        return rows, json.loads((folder / "out" / "run.json").read_text(encoding="utf-8"))

    return run


@pytest.fixture(scope="module")
def lexicon(mine):
    return mine()[0]


def answers(rows, source):
    return [(row.target, row.extent) for row in rows if row.source == source]


def entities(rows, *sources):
    return {next(row.entity_id for row in rows if row.source == source) for source in sources}


@pytest.mark.parametrize(
    ("source", "target", "extent"),
    [
        ("Marta Dibelo", "玛尔塔·迪贝洛", "full"),
        ("Dibelo", "迪贝洛", "full"),
        ("Gao Wenlan", "高文澜", "full"),
        ("World Seed Alliance", "世界种子联盟", "full"),
        ("WSA", "世界种子联盟", "full"),
        ("Norway", "挪威", "full"),
        ("Vladimir Putin", "普京", "partial"),
    ],
)
def test_each_kind_of_name_is_translated(lexicon, source, target, extent):
    assert answers(lexicon, source)[0] == (target, extent)


def test_the_search_finds_renderings_that_occur_once(mine, lexicon):
    wanted = {"Olga Vitkova": "奥尔加·维特科娃", "Glacier Research Institute": "冰川研究所"}
    assert {row.source: row.target for row in lexicon if row.source in wanted} == wanted
    assert not {row.target for row in mine(UNSEARCHED)[0]} & set(wanted.values())


def test_a_ranker_learns_from_a_users_labels(spark, folder, mine):
    def people(rows):
        return {(row.source, row.target): row.score for row in rows if row.type == "PER"}

    before = people(mine(UNSEARCHED)[0])
    rejected = "".join(f"{source}\t{target}\treject\n" for source, target in before)
    (folder / "labels.tsv").write_text(f"source\ttarget\tdecision\n{rejected}", encoding="utf-8")
    run = start_run(spark, *frames(spark), str(folder / "out"), load_settings(chosen(folder) | UNSEARCHED))
    rankers, right, wrong = retrained({"out": run}, None, str(folder / "labels.tsv"))
    assert (right, wrong) == (0, len(before))
    (folder / "ranker.json").write_text(rankers.to_json(), encoding="utf-8")
    after = mine({"fused": {"rounds": 1, "ranker": str(folder / "ranker.json")}})[0]
    assert sum(people(after).values()) < 0.9 * sum(before.values())
    assert ("挪威", "full") in answers(after, "Norway")


def test_reinforcement_converges_and_names_the_pairs_that_lent_support(mine, folder):
    moves = mine()[1]["convergence"]
    assert moves[0] > 0.05 > 0.02 > moves[-1]
    rows = pq.read_table(folder / "out" / "candidates.parquet").to_pylist()
    lent = next(row["neighbours"] for row in rows if (row["source"], row["target"]) == ("Moscow", "莫斯科"))
    assert "普京" in [pair["target"] for pair in lent]


def test_explain_names_the_step_that_lost_a_string(folder, lexicon):
    explainer = Explainer(Results(str(folder / "out")))
    lost = {row["step"]: row["name"] for row in pq.read_table(folder / "out" / "set_aside.parquet").to_pylist()}
    assert "ordinary words, a fragment" in explainer.why_no_name(lost["refused"])
    assert "inside longer names" in explainer.why_no_name(lost["absorbed"])
    assert "names.min_count" in explainer.why_no_name("Nobody Atall")


def test_a_name_of_one_side_only_has_no_translation(lexicon):
    assert answers(lexicon, "Maple Street Library Trust") == answers(lexicon, "Pickersgill") == []


def test_the_forms_of_an_entity_share_an_id(lexicon):
    assert (
        len(entities(lexicon, "U.S.", "US", "United States")) == len(entities(lexicon, "Dibelo", "Marta Dibelo")) == 1
    )
    assert len(entities(lexicon, "Dibelo", "Kaminer", "Norway")) == 3


def test_regional_renderings_are_given_and_the_commonest_first(mine):
    assert [target for target, _ in answers(mine({"threshold": 0.1})[0], "Putin")] == [
        "普京",
        "普丁",
    ]  # 普亭 is as rare as a misprint


def test_another_threshold_computes_no_stage_again(mine, lexicon):
    scores = [row.score for row in lexicon]
    wanted = (sum(scores) / len(scores) + max(scores)) / 2
    rows, record = mine({"precision": wanted})
    assert all(stage["reused"] for stage in record["stages"])
    assert 0 < len(rows) < len(lexicon)
    assert sum(row.score for row in rows) / len(rows) >= wanted


def test_a_reviewers_decisions_are_obeyed(mine, tmp_path):
    decisions = tmp_path / "decisions.tsv"
    decisions.write_text(
        "source\ttarget\tdecision\nNorway\t挪威\treject\nPickersgill\t皮克斯吉尔\taccept\n", encoding="utf-8"
    )
    rows, _ = mine({"decisions": str(decisions)})
    assert ("挪威", "full") not in answers(rows, "Norway")
    assert [(row.target, row.score) for row in rows if row.source == "Pickersgill"] == [("皮克斯吉尔", 1)]


@pytest.mark.parametrize(("partitions", "megabytes"), [(1, 300), (17, 0.05)])
def test_the_lexicon_depends_on_neither_partitions_nor_shards(spark, mine, lexicon, monkeypatch, partitions, megabytes):
    counts, count = [], shards.shard_count
    monkeypatch.setattr(shards, "shard_count", lambda *given: counts.append(count(*given)) or counts[-1])
    spark.conf.set("spark.sql.shuffle.partitions", partitions)
    try:
        assert mine({"shard_megabytes": megabytes}, workspace=f"of {partitions}")[0] == lexicon
    finally:
        spark.conf.set("spark.sql.shuffle.partitions", 2)
    assert np.mean(np.array(counts) > 1) > 1 / 3 if megabytes < 1 else set(counts) == {1}


def test_undated_corpora_are_mined_blind(mine):
    rows, record = mine(
        {"blind": True}, sides=[[{"text": item["text"]} for item in documents(c)] for c in ("en", "zh")]
    )
    assert answers(rows, "Halvorsen")[0] == ("哈尔沃森", "full")
    assert not any("bracket" in stage["name"] or "spellings" in stage["name"] for stage in record["stages"])
    assert any("dates" in warning for warning in record["warnings"])


@pytest.mark.parametrize(("limit", "cause"), [(10, "The stage conclude"), (4000, "source names, times")])
def test_too_much_for_the_driver_is_refused_before_names_are_compared(mine, lexicon, limit, cause):
    unstored = {"fused": {"candidates": 50}} if "names" in cause else {}
    with pytest.raises(crossnym.CrossnymError, match=f"{cause} .* max_driver_rows is {limit:,}. Raise it"):
        mine({"max_driver_rows": limit, **unstored})


def test_a_rejection_holds_where_the_corpus_writes_a_hyphen_for_the_dot(mine, tmp_path):
    hyphened = [item | {key: item[key].replace("·", "-") for key in ("title", "text")} for item in documents("zh")]
    (tmp_path / "no.tsv").write_text("source\ttarget\tdecision\nMarta Dibelo\t玛尔塔·迪贝洛\treject\n", "utf-8")
    rows, record = mine({"decisions": str(tmp_path / "no.tsv"), **UNSEARCHED}, sides=[documents("en"), hyphened])
    assert any("·" in row.target for row in rows) and not record["review"]["unmatched"]
    assert not [target for target, _ in answers(rows, "Marta Dibelo") if "玛尔塔" in target]
