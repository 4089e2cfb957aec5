"""The sample text is model-written."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from crossnym.languages import language
from crossnym.models.names import Recipe, finder
from crossnym.models.names.in_memory import find_names
from crossnym.models.names.linker import Linker, NameIndex
from crossnym.models.names.tokens import Tokens, decoded


def shipped(code):
    return finder(Recipe.shipped(language(code)))


def found(code, *texts, spans=None):
    own = shipped(code)
    return find_names(own, [own.annotate([own.language.normalise(text) for text in texts], spans)])


def types(code, *texts, **options):
    return {name: verdict.type for name, (verdict, _) in found(code, *texts, **options).items()}


@pytest.mark.parametrize(
    ("text", "names"),
    [
        ("乌克兰总统泽连斯基表示", {"乌克兰": "LOC", "泽连斯基": "PER"}),
        ("联合国秘书长古特雷斯将访问基辅", {"联合国": "ORG", "古特雷斯": "PER", "基辅": "LOC"}),
        ("总统贝拉克·奥巴马表示欢迎。奥巴马说，他很高兴。", {"贝拉克·奥巴马": "PER", "奥巴马": "PER"}),
        ("訪問義大利", {"义大利": "LOC"}),
        ("他为人耿直，待人和蔼，今天下午来了。", {}),
        ("美国疾病控制与预防中心表示，病例在减少。", {"美国疾病控制与预防中心": "ORG"}),
        ("总统普京说，可以。总统普丁说，可以。总统普亭说，可以。", dict.fromkeys(["普京", "普丁", "普亭"], "PER")),
    ],
)
def test_chinese_names(text, names):
    assert types("zh", text) == names


def test_every_dot_and_script_gives_one_name():
    texts = [f"总统贝拉克{dot}奥巴马表示欢迎。" for dot in "·•‧・∙．."]
    names = found("zh", *texts, "總統貝拉克·奧巴馬表示歡迎。")
    assert {name: count for name, (_, count) in names.items()} == {"贝拉克·奥巴马": 8}


def test_bracketed_spellings_are_not_evidence():
    assert found("zh", "总统姆南加古瓦(Mnangagwa)表示欢迎。") == found("zh", "总统姆南加古瓦表示欢迎。")


@pytest.mark.parametrize(
    ("code", "text", "names"),
    [
        ("zh", "维也纳-汉堡夜间列车即将开通。\n首班维也纳-汉堡列车准点出发。", {"维也纳", "汉堡"}),
        ("zh", "法官哈罗德·T·温斯洛对专利案作出裁决。\n哈罗德·T·温斯洛说，这项专利无效。", {"哈罗德·T·温斯洛"}),
        ("zh", "教授李𪸩表示，他很高兴。\n李𪸩说，他会参加。", {"李𪸩"}),
        ("zh", "局长江明华表示欢迎。\n厅长江涛与大家进行交流。", {"江明华", "江涛"}),
        ("en", "She spoke to Zambian Foreign Minister Peter Kalumba's deputy there.", {"Peter Kalumba"}),
        ("en", "The talks went well, Latvian Defence Minister Ana Brevin said.", {"Ana Brevin"}),
    ],
)
def test_a_name_ends_where_it_should(code, text, names):
    assert set(found(code, text)) == names


def test_a_far_commoner_name_with_a_free_word_is_no_name():
    texts = ["总理费拉诺表示欢迎。"] * 70 + ["他向费拉诺表示感谢。", "费拉诺可能会表示反对。"] * 2
    assert set(found("zh", *texts)) == {"费拉诺"}


def test_a_river_after_a_town_is_not_taken_for_a_mayor():
    assert "江大桥" not in found("zh", "南京市长江大桥今天通车。")


def test_the_pieces_of_a_text_hold_a_rare_name_with_its_true_edges():
    own = finder(Recipe.shipped(language("zh")))
    tokens = own.annotate(["园丁奥尔加·维特科娃则认为花期会提前。"])
    assert {"奥尔加·维特科娃", "维特科娃", "奥尔加"} <= set(decoded(tokens.strings(own.pieces(tokens))))


@pytest.mark.parametrize(
    ("text", "names"),
    [
        ("He met Russian President Vladimir Putin's aide on Monday.", {"Vladimir Putin"}),
        ("It was a blow, Ursula von der Leyen said in March.", {"Ursula von der Leyen"}),
        ("The plan failed, Ban Ki-moon told Mohammed bin Salman.", {"Ban Ki-moon", "Mohammed bin Salman"}),
        ("She stayed in São Paulo with O’Brien.", {"São Paulo", "O'Brien"}),
        ("The rule came from the Food and Drug Administration today.", {"Food and Drug Administration"}),
        ("Talks in the U.S. went well, Mr. Null told the NA and Nan.", {"U.S.", "Null", "NA", "Nan"}),
        ("STORM BATTERS COAST AS THOUSANDS FLEE\nThe rain went on.", set()),
        ("Storm Batters Coast As Thousands Flee\nThe rain went on.", set()),
        ("A view of the pitch.\nMara Quill/XPA/Lumen Images", {"Mara Quill", "XPA", "Lumen Images"}),
    ],
)
def test_english_names(text, names):
    assert set(found("en", text)) == names


def test_a_surname_is_a_name_of_its_own_and_a_dateline_is_its_town():
    names = found(
        "en",
        "VELMORA -- Mayor Tessa Brandvold spoke in Velmora. The vote is close, Brandvold said.",
        "Brandvold Wins Again In Velmora\nCrowds in Velmora cheered.",
    )
    assert {name: (verdict.type, count) for name, (verdict, count) in names.items()} == {
        "Tessa Brandvold": ("PER", 1),
        "Brandvold": ("PER", 2),
        "Velmora": ("LOC", 4),
    }


@pytest.mark.parametrize(
    ("text", "junk"),
    [
        ("The bill passed the Liberal-led Senate, the Liberal-led Senate said.", "Liberal-led Senate"),
        (
            "A speech by Ana Brevin Ana Maria Brevin ended it, said Ana Brevin and Ana Kalumba.",
            "Ana Brevin Ana Maria Brevin",
        ),
        ("It rose, Energy Minister Peter Kalumba said.", "Energy Minister Peter Kalumba"),
    ],
)
def test_prose_repeats_and_titles_make_no_english_name(text, junk):
    names = found("en", text)
    assert names
    assert junk not in names


def test_ordinary_words_are_a_name_if_they_keep_their_capitals_in_mid_sentence():
    lower = "The blue water was cold, and more blue water came."
    assert "Blue Water" not in found("en", lower, "Blue Water was cold.")
    assert "Blue Water" in found("en", lower, *["They sold it to Blue Water, and left."] * 10)


def test_capitals_find_names_where_there_is_no_tagger():
    text = "Вчера Анна Ветрова приехала в Тверь. Погода была плохой, но погода не помешала. Она знала это и вчера."
    assert set(types("ru", text)) == {"Анна Ветрова", "Тверь"}


def test_without_capitals_any_word_is_a_candidate_and_stays_a_context_word():
    own = shipped("hi")
    tokens = own.annotate(["मोहन ने किताब"])
    verdicts = [verdict for verdict, _ in find_names(own, [tokens]).values()]
    assert [verdict.name for verdict in verdicts] == ["किताब", "मोहन"]
    linked = Linker(own, NameIndex.of(verdicts), words=["", own.language.context_word("किताब")]).link(tokens)
    assert linked.words.values.tolist() == [-1, -1, 1]


def test_the_users_spans_replace_the_tagger_and_may_cut_words():
    spans = [[(0, 2, "ORG"), (6, 8, "PRODUCT")], []]
    names = found("zh", "大学生普京在北京", "大学在北京", spans=spans)
    assert {name: (verdict.type, count) for name, (verdict, count) in names.items()} == {
        "大学": ("ORG", 1),
        "北京": ("ANY", 1),
    }


@pytest.mark.parametrize("code", ["en", "zh", "fr"])
@given(texts=st.lists(st.text("Aa of-.'s\n\t\x00\x1c（(·普京市𠀀é", max_size=25), min_size=1, max_size=3))
def test_any_text_links_to_spans_that_spell_their_names(code, texts):
    own = shipped(code)
    tagged = own.annotate(texts)
    stored = Tokens(texts, tagged.marks())
    assert np.array_equal(stored.starts, tagged.starts) and np.array_equal(stored.labels, tagged.labels)
    linker = Linker(own, NameIndex.of([verdict for verdict, _ in find_names(own, [stored]).values()]))
    columns = [column.to_arrow().to_pylist() for column in linker.link(stored)]
    for text, words, *mentions in zip(texts, *columns, strict=True):
        for name, position, start, end, _ in zip(*mentions, strict=True):
            assert text[start:end].upper() == linker.names[name].upper() and position < len(words)
