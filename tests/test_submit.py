"""What submit.sh would run. tests/cluster runs it for real."""

import itertools
import os
import shlex
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent
SHIPPED = "OUTPUT_OF_CROSSNYM_PACK#crossnym-environment"


@pytest.fixture
def submit(tmp_path):
    def run(line, **variables):
        environment = {"PATH": os.environ["PATH"], "SPARK_HOME": str(tmp_path), "PYSPARK_DRIVER_PYTHON": sys.executable}
        command = [ROOT / "submit.sh", "--dry-run", *shlex.split(line)]
        done = subprocess.run(command, env=environment | variables, cwd=tmp_path, capture_output=True, text=True)
        return shlex.split(done.stdout) if done.returncode == 0 else done.stderr

    return run


def value(command, option):
    assert command.count(option) == 1
    return command[command.index(option) + 1]


def properties(command):
    own = command[: next(place for place, word in enumerate(command) if word.endswith(".py"))]
    return dict(word.split("=", 1) for option, word in itertools.pairwise(own) if option == "--conf")


def test_local_is_the_default_and_every_word_stays_whole(submit, tmp_path):
    command = submit("""--name 'my run' -v mine --out 'a b' --conf s.toml --set 'source.where=a = "$(id)" *'""")
    assert (command[0], value(command, "--master")) == (f"{tmp_path}/bin/spark-submit", "local[*]")
    job = [str(ROOT / "jobs/mine.py"), "--out", "a b", "--conf", "s.toml", "--set", 'source.where=a = "$(id)" *']
    assert command[-10:] == ["--name", "my run", "-v", *job]
    assert properties(command)["spark.pyspark.python"] == sys.executable
    assert "--archives" not in command


@pytest.mark.parametrize(
    ("options", "master", "driver_is_here"),
    [
        ("--master spark://127.0.0.1:7077", "spark://127.0.0.1:7077", True),
        ("--profile yarn", "yarn", True),
        ("--conf spark.master=yarn --deploy-mode=cluster", "yarn", False),
        (
            "--master k8s://https://127.0.0.1:1 --conf spark.kubernetes.container.image=x",
            "k8s://https://127.0.0.1:1",
            False,
        ),
    ],
)
def test_a_cluster_gets_its_profile_and_the_environment(submit, options, master, driver_is_here):
    command = submit(f"{options} --conf spark.executor.memory=9g --archives mine.zip match-graphs")
    found = properties(command)
    assert (value(command, "--master"), value(command, "--archives")) == (master, f"mine.zip,{SHIPPED}")
    assert found["spark.pyspark.python"] == "./crossnym-environment/bin/python"
    assert ("spark.pyspark.driver.python" in found) == driver_is_here
    assert (found["spark.executor.memory"], found["spark.driver.memory"]) == ("9g", "4g")
    assert command[-1] == str(ROOT / "jobs/match_graphs.py")


def test_the_sites_defaults_count_and_a_profile_may_be_any_file(submit, tmp_path):
    (tmp_path / "conf").mkdir()
    (tmp_path / "conf/spark-defaults.conf").write_text("spark.master yarn\nspark.submit.deployMode=cluster\n")
    (tmp_path / "my profile").write_text("# spark.a 1\n  spark.b = two words \r\n")
    command = submit("--profile 'my profile' graph", CROSSNYM_ENVIRONMENT="none")
    assert (value(command, "--master"), properties(command)) == ("yarn", {"spark.b": "two words"})
    assert "--archives" not in command


def test_a_dry_run_shows_no_secret(submit):
    assert (
        properties(submit("--conf spark.hadoop.fs.s3a.secret.key=x mine"))["spark.hadoop.fs.s3a.secret.key"] == "HIDDEN"
    )


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("", "Usage:"),
        ("mien", "mien is not a job. Choose one of: graph link match-graphs mine."),
        ("--master", "--master needs a value"),
        ("--master lokal mine", "is none of local[N]"),
        ("--profile yran mine", "neither a file nor a profile"),
        ("--profile standalone mine", "Add --master URL"),
        ("--master spark://127.0.0.1:1 --deploy-mode cluster mine", "Use --deploy-mode client"),
        ("--master k8s://127.0.0.1:1 mine", "Kubernetes needs an image"),
    ],
)
def test_faults_name_their_cure(submit, line, message):
    assert message in submit(line)


def test_a_profiles_secrets_stay_off_the_command_line(tmp_path):
    (tmp_path / "bin").mkdir()
    (tmp_path / "conf").mkdir()
    (tmp_path / "conf" / "spark-defaults.conf").write_text("spark.site kept")
    (tmp_path / "own.conf").write_text("spark.hadoop.fs.s3a.secret.key hunter2\n")
    stand_in = tmp_path / "bin" / "spark-submit"
    stand_in.write_text('#!/bin/sh\necho "$*"\nstat -c %a "$4"\ncat "$4"\n')
    stand_in.chmod(0o755)
    environment = os.environ | {"SPARK_HOME": str(tmp_path), "PYSPARK_DRIVER_PYTHON": sys.executable}
    command = [ROOT / "submit.sh", "--profile", tmp_path / "own.conf", "mine"]
    arguments, mode, *lines = subprocess.check_output(command, env=environment, text=True).splitlines()
    assert "hunter2" not in arguments and mode == "600"
    assert {"spark.site kept", "spark.hadoop.fs.s3a.secret.key=hunter2"} <= set(lines)


def test_the_site_of_a_spark_submit_on_the_path_is_found(submit, tmp_path):
    for folder in ("spark/bin", "spark/conf", "bin"):
        (tmp_path / folder).mkdir(parents=True)
    (tmp_path / "spark/bin/spark-submit").touch(0o755)
    (tmp_path / "bin/spark-submit").symlink_to(tmp_path / "spark/bin/spark-submit")
    (tmp_path / "spark/conf/spark-defaults.conf").write_text("# a comment \\\nspark.master \\\n    yarn\n")
    without_pyspark = {"SPARK_HOME": "", "PYSPARK_DRIVER_PYTHON": "false"}
    command = submit("mine", PATH=f"{tmp_path}/bin:{os.environ['PATH']}", **without_pyspark)
    assert (command[0], value(command, "--master")) == ("spark-submit", "yarn")


def test_the_variable_master_counts(submit):
    assert value(submit("mine", MASTER="yarn"), "--master") == "yarn"


def test_a_continued_line_is_whole(submit, tmp_path):
    (tmp_path / "own.conf").write_text("spark.jars a.jar,\\\r\n  b.jar\r\nspark.b 1\r\n")
    found = properties(submit("--profile own.conf mine"))
    assert (found["spark.jars"], found["spark.b"]) == ("a.jar,b.jar", "1")


def test_the_shipped_python_overrules_a_sites_choice_for_the_driver(submit, tmp_path):
    (tmp_path / "site.conf").write_text("spark.pyspark.driver.python /usr/bin/python3\n")
    found = properties(submit("--properties-file site.conf --master yarn --deploy-mode cluster mine"))
    assert found["spark.pyspark.driver.python"] == found["spark.pyspark.python"]


def test_the_driver_and_the_executors_may_have_images_of_their_own(submit):
    driver, executor = (f"--conf spark.kubernetes.{role}.container.image=x" for role in ("driver", "executor"))
    assert submit(f"--master k8s://127.0.0.1:1 {driver} {executor} mine")[-1].endswith("mine.py")
    assert "needs an image" in submit(f"--master k8s://127.0.0.1:1 {driver} mine")


def test_a_collector_of_the_users_own_is_the_only_one(submit):
    assert "UseParallelGC" in " ".join(submit("mine"))
    assert "UseParallelGC" not in " ".join(submit("mine", JAVA_TOOL_OPTIONS="-XX:+UseG1GC"))
