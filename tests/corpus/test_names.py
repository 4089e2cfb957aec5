"""The sample text is model-written."""

import json
import struct
from collections import Counter

import pytest

from crossnym.corpus.finder_recipe import finder_recipe
from crossnym.corpus.names import corpus
from crossnym.corpus.run import Run
from crossnym.engine.frames import collect
from crossnym.engine.workspace import Workspace
from crossnym.errors import InputError, SetupError
from crossnym.models.names import finder
from crossnym.models.names.in_memory import find_names
from crossnym.settings import Settings

MONTHS = [
    ["乌克兰总统泽连斯基表示，谈判将继续。", "芬兰总理访问乌克兰，泽连斯基表示欢迎。", "量子茶壶的销量在芬兰上升。"],
    ["泽连斯基说，谈判很困难，芬兰提供了帮助。", "记者买了量子茶壶，也喜欢蓝鲸互动。", "蓝鲸互动停止了谈判。"],
]


def write_month(folder, month):
    lines = [json.dumps({"id": f"{month}-{at}", "text": text}) for at, text in enumerate(MONTHS[month])]
    (folder / "zh" / f"{month}.jsonl").write_text("\n".join(lines))


def rows_of(table):
    def plain(value):
        return [number for (number,) in struct.iter_unpack("<i", value)] if isinstance(value, bytes) else value

    return [{name: plain(value) for name, value in row.items()} for row in collect(table.value).to_pylist()]


def new_run(spark, folder, **names):
    settings = Settings(names={"min_count": 2, "segmentation_dictionary": str(folder / "words.txt")} | names)
    return Run(Workspace(spark, str(folder / "workspace")), str(folder / "zh"), str(folder / "zh"), settings)


@pytest.fixture(scope="module")
def folder(spark, tmp_path_factory):
    """Two months of news, of which the first has been through an earlier run."""
    folder = tmp_path_factory.mktemp("names")
    (folder / "zh").mkdir()
    (folder / "words.txt").write_text("量子茶壶 1000 n\n")
    write_month(folder, 0)
    run = new_run(spark, folder, max_candidates=1)
    with pytest.raises(SetupError, match=r"Raise names\.min_count above 2"):
        _ = corpus(run, run.target).names.value
    earlier = {path: path.stat().st_mtime_ns for path in folder.glob("workspace/ingest-*/part=*/*.parquet")}
    write_month(folder, 1)
    return folder, earlier


@pytest.fixture(scope="module")
def tables(spark, folder):
    run = new_run(spark, folder[0])
    found = corpus(run, run.target)
    texts = {row["doc"]: row["text"] for row in collect(found.texts.value).to_pylist()}
    documents = [row | {"text": texts[row["doc"]]} for row in rows_of(found.documents)]
    return documents, rows_of(found.names), rows_of(found.vocabulary)


def test_spark_finds_what_one_process_finds_in_all_the_text(spark, folder, tables):
    documents, names, _ = tables
    run = new_run(spark, folder[0])
    own = finder(finder_recipe(run, run.target))
    expected = find_names(own, [own.annotate([row["text"] for row in documents])], 2)
    assert {row["name"]: (row["type"], row["confidence"], row["count"]) for row in names} == {
        name: (verdict.type, verdict.confidence, count) for name, (verdict, count) in expected.items()
    }
    by_id = sorted((row["name_id"], row["name"], row["documents"]) for row in names)
    assert by_id == [(0, "乌克兰", 2), (1, "泽连斯基", 3), (2, "芬兰", 3)]


def test_a_document_is_its_words_and_mentions(tables):
    documents, _, vocabulary = tables
    words = {row["word_id"]: row["word"] for row in vocabulary}
    row = next(row for row in documents if row["id"] == "0-0")
    assert [words.get(word) for word in row["words"]] == [None, "总统", None, None, "谈判", None, "继续"]
    assert (row["mention_name"], row["mention_position"]) == ([0, 1], [0, 2])
    spans = zip(row["mention_start"], row["mention_end"], strict=True)
    assert [row["text"][start:end] for start, end in spans] == ["乌克兰", "泽连斯基"]
    counted = Counter(word for row in documents for word in row["words"] if word >= 0)
    assert {row["word_id"]: row["count"] for row in vocabulary} == counted
    assert [words[index] for index in range(len(words))] == sorted(words.values())


def test_executors_segment_with_the_drivers_dictionary(tables):
    assert [row["count"] for row in tables[2] if row["word"] == "量子茶壶"] == [2]


def test_a_new_month_leaves_the_old_annotations_alone(folder, tables):
    root, earlier = folder
    assert earlier and all(path.stat().st_mtime_ns == written for path, written in earlier.items())
    assert len(list(root.glob("workspace/ingest-*/part=*"))) == 2


def test_a_string_that_is_no_name_is_kept_with_the_step_that_lost_it(spark, folder, tables):
    run = new_run(spark, folder[0])
    lost = dict(corpus(run, run.target).set_aside.value.collect())
    assert set(lost.values()) <= {"refused", "absorbed"} and lost
    assert not lost.keys() & {row["name"] for row in tables[1]}


def test_a_wrong_tagger_is_refused_before_any_stage(spark, folder):
    run = new_run(spark, folder[0], target_tagger=str(folder[0] / "words.txt"))
    with pytest.raises(InputError, match=r"words\.txt: not a tagger"):
        corpus(run, run.target)


def test_the_least_count_rises_only_as_far_as_the_room_demands(spark, folder, monkeypatch):
    monkeypatch.setattr("crossnym.corpus.names._ROOM", 4)
    run = new_run(spark, folder[0], min_count=None)
    assert {row["name"] for row in rows_of(corpus(run, run.target).names)} == {"泽连斯基", "芬兰"}
    for check in run.last_checks.values():
        check()
    assert "a name needs 3 mentions" in run.warnings[0]
