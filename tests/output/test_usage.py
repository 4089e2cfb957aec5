from collections import Counter

from crossnym.languages import language
from crossnym.output.exports import export
from crossnym.output.exports.usage import Usage
from crossnym.output.lexicon_text import Pair

PAIRS = [
    Pair("Dibelo", "迪贝洛", "LOC", 0.99, "full", 9, 30, "1"),
    Pair("Dibelo", "狄贝罗", "LOC", 0.95, "full", 9, 10, "1"),
    Pair("Sun", "太阳报", "ORG", 0.9, "full", 9, 5, "2"),
    Pair("Dibello", "迪贝洛", "LOC", 0.999, "full", 2, 30, "3"),
]


def glossary(**options):
    written = export(PAIRS, ["en", "zh"], "deepl", **options)
    return dict(line.split("\t") for line in written.content.decode().splitlines()), written.left_out


def test_an_outlets_rendering_comes_first():
    assert glossary()[0]["Dibelo"] == "迪贝洛"
    assert glossary(usage=Usage(preferred={"狄贝罗": 8, "迪贝洛": 1}))[0]["Dibelo"] == "狄贝罗"


def test_a_glossary_leaves_out_and_counts_what_would_do_harm():
    usage = Usage(meanings={"Dibelo": Counter({"1": 6, None: 4})}, ordinary=frozenset({"Sun"}))
    entries, left_out = glossary(usage=usage)
    assert (set(entries), sum(left_out.values())) == ({"Dibello"}, 3)
    assert set(glossary(usage=usage, ambiguous=True)[0]) == {"Dibelo", "Dibello", "Sun"}


def test_reversed_a_target_gets_the_source_that_it_most_often_means():
    usage = Usage(meanings={"迪贝洛": Counter({"1": 28, "3": 2})})
    assert glossary(usage=usage, reverse=True)[0]["迪贝洛"] == "Dibelo"


def test_traditional_script_keeps_the_characters_of_a_sound():
    assert language("zh").in_script("赫尔辛基", "traditional", True) == "赫爾辛基"
    assert language("zh").in_script("克里", "traditional", True) == "克里"
