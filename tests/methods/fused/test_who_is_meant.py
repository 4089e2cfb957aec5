"""Namesakes, legal forms, brackets and untranslated names, on the demo corpus and more model-written items."""

import json

import pyarrow.parquet as pq
import pytest

import crossnym
from tests.methods.fused.test_method import DATA

BANK = "The central bank raised interest rates as inflation and prices rose, and the economy slowed."
MATCH = "The football team won the match after the coach changed two players, and fans filled the stadium."
BANK_ZH = "中央银行提高利率，因为通货膨胀和物价上涨，经济放缓。"
MATCH_ZH = "足球队赢得比赛，教练更换了两名球员，球迷坐满体育场。"
ITEMS = {
    "en": {
        "banker": [f"Governor Helena Brodin spoke. {BANK} Brodin said that the bank would wait."] * 5,
        "coach": [f"Coach Viktor Brodin spoke. {MATCH} Brodin said that the team would train."] * 5,
        "baker": ["The baker Tomas Brodin sells bread, cakes and coffee, and Brodin said that flour is dear."] * 3,
        "firm": ["Shares of Kalmanto rose, and Kalmanto said that its software sells well."] * 4,
        "legal": ["Investors praised Kalmanto AG, a maker of software."] * 2,
        "app": ["Users share videos on ZipTok, and ZipTok said that its app has more users than ever."] * 4,
    },
    "zh": {
        "banker": [f"行长海伦娜·布罗丁表示，{BANK_ZH}布罗丁说，银行将等待。"] * 3,
        "coach": [f"教练维克托·布罗丁表示，{MATCH_ZH}布罗丁说，球队将训练。"] * 3,
        "bare banker": [f"行长布罗丁表示，{BANK_ZH}"] * 2,
        "bare coach": [f"教练布罗丁表示，{MATCH_ZH}"] * 2,
        "firm": ["软件公司卡尔曼托表示，股价上涨，卡尔曼托的软件销售良好。"] * 4,
        "app": ["用户在ZipTok分享视频，ZipTok表示，应用的用户越来越多。"] * 4,
        "bracket": ["诗人奥尔加·维特科娃(Olga Vitkova)表示，她的新书即将出版。"] * 2,
    },
}


def documents(code):
    items = [json.loads(line) for line in (DATA / f"demo.{code}.jsonl").read_text("utf-8").splitlines()]
    more = [(f"{kind} {at}", text) for kind, texts in ITEMS[code].items() for at, text in enumerate(texts)]
    return items + [
        {"id": name, "date": "2025-05-10", "title": str(at), "text": text} for at, (name, text) in enumerate(more)
    ]


@pytest.fixture(scope="module")
def out(spark, tmp_path_factory):
    folder = tmp_path_factory.mktemp("who")
    settings = {"mentions": True, "names.min_count": 2, "source.repeat_overlap": 1, "target.repeat_overlap": 1}
    crossnym.mine(spark, *(spark.createDataFrame(documents(code)) for code in ITEMS), folder, settings)
    return folder


@pytest.fixture(scope="module")
def rows(out):
    return {row["source"]: row for row in reversed(pq.read_table(out / "lexicon.parquet").to_pylist())}


@pytest.mark.parametrize(("source", "kind"), [("Helena Brodin", "banker"), ("Viktor Brodin", "coach")])
def test_a_surname_is_listed_under_the_bearer_whom_its_article_means(out, rows, source, kind):
    mentions = pq.read_table(out / "mentions.parquet").to_pylist()
    own = [row for row in mentions if row["entity_key"] == rows[source]["entity_key"]]
    found = {(row["side"], row["document_id"].rpartition(" ")[0]) for row in own if row["name"] in ("Brodin", "布罗丁")}
    assert found == {("source", kind), ("target", kind), ("target", f"bare {kind}")}


def test_a_shared_surname_has_a_row_of_its_own_and_is_no_namesakes_partial_row(rows):
    assert (rows["Brodin"]["target"], rows["Brodin"]["ambiguous"]) == ("布罗丁", True)
    assert not rows["Helena Brodin"]["ambiguous"] and "Tomas Brodin" not in rows
    assert len({rows[name]["entity_key"] for name in ("Brodin", "Helena Brodin", "Viktor Brodin")}) == 3


def test_a_legal_form_does_not_hide_a_name(rows):
    assert [rows["Kalmanto AG"][column] for column in ("target", "entity_key")] == [
        "卡尔曼托",
        rows["Kalmanto"]["entity_key"],
    ]


def test_a_name_that_the_target_leaves_untranslated_or_only_brackets_has_a_row(rows):
    assert rows["ZipTok"]["target"] == "ZipTok"
    assert (rows["Olga Vitkova"]["target"], rows["Olga Vitkova"]["source_count"]) == ("奥尔加·维特科娃", 0)


@pytest.mark.parametrize(
    ("source", "target", "said"),
    [
        ("helena brodin", "海倫娜·布羅丁", "In the lexicon"),
        ("Tomas Brodin", "布罗丁", "Not in the lexicon"),
        ("Nobody Atall", "挪威", "never a candidate"),
        ("Brodin", "布洛丁", "The names sound alike"),
    ],
)
def test_any_pair_is_explained(crossnym, out, source, target, said):
    status, text, _ = crossnym("explain", out, source, target)
    assert status == 0 and said in text
