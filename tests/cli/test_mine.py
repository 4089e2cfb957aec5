import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

from crossnym.cli.app import main
from crossnym.cli.commands import demo
from crossnym.engine.session import check_java
from crossnym.errors import SetupError

DATA = Path(demo.__file__).parent.parent / "data"
MINE = ["mine", "--source", str(DATA / "demo.en.jsonl"), "--target", str(DATA / "demo.zh.jsonl"), "--out", "out"]


def run(arguments):
    with pytest.raises(SystemExit) as ended:
        main(arguments)
    return ended.value.code


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (["--source", "missing.jsonl"], "missing.jsonl: no such file"),
        (["--dictionary", "missing.tsv"], "missing.tsv: no such file"),
        (["--conf", "missing.toml"], "missing.toml: no such file"),
        (["--set", "holistic.topk=3"], "did you mean holistic.top_k?"),
        (["--method", "best"], "'fused'"),
        (["--languages", "en-xx"], "'xx' is not supported"),
        (["--languages", "en-fr", "--method", "holistic"], "No dictionary comes with crossnym for en-fr"),
        (["--method", "mint"], "Pass --name-pairs"),
        (["--set", "names.source_tagger=missing.npz"], "missing.npz: no such file"),
    ],
)
def test_a_fault_is_one_line_before_spark_starts(tmp_path, monkeypatch, capsys, options, message):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("crossnym.cli.mining.spark_job", pytest.fail)
    assert run([*MINE, *options]) == 2
    (line,) = capsys.readouterr().err.splitlines()
    assert message in line


@pytest.mark.parametrize(
    ("banner", "message"), [('openjdk version "1.8.0_402"', "is Java 8"), ("broken", "does not run")]
)
def test_an_unfit_java_is_named(tmp_path, monkeypatch, banner, message):
    (tmp_path / "bin").mkdir()
    (tmp_path / "bin" / "java").write_text(f"#!/bin/sh\necho '{banner}' >&2\n")
    (tmp_path / "bin" / "java").chmod(0o755)
    monkeypatch.setenv("JAVA_HOME", str(tmp_path))
    with pytest.raises(SetupError, match=message):
        check_java()


def test_help_imports_nothing_heavy():
    command = [sys.executable, "-X", "importtime", "-m", "crossnym", "--help"]
    shown = subprocess.run(command, capture_output=True, text=True, check=True, env=os.environ | {"COLUMNS": "120"})
    assert "mine" in shown.stdout
    assert not {line.split("|")[-1].strip() for line in shown.stderr.splitlines()} & {"pyspark", "numpy", "pydantic"}


def test_a_run_is_shown_and_then_cross_validated_on_its_stages(spark, tmp_path, monkeypatch, capsys):
    out, gold = str(tmp_path / "out"), tmp_path / "gold.csv"
    assert run([*MINE[:-1], out, "--method", "e"]) == 0
    shown = capsys.readouterr()
    assert f"{out}/lexicon.tsv" in shown.out
    assert "initial similarity" in shown.err
    assert "rather than 20" in shown.err

    gold.write_text(
        "Nanjing,南京\nShanghai,上海\nQingdao,青岛\nKunming,昆明\nXiamen,厦门\nGermany,德国\n", encoding="utf-8"
    )
    assert run(["evaluate", out, str(gold), "--cross-validate", "--against", out, "--json"]) == 0
    exact = json.loads(capsys.readouterr().out)["exact"]
    assert exact["figures"]["all"]["recall"] == exact["cross_validated"]["figures"]["recall"] == pytest.approx(5 / 6)
    assert exact["against"] == {"f1_gain": 0, "p_value": 1}
