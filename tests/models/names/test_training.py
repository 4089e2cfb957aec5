import pytest

from crossnym.cli.app import main
from crossnym.errors import InputError
from crossnym.languages import language
from crossnym.languages.zh.words import read_user_words
from crossnym.models.names import Recipe, finder
from crossnym.models.names.tagger import Tagger
from crossnym.models.names.training import Sentence, measure, read_conll

EN, ZH = language("en"), language("zh")


def test_conll_labels_become_character_spans(tmp_path):
    path = tmp_path / "en.conll"
    path.write_text("-DOCSTART- O\n\nAda NNP B-PER\nKerr NNP E-PER\n's POS O\nThai JJ S-MISC\nOslo I-GPE\nBodø B-GPE\n")
    spans = [(0, 8, "PER"), (16, 20, "LOC"), (21, 25, "LOC")]
    assert read_conll(path, EN) == [Sentence("Ada Kerr's Thai Oslo Bodø", spans)]


@pytest.mark.parametrize(
    ("content", "cause"), [(b"Ada B-PER\nKerr\n", "line 2"), (b"Ada O\n", "no PER"), (b"\xff\xfe", "UTF-8")]
)
def test_a_bad_conll_file_is_named_with_its_fault(tmp_path, content, cause):
    (tmp_path / "bad.conll").write_bytes(content)
    with pytest.raises(InputError, match=f"bad.conll.*{cause}"):
        read_conll(tmp_path / "bad.conll", EN)


@pytest.mark.parametrize(
    ("code", "before", "seen", "unseen"),
    [("en", ["ask"], ["Zub", "Wex", "Plim"], "ask Grok ."), ("zh", ["请", "问"], ["猫", "狗", "猪"], "请问鸭.")],
)
def test_a_trained_tagger_learns_a_planted_rule(tmp_path, capsys, code, before, seen, unseen):
    lead = "".join(f"{word} O\n" for word in before)
    (tmp_path / "train").write_text("".join(f"{lead}{name} B-ORG\n. O\n\n{name} O\n. O\n\n" for name in seen * 9))
    files = [str(tmp_path / "train"), "--test", str(tmp_path / "train"), "--out", str(tmp_path / "model.npz")]
    with pytest.raises(SystemExit) as ended:
        main(["train", "tagger", *files, "--language", code])
    assert ended.value.code == 0 and "F1 1.000" in capsys.readouterr().out
    trained = finder(Recipe(language(code), (tmp_path / "model.npz").read_bytes()))
    span = (4, 8, "ORG") if code == "en" else (2, 3, "ORG")
    assert measure(trained, [Sentence(unseen, [span, (0, 1, "PER")])]) == (1, 0.5, pytest.approx(2 / 3))


@pytest.mark.parametrize("content", [b"", b"text", Recipe.shipped(EN).tagger[:999]], ids=["empty", "text", "cut"])
def test_what_is_no_tagger_is_refused(content):
    with pytest.raises(InputError, match=r"my\.npz: not a tagger"):
        Tagger.from_bytes(content, "my.npz", "en")


def test_a_tagger_of_the_other_language_is_refused():
    with pytest.raises(InputError, match="for en, not zh"):
        Tagger.from_bytes(Recipe.shipped(EN).tagger, "my.npz", "zh")


def test_segmentation_dictionaries_are_read_as_jieba_reads_them():
    content = "\ufeff藍鯨互動 50 nt\r\n\r\n云雀\n星河 nz\n".encode()
    assert read_user_words(content, "words") == (("蓝鲸互动", 50, "nt"), ("云雀", None, None), ("星河", None, "nz"))
    with pytest.raises(InputError, match="words, line 1"):
        read_user_words("蓝鲸 互动".encode(), "words")


@pytest.mark.parametrize(("code", "file", "least"), [("en", "worldwide", 0.63), ("zh", "msra.test", 0.55)])
def test_the_shipped_taggers_keep_their_scores(data, code, file, least):
    sentences = read_conll(data / "ner" / "local" / f"{code}_{file}.conll.gz", language(code))
    assert measure(finder(Recipe.shipped(language(code))), sentences)[2] > least
