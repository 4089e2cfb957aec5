import pytest

from crossnym.cli.app import main
from crossnym.languages import language
from crossnym.readers.word_lists import read_dictionary

PAIRS = [('"Cat', "кошка"), ("cat sleeps", "кошка спит"), ("dog sleeps", "собака спит"), ("dog " * 101, "собака")]


def train(tmp_path, text, languages="en-ru"):
    (tmp_path / "in.tsv").write_text(text, encoding="utf-8")
    main(
        ["train", "dictionary", str(tmp_path / "in.tsv"), "--out", str(tmp_path / "out.tsv"), "--languages", languages]
    )


@pytest.mark.parametrize("order", [1, -1])
def test_the_result_reads_as_a_weighted_dictionary_whichever_column_comes_first(tmp_path, capsys, order):
    with pytest.raises(SystemExit, match="0"):
        train(tmp_path, "".join("\t".join(pair[::order]) + "\n" for pair in PAIRS))
    entries = read_dictionary(tmp_path / "out.tsv", language("en"), language("ru"))
    assert {entry.source.lower(): entry.target for entry in entries if entry.weight > 0.6} == {
        "cat": "кошка",
        "sleeps": "спит",
        "dog": "собака",
    }
    assert "1 pairs were left out" in capsys.readouterr().out


@pytest.mark.parametrize(
    ("text", "languages", "message"),
    [
        ("cat\tкошка\ndog собака\n", "en-ru", "in.tsv, line 2: 0 tabs"),
        ("cat\tкошка\n", "en-hi", "no sentences in English and Hindi"),
        ("", "en-ru", "no sentences"),
        ("cat\tкошка\n", "en", "not two codes"),
    ],
)
def test_bad_input_gets_one_line(tmp_path, capsys, text, languages, message):
    with pytest.raises(SystemExit, match="2"):
        train(tmp_path, text, languages)
    assert message in capsys.readouterr().err
    assert not (tmp_path / "out.tsv").exists()
