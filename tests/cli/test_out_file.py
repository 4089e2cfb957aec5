"""No command overwrites a file that is not an earlier output of its own."""

import subprocess
import sys

import pytest

from crossnym.output.exports import FORMATS
from tests.output.conftest import published  # noqa: F401 (a fixture)

PAIRS = "".join(f"{name}\t{spelling}\n" for name, spelling in [("Dilo", "迪洛"), ("Kami", "卡米"), ("Rado", "拉多")])


@pytest.mark.parametrize("name", FORMATS)
def test_an_export_replaces_only_an_earlier_one(crossnym, published, tmp_path, name):  # noqa: F811
    file = tmp_path / "file"
    file.write_text(PAIRS, "utf-8")
    command = "export", published, "--format", name, "--out", file
    status, _, message = crossnym(*command)
    assert (status, "--force" in message, file.read_text("utf-8")) == (2, True, PAIRS)
    assert [crossnym(*command, *more)[0] for more in (["--force"], ["--reverse"], [])] == [0, 0, 0]


@pytest.mark.parametrize(
    "command",
    [
        "pack",
        "train generator in.tsv",
        "train transliteration in.tsv",
        "train dictionary in.tsv",
        "train tagger in.tsv --language en",
        "train ranker results --gold in.tsv",
    ],
)
def test_no_model_or_archive_replaces_another_file(crossnym, tmp_path, monkeypatch, command):
    monkeypatch.chdir(tmp_path)
    for name in ("in.tsv", "mine.tar.gz"):
        (tmp_path / name).write_text(PAIRS, "utf-8")
    option = [] if command == "pack" else ["--out"]
    assert "replace it with --force" in crossnym(*command.split(), *option, "mine.tar.gz")[2]
    assert crossnym(*command.split(), *option, "in.tsv", "--force")[0] == 2
    assert {file.read_text("utf-8") for file in tmp_path.iterdir()} == {PAIRS}


def test_a_model_replaces_one_of_its_kind(crossnym, tmp_path):
    (tmp_path / "in.tsv").write_text(PAIRS, "utf-8")
    kinds = ("generator", "generator", "transliteration")
    assert [crossnym("train", kind, tmp_path / "in.tsv", "--out", tmp_path / "m")[0] for kind in kinds] == [0, 0, 2]


def test_a_closed_output_is_one_line():
    done = subprocess.run(["sh", "-c", '"$0" -m crossnym transliterate Dilo >&-', sys.executable], capture_output=True)
    assert (done.returncode, done.stderr.count(b"\n")) == (2, 1)
