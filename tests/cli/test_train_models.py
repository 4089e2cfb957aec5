import resource
import subprocess
import sys

import pytest


@pytest.mark.parametrize("kind", ["transliteration", "generator"])
def test_a_model_that_is_cut_short_leaves_the_previous_one(tmp_path, kind):
    (tmp_path / "pairs.tsv").write_text("Bako\t巴科\nKoba\t科巴\nMako\t马科\nKoma\t科马\n", encoding="utf-8")
    (tmp_path / "model.npz").write_text("previous")
    done = subprocess.run(
        [sys.executable, "-B", "-m", "crossnym", "train", kind, "pairs.tsv", "--out", "model.npz", "--force"],
        cwd=tmp_path,
        capture_output=True,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (500, 500)),
    )
    assert (done.returncode, done.stderr.count(b"\n"), b"File too large" in done.stderr) == (2, 1, True), done.stderr
    assert (tmp_path / "model.npz").read_bytes() == b"previous"
    assert len(list(tmp_path.iterdir())) == 2
