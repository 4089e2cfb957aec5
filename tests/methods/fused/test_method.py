"""The default method from end to end, on the demo corpus and a few more model-written items."""

import json
from pathlib import Path

import pytest

import crossnym
from crossnym.cli.commands import demo

DATA = Path(demo.__file__).parent.parent / "data"
MORE = {
    "en": [
        "Russian President Vladimir Putin opened a flower show in Moscow. Putin praised the roses, and a gardener from "
        "the United States won. The U.S. team and other US growers will return next spring."
    ],
    "zh": [
        *["俄罗斯总统普京表示，莫斯科花展的玫瑰很美。美国园丁获胜，美国团队明年春天还会再来。"] * 3,
        *["俄罗斯总统普丁表示，莫斯科花展上的玫瑰值得称赞，来自美国的园丁获胜。"] * 2,
        "俄罗斯总统普亭表示，莫斯科花展开幕，玫瑰最受欢迎。",
    ],
}


def documents(code):
    items = [json.loads(line) for line in (DATA / f"demo.{code}.jsonl").read_text(encoding="utf-8").splitlines()]
    texts = MORE[code] * (6 if code == "en" else 2)
    others = iter(items)  # a different opening keeps each from being dropped as a repeat
    return items + [
        {"id": f"more-{i}", "date": f"2025-05-{10 + i % 3}", "title": next(others)["title"], "text": text}
        for i, text in enumerate(texts)
    ]


@pytest.fixture(scope="module")
def mine(spark, tmp_path_factory):
    folder = tmp_path_factory.mktemp("fused")

    def run(settings=None, workspace="workspace", sides=None):
        frames = [spark.createDataFrame(side) for side in sides or map(documents, ("en", "zh"))]
        lenient = {side: {"repeat_overlap": 1} for side in ("source", "target")}
        chosen = {"workspace": str(folder / workspace), **lenient, **(settings or {})}
        rows = crossnym.mine(spark, *frames, folder / "out", chosen).collect()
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


def test_a_name_of_one_side_only_has_no_translation(lexicon):
    assert answers(lexicon, "Maple Street Library Trust") == answers(lexicon, "Pickersgill") == []


def test_the_forms_of_an_entity_share_an_id(lexicon):
    assert (
        len(entities(lexicon, "U.S.", "US", "United States")) == len(entities(lexicon, "Dibelo", "Marta Dibelo")) == 1
    )
    assert len(entities(lexicon, "Dibelo", "Kaminer", "Norway")) == 3


def test_regional_renderings_are_all_given_and_the_commonest_first(lexicon):
    assert [target for target, _ in answers(lexicon, "Putin")] == ["普京", "普丁", "普亭"]


def test_another_threshold_computes_no_stage_again(mine, lexicon):
    rows, record = mine({"precision": 0.99})
    assert all(stage["reused"] for stage in record["stages"])
    assert 0 < len(rows) < len(lexicon)
    assert sum(row.score for row in rows) / len(rows) >= 0.99


def test_a_reviewers_decisions_are_obeyed(mine, tmp_path):
    decisions = tmp_path / "decisions.tsv"
    decisions.write_text(
        "source\ttarget\tdecision\nNorway\t挪威\treject\nPickersgill\t皮克斯吉尔\taccept\n", encoding="utf-8"
    )
    rows, _ = mine({"decisions": str(decisions)})
    assert ("挪威", "full") not in answers(rows, "Norway")
    assert [(row.target, row.score) for row in rows if row.source == "Pickersgill"] == [("皮克斯吉尔", 1)]


def test_the_lexicon_does_not_depend_on_partitioning(spark, mine, lexicon):
    spark.conf.set("spark.sql.shuffle.partitions", 17)
    try:
        assert mine(workspace="another")[0] == lexicon
    finally:
        spark.conf.set("spark.sql.shuffle.partitions", 2)


def test_undated_corpora_are_mined_blind(mine):
    rows, record = mine(
        {"blind": True}, sides=[[{"text": item["text"]} for item in documents(c)] for c in ("en", "zh")]
    )
    assert answers(rows, "Halvorsen")[0] == ("哈尔沃森", "full")
    assert not any("brackets" in stage["name"] for stage in record["stages"])
    assert any("dates" in warning for warning in record["warnings"])


@pytest.mark.parametrize(("limit", "cause"), [(10, "The stage verdicts"), (1000, "source names, times")])
def test_too_much_for_the_driver_is_refused_before_names_are_compared(mine, lexicon, limit, cause):
    unstored = {"fused": {"candidates": 50}} if "names" in cause else {}
    with pytest.raises(crossnym.CrossnymError, match=f"{cause} .* max_driver_rows is {limit:,}. Raise it"):
        mine({"max_driver_rows": limit, **unstored})
