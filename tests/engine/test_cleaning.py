"""`crossnym clean`, on a workspace of small stages."""

import json
import shutil
import subprocess
import threading
import time

import pytest

from crossnym.engine import claims, stamps
from crossnym.engine.files import Files
from crossnym.engine.stage import stage
from crossnym.engine.stored import on_driver
from crossnym.engine.workspace import Parts, Workspace
from crossnym.output.folder import OutputFolder
from crossnym.output.record import job_record


@stage("n long")
def first(number):
    return {"n": [number]}


@stage("n long")
def second(rows, step):
    return {"n": [rows["n"][0].as_py() + step]}


@stage("part string, n long")
def copied(rows):
    return rows


def result(workspace, number, step=0):
    return on_driver(workspace.stage(second, on_driver(workspace.stage(first, number)), step)).value["n"].to_pylist()


def publish(workspace, out, elsewhere=None):
    record = job_record(workspace) | {"settings": {"workspace": elsewhere and str(elsewhere)}}
    with OutputFolder(workspace.files, str(out), "mine").replace(record):
        workspace.claims.finish()


@pytest.fixture
def mine(spark):
    """Finish a run of two stages, and return the names of those that it had to compute."""

    def run(out, number, step=0, elsewhere=None):
        workspace = Workspace(spark, str(elsewhere or out / "workspace"), str(out))
        assert result(workspace, number, step) == [number + step]
        publish(workspace, out, elsewhere)
        return [record.name for record in workspace.history if not record.reused]

    return run


@pytest.fixture
def out(tmp_path):
    return tmp_path / "a [1] b"


@pytest.fixture
def ended_process():
    with subprocess.Popen(["true"]) as ended:
        return ended.pid


def stages(root):
    return sorted(path.name.partition("-")[0] for path in root.iterdir() if path.is_dir() and path.name != "claims")


@pytest.mark.parametrize("renaming", [("file:",), ()], ids=["disk", "object store"])
def test_what_the_last_run_depends_on_stays_even_if_it_was_never_read(crossnym, mine, out, monkeypatch, renaming):
    monkeypatch.setattr("crossnym.engine.workspace._RENAMING_AT_ONCE", renaming)
    mine(out, 1)
    unused = [file.stat().st_size for file in out.glob("workspace/[fs]*/*")]
    assert (mine(out, 2), mine(out, 2)) == (["first", "second"], [])
    assert f"would free {sum(unused)} bytes by removing 2 stages" in crossnym("clean", out, "--dry-run")[1]
    assert len(stages(out / "workspace")) == 4
    assert f"freed {sum(unused)} bytes by removing 2 stages, and kept 2 stages." in crossnym("clean", out)[1]
    assert len(list(out.glob("workspace/claims/*"))) == 1 and not list(out.glob("workspace/_*"))
    assert (mine(out, 2, step=5), mine(out, 1)) == (["second"], ["first", "second"])


def test_the_parts_of_files_that_are_gone_are_removed(crossnym, spark, out):
    def select(keys):
        return spark.createDataFrame([(key, 1) for key in keys], "part string, n long")

    for keys in ("abc", "bc"):
        workspace = Workspace(spark, str(out / "workspace"), str(out))
        workspace.stage_parts(copied, Parts("files", keys, select)).select(keys)
        publish(workspace, out)
    assert "removing 0 stages and 1 part, and kept 1 stage." in crossnym("clean", out)[1]
    assert sorted(path.name for path in out.glob("workspace/copied-*/*")) == ["part=b", "part=c"]


def test_a_shared_workspace_serves_every_results_folder_that_still_exists(crossnym, mine, tmp_path):
    shared = tmp_path / "shared"
    for name, number in [("a", 1), ("b", 2), ("deleted", 3), ("moved", 4), ("a", 5)]:
        mine(tmp_path / name, number, elsewhere=shared)
    shutil.rmtree(tmp_path / "deleted")
    (tmp_path / "moved").rename(tmp_path / "here")
    assert "removing 4 stages, and kept 6" in crossnym("clean", tmp_path / "here")[1]
    assert "removing 2 stages, and kept 4" in crossnym("clean", shared)[1]
    assert mine(tmp_path / "a", 5, elsewhere=shared) == mine(tmp_path / "b", 2, elsewhere=shared) == []


def test_a_copy_of_a_results_folder_is_cleaned_by_itself(crossnym, mine, out, tmp_path):
    mine(out, 1), mine(out, 2)
    shutil.copytree(out, tmp_path / "bare", ignore=shutil.ignore_patterns("workspace"))
    assert "has no workspace" in crossnym("clean", tmp_path / "bare")[1]
    copy = shutil.copytree(out, tmp_path / "copy")
    mine(copy, 3)
    assert "removing 4 stages, and kept 2" in crossnym("clean", copy / "workspace")[1]
    assert len(stages(out / "workspace")) == 4


def test_only_stages_are_removed(crossnym, mine, out):
    mine(out, 1)
    for name in ("search-cache", "notes", f"first-{'0' * 20}"):
        (out / "workspace" / name).mkdir()
    crossnym("clean", out)
    assert stages(out / "workspace") == ["first", "notes", "search", "second"]


def test_a_running_job_keeps_its_stages_though_a_later_one_has_finished(crossnym, spark, mine, out):
    mine(out, 1), mine(out, 2)
    running = Workspace(spark, str(out / "workspace"), str(out))
    read_later = running.stage(first, 1).value
    mine(out, 3)
    assert "removing 3 stages, and kept 3" in crossnym("clean", out)[1]
    assert (read_later.first().n, result(running, 2)) == (1, [2])


def test_a_failed_run_can_be_resumed_until_another_finishes(crossnym, spark, mine, out, monkeypatch, ended_process):
    mine(out, 1)
    with monkeypatch.context() as patched:
        patched.setattr(stamps.os, "getpid", lambda: ended_process)
        failed = Workspace(spark, str(out / "workspace"), str(out))
    result(failed, 2)
    assert "removing 0 stages" in crossnym("clean", out)[1]
    mine(out, 1)
    assert "removing 2 stages" in crossnym("clean", out)[1]


def test_a_job_that_starts_in_the_middle_of_cleaning_waits_and_computes_anew(crossnym, spark, mine, out, monkeypatch):
    mine(out, 1), mine(out, 2)
    job, size, found = Workspace(spark, str(out / "workspace"), str(out)), Files.size, []
    thread = threading.Thread(target=lambda: found.extend(result(job, 1)))

    def start_the_job(files, path):
        if thread.ident is None:
            thread.start()
            while not (out / "workspace" / "claims" / job.claims.name).exists():
                time.sleep(0.01)
            thread.join(0.5)  # time enough to read a stage, if nothing held it back
        return size(files, path)

    monkeypatch.setattr(Files, "size", start_the_job)
    assert "removing 2 stages" in crossnym("clean", out)[1]
    thread.join()
    assert (found, [record.reused for record in job.history]) == ([1], [False, False])


def test_a_cleaner_that_stalls_gives_way(crossnym, spark, mine, out, monkeypatch):
    mine(out, 1), mine(out, 2)
    job = Workspace(spark, str(out / "workspace"), str(out))
    monkeypatch.setattr(claims, "_PATIENCE", 0)
    monkeypatch.setattr(Files, "size", lambda *_: result(job, 1)[0])
    assert "removing 0 stages, and kept 4 stages. A running job is in the way" in crossnym("clean", out)[1]


def test_a_killed_cleaner_holds_up_nobody(mine, out, ended_process, monkeypatch):
    mine(out, 1)
    _, start, host, *_ = stamps.stamped("-").split("-")
    (out / "workspace" / f"_cleaning-{start}-{host}-{ended_process}-a").touch()
    monkeypatch.setattr(claims, "_PAUSE", None)
    assert mine(out, 2) == ["first", "second"] and not list(out.glob("workspace/_cleaning-*"))


def test_nothing_is_removed_while_a_job_without_claims_writes(crossnym, mine, out):
    mine(out, 1), mine(out, 2)
    (out / "workspace" / f"_writing-{int(time.time())}-1-1-elsewhere").mkdir()
    assert "removing 0 stages, and kept 4 stages. A running job" in crossnym("clean", out)[1]


def test_faults_name_the_folder_and_the_cure(crossnym, spark, mine, out, tmp_path):
    def fault(folder):
        status, printed, message = crossnym("clean", folder)
        assert (status, printed, message.count("\n")) == (2, "", 1)
        return message

    assert "no such folder" in fault(out)
    assert "holds no run.json of crossnym's" in fault(tmp_path)
    result(Workspace(spark, str(tmp_path / "unclaimed")), 1)
    assert "no run has recorded" in fault(tmp_path / "unclaimed")
    mine(out, 1, elsewhere=tmp_path / "shared")
    next(tmp_path.glob("shared/claims/*/0.json")).write_text(json.dumps({"format_version": 9}))
    assert "format version 9" in fault(out)
    shutil.rmtree(tmp_path / "shared")
    assert "its workspace is not at" in fault(out)
