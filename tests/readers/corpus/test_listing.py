import os

import pytest

from crossnym.errors import InputError
from crossnym.readers.corpus import check_path
from crossnym.readers.corpus.listing import SourceFile, in_parts, list_local


def tree(root, *names):
    for name in names:
        (root / name).parent.mkdir(parents=True, exist_ok=True)
        (root / name).write_text("text")


def listed(root, pattern=""):
    return [file.path.removeprefix(f"{root}/") for file in list_local(f"{root}/{pattern}").files]


def test_folders_and_patterns(tmp_path):
    tree(tmp_path, "a/1.txt", "a/b/2.txt", "c [old]/3.csv", "README.md", "_SUCCESS", ".git/x", "a/.1.txt.crc")
    (tmp_path / "a/b/up").symlink_to(tmp_path)
    assert listed(tmp_path) == ["a/1.txt", "a/b/2.txt", "c [old]/3.csv"]
    assert list_local(str(tmp_path)).others == [f"{tmp_path}/README.md"]
    assert listed(tmp_path, "c [old]") == ["c [old]/3.csv"]
    assert listed(tmp_path, "*/*.{txt,csv}") == ["a/1.txt", "c [old]/3.csv"]
    assert listed(tmp_path, "README.md") == ["README.md"]


def test_gigawords_own_tree(tmp_path):
    tree(tmp_path, "index.html", "docs/file.tbl", "dtd/gigaword.dtd", "data/xin_eng/xin_eng_200801.gz")
    assert listed(tmp_path) == ["data/xin_eng/xin_eng_200801.gz"]


def test_paths_that_are_no_corpus(tmp_path):
    (tmp_path / "empty").mkdir()
    for path, message in {"missing": "no such file", "*.txt": "no such file", "empty": "is empty"}.items():
        with pytest.raises(InputError, match=message):
            check_path(f"{tmp_path}/{path}")
    tree(tmp_path, "delta/_delta_log/0.json", "delta/a.parquet", "mixed/a.parquet", "mixed/b.csv")
    os.mkfifo(tmp_path / "pipe")
    for path, message in {"delta": "a Delta table", "pipe": "a pipe", "mixed": "beside other files"}.items():
        with pytest.raises(InputError, match=message):
            list_local(f"{tmp_path}/{path}").columnar("auto")


def test_a_part_changes_with_its_file():
    file = SourceFile("/a", 10, 1)
    assert len(in_parts([file, file._replace(path="/b"), file._replace(size=11), file._replace(modified=2)])) == 4


def test_many_small_files_share_parts_that_new_files_leave_alone():
    files = [SourceFile(f"/news/{number:06}.txt", 2000, 1) for number in range(30_000)]
    before, after = in_parts(files[:27_000]), in_parts(files)
    assert 50 < len(after) < 300
    assert sorted(file.path for part in after.values() for file in part) == [file.path for file in files]
    assert len(before.keys() - after.keys()) <= 1
