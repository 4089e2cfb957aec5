"""The JVM half of GraphFrames, which its wheel does not hold, added to a running session."""

import logging
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from xml.sax.saxutils import quoteattr

from packaging.version import Version
from py4j.protocol import Py4JJavaError
from pyspark import SparkFiles
from pyspark.errors import PySparkException
from pyspark.sql import SparkSession

from crossnym.engine.files import Files
from crossnym.engine.redaction import redact
from crossnym.errors import SetupError

_CLASSES = ("org.graphframes.GraphFramePythonAPI", "org.apache.spark.graphframes.graphx.Graph")
_LAST_FOR_SPARK_3 = "0.11.0"
_IVY_SETTINGS = "spark.jars.ivySettings"
_ONE_REPOSITORY = (
    '<ivysettings><settings defaultResolver="maven"/>'
    '<resolvers><ibiblio name="maven" m2compatible="true" {root}/></resolvers></ivysettings>'
)

log = logging.getLogger("crossnym")


def coordinates(spark_version: str, scala_version: str, graphframes_version: str) -> list[str]:
    """Return the library and the fork of GraphX that it needs. Spark brings all else."""
    build = f"spark{spark_version.split('.')[0]}_{'.'.join(scala_version.split('.')[:2])}"
    return [f"io.graphframes:{name}-{build}:{graphframes_version}" for name in ("graphframes", "graphframes-graphx")]


def load_graphframes(spark: SparkSession, jars: str | None = None) -> None:
    """Add the jars, unless the session has them: from a folder, from a Maven mirror's URL, or from Maven Central."""
    scala = spark.sparkContext._jvm.scala.util.Properties.versionNumberString()  # type: ignore[union-attr]
    wanted = coordinates(spark.version, scala, _installed_version())
    if _is_loaded(spark):
        return
    try:
        if jars and not jars.startswith(("http://", "https://")):
            _add_from_folder(spark, wanted, jars)
        else:
            log.info("Loading %s", wanted[0])
            with _repository(spark, jars):
                for coordinate in wanted:
                    _add(spark, f"ivy://{coordinate}?transitive=false")
    except (Py4JJavaError, PySparkException) as error:
        raise _missing(wanted, jars) from error
    if not _is_loaded(spark):
        raise _missing(wanted, jars)


def _installed_version() -> str:
    try:
        from graphframes import __version__
    except ImportError:
        raise SetupError("GraphFrames 0.11 or later is not installed. Run: pip install graphframes-py") from None
    return __version__


def _is_loaded(spark: SparkSession) -> bool:
    """Ask the class loader that GraphFrames itself asks."""
    loader = spark.sparkContext._jvm.Thread.currentThread().getContextClassLoader()  # type: ignore[union-attr]
    return all(loader.getResource(f"{name.replace('.', '/')}.class") is not None for name in _CLASSES)


def _add_from_folder(spark: SparkSession, wanted: list[str], folder: str) -> None:
    """Ivy puts the group before a jar's name, and Maven does not."""
    files = Files(spark)
    held = files.children(folder) if files.exists(folder) else []
    for coordinate in wanted:
        name = "-".join(coordinate.split(":")[1:]) + ".jar"
        if path := next((file.path for file in held if file.name.endswith(name)), None):
            # Spark misreads a remote address that has a space in it, and escapes a local one twice for the driver.
            copy = Path(tempfile.mkdtemp(dir=SparkFiles.getRootDirectory()), name)  # it goes with the session
            copy.write_bytes(files.read_bytes(path))
            _add(spark, str(copy))
            address = spark.sparkContext._jvm.java.net.URL(copy.absolute().as_uri())  # type: ignore[union-attr]
            spark._jsparkSession.sharedState().jarClassLoader().addURL(address)


def _add(spark: SparkSession, location: str) -> None:
    """Do what ADD JAR does, without putting a path into SQL."""
    spark._jsparkSession.sessionState().resourceLoader().addJar(location)


@contextmanager
def _repository(spark: SparkSession, mirror: str | None) -> Iterator[None]:
    """Have Ivy ask one repository alone, unless the user has Ivy settings. A closed network makes each other wait."""
    system = spark.sparkContext._jvm.System  # type: ignore[union-attr]
    if system.getProperty(_IVY_SETTINGS):
        yield
        return
    with tempfile.TemporaryDirectory(prefix="crossnym-") as folder:
        settings = Path(folder, "ivysettings.xml")
        settings.write_text(_ONE_REPOSITORY.format(root=f"root={quoteattr(mirror)}" if mirror else ""), "utf-8")
        system.setProperty(_IVY_SETTINGS, str(settings))
        output = system.out
        system.setOut(system.err)  # Ivy greets on standard output
        try:
            yield
        finally:
            system.setOut(output)
            system.clearProperty(_IVY_SETTINGS)


def _missing(wanted: list[str], jars: str | None) -> SetupError:
    if "-spark3_" in wanted[0] and Version(_installed_version()) > Version(_LAST_FOR_SPARK_3):
        return SetupError(
            f"GraphFrames {_installed_version()} has no jar for Spark 3.5. "
            f"Run: pip install graphframes-py=={_LAST_FOR_SPARK_3}"
        )
    return SetupError(
        f"GraphFrames needs {' and '.join(wanted)}, which could not be had from {redact(jars or 'Maven Central')}. "
        "Offline, put both jars in a folder and pass --jars FOLDER; for a Maven mirror, pass --jars URL."
    )
