import json
import pickle
import pickletools
import re
import shutil
import subprocess

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq
import pytest

import crossnym
from cluster.components import kill
from crossnym.engine.stage import DRIVER_WRITES
from tests.cluster.client import SECRET, folder_name, lexicon, nearly_finished, stage_being_written, stages


def stored(out):
    """Return every file of the finished stages. Spark names a file anew each time that it is written."""
    return {file.relative_to(out) for file in out.glob("workspace/[!_]*/**/part-*")}


def test_a_driver_killed_in_each_stage_resumes_to_the_same_lexicon(client, reference):
    out, killed, finished = client.home / "killed", [], set()
    kinds = {folder_name(stage).split("-")[0] for stage in stages(reference)}
    as_at_scale = ["--conf", f"{DRIVER_WRITES}=false"]  # so that Spark's own writer is cut off too
    while True:
        left = set(out.glob("workspace/_writing-*"))
        job = client.submit("local[1]", client.options(out), as_at_scale)
        if not (name := stage_being_written(job, out, lambda name: name in kinds and name not in killed)):
            break
        kill(job)
        job.wait()
        killed.append(name)
        for kind in kinds.difference(killed):  # one beside it may have finished in the instant before the kill
            for folder in out.glob(f"workspace/{kind}-*"):
                shutil.rmtree(folder)
        assert not any(scratch.exists() for scratch in left), "the scratch of the run before was not swept"
        assert finished <= (finished := stored(out)), "a finished stage was computed again"
    client.finish(job)
    assert set(killed) == kinds
    assert lexicon(out) == lexicon(reference)
    assert finished <= stored(out)
    assert not list(out.glob("workspace/_writing-*"))


def published(out):
    return {file: file.read_bytes() for file in (*out.glob("*.*"), *out.glob("mentions.parquet/*")) if file.is_file()}


@pytest.fixture
def small_disk(tmp_path):
    if subprocess.run(["mount", "-t", "tmpfs", "-o", "size=64m", "none", tmp_path], capture_output=True).returncode:
        pytest.skip("mounting a small disk takes root on Linux")
    yield tmp_path
    subprocess.run(["umount", "--lazy", tmp_path], check=True)


def test_a_full_disk_leaves_the_previous_lexicon(client, reference, small_disk):
    out, ballast = nearly_finished(reference, small_disk / "out"), small_disk / "ballast"
    results = published(out)

    def fails_with(free_bytes, message):
        ballast.write_bytes(bytes(shutil.disk_usage(small_disk).free - free_bytes))
        assert re.search(message, client.finish(client.submit("local[1]", client.options(out)), status=2))
        assert published(out) == results
        ballast.unlink()

    fails_with(0, "crossnym: The disk is full")
    shutil.copytree(reference / "workspace", out / "workspace", dirs_exist_ok=True)
    fails_with(16384, "crossnym: .* cannot write the results .*No space left")


def test_two_runs_on_one_folder(client, reference):
    out = nearly_finished(reference, client.home / "shared", missing=6)
    for job in [client.submit("local[1]", client.options(out)) for _ in range(2)]:
        client.finish(job)
    assert lexicon(out) == lexicon(reference)
    for stage in map(folder_name, stages(reference)[-6:]):
        assert len(pq.read_table(out / "workspace" / stage)) == len(pq.read_table(reference / "workspace" / stage))
    assert not [*out.glob("workspace/_writing-*"), *out.glob("workspace/*/_*/"), *out.glob(".crossnym*")]


def test_a_changed_file_and_a_changed_setting_are_seen(spark, client, reference, tmp_path):
    target = shutil.copy(client.inputs / "zh.jsonl", tmp_path)
    out = shutil.copytree(reference, tmp_path / "out")

    def mined(**settings):
        settings |= client.settings()
        return {
            row.target: row for row in crossnym.mine(spark, client.inputs / "en.jsonl", target, out, settings).collect()
        }

    before = mined()
    assert "林海燕" in before
    (tmp_path / "zh.jsonl").write_text((tmp_path / "zh.jsonl").read_text().replace("林海燕", "林海雁"))
    after = mined(source={"until": json.loads((out / "run.json").read_text())["counts"]["source"]["last_date"]})
    assert ("林海燕" in after, after["林海雁"].source) == (False, before["林海燕"].source)
    assert not any(stage["reused"] for stage in stages(out) if stage["name"].startswith("ingest"))


def is_pickle(content):
    """Parse it without running it. The bytes of a list of numbers may well begin as a pickle does."""
    try:
        return content.startswith(b"\x80") and list(pickletools.genops(content))[-1][2] == len(content) - 1
    except ValueError:
        return False


@pytest.mark.quick
def test_a_run_stores_no_pickle_no_credential_and_no_cache_that_others_can_reach(client, reference):
    assert is_pickle(pickle.dumps({"a": [1]}))
    for file in (path for path in reference.rglob("*") if path.is_file()):
        assert file.suffix in {".parquet", ".json", ".tsv", ".html", ".crc", ".npz"} or file.name == "_SUCCESS"
        assert SECRET.encode() not in file.read_bytes()
        if file.suffix == ".json":
            assert json.loads(file.read_text())["format_version"] == 1
        if file.suffix == ".npz":
            assert dict(np.load(file, allow_pickle=False))["format_version"] == 1
        if file.suffix == ".parquet":
            blobs = [value for column in pq.read_table(file) if column.type == pa.binary() for value in column]
            assert not any(is_pickle(blob.as_py()) for blob in blobs if blob.is_valid)
    caches = [path for path in client.private.iterdir() if re.search("jieba|numba", path.name)]
    assert [path for path in caches if path.stat().st_mode & 0o077] == []
