import json
import os
import threading
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import pytest

from crossnym.engine.files import Files
from crossnym.errors import InputError, SetupError
from crossnym.output.folder import OutputFolder


class Remote(Files):
    """Refuses to rename over a file, as HDFS does, and can be made to fail after so many renames."""

    renames_left = None

    def rename(self, old, new):
        if self.renames_left is not None:
            if not self.renames_left:
                raise OSError("the connection broke")
            self.renames_left -= 1
        return not self.exists(new) and super().rename(old, new)


class ObjectStore(Remote):
    """Moves a folder file by file, the last name first, and dates every folder 1970."""

    def rename(self, old, new):
        if not self.info(old).is_folder:
            return super().rename(old, new)
        self.make_folder(new)
        for child in reversed(self.children(old)):
            self.rename(child.path, f"{new}/{child.name}")
        self.delete(old)
        return True

    def children(self, path):
        return [replace(child, modified=0) if child.is_folder else child for child in super().children(path)]


@pytest.fixture(scope="module")
def files(spark):
    return Files(spark)


def put(files, out, text, names=("a.tsv", "b.tsv"), job="mine"):
    with OutputFolder(files, str(out), job).replace({"text": text}) as folder:
        for name in names:
            (folder / name).write_text(text)


def held(out):
    """Return the text of everything in the folder, hidden things too."""
    return {
        path.name: json.loads(path.read_text())["text"] if path.name == "run.json" else path.read_text()
        for path in out.iterdir()
    }


@pytest.mark.parametrize("kind", [Files, Remote, ObjectStore])
def test_a_run_replaces_its_own_files_and_no_others(spark, tmp_path, kind):
    (tmp_path / "notes.txt").write_text("mine")
    put(kind(spark), tmp_path, "old")
    put(kind(spark), tmp_path, "new", ["a.tsv", "c.tsv"])
    assert held(tmp_path) == {"notes.txt": "mine", "a.tsv": "new", "c.tsv": "new", "run.json": "new"}


@pytest.mark.parametrize(("name", "text"), [("a.tsv", "theirs"), ("run.json", '{"text": 1}'), ("run.json", "[")])
def test_someone_elses_file_is_never_overwritten(files, tmp_path, name, text):
    (tmp_path / name).write_text(text)
    with pytest.raises(InputError, match=f"{name}: no run of crossnym"):
        OutputFolder(files, str(tmp_path), "mine").claim(["a.tsv"])
    with pytest.raises(InputError, match="will not be overwritten"):
        put(files, tmp_path, "new")
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [(name, text)]


def test_a_file_another_job_and_another_format_are_refused(files, tmp_path):
    put(files, tmp_path, "old", job="match-graphs")
    with pytest.raises(InputError, match="results of `crossnym match-graphs`"):
        put(files, tmp_path, "new")
    with pytest.raises(InputError, match="this is a file"):
        OutputFolder(files, str(tmp_path / "a.tsv"), "mine").claim([])
    (tmp_path / "run.json").write_text('{"program": "crossnym", "format_version": 2}')
    with pytest.raises(InputError, match="format version 2"):
        put(files, tmp_path, "new")


def test_a_full_disk_leaves_the_previous_results(spark, files, tmp_path):
    class Full(Files):
        def upload(self, local, path):
            super().upload(local / "a.tsv", f"{path}/a.tsv")
            raise OSError("No space left on device")

    put(files, tmp_path, "old")
    with pytest.raises(SetupError, match="No space left"):
        put(Full(spark), tmp_path, "new")
    assert held(tmp_path) == dict.fromkeys(["a.tsv", "b.tsv", "run.json"], "old")


@pytest.mark.parametrize("renames", range(5))
def test_the_next_run_mends_a_death_at_any_rename(spark, files, tmp_path, renames):
    put(files, tmp_path, "old")
    dying = Remote(spark)
    dying.renames_left = renames
    with pytest.raises(SetupError, match="connection broke"):
        put(dying, tmp_path, "new", ["a.tsv", "c.tsv"])
    OutputFolder(files, str(tmp_path), "mine").claim(["a.tsv"])
    assert held(tmp_path) == dict.fromkeys(["a.tsv", "c.tsv", "run.json"], "new")


@pytest.mark.parametrize("renames", range(4))
def test_a_folder_of_parts_is_replaced_whole_though_a_run_dies_among_them(spark, tmp_path, renames):
    def put_parts(files, text):
        def write(path):
            for number in range(3):
                files.write_bytes(f"{path}/{text}-{number}", b"")

        with OutputFolder(files, str(tmp_path), "mine").replace({"text": text}, {"parts": write}):
            pass

    put_parts(ObjectStore(spark), "old")
    dying = ObjectStore(spark)
    dying.renames_left = renames
    with pytest.raises(SetupError, match="connection broke"):
        put_parts(dying, "new")
    OutputFolder(ObjectStore(spark), str(tmp_path), "mine").claim([])
    assert sorted(path.name for path in tmp_path.rglob("*")) == ["new-0", "new-1", "new-2", "parts", "run.json"]


def test_what_the_first_release_had_committed_is_published(files, tmp_path):
    put(files, tmp_path, "old")
    put(files, tmp_path / "new", "new", ["a.tsv"])
    (tmp_path / "new").rename(tmp_path / ".crossnym-ready")
    OutputFolder(files, str(tmp_path), "mine").claim([])
    assert held(tmp_path) == {"a.tsv": "new", "run.json": "new"}


def test_runs_at_the_same_time_leave_the_files_of_one(spark, tmp_path):
    def publish(text):
        put(Remote(spark), tmp_path, text, ["a.tsv", "b.tsv", f"{text}.tsv"])

    with ThreadPoolExecutor(4) as pool:
        list(pool.map(publish, "wxyz"))
    last = held(tmp_path)["run.json"]
    assert held(tmp_path) == dict.fromkeys(["a.tsv", "b.tsv", f"{last}.tsv", "run.json"], last)


def test_what_a_dead_run_left_is_cleared(files, tmp_path):
    (tmp_path / ".crossnym-lock-0").touch()
    (tmp_path / ".crossnym-upload-0").mkdir()
    (tmp_path / ".crossnym-upload-1-2-3-a" / "results").mkdir(parents=True)
    for path in tmp_path.iterdir():
        os.utime(path, (0, 0))
    put(files, tmp_path, "new")
    assert sorted(held(tmp_path)) == ["a.tsv", "b.tsv", "run.json"]


def test_the_lock_is_renewed_during_a_long_move(tmp_path, monkeypatch):
    renewed = threading.Event()

    class Slow(Files):
        is_moving = False

        def rename(self, old, new):
            self.is_moving = True
            assert renewed.wait(30)
            return super().rename(old, new)

        def write_bytes(self, path, content):
            super().write_bytes(path, content)
            if self.is_moving and "-lock-" in path:
                renewed.set()

    monkeypatch.setattr("crossnym.output.folder._DEAD_LOCK", 300)
    with OutputFolder(Slow(), str(tmp_path), "mine").replace({}) as local:
        (local / "lexicon.tsv").write_text("new")
    assert sorted(file.name for file in tmp_path.iterdir()) == ["lexicon.tsv", "run.json"]
