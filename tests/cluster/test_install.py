import shutil
import subprocess
import sys

from cluster.components import HERE
from tests.cluster.client import lexicon, nearly_finished


def test_an_install_without_pyspark_runs_on_the_clusters_own(client, reference, tmp_path):
    checkout = tmp_path / "checkout"
    shutil.copytree(HERE.parent, checkout, ignore=shutil.ignore_patterns(".*", "build", "dist", "out", "*.egg-info"))
    subprocess.run([sys.executable, "-m", "venv", tmp_path / "venv"], check=True)
    python = tmp_path / "venv/bin/python"
    client.finish(client.start([checkout / "cluster/install.sh", python], PYTHONPATH=""))
    assert not list(tmp_path.glob("venv/lib/*/site-packages/pyspark*"))

    out = nearly_finished(reference, tmp_path / "out")
    client.finish(client.submit("local[1]", client.options(out), PYSPARK_DRIVER_PYTHON=python, PYTHONPATH=""))
    assert lexicon(out) == lexicon(reference)
