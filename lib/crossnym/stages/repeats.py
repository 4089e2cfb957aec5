"""Stories that were filed more than once."""

from pyspark.sql import DataFrame, Window
from pyspark.sql import functions as F

from crossnym.storage.workspace import stage


@stage("record long", version=0)
def repeats(records: DataFrame) -> DataFrame:
    earliest = Window.partitionBy("doc").orderBy(F.col("date").asc_nulls_last(), "id", "record")
    return records.withColumn("rank", F.row_number().over(earliest)).where("rank > 1")
