"""Real cluster components on loopback. Their nodes have a bare Python, with no package at all.

By hand: `python -m cluster.components standalone` or `hadoop` starts one, and Enter stops it.
"""

import os
import shlex
import socket
import subprocess
import sys
import tempfile
import time
import venv
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path

import psutil
import pyspark

HERE = Path(__file__).parent
SPARK_HOME = Path(os.environ.get("SPARK_HOME") or Path(pyspark.__file__).parent).resolve()
BUILD = HERE.parent / "build"
SMALL_JVM = "-XX:+UseSerialGC -XX:TieredStopAtLevel=1"
_MINUTES_TO_START = 5
# Its web server says "100 Continue" twice, and the AWS SDK for Java takes the second for the answer.
_MOTO = """
from moto.server import main
from werkzeug.serving import WSGIRequestHandler

WSGIRequestHandler.handle_expect_100 = lambda _: True
main()
"""


@dataclass(frozen=True)
class Cluster:
    master: str
    environment: dict[str, str]
    """What a client needs to find it."""
    daemons: list[psutil.Process]

    def processes(self) -> list[psutil.Process]:
        return [process for daemon in self.daemons for process in (daemon, *daemon.children(recursive=True))]


@contextmanager
def standalone(folder: Path, hidden: Sequence[Path] = ()) -> Iterator[Cluster]:
    """Start a master and two workers of one core each."""
    port = _free_port()
    url = f"spark://127.0.0.1:{port}"

    def command(role: str, *options: str) -> list[str]:
        name = f"org.apache.spark.deploy.{role.lower()}.{role}"
        return [f"{SPARK_HOME}/bin/spark-class", name, "--host", "127.0.0.1", "--webui-port", "0", *options]

    with ExitStack() as stack:
        master = command("Master", "--port", str(port))
        daemons = [stack.enter_context(_daemon(master, folder / "master", "elected leader", hidden))]
        for home in (folder / "worker-1", folder / "worker-2"):
            worker = command("Worker", "--cores", "1", "--memory", "1g", "--work-dir", str(home), url)
            daemons.append(stack.enter_context(_daemon(worker, home, "Successfully registered", hidden)))
        yield Cluster(url, {}, daemons)


@contextmanager
def hadoop(folder: Path, hidden: Sequence[Path] = ()) -> Iterator[Cluster]:
    """Start HDFS and YARN from hadoop-client-minicluster."""
    (folder / "conf").mkdir(parents=True)
    _maven("-f", str(HERE / "pom.xml"), "dependency:build-classpath", f"-Dmdep.outputFile={folder}/classpath")
    java = ["java", "-Xmx768m", "--add-opens=java.base/java.lang=ALL-UNNAMED"]
    java += [f"-Dtest.build.data={folder}", f"-Duser.home={folder}"]
    classpath = f"{HERE}:{(folder / 'classpath').read_text()}"
    command = [*java, "-cp", classpath, str(HERE / "MiniHadoop.java"), str(folder)]
    with _daemon(command, folder, "Hadoop is ready", hidden) as daemon:
        yield Cluster("yarn", {"HADOOP_CONF_DIR": str(folder / "conf")}, [daemon])


def hdfs(cluster: Cluster, *arguments: str) -> bytes:
    """Run `hdfs dfs ARGUMENTS`, with the client that Spark brings."""
    classpath = f"{cluster.environment['HADOOP_CONF_DIR']}:{SPARK_HOME}/jars/*"
    command = ["java", *SMALL_JVM.split(), "-cp", classpath, "org.apache.hadoop.fs.FsShell", *arguments]
    return subprocess.run(command, check=True, stdout=subprocess.PIPE).stdout


@contextmanager
def s3(folder: Path) -> Iterator[str]:
    """Start moto's S3 server, and yield its address. It logs each request to daemon.log."""
    port, python = _free_port(), tool("moto", "moto[s3]>=5,<6", "flask", "flask-cors") / "python"
    with _daemon([str(python), "-c", _MOTO, "--host", "127.0.0.1", "--port", str(port)], folder, "Running on", ()):
        yield f"http://127.0.0.1:{port}"


def tool(name: str, *requirements: str) -> Path:
    """Install Python packages apart from crossnym's own, once, and return the folder of their commands."""
    home = BUILD / name
    if not (home / "installed").exists():
        venv.create(home, with_pip=True)
        subprocess.run([home / "bin/python", "-I", "-m", "pip", "install", "--quiet", *requirements], check=True)
        (home / "installed").touch()
    return home / "bin"


def jar(coordinates: str, folder: Path) -> Path:
    _maven("dependency:copy", f"-Dartifact={coordinates}", f"-DoutputDirectory={folder}")
    return folder / "{1}-{2}.jar".format(*coordinates.split(":"))


def can_hide() -> bool:
    """Tell whether nodes can be kept from seeing the client's folders, which takes root on Linux."""
    return sys.platform == "linux" and subprocess.run(["unshare", "-m", "true"], capture_output=True).returncode == 0


def kill(process: psutil.Process) -> None:
    """End a process and all that it started, with no chance to tidy up."""
    with suppress(psutil.NoSuchProcess):
        for member in (process, *process.children(recursive=True)):
            with suppress(psutil.NoSuchProcess):
                member.kill()


def _free_port() -> int:
    with socket.create_server(("127.0.0.1", 0)) as free:
        return free.getsockname()[1]


def _maven(*arguments: str) -> None:
    subprocess.run(["mvn", "-B", "-q", *arguments], check=True, env=os.environ | {"MAVEN_OPTS": SMALL_JVM})


@contextmanager
def _daemon(command: list[str], home: Path, ready: str, hidden: Sequence[Path]) -> Iterator[psutil.Process]:
    venv.create(home / "python", symlinks=True)
    environment = {name: os.environ[name] for name in ("JAVA_HOME", "LANG") if name in os.environ} | {
        "PATH": f"{home}/python/bin:{os.environ['PATH']}",
        "SPARK_HOME": str(SPARK_HOME),
        "SPARK_LOCAL_IP": "127.0.0.1",
        "SPARK_LOCAL_DIRS": str(home),
        "SPARK_DAEMON_MEMORY": "256m",
        "SPARK_MASTER_OPTS": "-Dspark.master.rest.enabled=false",
        "AWS_EC2_METADATA_DISABLED": "true",
        "JDK_JAVA_OPTIONS": SMALL_JVM,
    }
    if hidden and can_hide():
        mounts = "".join(f"mount -t tmpfs none {shlex.quote(str(path))} && " for path in hidden)
        command = ["unshare", "-m", "sh", "-c", f'{mounts}exec "$@"', "sh", *command]
    log = home / "daemon.log"
    with log.open("w") as file:
        process = psutil.Popen(command, cwd=home, env=environment, stdin=subprocess.PIPE, stdout=file, stderr=file)
    try:
        deadline = time.monotonic() + 60 * _MINUTES_TO_START
        while ready not in (said := log.read_text(errors="replace")):
            if process.poll() is not None or time.monotonic() > deadline:
                raise RuntimeError(f"{home.name} did not start:\n{said[-3000:]}")
            time.sleep(0.5)
        yield process
    finally:
        kill(process)
        process.communicate()


if __name__ == "__main__":
    start = {"standalone": standalone, "hadoop": hadoop}.get(" ".join(sys.argv[1:])) or sys.exit(__doc__)
    with tempfile.TemporaryDirectory(prefix="crossnym-cluster-") as scratch, start(Path(scratch)) as started:
        variables = started.environment | {"SPARK_LOCAL_IP": "127.0.0.1"}
        print(*(f"{name}={value}" for name, value in variables.items()), f"./submit.sh --master {started.master} ...")
        input("Press Enter to stop it. ")
