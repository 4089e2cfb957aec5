import json
from dataclasses import replace

import pyarrow as pa
import pyarrow.parquet as pq

from crossnym.corpus.run import Run
from crossnym.engine.workspace import Workspace
from crossnym.output.lexicon import candidate_table, lexicon_table
from crossnym.output.publish import claim, publish
from crossnym.output.tables import write_table
from crossnym.settings import Settings
from tests.output.sample import ACCEPTED, mined


def rows_of(path):
    return [line.split("\t") for line in path.read_text("utf-8").splitlines()]


def test_the_lexicon_is_unquoted_text_with_the_best_first(published):
    header, *rows = rows_of(published / "lexicon.tsv")
    assert header == [
        "source",
        "target",
        "type",
        "score",
        "extent",
        "source_count",
        "target_count",
        "entity_id",
        "target_written",
        "entity_key",
        "first_seen",
        "last_seen",
        "ambiguous",
    ]
    assert " ".join(row[3] for row in rows) == "0.99 0.98 0.9 0.8 0.75 0.7 0.65 0.6 0.58 0.55 0.52"
    assert ["NA", "Nan", "ORG", "0.7", "full", "1", "", "5", "Nan"] in [row[:9] for row in rows]
    assert {"Null", 'Smith, "Jones" & Co', "Tab and line"} <= {row[0] for row in rows}
    assert {len(row) for row in rows} == {13}


def test_parquet_keeps_every_value_exactly(published):
    stored = [tuple(row.values())[:9] for row in pq.read_table(published / "lexicon.parquet").to_pylist()]
    assert stored == [(*row, row[1]) for row in sorted(ACCEPTED, key=lambda row: -row[3])]


def test_candidates_are_ranked_within_their_source(published):
    header, *rows = rows_of(published / "candidates.tsv")
    assert header == ["source", "rank", "target", "score"]
    assert [row[1:] for row in rows if row[0] == "Halifax"] == [["1", "哈利法", "0.3"], ["2", "哈利法克斯", "0.25"]]


def test_ten_candidates_are_kept_and_ties_break_by_name():
    targets = list("lkjihgfedcba")
    table = candidate_table(
        pa.table({"source": ["s"] * 12, "target": targets, "score": [1] + [0] * 11, "rank": [7] * 12})
    )
    assert table.to_pydict() == {
        "source": ["s"] * 10,
        "rank": list(range(1, 11)),
        "target": list("labcdefghi"),
        "score": [1] + [0] * 9,
    }


def test_extent_and_entity_have_defaults():
    table = lexicon_table(mined().accepted.drop_columns(["extent", "entity_id"]))
    assert set(table["extent"].to_pylist()) == {"full"}
    assert table["entity_id"].to_pylist() == [0, 1, 2, 3, 4, 5, 6, 1, 7, 8, 9]


def test_any_table_can_be_written_as_text(tmp_path):
    table = pa.table({"text": ["a\r\nb\u2028c", None], "tiny": [1e-30, None], "list": [["甲\t"], []]})
    write_table(tmp_path, "other", table)
    assert rows_of(tmp_path / "other.tsv") == [
        ["text", "tiny", "list"],
        ["a b c", "1e-30", '["甲\\t"]'],
        ["", "", "[]"],
    ]


def test_the_record_describes_the_run_and_holds_no_credential(published):
    record = json.loads((published / "run.json").read_bytes())
    assert record["inputs"] == {"source": "s3a://***@bucket/en?token=***", "target": "a DataFrame"}
    assert record["counts"]["lexicon"] == {"pairs": 11, "sources": 10, "sources_with_candidates": 11}
    assert record["drops"] == {"source": {}, "target": {"repeated story": 19}}
    assert (record["format_version"], record["threshold"], record["convergence"]) == (1, 0.5, [0.3, 0.01, 0])
    assert sorted(stage["name"] for stage in record["stages"]) == ["evidence (source)", "evidence (target)"]
    assert Settings(**record["settings"]).method == "fused"
    assert {path.name for path in published.iterdir()} == {*record["files"], "run.json", "workspace"}
    assert not any(b"hunter2" in (published / name).read_bytes() for name in ("run.json", "report.html"))


def test_another_threshold_reuses_the_evidence(spark, published, tmp_path):
    run = Run(Workspace(spark, str(published / "workspace")), "en", "zh", Settings())
    run.tables["articles"] = pa.table({"id": ["a"]})
    result = mined(spark, ACCEPTED[:2])
    publish(run, replace(result, threshold=0.95, corpora=(None, result.corpora[1])), str(tmp_path))
    assert sorted((stage.name, stage.reused) for stage in run.workspace.history) == [
        ("evidence (target)", True),
    ]
    assert rows_of(tmp_path / "articles.tsv") == [["id"], ["a"]]


def test_a_corrected_type_holds_for_every_row_of_its_source(workspace, tmp_path):
    (tmp_path / "decisions.tsv").write_text("source\ttarget\tdecision\tcorrected_type\nDibelo\t\t\torg\n", "utf-8")
    run = Run(workspace, "en", "zh", Settings(decisions=str(tmp_path / "decisions.tsv")))
    publish(run, mined(), str(tmp_path))
    types = [(row[0], row[2]) for row in rows_of(tmp_path / "lexicon.tsv") if "Dibelo" in row[0]]
    assert types == [("Marta Dibelo", "PER"), ("Dibelo", "ORG"), ("Dibelo", "ORG")]


def test_a_run_that_finds_nothing_writes_every_file(workspace, tmp_path):
    (tmp_path / "spark.log").touch()
    claim(workspace.files, str(tmp_path), Settings())
    nothing = replace(mined(accepted=[]), ranked=mined().ranked.slice(0, 0))
    assert len(publish(Run(workspace, "en", "zh", Settings()), nothing, str(tmp_path)).lexicon) == 0
    assert rows_of(tmp_path / "candidates.tsv") == [["source", "rank", "target", "score"]]
    assert "0 pairs" in (tmp_path / "report.html").read_text("utf-8")
