"""The lexicon as a table in one of Spark's catalogs."""

from pyspark.sql import DataFrame, SparkSession

from crossnym.errors import InputError, check_format
from crossnym.output.layout import FORMAT_VERSION, LEXICON_COLUMNS
from crossnym.readers.corpus.tables import explained

_MARK = "crossnym.format_version"


def claim_table(spark: SparkSession, name: str) -> bool:
    """Refuse a table that is someone else's, and tell whether there is one of ours."""
    with explained(f"lexicon_table {name}"):
        if not spark.catalog.tableExists(name):
            return False
        rows = spark.sql("SHOW TBLPROPERTIES IDENTIFIER(:name)", {"name": name}).collect()
    properties = {row.key: row.value for row in rows}
    if _MARK not in properties:
        raise InputError(
            f"lexicon_table {name}: crossnym did not make this table and will not replace it. Name another."
        )
    check_format(f"lexicon_table {name}", int(properties[_MARK]), FORMAT_VERSION)
    return True


def save_table(lexicon: DataFrame, name: str) -> None:
    """Replace the rows and not the table, which keeps its grants and its history. Every method gives these columns."""
    spark, rows = lexicon.sparkSession, lexicon.select(*LEXICON_COLUMNS, "entity_id")
    with explained(f"lexicon_table {name}"):
        if claim_table(spark, name):
            rows.write.insertInto(name, overwrite=True)
        else:
            kind = spark.conf.get("spark.sql.sources.default") or "parquet"
            rows.writeTo(name).using(kind).tableProperty(_MARK, str(FORMAT_VERSION)).create()
