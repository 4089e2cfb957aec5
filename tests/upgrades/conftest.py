import json
import tarfile

import pytest

from tests.upgrades.rebuild import HERE, HOME

FIXTURES = HERE / "0.1.0"


@pytest.fixture(scope="session")
def released():
    """What the first release offered and printed."""
    return json.loads((FIXTURES / "surface.json").read_bytes())


@pytest.fixture
def stored(tmp_path, monkeypatch):
    """The current folder, holding all that the first release stored."""
    with tarfile.open(FIXTURES / "stored.tar.xz") as archive:
        archive.extractall(tmp_path, filter="data")
    record = tmp_path / "results" / "run.json"
    record.write_bytes(record.read_bytes().replace(HOME.encode(), bytes(tmp_path)))
    monkeypatch.chdir(tmp_path)
    return tmp_path
