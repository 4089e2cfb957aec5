import numpy as np
import pytest

from crossnym.cli.app import main
from crossnym.errors import InputError
from crossnym.methods.snippets.model import candidates
from crossnym.methods.snippets.model.generator import Generator
from crossnym.methods.snippets.model.language_model import CharacterModel
from crossnym.methods.snippets.model.local_maxima import cohesion, context_similarity, local_maxima
from crossnym.methods.snippets.model.search import NameFinder, Snippet
from crossnym.methods.snippets.model.syllables import syllables
from crossnym.models import log_linear


@pytest.fixture(scope="module")
def generator():
    return Generator.load()


def chance(model, trigram):
    return np.exp(model.log_probability(*(np.array(0 if c == "_" else ord(c)) for c in trigram)))


@pytest.mark.parametrize("cut", ["cam pan ne l li", "c lin ton", "la s ky", "me ye r son", "ai da", "an ny", "s t r"])
def test_syllable_rules(cut):
    word = {"cam pan ne l li": "campanelli", "an ny": "any"}.get(cut, cut.replace(" ", ""))
    assert syllables(word) == cut.split()


def test_kneser_ney_by_hand():
    model = CharacterModel.train(["甲乙", "甲丙"])
    # Five distinct bigrams end in four distinct symbols, one of them in 乙; 甲 goes on in two ways, once each.
    unigram = 0.25 / 5 + 0.75 * 4 / 5 / 5000
    bigram = 0.25 / 2 + 0.75 * unigram
    assert chance(model, "_甲乙") == pytest.approx(0.25 / 2 + 0.75 * bigram)
    assert chance(model, "丁丁乙") == pytest.approx(unigram)
    assert sum(chance(model, "_甲" + c) for c in "_甲乙丙") + 4996 * chance(model, "_甲丁") == pytest.approx(1)


def test_the_generator_learns_planted_syllables(tmp_path):
    sounds = {"ba": "巴", "ko": "科", "ti": "蒂", "lu": "卢", "ria": "里亚", "de": "德"}
    pairs = [(a + b + c, sounds[a] + sounds[b] + sounds[c]) for a in sounds for b in sounds for c in sounds if a != c]
    (tmp_path / "model.npz").write_bytes(Generator.train([*pairs, ("bako", "楚国公主")]).to_bytes())
    best = Generator.load(tmp_path / "model.npz").best("Riakoria Balu", 3)
    assert best[0][0] == "里亚科里亚·巴卢"
    with pytest.raises(InputError, match="None of the 1 name pairs"):
        Generator.train([("Smith", "Смит")])


def test_transliterate_prints_the_best_spellings(capsys):
    with pytest.raises(SystemExit) as exit_:
        main(["transliterate", "Anna", "Harrison", "--top", "4"])
    lines = [line.split("\t") for line in capsys.readouterr().out.splitlines()]
    shares = [float(share) for _, share in lines]
    assert (exit_.value.code, len(lines), lines[0][0]) == (0, 4, "安娜·哈里森")
    assert shares == sorted(shares, reverse=True) and sum(shares) <= 1
    with pytest.raises(SystemExit):
        main(["transliterate", "123"])
    assert "no letters" in capsys.readouterr().err


def test_names_are_found_whole_and_once_a_page():
    finder = NameFinder(["Ban Ki-moon", "Moon", "Jose", "AT&T", "Ban Ki"])
    found = list(finder.snippets("甲(BAN KI MOON)乙José丙Joseph丁Moon戊AT&T"))
    assert sorted(name for name, _ in found) == [0, 1, 2, 3, 4]
    assert dict(found)[0] == Snippet("甲(", ")乙José丙Joseph丁Moon戊AT&T")
    assert list(finder.snippets("Josephine, Moonlight")) == []


def test_similarity_by_hand():
    assert candidates.similarity("拜登", "比登") == pytest.approx(1 - 1 / 13)  # baideng, bideng
    assert candidates.similarity("乔·拜登", "桥白灯") == 1


def test_an_ngram_scores_its_similarity_times_its_probability_per_character(generator):
    model = generator.characters
    scores = candidates.scored_ngrams(["总统乔·拜登说"], "乔·比登", model)
    steps = ["__乔", "_乔_", "__拜", "_拜登", "拜登_"]
    expected = (1 - 1 / 21) * np.prod([chance(model, step) for step in steps]) ** (1 / 5)
    assert scores["乔·拜登"] == pytest.approx(expected)
    assert not any(ngram[0] == "·" or ngram[-1] == "·" for ngram in scores)


def test_anchors_find_what_the_first_hundred_snippets_lack(generator):
    snippets = [Snippet("球队来到西班牙(", ")比赛")] * 100 + [Snippet("作家斯佩恩(", ")表示")]
    assert "斯佩恩" not in candidates.mined(snippets, "斯潘", generator.characters, anchored=False)
    assert "斯佩恩" in candidates.mined(snippets, "斯潘", generator.characters, anchored=True)


def test_brackets_and_adjacency_are_counted_in_both_directions():
    snippets = [
        Snippet("总统拜登(Joe ", ")说"),
        Snippet("", "(即拜登)"),
        Snippet("拜登 ", ""),
        Snippet("(甲)", "拜登说"),
    ]
    assert candidates.context_counts(["拜登", "总统"], snippets) == ([2, 0], [2, 0])


def test_cohesion_by_hand():
    runs = ["甲拜登乙", "丙拜登丁", "戊拜登乙", "己拜登庚"]
    scores = cohesion(runs)
    assert scores["拜登"] == pytest.approx(4 * 3 / (4 * 4))
    assert scores["拜登乙"] == pytest.approx(2 * 2 / ((4 * 2 + 4 * 2) / 2))
    assert "拜登" in local_maxima(runs) and "拜登乙" not in local_maxima(runs)


def test_context_similarity_by_hand():
    # Each word stands in two of the four snippets, so the weights are equal: (1, 1, 0, 0) against (2, 1, 0, 1).
    snippets = ["苹果\n香蕉", "苹果\n火车", "汽车\n香蕉", "汽车\n火车"]
    cosines = context_similarity(snippets, np.arange(4), np.array([0]), ["苹果"])
    assert cosines == pytest.approx([3 / np.sqrt(2 * 6)])


def test_maximum_entropy_matches_the_observed_odds():
    assert log_linear.shares(np.log([1.0, 3, 5]), np.array([0, 0, 2])) == pytest.approx([0.25, 0.75, 1])
    # The candidate with the feature is right three times in four, so its weight is ln 3.
    groups, values = np.repeat(np.arange(400), 2), np.tile([[1.0], [0.0]], (400, 1))
    is_right = np.tile([1, 0, 1, 0, 1, 0, 0, 1], 100).astype(bool)
    assert log_linear.fitted(values, groups, is_right, np.ones(1)) == pytest.approx([np.log(3)], abs=0.01)
    assert log_linear.fitted(values, groups, is_right & False, np.array([7.0])) == [7]
