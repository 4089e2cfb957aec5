import json

import pyarrow as pa
import pyarrow.parquet as pq
import pytest

from crossnym.cli.app import main


@pytest.fixture
def inspect(capsys):
    def run(*arguments):
        with pytest.raises(SystemExit) as stopped:
            main(["inspect", *map(str, arguments)])
        out, err = capsys.readouterr()
        return stopped.value.code, out + err

    return run


def test_the_language_and_its_legacy_encoding_are_found_together(inspect, tmp_path):
    rows = "日期,正文\n2022年3月5日,市长今天上午在北京会见了来访的代表团。\n,双方谈到港口建设。\n"
    (tmp_path / "news.csv").write_bytes(rows.encode("gbk"))
    status, shown = inspect(tmp_path / "news.csv")
    assert status == 0
    for fact in ("CSV or TSV", "gb18030", "Chinese (zh)", "2022-03-05 to 2022-03-05; 1 have none", "[北京 LOC]"):
        assert fact in shown


def test_own_spans_are_shown_and_text_is_never_markup(inspect, tmp_path):
    row = {"words": "Null said that [bold]the port[/bold] is open.", "spans": [[0, 4, "PERSON"]]}
    (tmp_path / "news.jsonl").write_text(json.dumps(row))
    assert "[Null PER] said that [bold]the port[/bold]" in inspect(tmp_path, "--set", "target.columns.text=words")[1]
    status, shown = inspect(tmp_path)
    assert status == 2
    assert "no text column among 'words', 'spans'. Name it with --set columns.text=NAME" in shown


def test_partitioned_parquet_and_a_catalog_table(inspect, spark, tmp_path):
    (tmp_path / "dt=2022-03-05").mkdir()
    pq.write_table(pa.table({"Body": ["The port is open."]}), tmp_path / "dt=2022-03-05/0.parquet")
    spark.read.parquet(str(tmp_path)).createOrReplaceTempView("inspected")
    for path in (tmp_path, "table:inspected"):
        status, shown = inspect(path, "--documents", 0)
        assert (status, "English (en)" in shown, "2022-03-05 to 2022-03-05" in shown) == (0, True, True)


def test_a_word_list_is_shown_a_pair_a_line(inspect, tmp_path):
    (tmp_path / "names.txt").write_text("Осло Oslo\nАна Бревин Ana Brevin\n", "utf-8")
    shown = "Oslo\tОсло\nAna Brevin\tАна Бревин\n2 pairs.\n"
    assert inspect(tmp_path / "names.txt", "--pairs", "--languages", "en-ru") == (0, shown)
    status, message = inspect(tmp_path / "names.txt", "--pairs")
    assert (status, "Check --languages" in message) == (2, True)
