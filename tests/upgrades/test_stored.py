"""All that each release stored opens whole. Nothing here expects today's lexicon to equal that release's."""

import csv
import io
import json
import os
from datetime import date

import numpy as np
import pyarrow.parquet as pq
import pytest

from crossnym.engine.graphframes_jars import load_graphframes
from crossnym.errors import SetupError
from crossnym.languages import language
from crossnym.models.names import Recipe, finder
from crossnym.models.names.training import measure, read_conll
from crossnym.models.transliteration import TransliterationModel
from crossnym.readers.decisions import read_review
from crossnym.readers.word_lists import read_dictionary
from crossnym.settings.loading import load_settings, parse_file
from tests.upgrades.rebuild import columns_of

EN, ZH = language("en"), language("zh")


def rows_of(path):
    return [line.split("\t") for line in path.read_text("utf-8").splitlines() if not line.startswith("#")][1:]


def holds(new, old):
    """Tell whether parsed output has all that it had. Further keys and further columns may follow."""
    if isinstance(old, dict):
        return all(key in new and holds(new[key], value) for key, value in old.items())
    if isinstance(old, list):
        return len(new) >= len(old) and all(map(holds, new, old))
    return new == (pytest.approx(old) if isinstance(old, float) else old)


def parsed(command, text):
    if "--json" in command:
        return json.loads(text)
    if "jsonl" in command:
        return [json.loads(line) for line in text.splitlines()]
    return list(csv.reader(io.StringIO(text, newline=None), delimiter="," if "csv" in command else "\t"))


def test_commands_print_what_they_printed(crossnym, stored, released):
    for command, before in released["printed"].items():
        status, printed, _ = crossnym(*command.split())
        new, old = parsed(command, printed), parsed(command, before)
        assert status == 0 and holds(new, old), command
        assert isinstance(old, dict) or len(new) == len(old), command


def test_every_export_is_written(crossnym, stored, released):
    for name in released["exports"]:
        status, _, message = crossnym("export", "results", "--format", name, "--partial", "--out", name)
        assert status == 0 and (stored / name).stat().st_size > 500, message


def test_explain_finds_the_candidates_signals_and_sentences(crossnym, stored):
    text = crossnym("explain", "results", "Dibelo")[1]
    assert all(part in text for part in ("In the lexicon with 迪贝洛", "Candidates", "sound", "[en-0", "[zh-0"))


def test_settings_open_whole(stored):
    settings = load_settings(parse_file((stored / "settings.toml").read_bytes(), "settings.toml"))
    assert (settings.method, settings.target.since) == ("fused", date(2022, 1, 1))
    recorded = json.loads((stored / "results" / "run.json").read_bytes())["settings"]
    assert holds(load_settings(recorded).model_dump(mode="json"), recorded)


def test_decisions_open_whole(stored):
    written = [(source, target, word == "accept") for source, target, word in rows_of(stored / "decisions.tsv")]
    assert len(written) == 4 and read_review(stored / "decisions.tsv", EN, ZH).decisions == written


def test_decisions_are_applied_to_old_results(crossnym, stored):
    before = {tuple(row[:2]) for row in rows_of(stored / "results" / "lexicon.tsv")}
    decided = {word: set() for word in ("accept", "reject")}
    for source, target, word in rows_of(stored / "decisions.tsv"):
        decided[word].add((source, target))
    assert crossnym("apply", "results", "decisions.tsv")[0] == 0
    after = {tuple(row[:2]) for row in rows_of(stored / "results" / "lexicon.tsv")}
    assert after == (before | decided["accept"]) - decided["reject"] != before


def test_a_dictionary_opens_whole(stored):
    written = [(source, target, float(weight)) for source, target, weight in rows_of(stored / "dictionary.tsv")]
    assert written and [entry[:3] for entry in read_dictionary(stored / "dictionary.tsv", EN, ZH)] == written


def test_a_transliteration_model_knows_what_it_was_taught(stored):
    model = TransliterationModel.load(stored / "transliteration.npz")
    sources, targets = ["Dilodi", "Karaka", "Mibemi"], ["迪洛迪", "卡拉卡", "米贝米"]
    ratios = model.log_ratio(sources, targets, np.repeat(range(3), 3), np.tile(range(3), 3)).reshape(3, 3)
    assert ((ratios > 0) == np.eye(3, dtype=bool)).all()


@pytest.mark.parametrize("code", ["en", "zh"])
def test_a_tagger_knows_what_it_was_taught(stored, code):
    tagging = finder(Recipe(language(code), (stored / f"tagger-{code}.npz").read_bytes()))
    assert measure(tagging, read_conll(stored / f"{code}.conll", language(code)))[2] == 1


def assert_columns_kept(released, folder, path):
    for name, columns in released["columns"].items():
        if name.startswith(f"{folder}/"):
            file = path / name.partition("/")[2]
            assert file.is_file() and columns_of(file)[: len(columns)] == columns, name


def test_an_old_workspace_is_cleaned_of_all_that_its_last_run_does_not_name(crossnym, spark, stored):
    before = set(stored.glob("results/workspace/**/*"))
    (stored / "results" / "workspace" / f"signals-{'0' * 20}").mkdir()
    assert "removing 1 stage," in crossnym("clean", stored / "results")[1]
    assert set(stored.glob("results/workspace/**/*")) == before


def test_an_old_run_is_analysed_and_mined_again_without_its_stale_stages(crossnym, spark, stored, released):
    """One test, as `graph` computes the stages that `mine` then finds."""
    results = stored / "results"
    old, lexicon = json.loads((results / "run.json").read_bytes()), rows_of(results / "lexicon.tsv")
    stale = {stage["folder"].rpartition("/")[2] for stage in old["stages"]}
    if not (lack := jars_lacking(spark)):
        assert crossnym("graph", results)[0] == 0
        assert_columns_kept(released, "graph", results / "graph")
        matched = {
            (row[2], row[6]) for row in rows_of(results / "graph" / "nodes.tsv") if row[1] == "source" and row[6]
        }
        assert matched and matched <= {tuple(row[:2]) for row in lexicon}

    inputs = ["--source", stored / "en.jsonl", "--target", stored / "zh.jsonl", "--conf", stored / "settings.toml"]
    assert crossnym("mine", *inputs, "--out", results)[0] == 0
    new = json.loads((results / "run.json").read_bytes())
    assert_columns_kept(released, "results", results)
    assert old.keys() <= new.keys() and new["counts"]["source"]["documents"] == old["counts"]["source"]["documents"]
    assert new["counts"]["lexicon"]["pairs"] > len(lexicon) / 2
    assert stale.isdisjoint(stage["folder"].rpartition("/")[2] for stage in new["stages"])

    assert f"removing {len(stale)} stages" in crossnym("clean", results)[1]
    assert stale.isdisjoint(path.name for path in (results / "workspace").iterdir())
    if lack:
        pytest.skip(f"All but `graph` passed. {lack}")


def jars_lacking(spark):
    try:
        load_graphframes(spark, os.environ.get("CROSSNYM_TEST_JARS"))
    except SetupError as error:
        if os.environ.get("CI"):
            raise
        return str(error)
    return None


def test_matches_keep_their_columns(crossnym, spark, stored, released):
    folders = ["--source", stored / "en", "--target", stored / "zh", "--out", stored / "matches"]
    assert crossnym("match-graphs", *folders, "--set", "match_graphs.max_rounds=1")[0] == 0
    assert_columns_kept(released, "matches", stored / "matches")


def test_the_decisions_that_an_old_report_kept_become_the_folders_own(crossnym, stored, release):
    """Mined with decisions, release 0.1 listed them in its page, and release 0.2 its corrected types too."""
    results, summary = stored / "results", '"decisions":[["Gone","某某",false]]'
    record, page = json.loads((results / "run.json").read_bytes()), (results / "report.html").read_text("utf-8")
    record["settings"]["decisions"] = "lost.tsv"
    (results / "run.json").write_text(json.dumps(record))
    page = page.replace('"decisions":[]', summary).replace('"correctedTypes":[]', '"correctedTypes":[["Dibelo","ORG"]]')
    (results / "report.html").write_text(page, "utf-8")
    assert "1 rejected" in crossnym("apply", results)[1]
    assert "A reviewer rejected 某某" in crossnym("explain", results, "Gone")[1]
    assert ("ORG" in crossnym("lookup", results, "Dibelo")[1]) == (release.name == "0.2.0")


def test_new_articles_are_linked_by_the_names_of_old_results(crossnym, stored):
    (stored / "today.txt").write_text("Marta Dibelo flew to Helsinki.")
    status, _, errors = crossnym("link", "results", "--source", "today.txt", "--out", "today.parquet")
    assert status == 0, errors
    found = pq.read_table("today.parquet", columns=["name", "start", "end"]).to_pylist()
    assert [tuple(row.values()) for row in found] == [("Marta Dibelo", 0, 12), ("Helsinki", 21, 29)]
