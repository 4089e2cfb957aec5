"""Releases of Spark, Java and Python that start together and then fail in the first task."""

import importlib.util
import sys
from typing import TYPE_CHECKING

from crossnym.errors import SetupError

if TYPE_CHECKING:
    from pyspark.sql import SparkSession

_TOO_NEW_FOR_SPARK_3 = 21  # the first Java without a constructor that Spark 3.5's Arrow calls
TOO_NEW_PYTHON_FOR_SPARK_3 = (3, 14)
"""The first on which Spark 3.5's cloudpickle recurses without end."""


def check_versions(spark_version: str, java: int) -> None:
    if not spark_version.startswith("3."):
        return
    if java >= _TOO_NEW_FOR_SPARK_3:
        raise SetupError(f"Spark 3.5 does not work on Java {java}. Point JAVA_HOME at Java 17, or use Spark 4.")
    if sys.version_info >= TOO_NEW_PYTHON_FOR_SPARK_3:
        raise SetupError("Spark 3.5 does not work on Python 3.14 or later. Use Python 3.11 to 3.13, or Spark 4.")
    if importlib.util.find_spec("distutils") is None:
        raise SetupError("Spark 3.5 needs distutils, which Python 3.12 and later lack. Run: pip install setuptools")


def check_session(spark: "SparkSession") -> None:
    """Check a session that someone else started."""
    java = spark.sparkContext._jvm.System.getProperty("java.specification.version")  # type: ignore[union-attr]
    check_versions(spark.version, int(java.removeprefix("1.")))
