"""The report, in a real browser."""

import random
import shutil
from contextlib import contextmanager
from datetime import date

import pyarrow as pa
import pytest
from playwright.sync_api import expect, sync_playwright

from crossnym.corpus.run import Run
from crossnym.engine.workspace import Workspace
from crossnym.languages import language
from crossnym.output.lexicon import candidate_table, lexicon_table
from crossnym.output.publish import publish
from crossnym.output.report import Contents, write_report
from crossnym.output.results import Results
from crossnym.readers.decisions import Review, read_review
from crossnym.settings import Settings
from tests.output.sample import SCRIPT, mined

BROWSER = next(filter(None, map(shutil.which, ["chromium", "chromium-browser", "google-chrome"])), None)
pytestmark = pytest.mark.skipif(BROWSER is None, reason="no Chromium on the PATH")
expect.set_options(timeout=30_000)

NO_EVIDENCE = pa.schema(
    dict.fromkeys(["side", "name", "type", "examples", "neighbours"], pa.string())
    | dict.fromkeys(["count", "days_per_bin"], pa.int64())
    | {"timeline": pa.list_(pa.struct({"start": pa.date32()}))}
).empty_table()
ROWS = [
    # source, target, score, both counts, first seen
    ("Sure", "确定", 0.95, 5000, date(2025, 6, 1)),
    ("Rare", "罕见", 0.41, 1, None),
    ("Ridge", "北岭", 0.6, 100, date(2025, 5, 1)),
    ("Common", "甲", 0.99, 900, date(2025, 4, 30)),
    ("Common", "乙", 0.7, 900, date(2025, 4, 30)),
    ("Common", "丙", 0.5, 900, date(2025, 4, 30)),
]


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


def report_of(folder, rows, decisions=(), types=None, method="fused", finished="2025"):
    """Write the report of a lexicon without sentences, which takes no Spark."""
    kinds = {"source": pa.string(), "target": pa.string(), "score": pa.float64(), "source_count": pa.int64()}
    schema = pa.schema(kinds | {"first_seen": pa.date32()})
    pairs = pa.table([[row[place] for row in rows] for place in range(len(schema))], schema=schema)
    pairs = pairs.append_column("target_count", pairs["source_count"]).append_column(
        "type", pa.repeat("PER", len(rows))
    )
    sides = {"source": {}, "target": {}}
    record = {
        "settings": Settings(method=method).model_dump(mode="json"),
        "counts": sides | {"lexicon": {"pairs": len(rows), "sources": 0, "sources_with_candidates": 0}},
        **{"drops": sides, "inputs": {}, "versions": {}, "finished": finished, "threshold": 0.4},
        **{"warnings": [], "convergence": [], "stages": [], "review": {"folder_id": "one"}},
    }
    lexicon, evidence = lexicon_table(pairs, {"北岭": "北岺"}), NO_EVIDENCE
    review = Review({(source, target): yes for source, target, yes in decisions}, types or {})
    contents = Contents(record, lexicon, candidate_table(pairs), evidence, review)
    write_report(folder / "report.html", contents)
    return folder / "report.html"


@pytest.fixture(scope="module")
def small_report(tmp_path_factory):
    return report_of(tmp_path_factory.mktemp("small"), ROWS)


@pytest.fixture
def small(browser, small_report):
    with opened(browser, small_report) as page:
        yield page


def sources(page):
    return page.locator("#rows .source")


def card(page, title):
    return page.locator(".card", has=page.locator("h3", has_text=title))


def targets(page):
    return page.locator("#rows .pick")


def find(page, query):
    page.keyboard.type(f"/{query}\n")


def downloaded(page):
    """Return the file's first line, and what the next run would read in it."""
    with page.expect_download() as download:
        page.keyboard.press("d")
    assert download.value.suggested_filename == "decisions.tsv"
    path = download.value.path()
    return path.read_text("utf-8").partition("\n")[0], read_review(path, language("en"), language("zh"))


def test_search_filter_and_sort(page):
    for query, expected in [("krakow", ["Kraków"]), ("玛尔塔迪", ["Marta Dibelo"]), ("(", [SCRIPT, "=Sum(1)"])]:
        page.fill("#search", query)
        expect(sources(page)).to_have_text(expected)
    page.fill("#search", "halifax")
    expect(page.locator("#tally")).to_have_text("0 shown; 1 more under “Left out”")
    page.select_option("#status", "outside")
    expect(page.locator("h2")).to_have_text("Halifax → 哈利法")
    page.fill("#search", "")
    page.select_option("#status", "lexicon")
    expect(sources(page)).to_have_count(11)
    page.select_option("#type", "PER")
    page.fill("#lowest", "0.9")
    page.click("[data-key=source]")
    expect(sources(page)).to_have_text(["Bruno Kaminer", "Dibelo", "Marta Dibelo"])
    page.click("[data-key=source]")
    page.fill("#highest", "0.98")
    expect(sources(page)).to_have_text(["Dibelo", "Bruno Kaminer"])


def test_the_page_opens_on_the_doubtful_rows_that_matter_most(small):
    expect(targets(small)).to_have_text(["甲", "乙", "丙", "北岭", "罕见"])
    expect(small.locator("h2")).to_have_text("Common → 乙")
    expect(small.locator("#left")).to_have_text("4 of 4 doubtful rows left")
    small.keyboard.type("ar")
    expect(small.locator("#left")).to_have_text("2 of 4 doubtful rows left")
    small.reload()
    expect(targets(small)).to_have_text(["北岭", "罕见"])
    find(small, "sure")
    expect(sources(small)).to_have_text(["Sure"])
    small.fill("#search", "")
    expect(targets(small)).to_have_text(["北岭", "罕见"])
    small.keyboard.type("\naa")
    small.reload()
    expect(small.locator("#left")).to_have_text("0 of 4 doubtful rows left")
    expect(sources(small)).to_have_count(len(ROWS))


def test_a_sources_rows_stand_together_in_any_order(small):
    small.select_option("#status", "lexicon")
    small.click("[data-key=score]")
    expect(sources(small)).to_have_text(["Common", "Common", "Common", "Sure", "Ridge", "Rare"])


def test_one_key_keeps_a_row_and_rejects_the_others_of_its_source(small):
    small.keyboard.type("o")
    expect(small.locator("h2")).to_have_text("Ridge → 北岭")
    first_line, review = downloaded(small)
    assert first_line == "# crossnym decisions, format 1"
    assert set(review.decisions) == {("Common", "甲", False), ("Common", "乙", True), ("Common", "丙", False)}
    small.keyboard.type("u")
    expect(small.locator("#download")).to_be_disabled()


def test_all_that_a_filter_shows_is_accepted_in_one_step(small):
    small.keyboard.type("r")
    small.fill("#lowest", "0.55")
    small.click("#accept-all")
    assert {target: yes for _, target, yes in downloaded(small)[1].decisions} == {"乙": False, "北岭": True}
    small.fill("#lowest", "")
    small.keyboard.type("\nuA")  # a capital without Shift, as under Caps Lock, accepts one row
    expect(small.locator("#download")).to_have_text("Download decisions (2)")
    small.keyboard.press("Shift+A")
    assert len(downloaded(small)[1].decisions) == 5


def test_a_correction_shows_in_its_row_and_is_found(small):
    small.keyboard.type("c喬·拜登（總統）\nr")
    expect(small.locator("#rows .row", has=small.locator("ins"))).to_contain_text("Common乙喬·拜登（總統）")
    assert ("Common", "喬·拜登（總統）", True) in downloaded(small)[1].decisions
    for query in ("喬拜登", "总统"):
        find(small, query)
        expect(targets(small)).to_have_text(["乙喬·拜登（總統）"])


@pytest.mark.parametrize(("query", "source"), [("北嶺", "Ridge"), ("北岺", "Ridge"), ("罕見", "Rare")])
def test_search_finds_traditional_characters_and_the_corpus_own_spelling(small, query, source):
    find(small, query)
    expect(sources(small)).to_have_text([source])


def test_a_type_is_corrected_for_all_the_rows_of_a_source(small):
    small.keyboard.type("t")
    expect(small.locator("#rows .corrected")).to_have_text(["LOC"] * 3)
    small.select_option("#retype", "ORG")
    small.select_option("#type", "ORG")
    expect(sources(small)).to_have_text(["Common"] * 3)
    assert downloaded(small) == ("# crossnym decisions, format 2", Review({}, {"Common": "ORG"}))


def test_the_date_filter_shows_the_names_that_are_new(small):
    small.select_option("#status", "lexicon")
    small.fill("#since", "2025-05-01")
    expect(sources(small)).to_have_text(["Ridge", "Sure"])


def test_a_second_tab_keeps_up(small):
    other = small.context.new_page()
    other.goto(small.url)
    other.keyboard.type("o")
    expect(small.locator("#left")).to_have_text("2 of 4 doubtful rows left")


def test_a_browser_without_storage_says_so(small):
    small.evaluate("Storage.prototype.setItem = () => { throw new Error('full') }; 0")
    small.keyboard.type("a")
    expect(small.locator("#unkept")).to_be_visible()
    assert downloaded(small)[1].decisions == [("Common", "乙", True)]


def test_names_survive_the_download_and_given_decisions_are_carried_on(browser, tmp_path):
    names = ["# MeToo", "=Sum(1)", "'Tis", '"Quoted"', 'A "B", C', "-x", "@y"]
    given = [("# MeToo", "甲", False), ("Gone", "乙", True)]
    path = report_of(tmp_path, [(name, "甲", 0.5, 1, None) for name in names], given, {"Gone": "LOC"})
    with opened(browser, path) as page:
        expect(page.locator("#left")).to_have_text("6 of 7 doubtful rows left")
        page.keyboard.press("Shift+A")
        review = downloaded(page)[1]
    assert set(review.decisions) == {*given, *((name, "甲", True) for name in names[1:])}
    assert review.types == {"Gone": "LOC"}


def test_scores_that_are_no_probabilities_are_doubted_by_rank(browser, tmp_path):
    rows = [(f"Name {number}", "甲", 0.01 * number, 5, None) for number in range(1, 7)]
    with opened(browser, report_of(tmp_path, rows, method="holistic")) as page:
        expect(sources(page)).to_have_text(["Name 1", "Name 2"])
        expect(page.locator("#dated")).to_be_hidden()


def test_a_pair_shows_its_evidence(page):
    find(page, "marta")
    expect(card(page, "Signals").locator(".meaning")).to_have_text(["They <i>sound</i> alike."])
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
    expect(page.locator(".warning:visible")).to_contain_text("<b>Few</b>")
    assert page.locator("img, b").count() == 0


def test_a_review_by_keyboard_survives_a_reload_and_is_read_by_the_next_run(page):
    find(page, "dibelo")
    page.keyboard.type("r" + "au" + "ja")  # reject; accept and undo; skip one, and accept
    find(page, "krakow")
    page.keyboard.type("c克拉考ar\n")
    find(page, "tab")
    page.keyboard.type("r/halifax\n")
    page.select_option("#status", "all")
    expect(card(page, "Candidates")).to_contain_text("哈利法克斯")
    page.keyboard.type("c错\n2")  # the second correction takes the place of the first
    page.reload()
    assert set(downloaded(page)[1].decisions) == {
        ("Bergen", "伯根", False),  # from the decisions that this run was given
        ("Marta Dibelo", "卡米纳", False),
        ("Marta Dibelo", "玛尔塔·迪贝洛", False),
        ("Dibelo", "狄贝罗", True),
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


def test_a_run_without_pairs(browser, tmp_path):
    with opened(browser, report_of(tmp_path, [])) as page:
        page.keyboard.type("a1cotu\n")
        page.keyboard.press("Shift+A")
        expect(page.locator("#pair")).to_have_text("This run found no pairs.")


def test_a_hundred_thousand_pairs_can_be_reviewed(browser, tmp_path):
    rows = [(f"source{number}", f"target{number}", 0.5, 100_000 - number, None) for number in range(100_000)]
    with opened(browser, report_of(tmp_path, rows)) as page:
        page.keyboard.press("End")
        expect(card(page, "Candidates")).to_contain_text("target99999")
        expect(page.locator("#rows [aria-selected=true]")).to_be_in_viewport(ratio=0.9)
        assert sources(page).count() < 50
        page.keyboard.press("Shift+A")
        page.reload()
        expect(page.locator("#left")).to_have_text("0 of 100,000 doubtful rows left")


def test_a_page_that_would_be_too_large_keeps_what_matters_and_says_what_it_left_out(browser, tmp_path, monkeypatch):
    monkeypatch.setattr("crossnym.output.report.LARGEST_PAGE", 400_000)
    chance = random.Random(0)
    rows = [(chance.randbytes(10).hex(), chance.randbytes(30).hex(), 0.99, 9, None) for _ in range(5000)]
    given = [(*rows[-1][:2], False)]
    path = report_of(tmp_path, [*rows, ("Doubted", "甲", 0.5, 9, None)], given)
    assert 300_000 < path.stat().st_size < 401_000
    with opened(browser, path) as page:
        expect(card(page, "Candidates")).to_contain_text("甲")
        page.select_option("#status", "all")
        shown = int(page.locator("#tally").inner_text().split()[0].replace(",", ""))
        expect(page.locator("#omitted")).to_contain_text(f"leaves out {5002 - shown:,} pairs that least need review")
        expect(page.locator("#omitted")).to_contain_text("and the evidence for")
        page.keyboard.press("End")
        page.keyboard.press("ArrowUp")
        expect(page.locator("#pair")).to_contain_text("no room for this row's evidence")
        assert downloaded(page)[1].decisions == given


def test_undownloaded_decisions_outlive_a_rerun_and_are_shown_as_unsaved(browser, tmp_path):
    with opened(browser, report_of(tmp_path, ROWS)) as page:
        page.keyboard.type("ra")
        expect(page.locator("#unsaved")).to_have_text("2 decisions not saved yet")
        report_of(tmp_path, [("New", "新", 0.5, 10**6, None), *ROWS[:-1]], finished="2026")
        page.reload()
        expect(page.locator("#unsaved")).to_have_text("2 decisions not saved yet")
        decided = downloaded(page)[1].decisions
        assert set(decided) == {("Common", "乙", False), ("Common", "丙", True)}
        expect(page.locator("#unsaved")).to_contain_text("downloaded")
        report_of(tmp_path, ROWS, decided, finished="2027")
        page.reload()
        expect(page.locator("#unsaved")).to_be_hidden()
        report_of(tmp_path, ROWS, finished="2028")
        page.reload()
        expect(page.locator("#download")).to_be_disabled()


def test_a_rejection_that_the_folder_holds_is_shown_and_taken_back(browser, tmp_path):
    with opened(browser, report_of(tmp_path, ROWS, [("Gone", "乙", False)])) as page:
        page.select_option("#status", "reviewed")
        expect(page.locator("#rows .reject .source")).to_have_text(["Gone"])
        page.keyboard.type("x")
        assert downloaded(page) == ("# crossnym decisions, format 3", Review({("Gone", "乙"): None}))


def test_a_name_that_is_nowhere_on_the_page_is_added(small):
    find(small, "Kandomar")
    small.keyboard.press("n")
    small.keyboard.press("Tab")
    small.keyboard.type("坎多马尔\n")
    expect(small.locator("#rows [aria-selected=true]")).to_contain_text("✓Kandomar坎多马尔")
    assert downloaded(small)[1].exact == {("Kandomar", "坎多马尔")}


def test_accepting_a_corrected_row_keeps_the_correction(small):
    small.keyboard.type("c丁")
    small.click(".actions .accept")
    expect(small.locator("#rows .mended")).to_contain_text("✎Common乙丁")
    expect(small.locator("#rows .reject")).to_have_count(0)
    small.keyboard.type("ka")
    assert set(downloaded(small)[1].decisions) == {("Common", "乙", False), ("Common", "丁", True)}


def test_a_double_click_decides_one_row(small):
    small.locator(".actions .reject").dblclick()
    assert downloaded(small)[1].decisions == [("Common", "乙", False)]


def test_a_link_to_another_form_leads_to_a_row_of_the_list(small):
    small.fill("#highest", "0.8")
    small.get_by_role("button", name="Common → 甲").click()
    expect(small.locator("#rows [aria-selected=true] .pick")).to_have_text("甲")


def test_the_keyboard_reaches_the_evidence_and_the_next_pair_opens_at_its_name(page):
    page.set_viewport_size({"width": 880, "height": 700})
    find(page, "dibelo")
    expect(card(page, "Neighbours")).to_be_attached()
    page.keyboard.press("e")
    page.keyboard.press("End")
    expect(card(page, "Neighbours")).to_be_in_viewport()
    page.wait_for_timeout(500)  # The browser scrolls smoothly.
    page.keyboard.press("j")
    expect(page.locator("h2")).to_be_in_viewport()


def test_menus_keep_the_arrow_keys_and_caps_lock_changes_nothing(small):
    small.focus("#status")
    for _ in range(3):
        small.keyboard.press("ArrowDown")
    expect(small.locator("#status")).to_have_value("all")
    small.keyboard.type("\nJR")
    assert downloaded(small)[1].decisions == [("Common", "乙", False)]
    expect(small.locator("#list")).to_have_css("outline-style", "solid")


def test_names_are_whole_on_a_phone_and_the_score_filter_goes_by_what_is_shown(browser, tmp_path):
    rows = [("Federal Bureau of Investigation", "美国联邦调查局", 0.9997, 5, None), ROWS[0]]
    with opened(browser, report_of(tmp_path, rows)) as page:
        page.set_viewport_size({"width": 390, "height": 800})
        page.fill("#lowest", "1")
        expect(sources(page)).to_have_text([rows[0][0]])
        is_cut = "cell => cell.scrollWidth > cell.clientWidth || cell.scrollHeight > cell.clientHeight + 1"
        assert not any(cell.evaluate(is_cut) for cell in page.locator("#rows .source, #rows .own").all())


def test_a_review_is_downloaded_applied_and_outlives_a_rerun(browser, crossnym, spark, published, tmp_path):
    def mine_again():
        publish(Run(Workspace(spark, str(published / "workspace")), "en", "zh", Settings()), mined(), str(tmp_path))

    mine_again()
    with opened(browser, tmp_path / "report.html") as page:
        find(page, "krakow")
        page.keyboard.type("c克拉考\n")
        with page.expect_download() as download:
            page.keyboard.press("d")
        assert crossnym("apply", tmp_path, download.value.path())[0] == 0
        find(page, "null")
        page.keyboard.press("r")
        mine_again()
        page.reload()
        expect(page.locator("#unsaved")).to_have_text("1 decision not saved yet")
        page.select_option("#status", "reviewed")
        assert set(page.locator("#rows .reject .own").all_text_contents()) == {"克拉科夫", "纳尔"}
    assert [pair.target for pair in Results(str(tmp_path)).pairs if pair.source == "Kraków"] == ["克拉考"]
