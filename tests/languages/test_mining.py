"""Small model-written corpora in other languages than Chinese are mined with nothing brought."""

import datetime
import json
import random

import pyarrow.parquet as pq
import pytest
from playwright.sync_api import sync_playwright

import crossnym as package
from tests.output.test_report import BROWSER

# Each person keeps to one town. Russian has the nominative, and then the form that the sentences below need.
NAMES = {
    "en": ["Volkanov|Bergen", "Dubrovin|Lisbon", "Kalenko|Toronto", "Ferranov|Dublin", "Lindgren|Madrid"],
    "ru": [
        "Волканов|Берген|Волкановым|Бергене",
        "Дубровин|Лиссабон|Дубровиным|Лиссабоне",
        "Каленко|Торонто|Каленко|Торонто",
        "Ферранов|Дублин|Феррановым|Дублине",
        "Линдгрен|Мадрид|Линдгреном|Мадриде",
    ],
    "ar": ["فولكانوف|بيرغن", "دوبروفين|لشبونة", "كالينكو|تورونتو", "فيرانوف|دبلن", "ليندغرين|مدريد"],
}
TITLES = {
    "en": ["Minister", "President", "Senator", "Mayor"],
    "ru": ["Министр", "Президент", "Сенатор", "Мэр"],
    "ar": ["الوزير", "الرئيس", "السيناتور", "العمدة"],
}
SENTENCES = {
    "en": "{title} {0} flew to {1} with {n} experts. The talks in {1} took {m} hours, {0} said.",
    "ru": "{title} {0} прилетел в {1}, с ним {n} экспертов. Переговоры с {2} в {3} шли {m} часов.",
    "ar": "وصل {title} {0} إلى مدينة {1} مع {n} خبيرا. وقال {0} إن المحادثات في {1} استمرت {m} ساعة.",
}


@pytest.fixture
def mine(spark, tmp_path):
    def mined(source, target, **settings):
        for code in (source, target):
            chance, rows = random.Random(0), []
            for day in range(60):
                text = SENTENCES[code].format(
                    *NAMES[code][day % 5].split("|"),
                    title=TITLES[code][day % 4],
                    n=100 + day,
                    m=chance.randrange(200, 999),
                )
                rows.append({"date": str(datetime.date(2025, 1, 1) + datetime.timedelta(5 * day)), "text": text})
            (tmp_path / f"{code}.jsonl").write_text("\n".join(map(json.dumps, rows)))
        paths = (tmp_path / name for name in (f"{source}.jsonl", f"{target}.jsonl", "out"))
        return package.mine(spark, *paths, settings | {"languages": f"{source}-{target}"}).collect()

    return mined


def pairs(source, target):
    names = ([name for own in NAMES[code] for name in own.split("|")[:2]] for code in (source, target))
    return set(zip(*names, strict=True))


@pytest.mark.parametrize(("source", "target"), [("en", "ru"), ("ru", "en")])
def test_a_row_has_the_dictionary_form_and_counts_the_others(mine, crossnym, tmp_path, source, target):
    rows = mine(source, target)
    assert {(row.source, row.target) for row in rows} == pairs(source, target)
    assert {(row.source_count, row.target_count) for row in rows} == {(24, 24)}
    (tmp_path / "today.txt").write_text("Вчера он был в Бергене.", "utf-8")
    side = "source" if source == "ru" else "target"
    assert crossnym("link", tmp_path / "out", f"--{side}", tmp_path / "today.txt", "--out", tmp_path / "links")[0] == 0
    [link], key = pq.read_table(tmp_path / "links").to_pylist(), {row[side]: row.entity_key for row in rows}["Берген"]
    assert (link["side"], link["name"], link["entity_key"]) == (side, "Берген", key)
    assert "Bergen" in crossnym("lookup", tmp_path / "out", "Бергене")[1]
    assert "Бергене" in crossnym("export", tmp_path / "out", "--format", "solr")[1]
    assert f'srclang="{source}"' in crossnym("export", tmp_path / "out", "--format", "tmx")[1]


def test_a_run_into_english_takes_lists_and_decisions_in_its_own_direction(mine, crossnym, tmp_path):
    (tmp_path / "words.tsv").write_text("министр\tminister\nпереговоры\ttalks\n", "utf-8")
    (tmp_path / "no.tsv").write_text("source\ttarget\tdecision\nБерген\tBergen\treject\n", "utf-8")
    rows = mine("ru", "en", dictionary=str(tmp_path / "words.tsv"), decisions=str(tmp_path / "no.tsv"), mentions=True)
    found, right = {(row.source, row.target) for row in rows}, pairs("ru", "en") - {("Берген", "Bergen")}
    assert {("Дублин", "Dublin"), ("Ферранов", "Ferranov")} <= found <= right
    mentions = pq.read_table(tmp_path / "out" / "mentions.parquet").to_pylist()
    assert {(row["side"], row["name"].isascii()) for row in mentions} == {("source", False), ("target", True)}
    assert "Дублин → Dublin" in crossnym("explain", tmp_path / "out", "Ферранов")[1]
    options = ("--decisions", tmp_path / "no.tsv", "--out", tmp_path / "ranker.json")
    status, *said = crossnym("train", "ranker", tmp_path / "out", *options)
    assert status == 0, said


@pytest.mark.skipif(BROWSER is None, reason="no Chromium on the PATH")
def test_arabic_is_mined_and_shown_from_right_to_left(mine, tmp_path):
    assert {(row.source, row.target) for row in mine("en", "ar")} == pairs("en", "ar")
    with sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path=BROWSER).new_context(offline=True).new_page()
        page.goto((tmp_path / "out" / "report.html").as_uri())
        page.locator("select").first.select_option(label="In the lexicon")
        directions = [page.locator(f"#pair [lang={code}]").first.get_attribute("dir") for code in ("en", "ar")]
    assert directions == ["ltr", "rtl"]
