import itertools
import pickle
import random

import numpy as np
import pytest

from crossnym.errors import InputError
from crossnym.languages import language
from crossnym.models.transliteration import TransliterationModel
from crossnym.models.transliteration.letters import letters_of, packed, trigram_counts, trigram_model
from crossnym.models.transliteration.model import FLOOR

EN, RU = language("en"), language("ru")
# A cipher that the romanisation of Russian gives no hint of.
CIPHER = dict(zip(["ba", "ko", "shi", "t", "lem", "u", "dra", "ni", "f", "ose"], "жщцюяэыфхч", strict=True))


def planted(count, seed):
    rng = random.Random(seed)
    names = {tuple(rng.choices(list(CIPHER), k=rng.randint(3, 5))) for _ in range(count)}
    return sorted(("".join(name), "".join(CIPHER[chunk] for chunk in name)) for name in names)


def shuffled(pairs):
    targets = [target for _, target in pairs]
    random.Random(0).shuffle(targets)
    return list(zip([source for source, _ in pairs], targets, strict=True))


def ratios(model, pairs):
    places = np.arange(len(pairs))
    return model.log_ratio(*zip(*pairs, strict=True), places, places)


def all_ratios(model, sources, targets):
    rows, cols = np.indices((len(sources), len(targets))).reshape(2, -1)
    return model.log_ratio(sources, targets, rows, cols).reshape(len(sources), -1)


@pytest.fixture(scope="module")
def model():
    return TransliterationModel.shipped("en-zh")


@pytest.fixture(scope="module")
def cipher():
    return TransliterationModel.train(planted(600, 1) + shuffled(planted(300, 2)), EN, RU)


@pytest.mark.parametrize(
    ("source", "right", "wrong"),
    [
        ("Joe Biden", "乔·拜登", "乔·布朗"),
        ("Joe Biden", "乔拜登", "拜登"),
        ("São Paulo", "圣保罗", "圣彼得"),
        ("O’Brien", "奥布莱恩", "奥巴马"),
        ("Jean-Luc Picard", "让-吕克·皮卡尔", "让·雷诺"),
        ("Federer", "費德勒", "菲尔德"),
        ("Xi Jinping", "习近平", "邓小平"),
        ("Jinping Xi", "习近平", "邓小平"),
        ("Zeng Yinquan", "曾荫权", "郑荫泉"),
        ("Shan Jixiang", "单霁翔", "丹吉翔"),
        ("Lu Xiulian", "吕秀莲", "李秀兰"),
        ("Lü Xiulian", "吕秀莲", "李秀兰"),
        ("Lyu Xiulian", "吕秀莲", "李秀兰"),
        ("Hsieh Chang-ting", "谢长廷", "薛家庭"),
        ("Wong Kar-wai", "王家卫", "王卡尔"),
    ],
)
def test_the_shipped_model_prefers_the_right_rendering(model, source, right, wrong):
    good, bad = ratios(model, [(source, right), (source, wrong)])
    assert good > max(bad, 3)


@pytest.mark.parametrize(("languages", "target"), [("en-ru", "Шеридан"), ("en-ja", "シェリダン")])
def test_other_shipped_models(languages, target):
    good, bad = ratios(TransliterationModel.shipped(languages), [("Sheridan", target), ("Montgomery", target)])
    assert good > 5 > 0 > bad


def test_names_without_letters_or_without_end_get_the_floor(model):
    odd = ["", "123", "·", "<>", "ab" * 500]
    assert all_ratios(model, odd, ["", "拜登", "·", "巴" * 500]) == pytest.approx(FLOOR)
    assert model.log_ratio([], [], np.array([]), np.array([])).shape == (0,)
    with pytest.raises(IndexError):
        model.log_ratio(["a"], ["阿"], np.array([0]), np.array([1]))


def test_the_letter_model_by_hand():
    # After "ab" and "ac": p(a) = (2 + 5/27) / (6 + 5), and an edge was twice followed by a and by nothing else.
    unigram = (2 + 5 / 27) / 11
    bigram = (2 + 2 * unigram) / 4
    unrelated = trigram_model(trigram_counts(["ab", "ac"]))
    assert unrelated[0, 0, 1] == pytest.approx((2 + 2 * bigram) / 4)
    assert unrelated.sum(-1) == pytest.approx(1)
    gains = letters_of(["", "ab"], unrelated).gains
    assert 1 / gains == pytest.approx([unrelated[0, 0, 1], unrelated[0, 1, 2] * unrelated[1, 2, 0]])


def test_the_lattice_sums_every_way_to_cut_the_name(cipher):
    source, target = "bakoleme", "жщя"
    gains, emissions = cipher.read_sources([source])[0].gains, cipher.emissions
    units = cipher.read_targets([target])[1][0].units
    spelling = units.weights[:, :3, None] * emissions.matrix.toarray()[units.rows]
    shares = [dict(zip(emissions.chunks, row, strict=True)) for row in spelling.sum(1)]

    def weight(unit, start, end):
        heard = sum(
            shares[unit].get(packed(source[start:stop]), 0) * gains[start:stop].prod() * 0.01 ** (end - stop)
            for stop in range(start, end + 1)
        )
        return heard + units.weights[unit, 3] * emissions.table.noise[end - start] if end - start <= 6 else 0

    cuts = itertools.combinations_with_replacement(range(len(source) + 1), 2)
    total = sum(weight(0, 0, a) * weight(1, a, b) * weight(2, b, len(source)) for a, b in cuts)
    assert ratios(cipher, [(source, target)])[0] == pytest.approx(np.log(0.95 * total), abs=1e-3)


def test_training_finds_a_planted_cipher_among_unrelated_pairs(cipher):
    sources, targets = zip(*planted(100, 3), strict=True)
    scores = all_ratios(cipher, sources, targets)
    assert scores.argmax(1).tolist() == list(range(len(sources)))
    assert np.median(scores) < -5 < 0 < scores.diagonal().min()


def test_adapting_learns_a_new_spelling_and_nothing_from_unrelated_pairs(cipher):
    known = planted(100, 3)
    respelled = [(source.replace("ko", "co"), target) for source, target in planted(400, 4) if "ko" in source]
    adapted = cipher.adapted(respelled[::2] + shuffled(planted(300, 5)))
    assert np.mean(ratios(adapted, respelled[1::2]) - ratios(cipher, respelled[1::2])) > 0.5
    assert np.mean(ratios(adapted, known) - ratios(cipher, known)) > -0.3
    assert np.median(ratios(adapted, shuffled(planted(300, 5)))) < -5
    assert adapted.fingerprint != cipher.fingerprint == cipher.adapted([]).fingerprint


def test_the_index_finds_true_pairs_however_the_sources_are_batched(cipher):
    sources, targets = zip(*planted(3000, 6), strict=True)
    index = cipher.index(targets)
    rows, cols, scores = index.nearest(sources[:200], 3)
    assert scores == pytest.approx(cipher.log_ratio(sources, targets, rows, cols))
    assert cols[np.searchsorted(rows, range(200))].tolist() == list(range(200))
    assert np.bincount(rows).max() == 3
    assert index.nearest(sources[150:200], 3)[1].tolist() == cols[rows >= 150].tolist()


def test_the_index_reads_both_orders_and_breaks_ties_by_name(model):
    rows, cols, _ = model.index(["乔·拜登", "習近平", "", "习近平"]).nearest(["Jinping Xi", "", "Joe Biden"], 1)
    assert (rows.tolist(), cols.tolist()) == ([0, 2], [3, 0])
    assert model.index([]).nearest(["Biden"], 5)[0].size == model.index(["拜登"]).nearest([], 5)[0].size == 0


def test_a_model_survives_its_file_and_a_broadcast(cipher, tmp_path):
    (tmp_path / "model.npz").write_bytes(cipher.to_bytes())
    for copy in (TransliterationModel.load(tmp_path / "model.npz"), pickle.loads(pickle.dumps(cipher))):
        assert copy.fingerprint == cipher.fingerprint
        assert ratios(copy, planted(20, 3)).tolist() == ratios(cipher, planted(20, 3)).tolist()


def test_other_files_and_empty_lists_are_refused(tmp_path):
    (tmp_path / "text.npz").write_text("Biden\t拜登\n")
    with pytest.raises(InputError, match="not a transliteration model"):
        TransliterationModel.load(tmp_path / "text.npz")
    np.savez(tmp_path / "newer.npz", format_version=99)
    with pytest.raises(InputError, match="format version 99"):
        TransliterationModel.load(tmp_path / "newer.npz")
    with pytest.raises(InputError, match="None of the 0 name pairs"):
        TransliterationModel.train([], EN, RU)


def test_chinese_may_be_the_source():
    good, bad = ratios(
        TransliterationModel.shipped("zh-en"), [("安娜·哈里森", "Anna Harrison"), ("哈里森", "Montgomery")]
    )
    assert good > 5 > 0 > bad
