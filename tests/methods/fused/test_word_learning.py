from crossnym.languages import language
from crossnym.methods.fused.candidates.word_learning import learned_words, merged, usual_words

PAIRS = [
    ("Fisheries Department", "渔业部"),
    ("Education Department", "教育部"),
    ("Fisheries Union", "渔业联盟"),
    ("Teachers Union", "他加入了教师联盟"),
    ("Bergen Courier", "卑尔根信使报"),
    ("Bergen Courier", "据卑尔根信使报"),
]


def test_a_translation_is_learned_from_two_names_but_not_from_one_said_twice():
    found = learned_words(PAIRS, language("en"), language("zh"))
    assert found == {"depart": {"部": 1.0}, "fisheri": {"渔业": 1.0}, "union": {"联盟": 1.0}}


def test_merging_keeps_the_greater_worth():
    assert merged({"a": {"x": 0.8, "y": 1}}, {"a": {"x": 1, "y": 0.9}, "b": {"z": 1}}) == {
        "a": {"x": 1, "y": 1},
        "b": {"z": 1},
    }


def test_the_list_of_usual_words_is_by_stem_and_for_its_own_languages_only():
    assert usual_words(language("en"), language("zh"))["avenu"]["大道"] == 1
    assert usual_words(language("en"), language("ta")) == {}
