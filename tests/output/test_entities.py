import re
from dataclasses import replace
from datetime import date
from pathlib import Path

import pyarrow as pa
import pyarrow.parquet as pq
import pytest

from crossnym.corpus.run import Run
from crossnym.engine.files import Files, literal
from crossnym.engine.workspace import Workspace
from crossnym.errors import InputError, SettingsError
from crossnym.output.catalog import save_table
from crossnym.output.publish import claim, publish
from crossnym.settings.loading import load_settings
from tests.output.sample import ACCEPTED, CHINESE, ENGLISH, SCRIPT, mined

MARCH, AUGUST = date(2025, 3, 2), date(2025, 8, 17)
# The target of a further entity, which it shares with another.
ROWS = [*ACCEPTED, ("Halifax", "迪贝洛", "LOC", 0.51, "partial", 1, 2, 10)]


@pytest.fixture(scope="module")
def start(spark, published):
    return lambda **settings: Run(Workspace(spark, str(published / "workspace")), "en", "zh", load_settings(settings))


@pytest.fixture(scope="module")
def out(spark, start, tmp_path_factory):
    folder = tmp_path_factory.mktemp("mentions") / "a [1] b"
    publish(start(mentions=True), mined(spark, ROWS), str(folder))
    return folder


def column(folder, name):
    return {row["source"]: row[name] for row in pq.read_table(folder / "lexicon.parquet").to_pylist()}


def test_mentions_tie_each_document_to_each_entity_that_it_names(out):
    rows = pq.read_table(out / "mentions.parquet").to_pylist()
    assert " ".join(rows[0]) == "side document_id date entity_id name count entity_key extent file document_digest"
    assert sorted((r["side"], r["document_id"], r["name"], r["entity_id"], r["count"], r["extent"]) for r in rows) == [
        ("source", "item-0", "Bruno Kaminer", 2, 1, "full"),
        ("source", "item-0", "Dibelo", 1, 1, "full"),
        ("source", "item-0", "Kraków", 3, 1, "full"),
        ("source", "item-0", "Marta Dibelo", 1, 1, "full"),
        ("source", "item-1", SCRIPT, 8, 1, "full"),
        ("source", "item-1", "Bruno Kaminer", 2, 1, "full"),
        ("source", "item-1", "Halifax", 10, 1, "full"),
        ("source", "item-1", "Marta Dibelo", 1, 1, "full"),
        ("target", "item-0", "克拉科夫", 3, 1, "full"),
        ("target", "item-0", "卡米纳", None, 1, None),  # Nothing shows that this surname means that person.
        ("target", "item-0", "玛尔塔·迪贝洛", 1, 1, "full"),
        ("target", "item-0", "迪贝洛", None, 1, None),  # This method cannot tell which of two entities is meant.
        ("target", "item-1", "卡米纳", None, 1, None),
        ("target", "item-1", "迪贝洛", None, 1, None),
    ]
    assert {row["date"] for row in rows if row["document_id"] == "item-1"} == {AUGUST, None}


def test_a_name_of_two_entities_is_ambiguous(out):
    rows = pq.read_table(out / "lexicon.parquet").to_pylist()
    assert {row["target"] for row in rows if row["ambiguous"]} == {"迪贝洛"}


def test_a_pair_is_dated_by_both_names_unless_its_target_is_partial(out):
    first, last = column(out, "first_seen"), column(out, "last_seen")
    assert [(first[name], last[name]) for name in ("Marta Dibelo", "Kraków", "Halifax", "Null")] == [
        (MARCH, AUGUST),
        (MARCH, date(2025, 3, 3)),
        (AUGUST, AUGUST),
        (None, None),
    ]


def test_the_documented_query_finds_a_person_in_both_languages(spark, out, tmp_path):
    query = re.search(r"```sql\n(.*?)```", (Path(__file__).parents[2] / "docs/joining.md").read_text("utf-8"), re.S)[1]
    try:
        for database in ("names", "news"):
            spark.sql(f"CREATE DATABASE {database} LOCATION '{tmp_path}/{database}'")
        for content in ("lexicon", "mentions"):
            save_table(spark.read.parquet(literal(f"{out}/{content}.parquet")), f"names.{content}", content, "en-zh")
        for code, items in {"en": ENGLISH, "zh": CHINESE}.items():
            days = pa.array([day for day, _ in items] + [MARCH])
            articles = pa.table({"id": ["item-0", "item-1", "other"], "date": days, "title": [code] * 3})
            pq.write_table(articles, tmp_path / code)
            spark.sql(f"CREATE VIEW news.{code} AS SELECT * FROM parquet.`{tmp_path / code}`")
        found = [(row.title, row.id, row.mentions) for row in spark.sql(query).collect()]
    finally:
        for database in ("names", "news"):
            spark.sql(f"DROP DATABASE IF EXISTS {database} CASCADE")
    assert found == [("en", "item-0", 2), ("zh", "item-0", 1), ("en", "item-1", 1)]


def test_keys_come_from_the_folder_itself_or_from_another(start, out, tmp_path):
    rarer = mined(accepted=[("Dibelo", "迪贝洛", "PER", 0.9, "full", 1, 2, 44)])
    key = column(out, "entity_key")["Dibelo"]
    publish(start(), rarer, str(tmp_path))
    assert column(tmp_path, "entity_key")["Dibelo"] != key
    for settings in ({"keys_from": str(out)}, {}):
        publish(start(**settings), rarer, str(tmp_path))
        assert column(tmp_path, "entity_key")["Dibelo"] == key


def test_a_lexicon_that_cannot_give_its_keys_is_refused(out, tmp_path):
    def claimed(folder):
        claim(Files(), str(tmp_path / "new"), load_settings({"keys_from": str(folder)}))

    pq.write_table(pq.read_table(out / "lexicon.parquet").drop_columns("entity_key"), tmp_path / "lexicon.parquet")
    for folder, message in {tmp_path: "has no column entity_key", tmp_path / "none": "no such file"}.items():
        with pytest.raises(InputError, match=message):
            claimed(folder)
    (tmp_path / "lexicon.parquet").write_text("cut")
    with pytest.raises(InputError, match="damaged"):
        claimed(tmp_path)


def test_a_side_without_names_is_reported_and_a_folder_keeps_its_mentions_until_they_are_declined(
    spark, start, tmp_path
):
    run, result = start(mentions=True), mined(spark, [])
    publish(run, replace(result, corpora=(result.corpora[0], None)), str(tmp_path))
    assert "no names in the target corpus" in run.warnings[0]
    assert pq.read_table(tmp_path / "mentions.parquet").shape == (0, 10)
    publish(start(), mined(spark), str(tmp_path))
    assert len(pq.read_table(tmp_path / "mentions.parquet")) > 0
    publish(run := start(mentions=False), mined(), str(tmp_path))
    assert "mentions.parquet is removed" in run.warnings[0]
    assert not (tmp_path / "mentions.parquet").exists()


@pytest.mark.parametrize(
    ("settings", "message"),
    [({"method": "mint", "mentions": True}, "finds words"), ({"mentions_table": "a", "lexicon_table": "a"}, "differ")],
)
def test_mentions_that_cannot_be_had_are_refused(settings, message):
    with pytest.raises(SettingsError, match=message):
        load_settings(settings)
