import os
from pathlib import Path

import pytest
from hypothesis import settings

from crossnym.engine.session import spark_session

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=50, database=None)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def spark(tmp_path_factory):
    with spark_session("local[2]", tmp_path_factory.mktemp("spark") / "spark.log") as session:
        session.conf.set("spark.sql.shuffle.partitions", "2")
        yield session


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
