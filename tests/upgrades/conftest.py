import json
import tarfile

import pytest

from tests.upgrades.rebuild import HERE, HOME


@pytest.fixture(scope="session", params=["0.1.0", "0.2.0"])
def release(request):
    return HERE / request.param


@pytest.fixture(scope="session")
def released(release):
    """What a release offered and printed."""
    return json.loads((release / "surface.json").read_bytes())


@pytest.fixture
def stored(release, tmp_path, monkeypatch):
    """The current folder, holding all that a release stored."""
    with tarfile.open(release / "stored.tar.xz") as archive:
        archive.extractall(tmp_path, filter="data")
    record = tmp_path / "results" / "run.json"
    record.write_bytes(record.read_bytes().replace(HOME.encode(), bytes(tmp_path)))
    monkeypatch.chdir(tmp_path)
    return tmp_path
