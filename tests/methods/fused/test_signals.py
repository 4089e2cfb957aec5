"""One round without Spark, on so few names that each measure can be worked out by hand."""

import pickle

import numpy as np
import pyarrow as pa
import pytest
from scipy import sparse

from crossnym.kernels.similarity import paired_dots
from crossnym.languages import language
from crossnym.methods.fused.candidates import feedback
from crossnym.methods.fused.candidates.by_brackets import Bracket, Spellings, attestations
from crossnym.methods.fused.candidates.by_dictionary import DictionaryIndex, Entries, in_dictionary
from crossnym.methods.fused.candidates.by_sound import by_sound
from crossnym.methods.fused.candidates.proposer import Batch, Proposer, RoundInputs
from crossnym.methods.fused.sides.both_sides import BothSides, Translations
from crossnym.methods.fused.sides.contexts import PAIRS, matched_entities, surroundings, translated, unit_contexts
from crossnym.methods.fused.sides.profiles import Layout
from crossnym.methods.fused.signals import MEASURES, SIGNALS, measures_of, pair_features
from crossnym.methods.fused.signals.base import Measured, ramps
from crossnym.methods.fused.signals.rivals import Alone, rival_features
from crossnym.models.dictionary import Dictionary, Entry
from crossnym.models.transliteration import TransliterationModel
from tests.methods.fused.inventories import apart

SOURCES = {"Ana Brevin": "PER", "NSB": "ORG", "Norway": "LOC", "Norway Seed Bank": "ORG", "Taro Yamada": "PER"}
TARGETS = {
    "安娜·布雷文": "PER",
    "山田太郎": "PER",
    "挪威": "LOC",
    "挪威种子银行": "ORG",
    "智利": "LOC",
    "智利种子银行": "ORG",
    "银行种子": "ORG",
}
SOURCE = apart("en", SOURCES, dict.fromkeys(SOURCES, 10), definitions={"NSB": "Norway Seed Bank"})
TARGET = apart("zh", TARGETS, dict.fromkeys(TARGETS, 10))
ENTRIES = [Entry("seed", "种子"), Entry("bank", "银行"), Entry("Norway", "挪威", is_name=True)]
LISTED = Entries.of(DictionaryIndex.of(Dictionary.of(ENTRIES, language("en"), language("zh"))), SOURCE, TARGET.language)
LAYOUTS = Layout(2, len(SOURCE)), Layout(2, len(TARGET))


def ids(source, target):
    return SOURCE.names.index(source), TARGET.names.index(target)


def profiles(side, layout, words, beside):
    """Every name has the same words around it, and the same one neighbour."""
    row = np.r_[words, np.array(list(side.names)) == beside]
    return sparse.csr_array(np.tile(row, (len(side), 1)), shape=(len(side), layout.width))


@pytest.fixture(scope="module")
def sides():
    brackets = [Bracket("园丁安娜·布雷文", "Ana Brevin", False, 2)]
    counted = attestations(brackets, SOURCE.names, TARGET.names, TARGET.listed, (SOURCE.language, TARGET.language))
    translation = Translations(sparse.csr_array(np.eye(2)))
    return BothSides.of(
        (SOURCE, TARGET), LAYOUTS, translation, LISTED, pa.table(counted.columns()), Spellings([], {"NSB": 7})
    )


@pytest.fixture(scope="module")
def taught(sides):
    heard = pa.table({"query": ["Taro Yamada", "NSB"], "string": ["山田太郎", "智利"], "score": [12.0, 3.0]})
    seeds = feedback.seeds(heard, sides)
    return seeds, feedback.learned(seeds, sides, LISTED.index, TransliterationModel.shipped("en-zh"))


@pytest.fixture(scope="module")
def pairs(sides, taught):
    theirs, own = profiles(TARGET, LAYOUTS[1], [4, 3], "挪威"), profiles(SOURCE, LAYOUTS[0], [3, 4], "Norway")
    articles = np.zeros((len(SOURCE), len(TARGET) + 1))
    articles[ids("NSB", "挪威种子银行")], articles[:, -1] = 4, 5
    carried = SOURCE.for_executors(True), TARGET.for_executors(False)
    inputs = RoundInputs.of(sides, carried, taught[1], np.r_[np.full(len(TARGET), 8.0), 100])
    index = surroundings(theirs, LAYOUTS[1], matched_entities(TARGET, taught[1].matches)).T.tocsr()
    everything = sparse.csr_array(np.ones((len(SOURCE), len(TARGET))))
    proposer = pickle.loads(pickle.dumps(Proposer.of(inputs, TARGET, everything, index)))
    batch = Batch(np.arange(len(SOURCE)), sparse.csr_array(articles))
    rows, targets, is_offered = proposer.propose(batch, own)
    words = translated(LAYOUTS[0].split(own)[0], sides.translations.words)
    alike = paired_dots(words, unit_contexts([theirs], LAYOUTS[1]), rows, targets)
    found = proposer.inputs.candidates(batch, rows, np.rec.fromarrays([targets, is_offered, alike], PAIRS))
    return Measured(found.source, found.target, found.sources, found.targets, measures_of(found))


def test_seeds_are_sure_sounds_entries_and_brackets(taught):
    named = {(SOURCE.names[i], TARGET.names[j]) for i, j in zip(*taught[0], strict=True)}
    assert named == {("Taro Yamada", "山田太郎"), ("Norway", "挪威"), ("Ana Brevin", "安娜·布雷文")}
    assert taught[1].names["norway"] == {"挪威": 1.0}


def test_articles_meet_in_the_space_of_translated_words_and_matched_entities(sides, taught):
    source, target = feedback.projections(sides, taught[1].matches, pa.table({"documents": [10, 1]}))
    assert source.words.toarray()[:, :2] == pytest.approx(np.diag(np.log([22 / 11, 22 / 2])))
    i, j = ids("Norway", "挪威")
    assert (source.names[i, 2 + j], target.names[j, 2 + j]) == pytest.approx([1.5 * np.log(2)] * 2)
    assert target.names[[TARGET.names.index("智利")]].nnz == 0


@pytest.mark.parametrize(
    ("source", "target", "expected"),
    [
        ("Norway", "挪威", {"dictionary": 1, "context": 0.96, "source_cover": 0}),
        ("Norway", "智利", {"dictionary": 0, "source_listed": 1, "target_listed": 0}),
        ("Ana Brevin", "安娜·布雷文", {"bracket": 2, "bracket_edge": 0, "source_brackets": 2}),
        ("Norway Seed Bank", "挪威种子银行", {"source_cover": 1, "target_cover": 1}),
        ("Norway Seed Bank", "挪威种子银行", {"swaps": 0, "head_last": 1, "head_ending": 1, "head_early": 0}),
        ("Norway Seed Bank", "银行种子", {"swaps": 1, "head_last": 0, "head_ending": -1, "head_early": 1}),
        ("Norway Seed Bank", "智利种子银行", {"source_cover": 2 / 3, "target_rest": 2, "rest_opens": 1}),
        ("NSB", "挪威种子银行", {"expanded": 1, "source_cover": 1, "initials": 1, "untranslated": 7, "articles": 4}),
        ("NSB", "智利种子银行", {"initials": 2 / 3, "articles": 0, "source_articles": 5, "target_articles": 8}),
    ],
)
def test_measures(pairs, source, target, expected):
    (row,) = np.flatnonzero((np.column_stack([pairs.sources, pairs.targets]) == ids(source, target)).all(axis=1))
    assert {name: float(pairs[name][row]) for name in expected} == pytest.approx(expected)


@pytest.mark.parametrize(
    ("measure", "pair"), [("sound", ("Ana Brevin", "安娜·布雷文")), ("reading", ("Taro Yamada", "山田太郎"))]
)
def test_only_the_true_pair_sounds_right(pairs, measure, pair):
    source, target = ids(*pair)
    assert pairs.targets[(pairs.sources == source) & (pairs[measure] > 7)].tolist() == [target]


def test_each_signal_stores_what_it_declares_and_its_features_lie_between_0_and_1(pairs):
    assert sorted(pairs.measures) == sorted(MEASURES)
    features = pair_features(pairs)
    assert {name.partition(".")[0] for name in features} == set(SIGNALS) - {"rivals", "neighbours", "topic"}
    assert [name for name, values in features.items() if not 0 <= values.min() <= values.max() <= 1 + 1e-6] == []


def test_ramps_share_a_measure_out_between_knots():
    found = ramps("x", np.array([-1, 1, 6.0]), 0, 2, 10)
    assert {name: own.tolist() for name, own in found.items()} == {"x 0 to 2": [0, 0.5, 1], "x 2 to 10": [0, 0, 0.5]}


def test_a_fragment_and_a_word_too_many_show_among_nested_rivals():
    source, target = apart("en", "ORG", {"Seed Bank": 3}), apart("zh", "ORG", {"在种子库": 1, "子库": 50, "种子库": 50})
    pairs = Alone(np.zeros(3, int), np.arange(3), np.array([0, -3, 3.0]), np.full(3, 50.0), np.zeros((3, 1)))
    found = {name.partition(".")[2]: own.tolist() for name, own in rival_features(source, target, pairs).items()}
    assert found["mostly inside a likely one"] == [0, 1, 0]
    assert found["adds one character"] == [1, 0, 0]
    assert found["behind another target"] == [0.5, 1, 0]


def test_a_source_is_offered_its_entries_and_only_the_best_few_strings_by_sound():
    vocabulary = pa.table({"word": ["种子"], "count": [5]})
    assert in_dictionary(LISTED, vocabulary).to_pylist() == [{"source": 2, "string": "挪威"}]
    strings, scores = ["安娜·布雷温", "安娜·布雷", "安娜·布雷文", "暗娜"], [20.0, 14.0, 2.0, 5.0]
    heard = pa.table({"query": ["Ana Brevin"] * 4, "string": strings, "score": scores})
    assert set(by_sound(heard, SOURCE, TARGET)["string"].to_pylist()) == set(strings[:3])


def test_a_true_transliteration_also_holds_backward_and_stays_under_its_bound(pairs):
    (row,) = np.flatnonzero((np.c_[pairs.sources, pairs.targets] == ids("Ana Brevin", "安娜·布雷文")).all(axis=1))
    backward = TransliterationModel.shipped("zh-en").log_ratio(["安娜·布雷文"], ["Ana Brevin"], [0], [0])
    assert pairs["sound_back"][row] == pytest.approx(backward[0])
    assert 0 < pairs["sound"][row] < pairs["surprisal"][row]


def test_a_country_takes_the_rendering_that_its_adjective_has_in_longer_names():
    longer = {
        "Egyptian Museum": "埃及博物馆",
        "Egyptian Army": "埃及陆军",
        "Egyptian Gazette": "埃及公报",
        "Misr": "埃及",
    }
    entries = [Entry(*pair, is_name=True) for pair in longer.items()]
    index = DictionaryIndex.of(Dictionary.of(entries, language("en"), language("zh")))
    assert (0, "埃及", True) in Entries.of(index, apart("en", "LOC", {"Egypt": 30}), language("zh")).listed
