"""What every command that runs on Spark goes through: early checks, progress, a log file and short failures."""

import gc
import importlib
import logging
import os
import re
import sys
import traceback
from collections.abc import Callable, Iterator, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import TYPE_CHECKING, Any

from crossnym.cli.ending import quiet_interrupt
from crossnym.cli.progress import progress
from crossnym.engine.files import Files, local_path
from crossnym.engine.redaction import redact
from crossnym.engine.session import is_submitted, scratch_log, spark_session
from crossnym.errors import CrossnymError, InputError, SetupError
from crossnym.languages import language
from crossnym.settings import Settings
from crossnym.settings.loading import load_settings, parse_file

if TYPE_CHECKING:
    from pyspark.sql import SparkSession

_RAISED_IN_A_TASK = re.compile(r"^\s*crossnym(?:\.errors\.\w+)?: (.+)$", re.MULTILINE)
_WORKERS_ERROR = re.compile(
    r"from the Python worker.*^\s*([\w.]*(?:Error|Exception): [^\n]+)", re.DOTALL | re.MULTILINE
)
_OBJECTS_BETWEEN_COLLECTIONS = 200_000  # the driver makes millions of tuples, and next to no cycles
_SECONDS_A_TURN = 0.0005  # of a thread. Each call to the JVM waits that long if another thread is computing.
_CURES = {
    "No space left on device": "The disk is full. Free some space and run again; finished stages are kept.",
    "QuotaExceededException": "An HDFS quota is used up. Free some space and run again; finished stages are kept.",
    "OutOfMemoryError": "Spark ran out of memory. Raise SPARK_DRIVER_MEMORY, or spark-submit's --executor-memory.",
}


def path_here(path: str | None) -> Path | None:
    """Return a path if it surely lies on this machine. Where Hadoop may be set up, a bare path may mean HDFS."""
    may_be_hadoop = is_submitted() or "HADOOP_CONF_DIR" in os.environ or "YARN_CONF_DIR" in os.environ
    return local_path(path) if path and (not may_be_hadoop or path.startswith("file:")) else None


def check_file(path: str | None, option: str) -> None:
    if (here := path_here(path)) and not here.is_file():
        raise InputError(f"{path}: {'is a folder' if here.is_dir() else 'no such file'}. Give {option} a file.")


def settings_from(
    conf: str | None, options: Mapping[str, Any], assignments: Sequence[str], spark: "SparkSession | None" = None
) -> Settings:
    """Combine a settings file, the options and --set. Without Spark, a file that is not on this machine is left out."""
    check_file(conf, "--conf")
    stored: dict[str, Any] = {}
    if conf and (here := local_path(conf)) and here.is_file():
        stored = parse_file(here.read_bytes(), conf)
    elif conf and spark:
        stored = parse_file(Files(spark).read_bytes(conf), conf)
    given = {key: value for key, value in options.items() if value is not None}
    settings = load_settings(stored, given, assignments=assignments)
    for code in settings.languages.split("-"):
        language(code)
    return settings


@contextmanager
def spark_job(master: str | None, out: str | None = None) -> Iterator["SparkSession"]:
    """Run on Spark with progress shown. A failure becomes one line, and its details go to the log."""
    log_file = None if is_submitted() else _log_file(out)  # a submitted job's log is its standard error
    for noisy in ("py4j", "DataFrameQueryContextLogger", "SQLQueryContextLogger"):
        logging.getLogger(noisy).setLevel(logging.CRITICAL)
    logging.getLogger().addFilter(_is_not_from_py4j)
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    sys.setswitchinterval(_SECONDS_A_TURN)
    with (
        _failing_in_one_line(log_file),
        quiet_interrupt("Interrupted. Run it again to go on; finished stages are kept."),
        progress(),
        _importing_meanwhile() as wait,
        spark_session(master, log_file) as spark,
    ):
        wait()
        yield spark


@contextmanager
def _failing_in_one_line(log_file: Path | None) -> Iterator[None]:
    try:
        yield
    except CrossnymError:
        raise
    except Exception as error:
        details = redact(traceback.format_exc())
        raise SetupError(f"{_cause(error, details)} Details are {_logged(details, log_file)}.") from error


def _is_not_from_py4j(record: logging.LogRecord) -> bool:
    """py4j writes the traceback of a broken call to the root logger, and then raises it too."""
    return "py4j" not in Path(record.pathname).parts


@contextmanager
def _importing_meanwhile() -> Iterator[Callable[[], object]]:
    """Import the jobs and their libraries while the JVM starts. Each takes seconds, on one core."""
    with suppress(ModuleNotFoundError):  # `spark_session` says what to do
        importlib.import_module("pyspark.sql")  # first, as two threads must not meet inside its circular imports
    with ThreadPoolExecutor(1) as aside:
        yield aside.submit(importlib.import_module, "crossnym.api").result


def _logged(details: str, log_file: Path | None) -> str:
    """Keep the details of a failure, also when the log's own disk is full, and say where."""
    if log_file:
        with suppress(OSError):
            return _appended(details, log_file)
        with suppress(OSError):
            return _appended(details, scratch_log())
    print(details, file=sys.stderr)
    return "above"


def _appended(details: str, log_file: Path) -> str:
    with log_file.open("a", encoding="utf-8") as log:
        log.write(details)
    return f"in {log_file}"


def _log_file(out: str | None) -> Path:
    folder = path_here(out)
    if folder is None:
        return scratch_log()
    try:
        folder.mkdir(parents=True, exist_ok=True)
        (folder / "spark.log").touch()
    except OSError as error:
        raise InputError(f"{out}: cannot be written ({error.strerror}). Give --out a folder of yours.") from None
    return folder / "spark.log"


def _cause(error: Exception, details: str) -> str:
    if raised := _RAISED_IN_A_TASK.search(details):
        return raised[1]
    first_line = redact(str(getattr(error, "java_exception", error)).strip().partition("\n")[0])
    in_worker = _WORKERS_ERROR.search(redact(str(error)))
    reason = (in_worker[1] if in_worker else f"{type(error).__name__}: {first_line}")[:300].rstrip(".")
    failure = f"The job failed: {reason}."
    if in_worker and reason.startswith("ModuleNotFoundError"):
        failure = f"The executors lack crossnym or a dependency ({reason}). Unset CROSSNYM_ENVIRONMENT to ship them."
    return next((cure for sign, cure in _CURES.items() if sign in details), failure)
