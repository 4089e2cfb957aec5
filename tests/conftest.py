import os
from pathlib import Path

import pytest
from hypothesis import settings

from crossnym.cli.app import main
from crossnym.engine.session import spark_session

SPARK_FIXTURES = {"spark", "own_spark"}

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=50, database=None)
settings.load_profile("seeded")


def pytest_addoption(parser):
    parser.addoption("--quick", action="store_true", help="run only the tests that need no Spark")


def pytest_configure(config):
    if config.getoption("--quick"):  # so that a test that starts Spark without saying so fails, and shows the cure
        os.environ["JAVA_HOME"] = "hidden by --quick; ask for the fixture spark or own_spark"


def pytest_collection_modifyitems(config, items):
    """A test needs Spark if it, or any fixture of its, asks for one of `SPARK_FIXTURES`."""
    if config.getoption("--quick"):
        slow = [item for item in items if SPARK_FIXTURES.intersection(item.fixturenames)]
        config.hook.pytest_deselected(items=slow)
        items[:] = [item for item in items if SPARK_FIXTURES.isdisjoint(item.fixturenames)]


@pytest.fixture(scope="session")
def spark(tmp_path_factory):
    with spark_session("local[2]", tmp_path_factory.mktemp("spark") / "spark.log") as session:
        session.conf.set("spark.sql.shuffle.partitions", "2")
        yield session


@pytest.fixture
def own_spark():
    """Says that a test starts Spark in a process of its own."""


@pytest.fixture
def workspace(spark, tmp_path):
    from crossnym.engine.workspace import Workspace

    return Workspace(spark, str(tmp_path / "workspace"))


@pytest.fixture(scope="session")
def data():
    """The folder of real corpora; tests that ask for it are skipped without one."""
    if not os.environ.get("CROSSNYM_DATA"):
        pytest.skip("CROSSNYM_DATA does not name the data folder")
    return Path(os.environ["CROSSNYM_DATA"]).resolve()


@pytest.fixture
def crossnym(capsys):
    """Run a command, and return its status, its output and its messages."""

    def call(*arguments):
        with pytest.raises(SystemExit) as ended:
            main([str(argument) for argument in arguments])
        return ended.value.code, *capsys.readouterr()

    return call
