import json

import pytest

from crossnym import CrossnymError, match_graphs
from crossnym.cli.app import main
from tests.graphs.planted_graphs import NAMED, SIZE, plant_graphs, write_graph


@pytest.fixture(scope="module")
def home(tmp_path_factory):
    return plant_graphs(tmp_path_factory.mktemp("graphs"))


def matched(spark, home, out, sides=("en", "zh"), workspace="workspace", **own):
    settings = {
        "languages": "-".join(sides),
        "dictionary": str(home / "words.tsv"),
        "workspace": str(home / workspace),
        "match_graphs": own,
    }
    return match_graphs(spark, *(home / side for side in sides), home / out, settings).collect()


@pytest.fixture(scope="module")
def rows(spark, home):
    return matched(spark, home, "out")


def test_structure_finds_what_names_cannot(rows, home):
    expected = {f"e{i}": f"z{7 * i % SIZE}" for i in range(SIZE)} | {f"e{SIZE}": None}
    assert {row.source_id: row.target_id for row in rows} == expected
    assert all(row.name_score < 1e-9 < row.structure_score for row in rows if row.target_id and not row.source_name)
    lines = (home / "out/matches.tsv").read_text().splitlines()
    assert (lines[0], lines[-1], len(lines)) == ("source_id\ttarget_id\tscore", f"e{SIZE}\t\t0", SIZE + 2)


def test_the_record_has_the_bad_row_and_the_rounds(rows, home):
    record = json.loads((home / "out/run.json").read_text())
    assert record["drops"] == {"source": {"unknown id": 1}, "target": {}}
    assert record["convergence"][0] > record["convergence"][-1] == 0
    assert "'e99'" in (home / "out/bad_records.tsv").read_text()


def test_names_alone_match_only_the_named_and_reuse_their_stage(spark, rows, home):
    found = matched(spark, home, "names", max_rounds=0)
    assert {(row.source_name, row.target_name) for row in found if row.target_id} == set(NAMED)
    assert all(stage["reused"] for stage in json.loads((home / "names/run.json").read_text())["stages"])


def test_partitioning_changes_nothing(spark, rows, home):
    usual = matched(spark, home, "usual", max_rounds=1)
    spark.conf.set("spark.sql.shuffle.partitions", "3")
    try:
        assert matched(spark, home, "other", workspace="second", max_rounds=1) == usual
    finally:
        spark.conf.set("spark.sql.shuffle.partitions", "2")


def test_seeds_overrule_names_and_spread_with_no_dictionary(spark, tmp_path, capsys):
    write_graph(tmp_path / "a", "a", {0: "Alpha", 1: "", 2: "Beta", 3: ""}, [(0, 1), (2, 3)])
    write_graph(tmp_path / "b", "b", {0: "Beta", 1: "", 2: "Alpha", 3: ""}, [(0, 1), (2, 3)])
    (tmp_path / "seeds.tsv").write_text("a0\tb0\na2\tb2\n")
    paths = {"source": "a", "target": "b", "out": "out", "seeds": "seeds.tsv"}
    with pytest.raises(SystemExit, match="0"):
        main(["match-graphs", "--languages=en-fr", *(f"--{key}={tmp_path / path}" for key, path in paths.items())])
    found = [line.split("\t") for line in (tmp_path / "out/matches.tsv").read_text().splitlines()[1:]]
    assert found[:2] == [["a0", "b0", "1"], ["a2", "b2", "1"]]
    assert [row[:2] for row in found[2:]] == [["a1", "b1"], ["a3", "b3"]]
    assert "4 entities in" in capsys.readouterr().out


def test_swapped_sides_are_refused(spark, home):
    with pytest.raises(CrossnymError, match=r"names are Chinese, not English\. Pass --languages zh-en"):
        match_graphs(spark, home / "zh", home / "en", home / "swapped")


def test_a_missing_table_is_one_line(tmp_path, capsys):
    with pytest.raises(SystemExit, match="2"):
        main(["match-graphs", f"--source={tmp_path}", f"--target={tmp_path}", f"--out={tmp_path}/out"])
    assert capsys.readouterr().err.count("no entities.tsv there") == 1
    assert not (tmp_path / "out").exists()
