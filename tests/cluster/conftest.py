"""Tests on real components. They run only when asked for: `pytest -m cluster`, or `-m "cluster and quick"`."""

from pathlib import Path

import pytest

from tests.cluster.client import Client, mentions


def pytest_configure(config):
    config.addinivalue_line("markers", "cluster: starts real cluster components; left out unless -m names it")
    config.addinivalue_line("markers", "quick: a cluster test that is worth its time in CI")


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(config, items):
    ours = [item for item in items if item.path.is_relative_to(Path(__file__).parent)]
    for item in ours:
        item.add_marker("cluster")
    if "cluster" not in config.option.markexpr:
        config.hook.pytest_deselected(items=ours)
        items[:] = [item for item in items if item not in ours]


@pytest.fixture(scope="session")
def client(tmp_path_factory):
    return Client(tmp_path_factory.mktemp("client") / "with space")


@pytest.fixture(scope="session")
def reference(client):
    """The results of local mode, which every other run must equal."""
    out = client.home / "reference"
    client.finish(client.submit("local[1]", client.options(out)))
    assert len((out / "lexicon.tsv").read_text().splitlines()) > 20
    assert len(mentions(out)) > 200
    return out
