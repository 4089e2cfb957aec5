import pytest

from crossnym.errors import InputError
from crossnym.readers.corpus.listing import list_local
from crossnym.readers.corpus.transport import list_files

MARKS = {"Delta": "_delta_log/0.json", "Hudi": ".hoodie/hoodie.properties", "Iceberg": "metadata/v1.metadata.json"}


def table(lake, mark):
    for name in (mark, "data/dt=1/part-0.parquet"):
        (lake / "news" / name).parent.mkdir(parents=True, exist_ok=True)
        (lake / "news" / name).write_text("content")


@pytest.mark.parametrize("kind", MARKS)
@pytest.mark.parametrize("path", ["", "news", "news/data/dt=1", "news/*/*/*.parquet", "news/data/dt=1/part-0.parquet"])
def test_a_table_is_refused_from_above_and_from_within(tmp_path, kind, path):
    table(tmp_path, MARKS[kind])
    with pytest.raises(InputError, match=f"/news: an? {kind} table.*table:NAME"):
        list_local(str(tmp_path / path))


def test_a_table_is_refused_on_a_file_system_that_only_hadoop_reads(spark, tmp_path):
    spark.sparkContext._jsc.hadoopConfiguration().set("fs.viewfs.mounttable.lakes.link./lake", tmp_path.as_uri())
    table(tmp_path, "_SUCCESS")
    assert len(list_files(spark, "viewfs://lakes/lake/news/data").files) == 1
    for kind, mark in reversed(MARKS.items()):
        table(tmp_path, mark)
        with pytest.raises(InputError, match=f"/lake/news: an? {kind} table"):
            list_files(spark, "viewfs://lakes/lake/news/data")


@pytest.mark.parametrize("folder", ["base_0000005", "dt=1/delta_0000006_0000006_0000", "delete_delta_0000007_0000007"])
def test_a_transactional_hive_table_is_refused(tmp_path, folder):
    (tmp_path / folder).mkdir(parents=True)
    (tmp_path / folder / "bucket_00000").write_text("content")
    with pytest.raises(InputError, match="a transactional Hive table"):
        list_local(str(tmp_path))
