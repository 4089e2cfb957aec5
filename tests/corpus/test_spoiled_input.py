"""Input that would give a stale or an emptied result if it were taken as it comes."""

import os
from datetime import UTC, date, datetime

import pyarrow as pa
import pyarrow.parquet as pq
import pytest

from crossnym import api
from crossnym.corpus import names
from crossnym.corpus.reading import summarise, texts
from crossnym.errors import InputError
from crossnym.settings import Settings
from tests.corpus.test_reading import jsonl, start, stored, story


def read(workspace, folder, **files):
    for name, rows in files.items():
        (folder / "news").mkdir(exist_ok=True)
        (folder / "news" / f"{name}.jsonl").write_text(jsonl(*rows))
    run = start(workspace, str(folder / "news"))
    summarise(run, run.source)
    return run, texts(run, run.source).value.orderBy("id").collect()


def test_footers_datelines_tables_stray_dates_and_shared_ids(workspace, tmp_path):
    footer, wire = story("footer", 12), " ".join(story("wire", 3))
    briefs = [{"id": f"brief{n}", "date": "2022-03-05", "text": "\n".join(story(n, 1) + footer)} for n in range(30)]
    copies = [{"id": f"copy{n}", "date": "2022-03-06", "text": f"CITY {n} (Post) - {wire}"} for n in range(30)]
    runners = "\n".join(f"{n}. Kami Rado, 3:{n % 60:02}:11" for n in range(300))
    others = [
        {"id": "brief0", "date": "2022-03-07", "text": f"The race was won in the rain.\n{runners}"},
        {"id": "stray", "date": "1970-01-02", "text": "The mayor opened the port."},
    ]
    run, rows = read(workspace, tmp_path, first=briefs + copies, second=others)
    assert run.drops["source"] == {"repeated story": 29}
    assert not any("Kami" in row.text for row in rows)
    assert (run.counts["source"]["first_date"], rows[-1].date) == ("2022-03-05", None)
    assert len({row.file for row in rows if row.id == "brief0"}) == 2
    for said in ("has a table", "such as 1970-01-02", "2 documents share an id with another, such as 'brief0'"):
        assert said in " ".join(run.warnings)


@pytest.mark.parametrize(("change", "cause"), [(str.lower, "lower case"), (str.upper, "capitals")])
def test_text_in_one_case_is_refused(crossnym, workspace, tmp_path, change, cause):
    with pytest.raises(InputError, match=f"all in {cause}"):
        read(workspace, tmp_path, all=[{"text": change(" ".join(story(n)))} for n in range(12)])
    assert f"all in {cause}" in crossnym("inspect", tmp_path / "news")[2]


def test_a_file_that_keeps_its_size_and_time_is_read_again_and_results_beside_it_are_not(workspace, tmp_path):
    read(workspace, tmp_path, one=[{"text": "The port of Oslo."}])
    file, out = tmp_path / "news" / "one.jsonl", tmp_path / "news" / "out"
    before = file.stat()
    file.write_text(file.read_text().replace("Oslo", "Bonn"))
    os.utime(file, ns=(before.st_atime_ns, before.st_mtime_ns))
    out.mkdir()
    for name in ("run.json", "lexicon.parquet", "lexicon.tsv"):
        (out / name).write_text("{}")
    assert [row.text for row in read(workspace, tmp_path)[1]] == ["The port of Bonn."]


def test_parquet_files_with_other_columns_keep_their_text_and_dates(workspace, tmp_path):
    (tmp_path / "news").mkdir()
    tables = [
        {"id": [1], "body": ["The first port."], "published": ["2022-03-01"]},
        {"id": ["2"], "text": ["The second port."]},
        {"id": ["3"], "text": ["The third port."], "date": [date(2022, 3, 3)]},
    ]
    for number, columns in enumerate(tables):
        pq.write_table(pa.table(columns), tmp_path / "news" / f"{number}.parquet")
    run, rows = read(workspace, tmp_path)
    assert [(row.text.split()[1], row.date and row.date.day) for row in rows] == [
        ("first", 1),
        ("second", None),
        ("third", 3),
    ]
    assert "1.parquet" in run.warnings[0]


def test_a_timestamps_day_is_that_of_utc_in_any_session(spark, tmp_path):
    late = pa.table({"id": ["a"], "text": ["The port."], "date": [datetime(2022, 3, 5, 23, tzinfo=UTC)]})
    pq.write_table(late, file := str(tmp_path / "late.parquet"))
    eastern = spark.newSession()
    eastern.conf.set("spark.sql.session.timeZone", "Asia/Tokyo")
    for source in (file, eastern.read.parquet(file)):
        run = api.start_run(eastern, source, "", str(tmp_path / "out"), Settings(source={"until": "2022-03-05"}))
        assert stored(run) == [("a", date(2022, 3, 5), "The port.")]


def test_a_warning_is_repeated_when_its_stage_is_reused(workspace, tmp_path, monkeypatch):
    monkeypatch.setattr(names, "_ROOM", 1)
    read(workspace, tmp_path, one=[{"text": "They met Marta Dibelo in Oslo, and then Marta Dibelo left for Bonn."}])
    for _ in range(2):
        run = start(workspace, str(tmp_path / "news"))
        names.corpus(run, run.source)
        for check in run.last_checks.values():
            check()
        assert "strings may be names" in run.warnings[0]
