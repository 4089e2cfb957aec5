"""A reviewer's work, and the folder's other files, across reruns and `crossnym apply`."""

import csv
import io
import json
import os
import subprocess
import sys
from dataclasses import replace
from datetime import date

import pytest

from crossnym.corpus.run import Run
from crossnym.engine.workspace import Workspace
from crossnym.errors import InputError
from crossnym.output.publish import claim, publish, standing_decisions
from crossnym.output.results import Results
from crossnym.settings.loading import load_settings
from tests.output.sample import ACCEPTED, mined

KRAKOW, DIBELO = ("Kraków", "克拉科夫"), ("Marta Dibelo", "玛尔塔·迪贝洛")


@pytest.fixture
def out(tmp_path):
    return tmp_path / "out"


@pytest.fixture
def decided(tmp_path):
    def write(*rows):
        lines = ["# crossnym decisions, format 3", "source\ttarget\tdecision\tcorrected_type", *map("\t".join, rows)]
        (tmp_path / "decisions.tsv").write_text("\n".join(lines) + "\n", "utf-8")
        return str(tmp_path / "decisions.tsv")

    return write


@pytest.fixture
def mine(spark, published, out):
    """Publish the sample's rows as `crossnym mine` would, and return the run."""

    def again(result=None, **settings):
        run = Run(Workspace(spark, str(published / "workspace")), "en", "zh", load_settings(settings))
        run.decisions = standing_decisions(run, claim(run.files, str(out), run.settings))
        publish(run, result or mined(), str(out))
        return run

    return again


def pairs(out):
    return {pair[:2]: pair for pair in Results(str(out)).pairs}


def edit(out, old, new):
    text = (out / "lexicon.tsv").read_text("utf-8")
    assert old in text
    (out / "lexicon.tsv").write_text(text.replace(old, new, 1), "utf-8")


def test_decisions_hold_and_add_up_until_they_are_dropped(mine, decided, out):
    mine(decisions=decided((*KRAKOW, "reject"), ("Null", "", "", "ORG")))
    assert mine().decisions == [(*KRAKOW, False)]
    mine(decisions=decided((*DIBELO, "reject")))
    assert not {KRAKOW, DIBELO} & pairs(out).keys() and pairs(out)["Null", "纳尔"].type == "ORG"
    review = json.loads((out / "run.json").read_bytes())["review"]
    assert (review["rejected"], review["corrected_types"]) == (2, 1)
    mine(forget_decisions=True)
    assert {KRAKOW, DIBELO} <= pairs(out).keys()
    mine(decisions=str(out / "previous-decisions.tsv"))
    assert not {KRAKOW, DIBELO} & pairs(out).keys()


def test_edits_of_the_lexicon_are_honoured_and_become_decisions(crossnym, mine, out):
    mine(replace(mined(), written={"纳尔": "納爾"}))
    edit(out, "Null\t纳尔\tPER", "Null\t努尔\tORG")
    edit(out, "Kraków\t", "Oslo\t奥斯陆\nCracow\t")
    assert "Null\t努尔" in crossnym("export", out, "--format", "deepl", "--written")[1]
    assert "A reviewer rejected 纳尔" in crossnym("explain", out, "Null")[1]
    for _ in range(2):
        mine()
        rows = pairs(out)
        assert {("Oslo", "奥斯陆"), ("Cracow", "克拉科夫")} <= rows.keys() and rows["Null", "努尔"].type == "ORG"
        assert not {KRAKOW, ("Null", "纳尔")} & rows.keys()


def test_a_lexicon_that_is_cut_short_is_not_taken_for_rejections(mine, out):
    mine(mined(accepted=[(f"Name {n}", "甲", "PER", 0.9, "full", 1, 1, n) for n in range(50)]))
    (out / "lexicon.tsv").write_text("\n".join((out / "lexicon.tsv").read_text("utf-8").split("\n")[:5]), "utf-8")
    with pytest.raises(InputError, match="lacks 46 of the 50 rows"):
        mine()


def test_a_lexicon_that_a_spreadsheet_saved_is_read_rightly_or_refused(crossnym, spark, mine, out, tmp_path):
    mine(mined(spark))
    before, saved = pairs(out), io.StringIO()
    rows = [line.split("\t") for line in (out / "lexicon.tsv").read_text("utf-8").splitlines()]
    for row in rows[1:]:
        row[10:12] = [day and "{0.month}/{0.day}/{0.year}".format(date.fromisoformat(day)) for day in row[10:12]]
    csv.writer(saved, "excel-tab").writerows(rows)
    for path in (out / "lexicon.tsv", tmp_path / "copy.tsv"):
        path.write_bytes(saved.getvalue().encode())
    assert '"Smith, ""Jones"" & Co"' in saved.getvalue() and pairs(out) == before
    status, _, message = crossnym("diff", tmp_path / "copy.tsv", out, "--since", "2025-04")
    assert status == 2 and "as a spreadsheet rewrites it" in message
    assert mine().decisions == []


def test_apply_needs_no_spark_and_a_decision_can_be_taken_back(crossnym, spark, mine, decided, out):
    mine(mined(spark), mentions=True)
    before, file = pairs(out), decided((*KRAKOW, "reject"), ("Halifax", "哈利法克斯", "accept"))
    program = "import sys; sys.modules['pyspark'] = None; from crossnym.cli.app import main; main()"
    done = subprocess.run([sys.executable, "-c", program, "apply", out, file], capture_output=True, text=True)
    assert "2 decisions hold: 1 accepted, 1 rejected" in done.stdout, done.stderr
    assert pairs(out).keys() == before.keys() - {KRAKOW} | {("Halifax", "哈利法克斯")}
    assert pairs(out)["Halifax", "哈利法克斯"].first_seen == "2025-08-17"
    assert '["Kraków","克拉科夫",false]' in (out / "report.html").read_text("utf-8")
    assert list((out / "mentions.parquet").glob("part-*"))
    assert crossnym("apply", out, decided((*KRAKOW, "undecided"), ("Halifax", "哈利法克斯", "undecided")))[0] == 0
    assert pairs(out) == before


def test_a_decision_finds_its_row_or_is_listed(crossnym, mine, decided, out):
    mine()
    before = pairs(out)
    file = decided(
        ("marta dibelo", "瑪爾塔・迪貝洛", "reject"),
        ("kraków", "克拉考（城）", "accept"),
        ("Bruno Kaminerr", "卡米纳", "accept"),
        ("Null", "努尔", "reject"),
        ("Bruno Kaminers", "卡米纳斯", "add"),
    )
    message = crossnym("apply", out, file)[2]
    assert pairs(out).keys() ^ before.keys() == {DIBELO, ("Kraków", "克拉考（城）"), ("Bruno Kaminers", "卡米纳斯")}
    assert "nearest row is Bruno Kaminer 卡米纳" in message and "nearest row is Null 纳尔" in message
    assert message.count("\n") == 2


def test_an_entity_that_comes_back_has_its_key_again(mine, out):
    mine()
    before = {pair: row.entity_key for pair, row in pairs(out).items()}
    for _ in range(2):
        mine(mined(accepted=ACCEPTED[3:7]))
    mine()
    assert {pair: row.entity_key for pair, row in pairs(out).items()} == before


def test_good_results_are_not_replaced_by_next_to_nothing_or_by_other_languages(mine, out):
    mine()
    before, nothing = (out / "lexicon.tsv").read_bytes(), mined(accepted=[])
    nothing = replace(nothing, ranked=nothing.ranked.slice(0, 0))
    with pytest.raises(InputError, match="holds translations of 10 names, and this run found 0"):
        mine(nothing)
    with pytest.raises(InputError, match="holds results for en-zh, and this run is for zh-en"):
        mine(languages="zh-en")
    assert (out / "lexicon.tsv").read_bytes() == before
    for _ in range(2):
        mine(nothing, force=True)
        assert not pairs(out) and (out / "previous-lexicon.tsv").read_bytes() == before


def test_a_private_file_stays_private(mine, out):
    mine()
    for name in ("report.html", "lexicon.tsv"):
        (out / name).chmod(0o600)
    mine(mined(accepted=ACCEPTED[1:]))
    assert {(out / name).stat().st_mode & 0o777 for name in ("report.html", "previous-lexicon.tsv")} == {0o600}


def test_inputs_are_recorded_so_that_another_folder_finds_them(mine, decided, out):
    mine(decisions=os.path.relpath(decided()))
    record = json.loads((out / "run.json").read_bytes())
    assert record["settings"]["decisions"] == str(out.parent / "decisions.tsv")
    assert record["inputs"]["source"].startswith("/")
