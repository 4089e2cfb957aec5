"""The SparkSession of the command line. Notebooks bring their own."""

import os
import re
import shutil
import signal
import subprocess
import sys
import tempfile
import threading
import warnings
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import TYPE_CHECKING

from crossnym.engine.versions import check_versions
from crossnym.errors import SettingsError, SetupError

if TYPE_CHECKING:
    from pyspark.sql import SparkSession

OLDEST_JAVA = 17
PARTITIONS = "spark.sql.shuffle.partitions"
OWN_PARTITIONS = "spark.crossnym.partitions"
"""What the command line chose for them, and so may choose anew once it knows the corpora."""
_JVM_OPTIONS = (
    "-Xms512m -XX:NewRatio=4 -XX:GCTimeRatio=12 -XX:MaxHeapFreeRatio=40 "
    "-XX:TieredStopAtLevel=1 -XX:ReservedCodeCacheSize=256m -XX:MetaspaceSize=256m "
    "-XX:+IgnoreUnrecognizedVMOptions -XX:TrimNativeHeapInterval=5000 -Darrow.enable_unsafe_memory_access=true"
)
"""Give memory back, and do without the optimising compiler, which costs more than it saves. conf/local.conf agrees."""
_JAVA_VARIABLES = ("JAVA_TOOL_OPTIONS", "JDK_JAVA_OPTIONS", "_JAVA_OPTIONS")
_HEAP_PER_CENT = 40  # of the memory at most; Python's workers need the rest
_LEAST_HEAP = 1024  # megabytes
_INSTALL_JAVA = {
    "apt-get": "sudo apt-get install -y default-jre-headless",
    "dnf": "sudo dnf install -y java-17-openjdk-headless",
    "brew": "brew install --cask temurin@17",
}


def _java() -> str | None:
    home = os.environ.get("JAVA_HOME")
    return shutil.which("java", path=str(Path(home, "bin")) if home else None)


def _run(command: list[str]) -> "subprocess.CompletedProcess[str]":
    """Pass a copy of the environment, since a library that loads in another thread may be changing the real one."""
    return subprocess.run(command, capture_output=True, text=True, check=False, env=os.environ.copy())


def _allowance() -> tuple[int, int]:
    """Return the cores, and the megabytes for the heap. Java is asked, since it knows the limits of a container."""
    command = [
        str(_java()),
        f"-XX:MaxRAMPercentage={_HEAP_PER_CENT}",
        "-XX:+PrintFlagsFinal",
        "-Xlog:gc+init",
        "-version",
    ]
    report = _run(command).stdout
    cores, heap = re.search(r"(\d+) available", report), re.search(r" MaxHeapSize += (\d+)", report)
    return int(cores[1]) if cores else 1, int(heap[1]) >> 20 if heap else 0


def check_java() -> int:
    """Return Java's version. Refuse a missing or old one with the command to install one, which Spark does not give."""
    home, java = os.environ.get("JAVA_HOME"), _java()
    cure = next((f"Run: {line}" for tool, line in _INSTALL_JAVA.items() if shutil.which(tool)), "Install OpenJDK 17.")
    if java is None and home:
        raise SetupError(f"JAVA_HOME is {home}, which holds no bin/java. Correct it, or unset it.")
    if java is None:
        raise SetupError(f"Spark needs Java {OLDEST_JAVA} or later, and none is on the PATH. {cure}")
    banner = _run([java, "-version"]).stderr
    version = re.search(r'version "(?:1\.)?(\d+)', banner)
    if version is None or int(version[1]) < OLDEST_JAVA:
        found = f"is Java {version[1]}" if version else "does not run"
        raise SetupError(f"{java} {found}, but Spark needs Java {OLDEST_JAVA} or later. {cure}")
    return int(version[1])


def is_submitted() -> bool:
    """Tell whether spark-submit started this process, and so has chosen the master, the memory and the logging."""
    return "PYSPARK_GATEWAY_PORT" in os.environ


def local_options(master: str) -> dict[str, str]:
    """Return what makes one machine quick: few partitions, a collector for throughput, nothing off loopback."""
    threads = re.search(r"\[(\d+)", master)
    cores, megabytes = _allowance()
    cores = int(threads[1]) if threads else cores
    heap = max(min(max(2, cores) * 1024, megabytes), _LEAST_HEAP)
    # The JVM refuses to start with two collectors.
    has_collector = any(re.search(r"-XX:\+Use\w+GC\b", os.environ.get(name, "")) for name in _JAVA_VARIABLES)
    return {
        "spark.buffer.pageSize": "2m",  # which every sort, sum and join takes at the least
        "spark.driver.bindAddress": "127.0.0.1",
        "spark.driver.host": "127.0.0.1",
        "spark.driver.memory": os.environ.get("SPARK_DRIVER_MEMORY", f"{heap}m"),
        "spark.driver.extraJavaOptions": _JVM_OPTIONS if has_collector else f"-XX:+UseParallelGC {_JVM_OPTIONS}",
        "spark.driver.maxResultSize": "0",
        "spark.memory.fraction": "0.35",  # sort through the disk sooner, and leave the memory to Python
        "spark.python.sql.dataFrameDebugging.enabled": "false",  # which costs several calls to the JVM a column
        "spark.sql.codegen.cache.maxEntries": "1000",  # so that the second side and round compile nothing again
        **dict.fromkeys((PARTITIONS, OWN_PARTITIONS), str(2 * cores)),
        "spark.ui.enabled": "false",
    }


@contextmanager
def spark_session(master: str | None = None, log_file: Path | None = None) -> Iterator["SparkSession"]:
    """Start Spark, with its noise in `log_file`, and stop it afterwards. A running session is used as it is."""
    try:
        from pyspark import __version__
        from pyspark.sql import SparkSession
    except ModuleNotFoundError:
        raise SetupError("pyspark is not installed. Use ./submit.sh with SPARK_HOME, or: pip install pyspark") from None

    if running := SparkSession.getActiveSession():
        yield running
        return
    builder = SparkSession.builder.config("spark.ui.showConsoleProgress", "false")
    on_interrupt = signal.getsignal(signal.SIGINT) or signal.default_int_handler
    if is_submitted():
        if master:
            raise SettingsError("Under spark-submit, --master goes before the job's name. Move it there.")
        spark = builder.getOrCreate()
    else:
        check_versions(__version__, check_java())
        master = master or "local[*]"
        options = {"spark.app.name": "crossnym", "spark.master": master, **_prepared_for(master)}
        with _stderr_to(log_file or Path(os.devnull)):
            spark = _started(builder, options, log_file)
    try:
        if threading.current_thread() is threading.main_thread():
            # pyspark's own handler calls the JVM in the midst of the interrupted call, and fails at length.
            signal.signal(signal.SIGINT, on_interrupt)
        yield spark
    finally:
        with warnings.catch_warnings():  # under spark-submit, Ctrl-C may end the JVM before it is asked to stop
            warnings.filterwarnings("ignore", "Unable to cleanly shutdown Spark JVM")
            spark.stop()


@contextmanager
def jobs_described(spark: "SparkSession", description: str) -> Iterator[None]:
    """Name the jobs in Spark's UI for a while, and then give the caller's own description back."""
    context = spark.sparkContext
    callers = context.getLocalProperty("spark.job.description")
    context.setJobDescription(description)
    try:
        yield
    finally:
        with suppress(Exception):  # with Spark gone this would hide the cause
            context.setJobDescription(callers)  # type: ignore[arg-type]


def _prepared_for(master: str) -> dict[str, str]:
    """Choose the executors' Python, which pyspark takes from the environment only, and return Spark's options."""
    if master.startswith("local"):
        os.environ.setdefault("SPARK_LOCAL_IP", "127.0.0.1")
        os.environ.setdefault("MALLOC_ARENA_MAX", "2")  # or glibc keeps freed memory for each of the JVM's threads
        os.environ["PYSPARK_PYTHON"] = sys.executable
        return local_options(master)
    if not master.startswith(("spark://", "yarn", "k8s://")):
        raise SettingsError(f"--master {master} is none of local[N], spark://HOST:PORT, yarn and k8s://URL.")
    from crossnym.engine.packing import FOLDER, archive_to_ship, check_suffix

    if not (archive := archive_to_ship()):
        return {}
    if master != "yarn":  # which unpacks archives by itself
        check_suffix(archive)
    os.environ["PYSPARK_PYTHON"] = f"./{FOLDER}/bin/python"
    return {"spark.archives": f"{archive}#{FOLDER}"}


def _started(builder: "SparkSession.Builder", options: dict[str, str], log_file: Path | None) -> "SparkSession":
    from crossnym.engine.interrupts import first_interrupt_held

    try:
        with first_interrupt_held():  # A JVM that pyspark gives up on half way never ends.
            return builder.config(map=dict(options)).getOrCreate()
    except Exception as error:
        reason = str(getattr(error, "java_exception", error)).strip().splitlines()[0]
        master, where = options["spark.master"], f" Its log is in {log_file}." if log_file else ""
        raise SetupError(f"Spark did not start on {master}: {reason}. Check --master and Java.{where}") from error


@contextmanager
def _stderr_to(path: Path) -> Iterator[None]:
    """Point standard error at a file for a while. A JVM started meanwhile keeps it, and so do its Python workers."""
    sys.stderr.flush()
    original = os.dup(2)
    with path.open("ab") as file:
        os.dup2(file.fileno(), 2)
    try:
        yield
    finally:
        os.dup2(original, 2)
        os.close(original)


def scratch_log() -> Path:
    """Return a new file for Spark's log, for commands that have no local output folder."""
    descriptor, name = tempfile.mkstemp(prefix="crossnym-", suffix=".log")
    os.close(descriptor)
    return Path(name)
