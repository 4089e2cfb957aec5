"""Small model-written corpora in other languages than Chinese are mined with nothing brought."""

import datetime
import json
import random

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
SENTENCES = {
    "en": "The minister {0} flew to {1} with {n} experts. The talks with {0} in {1} took {m} hours.",
    "ru": "Министр {0} прилетел в {1}, с ним {n} экспертов. Переговоры с {2} в {3} шли {m} часов.",
    "ar": "وصل الوزير {0} إلى مدينة {1} مع {n} خبيرا. وقال {0} إن المحادثات في {1} استمرت {m} ساعة.",
}


@pytest.fixture
def mine(spark, tmp_path):
    def mined(source, target):
        for code in (source, target):
            chance, rows = random.Random(0), []
            for day in range(60):
                text = SENTENCES[code].format(
                    *NAMES[code][day % 5].split("|"), n=100 + day, m=chance.randrange(200, 999)
                )
                rows.append({"date": str(datetime.date(2025, 1, 1) + datetime.timedelta(5 * day)), "text": text})
            (tmp_path / f"{code}.jsonl").write_text("\n".join(map(json.dumps, rows)))
        paths = (tmp_path / name for name in (f"{source}.jsonl", f"{target}.jsonl", "out"))
        return package.mine(spark, *paths, {"languages": f"{source}-{target}"}).collect()

    return mined


def pairs(source, target):
    names = ([name for own in NAMES[code] for name in own.split("|")[:2]] for code in (source, target))
    return set(zip(*names, strict=True))


@pytest.mark.parametrize(("source", "target"), [("en", "ru"), ("ru", "en")])
def test_a_row_has_the_dictionary_form_and_counts_the_others(mine, crossnym, tmp_path, source, target):
    rows = mine(source, target)
    assert {(row.source, row.target) for row in rows} == pairs(source, target)
    assert {(row.source_count, row.target_count) for row in rows} == {(24, 24)}
    assert "Bergen" in crossnym("lookup", tmp_path / "out", "Бергене")[1]
    assert "Бергене" in crossnym("export", tmp_path / "out", "--format", "solr")[1]
    assert f'srclang="{source}"' in crossnym("export", tmp_path / "out", "--format", "tmx")[1]


@pytest.mark.skipif(BROWSER is None, reason="no Chromium on the PATH")
def test_arabic_is_mined_and_shown_from_right_to_left(mine, tmp_path):
    assert {(row.source, row.target) for row in mine("en", "ar")} == pairs("en", "ar")
    with sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path=BROWSER).new_context(offline=True).new_page()
        page.goto((tmp_path / "out" / "report.html").as_uri())
        page.locator("select").first.select_option(label="In the lexicon")
        directions = [page.locator(f"#pair [lang={code}]").first.get_attribute("dir") for code in ("en", "ar")]
    assert directions == ["ltr", "rtl"]
