"""The report, in a real browser."""

import json
import shutil
from contextlib import contextmanager

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq
import pytest
from playwright.sync_api import expect, sync_playwright

from crossnym.languages import language
from crossnym.output.lexicon import candidate_table, lexicon_table
from crossnym.output.report import Contents, write_report
from crossnym.readers.decisions import read_review
from tests.output.sample import SCRIPT

BROWSER = next(filter(None, map(shutil.which, ["chromium", "chromium-browser", "google-chrome"])), None)
pytestmark = pytest.mark.skipif(BROWSER is None, reason="no Chromium on the PATH")
expect.set_options(timeout=30_000)


@pytest.fixture(scope="module")
def browser():
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=BROWSER, args=["--disable-gpu", "--disable-quic"])


@contextmanager
def opened(browser, path):
    """Open a report offline, and see that it asks for nothing and raises no error."""
    with browser.new_context(offline=True, viewport={"width": 1400, "height": 900}) as context:
        page, faults = context.new_page(), []
        page.on("pageerror", faults.append)
        page.on("dialog", lambda dialog: (faults.append(dialog.message), dialog.dismiss()))
        page.on("console", lambda message: message.type == "error" and faults.append(message.text))
        page.on("request", lambda request: request.url.startswith(("file:", "blob:")) or faults.append(request.url))
        page.goto(path.as_uri())
        yield page
        assert faults == []


@pytest.fixture
def page(browser, published):
    with opened(browser, published / "report.html") as page:
        yield page


def sources(page):
    return page.locator("#rows .source")


def card(page, title):
    return page.locator(".card", has=page.locator("h3", has_text=title))


def test_search_filter_and_sort(page):
    expect(sources(page)).to_have_count(11)
    for query, expected in [("krakow", ["Kraków"]), ("玛尔塔迪", ["Marta Dibelo"]), ("(", ["=Sum(1)", SCRIPT])]:
        page.fill("#search", query)
        expect(sources(page)).to_have_text(expected)
    page.fill("#search", "halifax")
    expect(page.locator("#tally")).to_have_text("0 shown; 1 more under “Left out”")
    page.select_option("#status", "outside")
    expect(page.locator("h2")).to_have_text("Halifax → 哈利法")
    page.fill("#search", "")
    page.select_option("#status", "lexicon")
    page.select_option("#type", "PER")
    page.fill("#lowest", "0.9")
    page.click("[data-key=source]")
    expect(sources(page)).to_have_text(["Bruno Kaminer", "Dibelo", "Marta Dibelo"])
    page.click("[data-key=source]")
    page.fill("#highest", "0.98")
    expect(sources(page)).to_have_text(["Dibelo", "Bruno Kaminer"])


def test_a_pair_shows_its_evidence(page):
    expect(card(page, "Signals").locator(".bar")).to_have_text(["sound3.96", "timing-0.50"])
    rivals = ["1玛尔塔·迪贝洛0.990", "2卡米纳= Bruno Kaminer0.200"]
    expect(card(page, "Candidates").locator(".bar")).to_have_text(rivals)
    expect(page.locator("blockquote.target")).to_have_text("玛尔塔·迪贝洛在克拉科夫夺冠。 2025-03-03")
    expect(card(page, "Timelines").locator("rect.source")).to_have_count(2)
    expect(card(page, "Timelines").locator("rect.target")).to_have_count(1)
    expect(card(page, "Neighbours").locator("path.accept")).to_have_count(2)  # Kaminer, and Kraków
    assert card(page, "Neighbours").locator("text title").all_text_contents() == [
        *["Bruno Kaminer", "Kraków", SCRIPT, "Halifax"],
        *["卡米纳", "克拉科夫"],
    ]


def test_names_stay_text(page):
    page.fill("#search", "script")
    expect(page.locator("h2 .source")).to_have_text(SCRIPT)
    expect(page.locator("mark")).to_have_text(SCRIPT)
    expect(page.locator(".warning")).to_contain_text("<b>Few</b>")
    assert page.locator("img, b").count() == 0


def test_a_review_by_keyboard_survives_a_reload_and_is_read_by_the_next_run(page):
    page.keyboard.type("ar" + "au" + "jc")  # accept, reject; accept and undo; skip one, and correct
    page.keyboard.type("克拉考ar\n")
    page.keyboard.press("End")
    page.keyboard.type("r/halifax\n")
    page.select_option("#status", "all")
    page.keyboard.type("c错\n2")  # the second correction takes the place of the first
    page.reload()
    with page.expect_download() as download:
        page.keyboard.press("d")
    assert download.value.suggested_filename == "decisions.tsv"
    assert download.value.path().read_text("utf-8").startswith("# crossnym decisions, format 1\n")
    assert set(read_review(download.value.path(), language("en"), language("zh")).decisions) == {
        ("Bergen", "伯根", False),  # from the decisions that this run was given
        ("Marta Dibelo", "卡米纳", False),
        ("Marta Dibelo", "玛尔塔·迪贝洛", True),
        ("Dibelo", "迪贝洛", False),
        ("Kraków", "克拉科夫", False),
        ("Kraków", "克拉考ar", True),
        ("Tab and line", "制表符", False),
        ("Halifax", "哈利法", False),
        ("Halifax", "哈利法克斯", True),
    }


def test_the_run_is_described(page):
    page.get_by_role("tab", name="Run").click()
    expect(card(page, "Counts").locator("td")).to_have_text(["documents", "1,234", "–"])
    expect(card(page, "Dropped").locator("td")).to_have_text(["repeated story", "–", "19"])
    expect(page.locator("#convergence circle")).to_have_count(3)
    # Above 0.5, three of the four gold names have an answer, and two of those are right.
    expect(page.locator("#curve")).to_contain_text("precision 0.667, recall 0.500")
    bars = page.locator("#scores rect.source title").all_text_contents()
    assert sum(int(bar.split(": ")[1]) for bar in bars) == 11


@pytest.mark.parametrize("size", [0, 50_000])
def test_any_number_of_pairs_without_evidence(browser, published, tmp_path, size):
    names = {
        role: pa.array([f"{role}{number}" for number in range(size)], pa.string()) for role in ("source", "target")
    }
    counts = dict.fromkeys(["source_count", "target_count"], np.ones(size))
    pairs = pa.table(names | counts | {"type": ["PER"] * size, "score": np.linspace(1, 0.5, size)})
    record, evidence = json.loads((published / "run.json").read_bytes()), pq.read_table(published / "evidence.parquet")
    contents = Contents(record, lexicon_table(pairs), candidate_table(pairs), evidence.slice(0, 0), [], [])
    write_report(tmp_path / "report.html", contents)
    with opened(browser, tmp_path / "report.html") as page:
        page.keyboard.press("End")
        page.keyboard.type("a1c\n")
        expect(page.locator("#pair")).to_contain_text("source49999 → target49999" if size else "found no pairs")
        assert sources(page).count() < 50
        if size:
            expect(page.locator("#rows [aria-selected=true]")).to_be_in_viewport(ratio=0.9)
