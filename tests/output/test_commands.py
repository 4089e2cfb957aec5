"""The commands that read a finished run."""

import json
import os
import resource
import shutil
import subprocess
import sys

import pytest

from crossnym.output.exports import FORMATS
from tests.output.sample import SCRIPT


@pytest.fixture
def copy(published, tmp_path):
    return shutil.copytree(published, tmp_path / "copy", ignore=shutil.ignore_patterns("workspace"))


@pytest.mark.parametrize(
    ("name", "targets"),
    [
        ("Dibelo", ["迪贝洛", "狄贝罗"]),
        ("卡米纳", ["卡米纳"]),
        ("krakow", ["克拉科夫"]),
        ("瑪爾塔•迪貝洛", ["玛尔塔·迪贝洛"]),
        ("Null", ["纳尔"]),
        ("Nan", ["Nan"]),
        ("tab and line", ["制表 符"]),
    ],
)
def test_lookup_answers_in_either_direction(crossnym, published, name, targets):
    status, out, _ = crossnym("lookup", published, name)
    assert (status, [line.split("\t")[1] for line in out.splitlines()[1:]]) == (0, targets)


@pytest.mark.parametrize(("name", "close"), [("Kaminer", "Bruno Kaminer"), ("Dibello", "Dibelo")])
def test_lookup_offers_close_names(crossnym, published, name, close):
    status, out, message = crossnym("lookup", published, name)
    assert (status, out) == (1, "") and f"Close to it: {close}" in message


def test_lookup_imports_nothing_heavy(published):
    command = [sys.executable, "-X", "importtime", "-m", "crossnym", "lookup", published, "迪貝洛"]
    done = subprocess.run(command, capture_output=True, text=True, check=True)
    imported = {line.rsplit("|", 1)[-1].strip() for line in done.stderr.splitlines()}
    assert "Dibelo" in done.stdout and not imported & {"pyspark", "pyarrow", "numpy", "pandas", "jieba"}


def test_a_terminal_gets_aligned_columns(crossnym, published, monkeypatch):
    monkeypatch.setattr(sys.stdout, "isatty", lambda: True)
    assert [line[:29] for line in crossnym("lookup", published, "Kraków")[1].splitlines()] == [
        "source  target    type  score",
        "Kraków  克拉科夫  LOC   0.800  fu",
    ]


def test_diff_lists_new_changed_and_lost(crossnym, published, copy):
    text = (copy / "lexicon.tsv").read_text("utf-8")
    edited = text.replace("Null\t", "Nulla\t").replace("狄贝罗", "迪贝罗").replace("0.99", "0.97")
    (copy / "lexicon.tsv").write_text(edited, "utf-8-sig", newline="\r\n")
    _, out, message = crossnym("diff", published, copy / "lexicon.tsv")
    assert [line.split("\t") for line in out.splitlines()[1:]] == [
        ["new", "Nulla", "", "", "纳尔", "0.750", "PER", "1", "1", "", ""],
        [
            "changed",
            "Dibelo",
            "迪贝洛 | 狄贝罗",
            "0.980",
            "迪贝洛 | 迪贝罗",
            "0.980",
            "PER",
            "1",
            "3",
            "2025-03-02",
            "2025-03-03",
        ],
        ["lost", "Null", "纳尔", "0.750", "", "", "PER", "1", "1", "", ""],
    ]
    assert message == "1 new, 1 changed, 1 lost.\n"


def test_diff_lists_a_months_new_names_against_a_lexicon_of_the_first_release(crossnym, published, tmp_path):
    rows = [line.split("\t")[:8] for line in (published / "lexicon.tsv").read_text("utf-8").splitlines()]
    (tmp_path / "old.tsv").write_text("".join("\t".join(row) + "\n" for row in rows[:2]), "utf-8")
    _, out, message = crossnym("diff", tmp_path / "old.tsv", published, "--only", "new", "--since", "2025-08")
    assert [line.split("\t")[1] for line in out.splitlines()[1:]] == [SCRIPT]
    assert message == "9 new, 0 changed, 0 lost; 1 listed.\n"
    assert crossnym("diff", tmp_path / "old.tsv", published, "--only", "lost")[1].count("\n") == 1
    assert "has no dates" in crossnym("diff", published, tmp_path / "old.tsv", "--since", "2025-08-01")[2]


@pytest.mark.parametrize("unbuffered", ["", "1"])
@pytest.mark.parametrize("options", [[], ["--out", "names"]])
@pytest.mark.parametrize("kind", ["jsonl", "xlsx"])
def test_an_export_that_is_cut_short_fails_in_one_line(published, tmp_path, unbuffered, options, kind):
    (tmp_path / "names").write_text("previous")
    with (tmp_path / "output").open("w") as output:
        done = subprocess.run(
            [sys.executable, "-B", "-m", "crossnym", "export", published, "--format", kind, "--force", *options],
            cwd=tmp_path,
            env=os.environ | {"PYTHONUNBUFFERED": unbuffered},
            stdout=output,
            stderr=subprocess.PIPE,
            preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (500, 500)),
        )
    assert (done.returncode, done.stderr.count(b"\n"), b"File too large" in done.stderr) == (2, 1, True)
    assert (tmp_path / "names").read_text() == "previous"
    assert len(list(tmp_path.iterdir())) == 2


def test_explain_gives_the_reasons(crossnym, published):
    lines = [" ".join(line.split()) for line in crossnym("explain", published, "marta dibelo")[1].splitlines()]
    assert {
        "Marta Dibelo (source, PER, 2 mentions)",
        "玛尔塔·迪贝洛 0.990 accepted",
        "A reviewer rejected 卡米纳.",
        "卡米纳 0.200 rejected",
        "Signals (share of the log-odds)",
        "sound 3.96 0.80",
        "timing -0.50 -0.50",
        "Bruno Kaminer → 卡米纳",
        "Marta Dibelo won in Kraków. [item-0, 2025-03-02]",
        "玛尔塔·迪贝洛在克拉科夫夺冠。 [item-0, 2025-03-03]",
    } <= set(lines)


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("Halifax", "under the threshold of 0.5"),
        ("卡米纳", "In the lexicon with Bruno Kaminer (0.900, partial)"),
        ("卡米纳", "A reviewer rejected Marta Dibelo."),
        ("Bergen", "A reviewer rejected 伯根."),
        ("克拉科夫", "Dibelo → 迪贝洛"),
        ("[bold]#脚本\\", "[bold]#脚本\\ (target)"),
    ],
)
def test_explain_takes_any_name_of_either_side(crossnym, published, name, expected):
    assert expected in crossnym("explain", published, name)[1]


def test_explain_says_what_each_signal_is(crossnym, copy):
    record = json.loads((copy / "run.json").read_bytes())
    del record["signals"]
    (copy / "run.json").write_text(json.dumps(record))
    assert "What the signals are" not in crossnym("explain", copy, "Halifax")[1]
    sentences = {"sound": "The names [b]sound[/b] alike.", "unused": "Never measured."}
    (copy / "run.json").write_text(json.dumps(record | {"signals": sentences}))
    text = crossnym("explain", copy, "Halifax")[1]
    assert "sound  The names [b]sound[/b] alike." in text and "Never measured" not in text


def test_export_takes_the_format_from_the_extension_and_says_what_it_left_out(crossnym, published, tmp_path):
    status, _, message = crossnym("export", published, "--out", tmp_path / "new" / "names.TMX")
    assert status == 0 and "10 pairs written" in message and "1 left out: partial" in message
    assert (tmp_path / "new" / "names.TMX").read_bytes().count(b"<tu>") == 10
    assert (
        crossnym("export", published, "--format", "muse", "--min-score", "0.985")[1] == "marta_dibelo 玛尔塔·迪贝洛\n"
    )


def test_help_names_every_format(crossnym):
    text = crossnym("export", "--help")[1]
    assert all(name in text for name in FORMATS)


def test_faults_get_one_line(crossnym, copy):
    def fails(cause, *arguments):
        status, out, message = crossnym(*arguments)
        assert (status, out, message.count("\n")) == (2, "", 1) and cause in message

    fails("no such folder", "lookup", copy / "nowhere", "x")
    fails("hdfs://***@host/out: this command runs without Spark", "lookup", "hdfs://me:pw@host/out", "x")
    fails("has no column type", "diff", copy / "candidates.tsv", copy)
    fails("not UTF-8", "diff", copy / "lexicon.parquet", copy)
    fails("Give --format", "export", copy)
    fails("'xliff' is not known", "export", copy, "--format", "xliff")
    fails("the run's own files", "export", copy, "--format", "deepl", "--out", copy / "lexicon.tsv")
    fails("is a folder", "export", copy, "--format", "csv", "--out", copy)
    (copy / "evidence.parquet").write_bytes(b"PAR1")
    fails("evidence.parquet: is missing or damaged", "explain", copy, "Dibelo")
    with (copy / "lexicon.tsv").open("a") as lexicon:
        lexicon.write("half a row\n")
    fails("line 13", "lookup", copy, "x")
    (copy / "run.json").write_text('{"program": "crossnym", "job": "mine", "format_version": 2}')
    fails("format version 2", "lookup", copy, "x")


def test_a_pipe_gets_utf8_in_any_locale(published):
    command = [sys.executable, "-m", "crossnym", "lookup", published, "Dibelo"]
    done = subprocess.run(command, capture_output=True, env={"PYTHONIOENCODING": "ascii"}, check=True)
    assert "迪贝洛".encode() in done.stdout
