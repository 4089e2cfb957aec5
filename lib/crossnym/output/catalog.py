"""The lexicon, the mentions and the links as tables in Spark's catalogs."""

from urllib.parse import unquote

from pyspark.sql import DataFrame, SparkSession
from pyspark.sql import functions as F

from crossnym.engine.files import Files
from crossnym.errors import InputError, check_format
from crossnym.output.layout import AMBIGUOUS, DATES, ENTITY_KEY, FORMAT_VERSION, LEXICON_COLUMNS, WRITTEN
from crossnym.readers.corpus.tables import explained

_MARK = "crossnym.format_version"
_SESSION_CATALOG = "spark_catalog"
_CONTENT = "crossnym.content"
_LANGUAGES = "crossnym.languages"
_OF_EVERY_METHOD = [*LEXICON_COLUMNS, "entity_id", WRITTEN, ENTITY_KEY, *DATES, AMBIGUOUS]


def claim_table(spark: SparkSession, name: str, content: str = "lexicon", languages: str | None = None) -> bool:
    """Refuse a table that is someone else's, or holds other content or languages. Tell whether ours is there."""
    setting = f"{content}_table {name}"
    with explained(setting):
        if not spark.catalog.tableExists(name):
            _check_room(spark, name, setting)
            return False
        rows = spark.sql("SHOW TBLPROPERTIES IDENTIFIER(:name)", {"name": name}).collect()
    properties = {row.key: row.value for row in rows}
    if _MARK not in properties:
        raise InputError(f"{setting}: crossnym did not make this table and will not replace it. Name another.")
    check_format(setting, int(properties[_MARK]), FORMAT_VERSION)
    if (held := properties.get(_CONTENT, "lexicon")) != content:
        raise InputError(f"{setting}: this table holds a run's {held}. Name another.")
    if languages and (held := properties.get(_LANGUAGES, languages)) != languages:
        raise InputError(f"{setting}: this table is for {held}, not {languages}. Name another, or add --force.")
    return True


def _check_room(spark: SparkSession, name: str, setting: str) -> None:
    """Refuse now what Spark would refuse only when the work is done and the table is made."""
    database, _, table = name.rpartition(".")
    first = database.partition(".")[0].strip("`")
    is_catalog = first == _SESSION_CATALOG or spark.conf.get(f"spark.sql.catalog.{first}", None)
    if (first if is_catalog else spark.catalog.currentCatalog()) != _SESSION_CATALOG:
        return  # Another catalog, such as Iceberg's, may make a database when it is first written to.
    database = database or spark.catalog.currentDatabase()
    if not spark.catalog.databaseExists(database):
        raise InputError(f"{setting}: there is no database {database}. Create it, or name another.")
    location = spark.catalog.getDatabase(database).locationUri
    files, folder = Files(spark), f"{unquote(location).rstrip('/')}/{table.strip('`').lower()}"
    if files.exists(folder) and files.children(folder):
        raise InputError(
            f"{setting}: the catalog has no such table, but its folder {folder} holds files. Move them away, or name "
            "another table. A catalog without a metastore forgets its tables when the session ends."
        )


def save_table(rows: DataFrame, name: str, content: str, languages: str) -> None:
    """Replace the rows and not the table, which keeps its grants and its history."""
    spark = rows.sparkSession
    if content == "lexicon":
        rows = rows.select([column for column in _OF_EVERY_METHOD if column in rows.columns])
    with explained(f"{content}_table {name}"):
        if claim_table(spark, name, content):
            _fitted(rows, name).write.insertInto(name, overwrite=True)
        else:
            writer = rows.writeTo(name).using(spark.conf.get("spark.sql.sources.default") or "parquet")
            writer.tableProperty(_MARK, str(FORMAT_VERSION)).tableProperty(_CONTENT, content).create()
        spark.sql(f"ALTER TABLE IDENTIFIER(:name) SET TBLPROPERTIES ('{_LANGUAGES}' = '{languages}')", {"name": name})


def append_links(rows: DataFrame, name: str, languages: str) -> None:
    """Add the mentions of the articles that the table lacks, so that a day which is linked twice is there once."""
    spark = rows.sparkSession
    if not claim_table(spark, name, "links", languages):
        save_table(rows, name, "links", languages)
        return
    with explained(f"links_table {name}"):
        article = ["side", "document_id", "document_digest"]
        _fitted(rows.join(spark.table(name).select(article), article, "left_anti"), name).write.insertInto(name)


def _fitted(rows: DataFrame, name: str) -> DataFrame:
    """Give the table the columns that an older release did not make, and put the rows in the table's own order."""
    spark = rows.sparkSession
    held = spark.table(name).columns
    if added := [f"`{column}` {kind}" for column, kind in rows.dtypes if column not in held]:
        spark.sql(f"ALTER TABLE IDENTIFIER(:name) ADD COLUMNS ({', '.join(added)})", {"name": name})
    return rows.select([column if column in rows.columns else F.lit(None) for column in spark.table(name).columns])
