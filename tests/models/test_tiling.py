import pytest

from crossnym.languages import language
from crossnym.models.names import Recipe, finder
from crossnym.models.names.tokens import decoded
from crossnym.models.tiling import Sought, Tiler
from crossnym.models.word_tiling import WordTiler

SEED_BANK = Sought([0, 1, 2], {"挪威": [(1, 1.0)], "种子": [(2, 1.0)], "银行": [(4, 1.0)]}, closing=[2])


def tiled(text, *sources):
    reader, tiler = finder(Recipe.shipped(language("zh"))), Tiler.of(sources, {"种子": 0.003, "银行": 0.003})
    tokens = reader.annotate([text])
    found, spans, worths = tiler.tiled(tokens, reader)
    rows = sorted(zip(worths.tolist(), found.tolist(), decoded(tokens.strings(spans)), strict=True))
    return {(source, string): worth for worth, source, string in rows}


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("他参观挪威种子银行。", {"挪威种子银行": 1, "挪威种子": 0.67}),
        ("种子银行挪威。", {"种子银行挪威": 0.92}),
        ("挪威国家种子银行。", {"挪威国家种子银行": 0.76, "挪威国家种子": None}),
        ("挪威种子协会。", {"挪威种子协会": 0.8, "挪威种子": 0.67}),
        ("挪威，种子银行。", {}),
        ("挪威挪威挪威。", {}),
    ],
)
def test_worth_is_the_share_of_the_words_less_gaps_and_words_after_the_head(text, expected):
    assert tiled(text, SEED_BANK) == {(0, string): worth for string, worth in expected.items() if worth}


def test_each_source_finds_its_own_and_one_without_offers_nothing():
    found = tiled(
        "白鲸影业和猎鹰队。",
        Sought([0, 1], {}),
        Sought([0], {"猎鹰": [(1, 1.0)]}),
        Sought([0, 1], {"白鲸": [(1, 1.0)], "影业": [(2, 0.9)]}),
    )
    assert found == {(1, "猎鹰队"): 0.95, (2, "白鲸影业"): 0.95}
    assert tiled("白鲸影业。") == {}


def test_words_that_are_too_common_or_too_short_to_search_for_are_sought_side_by_side():
    bank_of_seeds = Sought([1, 0], {"银行": [(1, 1.0)], "种子": [(2, 0.9)]})
    blue_lake = Sought([0, 1], {"蓝": [(1, 1.0)], "湖": [(2, 1.0)]})
    assert tiled("种子银行在蓝湖。", bank_of_seeds, blue_lake) == {(0, "种子银行"): 0.95, (1, "蓝湖"): 1}
    assert tiled("银行种子在湖蓝。", bank_of_seeds, blue_lake) == {}


def test_words_that_stand_apart_are_tiled_by_their_stems():
    french = language("fr")
    bank, seeds = french.stem("banque"), french.stem("semence")
    tiler = WordTiler([Sought([1, 0], {seeds: [(1, 1.0)], bank: [(2, 1.0)]})], {})
    reader = finder(Recipe.shipped(french))
    tokens = reader.annotate(["Il visite la Banque des semences. La banque, dit-il, sème."])
    assert set(decoded(tokens.strings(tiler.tiled(tokens, reader)[1]))) == {"Banque des semences"}


def test_a_name_that_leads_into_quotation_marks_ends_where_they_close():
    russian = language("ru")
    offers = {russian.stem("стадион"): [(1, 1.0)], russian.stem("Заря"): [(2, 1.0)], "«": [(2, 0.7)]}
    reader = finder(Recipe.shipped(russian))
    tokens = reader.annotate(["На стадионе «Заря» пусто. Стадион «Заря и Закат» полон. Стадион, «Заря»."])
    found = WordTiler([Sought([0, 1], offers)], {}).tiled(tokens, reader)[1]
    assert set(decoded(tokens.strings(found))) == {"стадионе «Заря»"}
