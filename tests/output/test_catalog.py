import pytest

from crossnym.errors import InputError
from crossnym.output.catalog import claim_table, save_table


@pytest.fixture
def database(spark, tmp_path):
    spark.sql(f"CREATE DATABASE lexicons LOCATION '{tmp_path}'")
    yield
    spark.sql("DROP DATABASE lexicons CASCADE")


def lexicon(spark, source, **further):
    row = {
        "source": source,
        "target": "米兰",
        "type": "LOC",
        "score": 0.5,
        "extent": "full",
        "source_count": 2,
        "target_count": 3,
    }
    return spark.range(1).selectExpr(*(f"{value!r} {key}" for key, value in (further | row).items()), "id entity_id")


def test_a_rerun_replaces_the_rows_whatever_further_columns_its_method_has(spark, database):
    save_table(lexicon(spark, "Milano"), "lexicons.names", "lexicon", "en-zh")
    save_table(lexicon(spark, "Milan", signals=1), "lexicons.names", "lexicon", "en-zh")
    assert [tuple(row) for row in spark.table("lexicons.names").collect()] == [
        ("Milan", "米兰", "LOC", 0.5, "full", 2, 3, 0)
    ]


def test_someone_elses_table_and_a_wrong_name_get_one_line(spark, database):
    spark.sql("CREATE TABLE lexicons.theirs (n int) USING parquet")
    with pytest.raises(InputError, match="did not make this table"):
        claim_table(spark, "lexicons.theirs")
    for name in ("nowhere.names", "names; DROP TABLE lexicons.theirs"):
        with pytest.raises(InputError, match=r"^lexicon_table [^\n]+$"):
            save_table(lexicon(spark, "Milan"), name, "lexicon", "en-zh")
    assert spark.catalog.tableExists("lexicons.theirs")


def test_a_table_of_the_first_release_gains_the_later_columns_and_keeps_the_users_own(spark, database):
    save_table(lexicon(spark, "Milano"), "lexicons.names", "lexicon", "en-zh")
    spark.sql("ALTER TABLE lexicons.names UNSET TBLPROPERTIES ('crossnym.content')")
    spark.sql("ALTER TABLE lexicons.names ADD COLUMNS (note string)")
    save_table(lexicon(spark, "Milan", entity_key="k"), "lexicons.names", "lexicon", "en-zh")
    assert [(row.source, row.note, row.entity_key) for row in spark.table("lexicons.names").collect()] == [
        ("Milan", None, "k")
    ]
    with pytest.raises(InputError, match=r"^mentions_table lexicons\.names: this table holds a run's lexicon"):
        claim_table(spark, "lexicons.names", "mentions")


def test_a_table_for_other_languages_is_refused(spark, database):
    save_table(lexicon(spark, "Milan"), "lexicons.names", "lexicon", "en-zh")
    assert claim_table(spark, "lexicons.names", "lexicon", "en-zh")
    with pytest.raises(InputError, match="is for en-zh, not zh-en"):
        claim_table(spark, "lexicons.names", "lexicon", "zh-en")


def test_a_missing_database_and_a_leftover_folder_are_found_before_the_work(spark, database, tmp_path):
    with pytest.raises(InputError, match="there is no database nowhere"):
        claim_table(spark, "nowhere.names")
    assert not claim_table(spark, "lexicons.Names")
    (tmp_path / "names").mkdir()
    (tmp_path / "names" / "part-0.parquet").touch()
    with pytest.raises(InputError, match=r"its folder \S+/names holds files"):
        claim_table(spark, "lexicons.Names")
